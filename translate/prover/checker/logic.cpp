#include "translate/prover/checker/logic.hpp"

namespace ccs::prover::checker {

std::vector<Term> Sequent::sides() const {
  std::vector<Term> all{claim.left, claim.right};
  for (const Equation& fact : facts) all.insert(all.end(), {fact.left, fact.right});
  return all;
}

std::vector<Term> Sequent::variables(const Terms& terms) const {
  std::vector<Term> all = terms.subterms(sides());
  std::erase_if(all, [&](Term term) { return terms[term].op != Op::variable; });
  return all;
}

Sequent Sequent::mapped(const std::function<Term(Term)>& change) const {
  Sequent result{{}, {change(claim.left), change(claim.right)}, is_inclusion};
  for (const Equation& fact : facts) result.facts.push_back({change(fact.left), change(fact.right)});
  return result;
}

}  // namespace ccs::prover::checker
