// The program's functions as terms, and what can be told of each from its text.
#pragma once

#include <optional>

#include "translate/core/law.hpp"
#include "translate/prover/checker/terms.hpp"

namespace ccs::prover::checker {

namespace core = translate::core;

/// What a term may do, itself or in anything that it calls.
struct Traits {
  bool applies = false;       ///< it calls a function value
  bool chooses = false;       ///< it makes a choice or a reference
  bool mentions = false;      ///< it mentions an `expr` parameter
  bool is_beyond = false;     ///< it has a race or a `pcond`, or is too large
  bool computes = false;      ///< it could overflow
  bool ties_a_knot = false;   ///< a cell of its may need itself
  bool copies_cells = false;  ///< one with effects, which its term makes anew at each turn

  [[nodiscard]] bool has_effects() const { return applies || chooses || mentions; }
  bool operator==(const Traits&) const = default;
  Traits& operator|=(const Traits& other);
};

struct Definition {
  std::size_t arity = 0;
  Term body = no_term;  ///< erased
  Term labelled_body = no_term;
  /// If it stands for a binding of a recursive `let`: the definitions of all those on its cycle.
  std::vector<std::uint32_t> knot{};
  Traits traits{};
};

/// A program's functions keep their numbers. After them comes one for each binding that needs itself.
class Definitions {
 public:
  Definitions(const core::Program& program, Terms& terms);

  const Definition& operator[](std::uint32_t function) const { return all_[function]; }
  [[nodiscard]] std::size_t count() const { return all_.size(); }

  [[nodiscard]] Traits traits_of(Term term) const;
  /// Every function that the terms can come to call, in the order met.
  [[nodiscard]] std::vector<std::uint32_t> reached_from(std::span<const Term> roots) const;
  bool is_recursive(std::uint32_t function);
  /// Whether no chain of direct calls through it is endless, when its arguments are finite and defined.
  bool descends(std::uint32_t function);

 private:
  bool reaches(std::uint32_t from, std::uint32_t to);
  void find_traits();

  Terms& terms_;
  std::vector<Definition> all_;
  boost::unordered_flat_map<std::uint32_t, std::vector<std::uint32_t>> reached_;
  boost::unordered_flat_map<std::uint32_t, bool> descends_;
};

}  // namespace ccs::prover::checker
