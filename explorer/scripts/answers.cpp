#include "explorer/scripts/answers.hpp"

#include <fmt/format.h>

#include "ccs/dialects/dialects.hpp"
#include "ccs/dialects/propositions.hpp"
#include "ccs/semantics/guardedness.hpp"
#include "explorer/logic/formula.hpp"
#include "explorer/relations/workbench_orders.hpp"

namespace ccs::explorer {
namespace {

using dialects::Check;
using Kind = Check::Kind;

bool has_two_agents(const Check& check) { return check.kind <= Kind::contraction; }

bool reaches_undefined(const Agent& agent) {
  const syntax::Tree& tree = *agent.tree();
  const auto found = tree.definition_index.find(tree.symbols.find(syntax::divergent_agent));
  return found != tree.definition_index.end() && semantics::reachable_definitions(tree)[found->second];
}

/// Whether the workbench's `@`, which has no transition, may give another answer than a silent loop does.
bool tells_undefined_from_loop(const Check& check) {
  if (check.kind == Kind::equivalence || check.kind == Kind::refinement)
    return check.relation != "weak-trace" && check.relation != "failures-div" && check.relation != "div-pre";
  return check.kind >= Kind::contraction;
}

/// The preorder is kept by every `+` just if it is kept by a choice with an action that neither side has.
Agent beside_a_choice(const Model& model, const dialects::Excerpt& expression) {
  static_cast<void>(agent_of(model, expression));
  std::string action = "other";
  const syntax::Tree& tree = model.tree();
  const auto is_taken = [&](const auto& source) {
    return source->text().find(action) != std::string_view::npos;
  };
  while (std::any_of(tree.sources.begin(), tree.sources.end(), is_taken)) action += '\'';
  return model.agent(fmt::format("({}\n) + {}.0", expression.text, action));
}

/// The first that fails, or else the first that is open.
Comparison both(const std::function<Comparison()>& first, const std::function<Comparison()>& second) {
  Comparison may = first();
  if (may.verdict == Verdict::no) return may;
  Comparison must = second();
  return may.verdict == Verdict::unknown && must.verdict != Verdict::no ? may : must;
}

Comparison compare(const Check& check, const Agent& left, const Agent& right, const Options& options) {
  switch (check.kind) {
    case Kind::equivalence: return equivalent(left, right, parse_relation(check.relation), options);
    case Kind::refinement: return refines(left, right, parse_relation(check.relation), options);
    case Kind::precongruence: return refines(left, right, Relation::div_pre, options);
    case Kind::testing_equivalence:
      return both([&] { return equivalent(left, right, Relation::weak_trace, options); },
                  [&] { return equivalent(left, right, Relation::failures_div, options); });
    case Kind::testing_preorder:
      return both([&] { return refines(left, right, Relation::weak_trace, options); },
                  [&] { return refines(right, left, Relation::failures_div, options); });
    case Kind::strong_preorder:
      return is_below(dialects::with_undefined_marked(left), dialects::with_undefined_marked(right),
                      WorkbenchOrder::strong_prebisimulation, syntax::divergent_agent, options);
    default: return is_below(left, right, WorkbenchOrder::contraction, "", options);
  }
}

}  // namespace

ReadyCheck read_check(const Model& model, const Check& check) {
  if (check.kind == Kind::unsupported) throw Error("this kind of property is not supported");
  if (check.left.text.empty() || (has_two_agents(check) && check.right.text.empty()))
    throw Error("this property names no agent");
  const auto read = check.kind == Kind::precongruence ? beside_a_choice : dialects::agent_of;
  ReadyCheck ready{read(model, check.left), {}, check.formula.text};
  if (has_two_agents(check)) ready.right = read(model, check.right);
  const syntax::Tree& tree = model.tree();
  if (const std::optional<syntax::Place> place = check.formula.place) {
    PlainFormula plain = dialects::plain_formula({tree.propositions, tree, tree.dialect == Dialect::cwb_nc},
                                                 *tree.sources[place->source], place->offset);
    ready.formula = std::move(plain.text);
    ready.warnings = std::move(plain.warnings);
  }
  if (!has_two_agents(check) && check.kind != Kind::size) parse_formula(ready.formula);
  if (check.place && tells_undefined_from_loop(check) &&
      (reaches_undefined(ready.left) || (ready.right && reaches_undefined(*ready.right)))) {
    ready.warnings.push_back(
        tree.sources[check.place->source]->warning(check.place->offset,
                                                   "`@` runs silently for ever here. In the Edinburgh "
                                                   "workbench it has no transition, so this answer may "
                                                   "differ from that tool's"));
  }
  return ready;
}

Answer answer(const Check& check, const ReadyCheck& ready, const Options& options) {
  if (ready.right) return compare(check, ready.left, *ready.right, options);
  if (check.kind == Kind::size) return explore(ready.left, {}, options);
  return check_formula(ready.left, ready.formula, options);
}

}  // namespace ccs::explorer
