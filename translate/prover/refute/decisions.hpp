// An instance is the decisions that were made while a law ran on it. Each decision has a free way, and others
// that cost something. They are enumerated in rounds, each with a higher bound on the total cost.
//
// An integer may be a symbol. It then has a value all the same, and a test of it is a decision whose other
// way needs new values from the solver (Godefroid, Klarlund and Sen, "DART: directed automated random
// testing").
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "ccs/limits.hpp"
#include "translate/core/core.hpp"

namespace ccs::prover::refute {

using TermId = std::uint32_t;
inline constexpr TermId no_term = 0;

struct Term {
  enum class Kind : std::uint8_t { constant, symbol, operation };

  Kind kind = Kind::constant;
  translate::core::Primitive operation{};
  std::int64_t left = 0;   ///< the constant, the symbol's number, or a term
  std::int64_t right = 0;  ///< a term

  friend auto operator<=>(const Term&, const Term&) = default;
};

/// A value, and how it follows from the symbols if it does.
struct Integer {
  std::int64_t value = 0;
  TermId term = no_term;
};

struct Symbol {
  std::int64_t low = 0;
  std::int64_t high = 0;
  std::int64_t value = 0;
};

class Solver;

class Decisions {
 public:
  Decisions();
  Decisions(const Decisions&) = delete;
  Decisions& operator=(const Decisions&) = delete;
  ~Decisions();

  /// The way to take. Precondition: the first costs nothing.
  std::size_t choose(std::span<const std::uint8_t> costs);

  Integer new_symbol(std::int64_t low, std::int64_t high);
  /// The term of an operation, if an operand has one.
  TermId term_of(translate::core::Primitive operation, Integer left, Integer right);
  /// Notes that the run depends on this comparison.
  void note(TermId comparison, bool truth);
  bool are_equal(Integer left, Integer right);

  /// Goes on to the next instance. False at the end of a round, after which the next one begins.
  /// At a limit it may go back to one that it has had.
  bool advance(const Limits& limits);

  [[nodiscard]] unsigned bound() const { return bound_; }
  /// Whether the last round left out nothing.
  [[nodiscard]] bool were_exhausted() const { return were_exhausted_; }
  [[nodiscard]] std::size_t questions_asked() const { return questions_asked_; }
  [[nodiscard]] std::uint64_t hash() const;

 private:
  struct Step {
    std::vector<std::uint8_t> costs;
    std::size_t way = 0;
    TermId comparison = no_term;
    bool truth = false;
  };

  TermId intern(const Term& term);
  bool take_another_way(unsigned spent_before);
  void rewind();
  bool reverse_last_comparison();

  std::vector<Step> steps_;
  std::size_t position_ = 0;
  unsigned bound_ = 0;
  bool has_left_out_ = false;
  bool were_exhausted_ = false;
  std::vector<Term> terms_{{}};
  std::vector<bool> is_noted_{false};
  std::map<Term, TermId> term_ids_;
  std::vector<Symbol> symbols_;
  std::size_t symbols_in_use_ = 0;
  std::unique_ptr<Solver> solver_;
  std::size_t questions_asked_ = 0;
};

}  // namespace ccs::prover::refute
