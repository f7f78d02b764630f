#include "explorer/jobs/stored_checks.hpp"

#include <fmt/format.h>

#include <set>

#include "ccs/dialects/dialects.hpp"
#include "ccs/dialects/propositions.hpp"
#include "ccs/dialects/script.hpp"
#include "ccs/semantics/guardedness.hpp"
#include "ccs/support/budget.hpp"
#include "explorer/relations/order.hpp"
#include "explorer/relations/workbench_orders.hpp"
#include "explorer/scripts/model_labels.hpp"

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

/// With its mistakes located in the file.
std::string asserted_formula(const dialects::Excerpt& formula, const Agent& agent, const Limits& limits) {
  const syntax::Tree& tree = *agent.tree();
  try {
    return with_model_labels(formula.text, {.model = &tree, .has_comments = false, .limits = limits});
  } catch (const Error& error) {
    if (error.location().file != "formula" || !formula.place) throw;
    const std::size_t within = Source("", formula.text).offset_of(error.location());
    throw tree.error({formula.place->source, formula.place->offset + within}, error.message());
  }
}

void check_relation(const Check& check) {
  const Relation relation = parse_relation(check.relation);
  if (check.kind == Kind::refinement && is_bisimilarity(relation))
    throw Error(fmt::format("`{}` is an equivalence and no preorder: write `~`", check.relation));
}

StoredCheck::Kind kind_in_reports(const Check& check) {
  using Told = StoredCheck::Kind;
  switch (check.kind) {
    case Kind::equivalence:
    case Kind::testing_equivalence: return Told::equivalence;
    case Kind::refinement:
    case Kind::precongruence: return Told::refinement;
    case Kind::testing_preorder: return Told::testing_preorder;
    case Kind::strong_preorder: return Told::strong_preorder;
    case Kind::contraction: return Told::contraction;
    case Kind::deadlocks: return Told::inactivity;
    case Kind::deadlock_free: return Told::deadlock_free;
    case Kind::divergence_free: return Told::divergence_free;
    case Kind::size: return Told::size;
    default: return check.place && !check.formula.place ? Told::made_formula : Told::written_formula;
  }
}

ReadyCheck read_check(const Model& model, const Check& check, const Limits& limits) {
  if (check.flaw) throw Error(*check.flaw);
  if (check.kind == Kind::unsupported) throw Error("this kind of property is not supported");
  if (check.left.text.empty() || (has_two_agents(check) && check.right.text.empty()))
    throw Error("this property names no agent");
  const auto read = check.kind == Kind::precongruence ? beside_a_choice : dialects::agent_of;
  ReadyCheck ready{read(model, check.left), {}, check.formula.text};
  if (has_two_agents(check)) ready.right = read(model, check.right);
  if (check.is_assertion) {
    if (ready.right) check_relation(check);
    if (check.kind == Kind::formula) ready.formula = asserted_formula(check.formula, ready.left, limits);
    return ready;
  }
  const syntax::Tree& tree = model.tree();
  if (const std::optional<syntax::Place> place = check.formula.place) {
    PlainFormula plain = dialects::plain_formula({tree.propositions, tree, tree.dialect == Dialect::cwb_nc},
                                                 *tree.sources[place->source], place->offset);
    ready.formula = std::move(plain.text);
    ready.warnings = std::move(plain.warnings);
  }
  if (!has_two_agents(check) && check.kind != Kind::size)
    parse_formula(ready.formula, {.model = ready.left.tree().get(), .limits = limits});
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

}  // namespace

std::vector<StoredCheck> StoredChecks::list() const {
  const syntax::Tree& tree = whole_.tree();
  std::vector<StoredCheck> all;
  if (!tree.script) return all;
  for (const Check& check : tree.script->checks) {
    const bool is_here = check.place && check.place->source == 0;
    all.push_back({kind_in_reports(check), check.name.empty() ? std::to_string(check.number) : check.name,
                   check.text, is_here ? tree.sources[0]->locate(check.place->offset).line : 0,
                   check.left.text, check.right.text});
  }
  return all;
}

std::vector<std::string> StoredChecks::problems(const Limits& limits) {
  const syntax::Tree& tree = whole_.tree();
  if (!tree.script || (tree.script->checks.empty() && tree.script->lost_inputs.empty()))
    throw Error("this file stores no check, such as `assert A ~ B;`", {tree.sources[0]->name()});
  Mistakes mistakes;
  for (const Error& lost : tree.script->lost_inputs) mistakes.add(lost);
  std::vector<std::string> found;
  std::set<std::string_view> names;
  for (const Check& check : tree.script->checks) {
    try {
      found.emplace_back();
      if (!check.name.empty() && !names.insert(check.name).second)
        throw Error(fmt::format("an earlier assertion is called `{}` too", check.name));
      within_limits([&] { read(found.size() - 1, limits); });
    } catch (const Error& error) {
      found.back() = error.message();
      const bool is_in_a_file = std::ranges::any_of(
          tree.sources, [&](const auto& source) { return source->name() == error.location().file; });
      if (check.place) mistakes.add(is_in_a_file ? error : tree.error(*check.place, error.message()));
    }
  }
  mistakes.report();
  return found;
}

ReadyCheck StoredChecks::read(std::size_t index, const Limits& limits) {
  const Check& check = whole_.tree().script->checks[index];
  if (check.position != current_.tree().position) current_ = dialects::model_at(whole_, check.position);
  return read_check(current_, check, limits);
}

Answer StoredChecks::answer(std::size_t index, const ReadyCheck& ready, const Options& options) const {
  const Check& check = whole_.tree().script->checks[index];
  Options own = options;
  own.untimed = options.untimed || check.untimed;
  if (ready.right) return compare(check, ready.left, *ready.right, own);
  if (check.kind == Kind::size) return explore(ready.left, {}, own);
  if (check.kind == Kind::deadlock_free) return check_deadlock_free(ready.left, own);
  if (check.kind == Kind::divergence_free) return check_divergence_free(ready.left, own);
  return check_formula(ready.left, ready.formula, own);
}

}  // namespace ccs::explorer
