#include "explorer/logic/unused_actions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "ccs/semantics/port_uses.hpp"
#include "explorer/lts/label_finder.hpp"
#include "explorer/lts/label_table.hpp"

namespace ccs::explorer {
namespace {

/// What its author may have meant, going by the actions that there are.
std::string hint(const Action& wanted, const std::vector<Action>& actions) {
  const auto on_port = [&](bool same_direction) {
    return std::ranges::find_if(actions, [&](const Action& action) {
      return !action.port.empty() && action.port == wanted.port &&
             (action.direction == wanted.direction) == same_direction;
    });
  };
  if (const auto near = on_port(true); near != actions.end()) {
    return wanted.values.empty()
               ? fmt::format("; on that port the labels carry values, as in `{}`", to_string(*near))
               : fmt::format("; on that port there is `{}`", to_string(*near));
  }
  if (const auto opposite = on_port(false); opposite != actions.end())
    return fmt::format("; did you mean `{}`?", to_string(*opposite));
  for (const Action& action : actions) {
    if (std::ranges::count(action.parts, wanted.port, &Action::port) > 0)
      return fmt::format("; it is only a part of a multi-action, such as `{}`", to_string(action));
  }
  std::vector<std::string> labels;
  for (const Action& action : actions) labels.push_back(to_string(action));
  return suggestion(to_string(wanted), {labels.begin(), labels.end()});
}

}  // namespace

void note_unused_actions(const Formula& formula, const Target& target, const Lts& lts, const Options& options,
                         CheckResult& result) {
  constexpr std::size_t most_warnings = 20;
  std::vector<bool> is_used(lts.labels().size());
  is_used[tau] = true;
  for (StateId state = 0; state < lts.state_count(); ++state) {
    for (const Transition step : lts.successors(state)) is_used[step.label] = true;
  }
  // A bare label is listed both as it was typed and in standard spacing, and either may match.
  std::map<std::string, bool> is_found;
  const LabelFinder finder(lts);
  for (const ActionSet& actions : formula.parts.action_sets()) {
    for (const std::string& label : actions.labels) {
      std::vector<LabelId> matches;
      finder.find(label, matches);
      is_found[with_standard_spacing(label)] |=
          std::ranges::any_of(matches, [&](LabelId match) { return is_used[match]; });
    }
  }
  // The empty label stands for a modality without actions.
  std::erase_if(is_found, [](const auto& entry) { return entry.second || entry.first.empty(); });
  if (is_found.empty()) return;

  const Agent* const agent = lts.is_complete() ? nullptr : std::get_if<Agent>(&target);
  const auto uses = agent == nullptr ? std::nullopt : semantics::find_port_uses(*agent->tree());
  std::vector<Action> actions;
  for (LabelId label = 1; label < is_used.size(); ++label) {
    if (is_used[label]) actions.push_back(lts.actions()[label]);
  }
  LabelTable hiding(options.hidden);
  for (const auto& [label, found] : is_found) {
    const Action action = read_action(label);
    const bool is_hidden = hiding.intern(action) == tau;
    if (!is_hidden && !lts.is_complete() && (!uses || semantics::may_show(*agent->tree(), *uses, action)))
      continue;
    result.unused_actions.push_back(label);
    if (result.warnings.size() < most_warnings) {
      result.warnings.push_back(
          fmt::format("the formula names `{}`, which no transition has{}", label,
                      is_hidden ? ", since its port is hidden" : hint(action, actions)));
    }
  }
}

}  // namespace ccs::explorer
