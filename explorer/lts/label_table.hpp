#pragma once

#include <mutex>
#include <set>
#include <string>
#include <unordered_map>
#include <vector>

#include "ccs/lts.hpp"

namespace ccs::explorer {

/// Numbers actions as they appear, from any thread. Those of hidden ports become `tau`.
class LabelTable {
 public:
  explicit LabelTable(const std::vector<std::string>& hidden_ports = {})
      : hidden_(hidden_ports.begin(), hidden_ports.end()) {}

  LabelId intern(Action action);
  /// By the system's own labels.
  std::vector<LabelId> intern_all(const Lts& lts);

  [[nodiscard]] Action action(LabelId label) const;
  [[nodiscard]] std::string name(LabelId label) const;
  [[nodiscard]] std::vector<std::string> names() const;
  [[nodiscard]] std::size_t size() const;

  /// The start of a system with all these labels, or with just the listed ones in that order.
  [[nodiscard]] Lts::Parts alphabet() const;
  [[nodiscard]] Lts::Parts alphabet(const std::vector<LabelId>& labels) const;

 private:
  [[nodiscard]] bool hides(const Action& action) const;

  std::set<std::string> hidden_;
  mutable std::mutex mutex_;
  std::vector<Action> actions_{Action{}};
  std::vector<std::string> names_{"tau"};
  std::unordered_map<std::string, LabelId> index_{{"tau", tau}};
};

}  // namespace ccs::explorer
