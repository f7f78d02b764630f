// Finds the pairs of agents of one state that may shake hands, in time linear in their offers.
#pragma once

#include <bit>

#include "explorer/local/row.hpp"

namespace ccs::explorer {

class Switchboard {
 public:
  void clear() { listeners_.clear(); }

  /// `wires` says what the agent's wires are joined to. Agents are added in the order of their numbers.
  void add(std::uint32_t agent, const Row& row, const Wire* wires = nullptr) {
    for (const Port port : row.listens) listeners_.push_back({key_of(port, wires), agent, none});
  }

  void connect() {
    heads_.assign(std::bit_ceil(2 * listeners_.size() + 2), none);
    for (auto index = static_cast<std::uint32_t>(listeners_.size()); index-- > 0;)
      listeners_[index].next = std::exchange(heads_[slot_of(listeners_[index].key)], index);
  }

  /// In the order of their numbers. The sender may be among them.
  template <typename Visit>
  void for_each_listener(Port port, const Wire* wires, Visit visit) const {
    const std::uint64_t key = key_of(port, wires);
    for (std::uint32_t index = heads_[slot_of(key)]; index != none; index = listeners_[index].next) {
      if (listeners_[index].key == key) visit(listeners_[index].agent);
    }
  }

  static std::uint64_t key_of(Port port, const Wire* wires) {
    const Wire joined = wires == nullptr || port.wire == no_wire ? no_wire : wires[port.wire];
    return std::uint64_t{static_cast<std::uint32_t>(port.name)} << 8U | joined;
  }

 private:
  struct Listener {
    std::uint64_t key;
    std::uint32_t agent;
    std::uint32_t next;
  };

  [[nodiscard]] std::size_t slot_of(std::uint64_t key) const {
    return (key * 0x9E3779B97F4A7C15ULL >> 32U) & (heads_.size() - 1);
  }

  std::vector<Listener> listeners_;
  std::vector<std::uint32_t> heads_;
};

}  // namespace ccs::explorer
