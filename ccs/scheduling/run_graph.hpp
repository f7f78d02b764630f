#pragma once

#include <cstdint>
#include <utility>
#include <vector>

namespace ccs {

/// The steps between the states that an engine has met. A cycle of nothing but waits is no fair run.
class RunGraph {
 public:
  void add(std::uint32_t source, std::uint32_t target, bool is_wait) {
    edges_.emplace_back(source, target);
    is_wait_.push_back(is_wait);
  }

  [[nodiscard]] bool has_fair_cycle(std::size_t states) const;

 private:
  std::vector<std::pair<std::uint32_t, std::uint32_t>> edges_;
  std::vector<bool> is_wait_;
};

}  // namespace ccs
