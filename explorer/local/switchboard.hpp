// Finds the pairs of agents of one state that may shake hands, in time linear in their offers.
#pragma once

#include <bit>

#include "explorer/local/row.hpp"

namespace ccs::explorer {

class Switchboard {
 public:
  void clear() {
    first_ += listeners_.size();
    if (heads_.size() < 2 * listeners_.size()) heads_.resize(std::bit_ceil(4 * listeners_.size()));
    listeners_.clear();
  }

  /// `wires` says what the agent's wires are joined to. Agents are added from the last to the first.
  [[gnu::always_inline]] void add(std::uint32_t agent, const Row& row, const Wire* wires = nullptr) {
    for (const Port port : row.listens) {
      const std::uint64_t key = key_of(port, wires);
      listeners_.push_back({key, std::exchange(heads_[slot_of(key)], first_ + listeners_.size()), agent});
    }
  }

  /// In the order of their numbers. The sender may be among them.
  template <typename Visit>
  [[gnu::always_inline]] void for_each_listener(Port port, const Wire* wires, Visit visit) const {
    const std::uint64_t key = key_of(port, wires);
    for (std::uint64_t number = heads_[slot_of(key)]; number >= first_;) {
      const Listener& listener = listeners_[number - first_];
      number = listener.next;
      if (listener.key == key) visit(listener.agent);
    }
  }

  static std::uint64_t key_of(Port port, const Wire* wires) {
    const Wire joined = wires == nullptr || port.wire == no_wire ? no_wire : wires[port.wire];
    return std::uint64_t{static_cast<std::uint32_t>(port.name)} << 8U | joined;
  }

 private:
  struct Listener {
    std::uint64_t key;
    std::uint64_t next;
    std::uint32_t agent;
  };

  [[nodiscard]] std::size_t slot_of(std::uint64_t key) const {
    return (key * 0x9E3779B97F4A7C15ULL >> 32U) & (heads_.size() - 1);
  }

  std::vector<Listener> listeners_;
  /// Listeners are numbered on from one state to the next, so the heads need no clearing.
  std::uint64_t first_ = 1;
  std::vector<std::uint64_t> heads_ = std::vector<std::uint64_t>(256);
};

}  // namespace ccs::explorer
