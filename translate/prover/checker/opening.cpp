#include "translate/prover/checker/opening.hpp"

#include <algorithm>

namespace ccs::prover::checker {

Opening Opening::of(Logic& logic, const Goal& goal) {
  require(goal.law < logic.theory.laws.size(), "there is no such law");
  const core::Law& law = logic.theory.laws[goal.law];
  Opening opening{{}, Sight::of(goal.relation)};
  Duel& duel = opening.duel;
  Lockstep rules(logic, opening.sight);
  std::vector<Term> variables;
  for (const core::Parameter& parameter : law.parameters) {
    const Type type = logic.types.of_parameter(parameter.domain, std::max(goal.mark, parameter.mark));
    variables.push_back(logic.terms.variable(duel.next_variable++, type));
  }
  const auto side = [&](std::uint32_t function) {
    return logic.terms.substitute(logic.definitions[function].labelled_body, variables);
  };
  const auto traits_of = [&](const core::Claim& claim) {
    Traits traits = logic.definitions[claim.left].traits;
    return traits |= logic.definitions[claim.right].traits;
  };

  const Equation claim{rules.plain(side(law.claim.left)), rules.plain(side(law.claim.right))};
  duel.sequent = {{}, claim, law.claim.kind == core::Claim::Kind::refines && opening.sight.is_preorder};
  for (const Term term : logic.terms.subterms(duel.sequent.sides()))
    duel.next_label = std::max(duel.next_label, logic.terms[term].label);
  ++duel.next_label;

  const Traits traits = traits_of(law.claim);
  const bool is_pure = rules.is_pure(claim.left) && rules.is_pure(claim.right);
  opening.is_extensional = is_pure && goal.mark != Inputs::any;
  opening.computes = traits.computes;
  require(!traits.is_beyond, "a side has a race or a `pcond`, or is too large");
  require(!traits.copies_cells ||
              (is_pure && (opening.is_extensional ||
                           (logic.is_first_order(claim.left) && logic.is_first_order(claim.right)))),
          "a cyclic binding may choose");
  require(!traits.ties_a_knot || !opening.sight.sees_failure, "a cell may need itself, which is a failure");

  // A condition compares functions only on the law's kind of arguments, and the claim may give them others.
  const auto is_compared_whole = [&](Term term) {
    if (logic.is_first_order(term)) return true;
    const auto can_be_called = [](Shape shape) { return shape >= Shape::function && shape != Shape::letter; };
    return opening.is_extensional &&
           (!traits.applies || !logic.types.holds(logic.typing.of(term), can_be_called));
  };
  // A condition that is left out only makes the goal harder.
  for (const core::Claim& condition : law.conditions) {
    const Equation fact{side(condition.left), side(condition.right)};
    const bool is_equality =
        condition.kind == core::Claim::Kind::is_true ||
        (condition.kind == core::Claim::Kind::equivalent && goal.relation != Relation::failures_div &&
         goal.relation != Relation::div_pre && is_compared_whole(fact.left) && is_compared_whole(fact.right));
    if (!is_equality || traits_of(condition).is_beyond || !rules.is_pure(fact.left) ||
        !rules.is_pure(fact.right))
      continue;
    duel.sequent.facts.push_back({logic.terms.erase(fact.left), logic.terms.erase(fact.right)});
    opening.computes = opening.computes || traits_of(condition).computes;
  }
  return opening;
}

}  // namespace ccs::prover::checker
