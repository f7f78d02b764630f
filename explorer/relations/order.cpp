#include "explorer/relations/order.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "ccs/source/source.hpp"

namespace ccs {
namespace {

using enum Relation;

/// In the order of the enumeration, and then the other names.
constexpr std::array<std::pair<std::string_view, Relation>, 18> names{{
    {"strong", strong},
    {"div-branching", div_branching},
    {"branching", branching},
    {"congruence", congruence},
    {"weak", weak},
    {"coupled-sim", coupled_sim},
    {"sim", sim},
    {"weak-sim", weak_sim},
    {"failures", failures},
    {"failures-div", failures_div},
    {"trace", trace},
    {"weak-trace", weak_trace},
    {"ready-sim", ready_sim},
    {"div-weak", div_weak},
    {"div-pre", div_pre},
    {"observational", weak},
    {"must", failures_div},
    {"may", weak_trace},
}};

constexpr std::array<std::pair<Relation, Relation>, 22> direct_implications{{
    {strong, div_branching},
    {strong, congruence},
    {strong, ready_sim},
    {ready_sim, sim},
    {ready_sim, failures},
    {ready_sim, failures_div},
    {div_branching, branching},
    {div_branching, div_weak},
    {div_weak, weak},
    {div_weak, failures},
    {div_weak, div_pre},
    {div_pre, weak_sim},
    {div_pre, failures_div},
    {branching, weak},
    {congruence, weak},
    {weak, coupled_sim},
    {coupled_sim, weak_sim},
    {sim, weak_sim},
    {sim, trace},
    {weak_sim, weak_trace},
    {failures, weak_trace},
    {trace, weak_trace},
}};

}  // namespace

std::string_view to_string(Relation relation) { return names[static_cast<std::size_t>(relation)].first; }

Relation parse_relation(std::string_view name) {
  std::vector<std::string_view> known;
  for (const auto& [text, relation] : names) {
    if (text == name) return relation;
    known.push_back(text);
  }
  const std::string hint = suggestion(name, known);
  throw Error(fmt::format("unknown relation `{}`{} The relations are {}", name, hint.empty() ? "." : hint,
                          fmt::join(known, ", ")));
}

std::string explorer::relation_names(bool (*is_wanted)(Relation), std::string_view joint) {
  std::vector<std::string_view> wanted;
  for (const Relation relation : all_relations) {
    if (is_wanted(relation)) wanted.push_back(to_string(relation));
  }
  return fmt::format("{} {} {}", fmt::join(wanted.begin(), wanted.end() - 1, ", "), joint, wanted.back());
}

bool explorer::implies(Relation finer, Relation coarser) {
  return finer == coarser ||
         std::any_of(direct_implications.begin(), direct_implications.end(),
                     [&](const auto& edge) { return edge.first == finer && implies(edge.second, coarser); });
}

Relation explorer::weak_form(Relation relation) {
  if (relation == ready_sim) throw Error("`ready-sim` has no form that skips time");
  return relation == strong ? weak : relation == sim ? weak_sim : relation == trace ? weak_trace : relation;
}

std::string explorer::summarise(const std::vector<std::pair<Relation, Verdict>>& verdicts,
                                const std::string& same) {
  std::map<Relation, Verdict> table(verdicts.begin(), verdicts.end());
  const auto holds = [&](Relation relation) { return table[relation] == Verdict::yes; };
  const auto fails = [&](Relation relation) { return table[relation] == Verdict::no; };
  if (holds(strong)) return "the same behaviour, step for step";
  if (holds(div_branching))
    return same + ", same choices and same divergence; at most the silent steps differ";
  if (fails(weak_trace))
    return "not even the " + same + (holds(failures_div) ? ", but they differ only after a divergence" : "");
  if (!holds(weak_trace) || table[weak] == Verdict::unknown || table[failures] == Verdict::unknown ||
      table[failures_div] == Verdict::unknown) {
    return "a limit was reached before the differences were known";
  }
  if (holds(weak)) {
    return holds(failures_div) && holds(failures) && !fails(div_weak)
               ? "observationally equivalent, and alike in failure and divergence; they pass through "
                 "different states on the way"
               : same + " and same choices, but they differ in where they can run silently for ever";
  }
  if (holds(failures) && holds(failures_div))
    return same + " and same divergence; only the moment of a choice differs";
  if (holds(failures)) return same + " and same refusals, but divergence and the moment of a choice differ";
  return same + (holds(failures_div)
                     ? "; they differ only after a divergence"
                     : ", but one can refuse an action, or run for ever, where the other cannot");
}

}  // namespace ccs
