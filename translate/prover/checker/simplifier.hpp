// Rewrites a term without choices into one with the same value: evaluation wherever it is certain, the laws
// of a ring, and the facts at hand.
#pragma once

#include "translate/prover/checker/polynomial.hpp"

namespace ccs::prover::checker {

/// One step of evaluation at the root, if the part that the root demands is a value or has none. It keeps
/// labels, and tells `fail` from `bottom`. Otherwise `no_term`.
Term contract(Logic& logic, Term term);

class Simplifier {
 public:
  explicit Simplifier(Logic& logic, std::span<const Equation> facts = {});

  void assume(const Equation& fact);
  /// Precondition: the term is erased.
  Term simplify(Term term);
  /// Whether its evaluation is sure to end in a value.
  bool is_defined(Term term);

  /// How far a call gets through the tests at the start of its function.
  struct Entry {
    Term rest = no_term;      ///< of the body, over its parameters
    Term stuck_on = no_term;  ///< the test that is not decided
    bool has_passed = false;  ///< some test was
  };
  Entry enter(Term call);

 private:
  Term at_root(Term term);
  Term call(Term term);
  Term conditional(Term term);
  Term seq(Term first, Term second);
  Term inspection(Term term);
  Term primitive(Term term);
  Term mismatch(const Node& node);
  Term division(const Node& node);
  Term comparison(Op op, Polynomial difference);
  Term within_bounds(Term test);
  Term after_all(std::span<const Term> atoms, Term result);
  [[nodiscard]] Term looked_up(Term term) const;

  Logic& logic_;
  Terms& terms_;
  ByTerm<Term> known_;
  ByTerm<Term> done_;
  std::vector<Equation> bounds_;  ///< the facts about `at_most`
  std::size_t unfoldings_ = 0;
  std::size_t nesting_ = 0;
};

}  // namespace ccs::prover::checker
