#pragma once

#include <mutex>
#include <set>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "ccs/lts.hpp"

namespace ccs::explorer {

/// The port that a label speaks of: `out` in `'out(4)`, and in CADP's `out !4`.
std::string_view port_of_label(std::string_view label);

/// Numbers labels as they appear, from any thread. The actions of hidden ports become `tau`.
class LabelTable {
 public:
  explicit LabelTable(const std::vector<std::string>& hidden_ports = {})
      : hidden_(hidden_ports.begin(), hidden_ports.end()) {}

  LabelId intern(const std::string& label);
  [[nodiscard]] std::vector<std::string> names() const;
  [[nodiscard]] std::string name(LabelId label) const;
  [[nodiscard]] std::size_t size() const;

 private:
  std::set<std::string, std::less<>> hidden_;
  mutable std::mutex mutex_;
  std::vector<std::string> names_{"tau"};
  std::unordered_map<std::string, LabelId> index_{{"tau", tau}};
};

}  // namespace ccs::explorer
