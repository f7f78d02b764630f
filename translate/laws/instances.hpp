// The instances of a law: one closed expression for each parameter.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "translate/core/builder.hpp"
#include "translate/core/law.hpp"

namespace ccs::translate {

class Instance {
 public:
  /// Precondition: the theory has one law, and outlives this.
  explicit Instance(const core::Theory& theory) : theory_(&theory) { builder.program = theory.program; }

  [[nodiscard]] const core::Law& law() const { return theory_->laws[0]; }
  [[nodiscard]] bool is_closed() const;

  /// One side of the law's claim or of a condition, as a program.
  [[nodiscard]] core::Program side(std::uint32_t function) const;
  /// The same for a side of the claim, with the functions in its value applied to `arguments`. Unless
  /// `prefix` is 0, only so many elements of it are kept.
  [[nodiscard]] core::Program observed_side(std::uint32_t function, unsigned prefix = 0) const;
  /// The two sides of the claim as a pair, on the same cells.
  [[nodiscard]] core::Program both_sides() const;

  /// Each parameter's name and value, and then those of `arguments`.
  [[nodiscard]] std::vector<std::pair<std::string, std::string>> in_words() const;

  /// Has the theory's program, and what the values add to it.
  core::Builder builder;
  /// An open stream is an `input`.
  std::vector<core::Expr> values;
  /// For the functions in the sides' values, then for those in what these return, and so on.
  std::vector<std::vector<core::Expr>> arguments;

 private:
  /// `main` may use the parameters of `function`.
  [[nodiscard]] core::Program closed(core::Program program, std::uint32_t function, core::Expr main) const;

  const core::Theory* theory_;
};

/// Whether it has arithmetic that could leave 64 bits.
bool can_overflow(const core::Program& program);

/// Simplest first. A parameter ranges over its values, then `bottom`, then each choice between two of those,
/// as far as its mark allows. Streams are left open.
class Instances {
 public:
  /// Nothing if a domain is neither `bool`, a range nor a stream of those, or if there are too many to list.
  static std::optional<std::size_t> count(const core::Law& law);

  /// Precondition: the theory has one law, and that has a `count`.
  explicit Instances(const core::Theory& theory);

  [[nodiscard]] std::size_t size() const { return order_.size(); }
  Instance operator[](std::size_t position) const;

 private:
  const core::Theory& theory_;
  std::vector<std::uint32_t> order_;
};

/// `prefix` and then `cycle` for ever, in place of an open stream. Precondition: `cycle` is not empty.
void close_stream(Instance& instance, std::size_t parameter, const std::vector<std::int64_t>& prefix,
                  const std::vector<std::int64_t>& cycle);

}  // namespace ccs::translate
