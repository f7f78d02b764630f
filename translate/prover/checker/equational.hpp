// The rules for terms that make no choice, and so have one value each. Two terms are equal if their values
// are the same tree, in which `fail` and `bottom` are one and an error is a leaf.
#pragma once

#include "translate/prover/checker/causality.hpp"
#include "translate/prover/checker/size_change.hpp"

namespace ccs::prover::checker {

inline constexpr std::uint32_t no_lemma = UINT32_MAX;

/// What is left to prove at some point of a lemma's proof.
struct Obligation {
  Sequent sequent;
  std::uint32_t next_variable = 0;
  std::uint32_t lemma = no_lemma;
  std::vector<Term> instance{};  ///< what has become of the lemma's variables
  int cells_passed = no_lead;    ///< along the spine of both sides
};

/// Each way that a value of the type can start, with new variables for its parts. `bottom` and the error are
/// not among them.
std::vector<Term> values_of(Logic& logic, Type type, std::uint32_t& next_variable);

class Equational {
 public:
  /// The lemmas may grow while this lives.
  Equational(Logic& logic, const std::vector<Lemma>& lemmas)
      : logic_(logic), terms_(logic.terms), lemmas_(lemmas) {}

  Obligation start(std::uint32_t lemma);
  /// What is left after the step. A `use` adds to `links`. Throws `Refusal`.
  std::vector<Obligation> apply(Obligation goal, const Step& step);

  /// Whether functions that agree on all arguments without choices are equal.
  bool is_extensional = false;
  /// The proofs are sound only if these are well founded.
  std::vector<Link> links;

 private:
  std::vector<Obligation> by_cases(const Obligation& goal, Term subject, std::vector<Equation> cases);
  std::vector<Obligation> split(Obligation goal, Term subject);
  std::vector<Obligation> congruence(const Obligation& goal);
  Obligation extend(Obligation goal);
  std::vector<Obligation> use(Obligation goal, const Step& step);
  Link link_of(const Obligation& goal, const Step& step);
  std::vector<bool> sized_variables(const Sequent& statement);
  Change compare_sizes(Term before, Term after);

  Logic& logic_;
  Terms& terms_;
  const std::vector<Lemma>& lemmas_;
};

/// A lemma's variables, by number. Throws `Refusal` unless they are 0, 1, ..., each of one type without
/// choices.
std::vector<Term> variables_by_number(Logic& logic, const Sequent& statement);

}  // namespace ccs::prover::checker
