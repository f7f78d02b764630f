#include "explorer/lts/label_table.hpp"

#include <numeric>

namespace ccs::explorer {

bool LabelTable::hides(const Action& action) const {
  if (hidden_.empty()) return false;
  return (!action.port.empty() && (hidden_.contains(action.port) || hidden_.contains(action.base_port()))) ||
         hidden_.contains(to_string(action));
}

LabelId LabelTable::intern(Action action) {
  if (action.is_silent() || hides(action)) return tau;
  if (std::erase_if(action.parts, [&](const Action& part) { return part.is_silent() || hides(part); }) > 0) {
    action.spelling.clear();
    if (action.parts.size() < 2) return action.parts.empty() ? tau : intern(std::move(action.parts[0]));
  }
  std::string key = key_of(action);
  const std::scoped_lock lock(mutex_);
  const auto [entry, added] = index_.try_emplace(std::move(key), static_cast<LabelId>(names_.size()));
  if (!added) return entry->second;
  names_.push_back(action.parts.empty() ? entry->first : to_string(action));
  actions_.push_back(std::move(action));
  return entry->second;
}

std::vector<LabelId> LabelTable::intern_all(const Lts& lts) {
  std::vector<LabelId> labels;
  for (const Action& action : lts.actions()) labels.push_back(intern(action));
  return labels;
}

Action LabelTable::action(LabelId label) const {
  const std::scoped_lock lock(mutex_);
  return actions_[label];
}

std::string LabelTable::name(LabelId label) const {
  const std::scoped_lock lock(mutex_);
  return names_[label];
}

std::vector<std::string> LabelTable::names() const {
  const std::scoped_lock lock(mutex_);
  return names_;
}

std::size_t LabelTable::size() const {
  const std::scoped_lock lock(mutex_);
  return names_.size();
}

Lts::Parts LabelTable::alphabet() const {
  std::vector<LabelId> all(size());
  std::iota(all.begin(), all.end(), tau);
  return alphabet(all);
}

Lts::Parts LabelTable::alphabet(const std::vector<LabelId>& labels) const {
  const std::scoped_lock lock(mutex_);
  std::vector<std::string> names;
  auto actions = std::make_shared<std::vector<Action>>();
  for (const LabelId label : labels) {
    names.push_back(names_[label]);
    actions->push_back(actions_[label]);
  }
  return {.labels = std::move(names), .actions = std::move(actions)};
}

}  // namespace ccs::explorer
