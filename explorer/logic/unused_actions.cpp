#include "explorer/logic/unused_actions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "ccs/semantics/port_uses.hpp"
#include "explorer/logic/labels.hpp"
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
  if (wanted.port == time_label) return "; this system is not timed";
  if (const auto near = on_port(true); near != actions.end()) {
    return wanted.values.empty()
               ? fmt::format("; on that port the labels carry values, as in `{}`", to_string(*near))
               : fmt::format("; on that port there is `{}`", to_string(*near));
  }
  if (const auto opposite = on_port(false); opposite != actions.end())
    return fmt::format("; did you mean `{}`?", to_string(*opposite));
  for (const Action& action : actions) {
    if (!action.indices.empty() && action.base_port() == wanted.base_port())
      return fmt::format("; with that name there is `{}`, and `_` stands for any index", to_string(action));
    if (std::ranges::count(action.parts, wanted.port, &Action::port) > 0)
      return fmt::format("; it is only a part of a multi-action, such as `{}`", to_string(action));
  }
  std::vector<std::string> labels;
  for (const Action& action : actions) labels.push_back(to_string(action));
  return suggestion(to_string(wanted), {labels.begin(), labels.end()});
}

/// A bare label is listed both as it was typed and in standard spacing, and either may match. An action with
/// a variable needs only one of its instances to.
std::set<std::string> unused_among(const Formula& formula, const Lts& lts, const std::vector<bool>& is_used) {
  std::map<std::string, bool> is_found;
  const LabelFinder finder(lts);
  for (const ActionSet& actions : formula.parts.action_sets()) {
    for (const std::string& label : actions.labels) {
      std::vector<LabelId> matches;
      finder.find(label, matches);
      is_found[with_standard_spacing(label)] |=
          std::ranges::any_of(matches, [&](LabelId match) { return is_used[match]; });
    }
    for (const std::string& pattern : actions.patterns) {
      const auto [entry, is_new] = is_found.try_emplace(pattern, false);
      for (LabelId label = 0; is_new && !entry->second && label < is_used.size(); ++label)
        entry->second = is_used[label] && fits(pattern, with_standard_spacing(lts.labels()[label]));
    }
  }
  std::set<std::string> unused;
  for (const auto& [label, found] : is_found) {
    // The empty label stands for a modality without actions.
    if (!found && !label.empty()) unused.insert(label);
  }
  for (const ActionSet& family : formula.families) {
    std::vector<std::string> members = family.labels;
    members.insert(members.end(), family.patterns.begin(), family.patterns.end());
    const bool is_met =
        std::ranges::any_of(members, [&](const std::string& member) { return is_found[member]; });
    for (const std::string& member : members) {
      if (is_met || member != members[0]) unused.erase(member);
    }
  }
  return unused;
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
  const std::set<std::string> unused = unused_among(formula, lts, is_used);
  if (unused.empty()) return;

  const Agent* const agent = lts.is_complete() ? nullptr : std::get_if<Agent>(&target);
  const auto uses = agent == nullptr ? std::nullopt : semantics::find_port_uses(*agent->tree());
  std::vector<Action> actions;
  for (LabelId label = 1; label < is_used.size(); ++label) {
    if (is_used[label]) actions.push_back(lts.actions()[label]);
  }
  LabelTable hiding(options.hidden);
  for (const std::string& label : unused) {
    const Action action = read_action(label);
    const bool is_hidden = hiding.intern(action) == tau;
    if (!is_hidden && !lts.is_complete() &&
        (!uses || label == time_label || !action.indices.empty() ||
         semantics::may_show(*agent->tree(), *uses, action)))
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
