#include "explorer/search/label_table.hpp"

namespace ccs::explorer {

std::string_view port_of_label(std::string_view label) {
  if (label.starts_with('\'')) label.remove_prefix(1);
  return label.substr(0, label.find_first_of("( "));
}

LabelId LabelTable::intern(const std::string& label) {
  if (hidden_.contains(label) || hidden_.contains(port_of_label(label))) return tau;
  const std::scoped_lock lock(mutex_);
  const auto [entry, added] = index_.try_emplace(label, static_cast<LabelId>(names_.size()));
  if (added) names_.push_back(label);
  return entry->second;
}

std::vector<std::string> LabelTable::names() const {
  const std::scoped_lock lock(mutex_);
  return names_;
}

std::string LabelTable::name(LabelId label) const {
  const std::scoped_lock lock(mutex_);
  return names_[label];
}

std::size_t LabelTable::size() const {
  const std::scoped_lock lock(mutex_);
  return names_.size();
}

}  // namespace ccs::explorer
