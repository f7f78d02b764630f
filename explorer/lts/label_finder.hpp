#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "ccs/lts.hpp"

namespace ccs::explorer {

/// Finds the labels of a system that somebody means by a text. The parts of a multi-action may come in any
/// order.
class LabelFinder {
 public:
  explicit LabelFinder(const Lts& lts) {
    for (LabelId label = 0; label < lts.labels().size(); ++label) {
      const std::string& text = lts.labels()[label];
      labels_.emplace(may_be_joint(text) ? key_of(lts.actions()[label]) : text, label);
    }
  }

  /// Appends them to `found`.
  void find(const std::string& text, std::vector<LabelId>& found) const {
    const auto [first, last] = labels_.equal_range(may_be_joint(text) ? key_of(read_action(text)) : text);
    for (auto entry = first; entry != last; ++entry) found.push_back(entry->second);
  }

 private:
  static bool may_be_joint(const std::string& text) { return text.find('|') != std::string::npos; }

  std::unordered_multimap<std::string, LabelId> labels_;
};

}  // namespace ccs::explorer
