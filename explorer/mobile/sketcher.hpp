#pragma once

#include <vector>

#include "explorer/mobile/configuration.hpp"

namespace ccs::explorer {

/// Hashes of a network's agents that are the same in both engines, however each numbers its values. They let
/// the one follow the other's run, and decide nothing. One sketcher serves one heap.
class Sketcher {
 public:
  std::uint64_t of(const Configuration& state, std::uint32_t component, NodeId node,
                   std::span<const Value> captured) {
    while (tuples_.size() < state.heap.size())
      tuples_.push_back(of(state, 0, state.heap[static_cast<TupleId>(tuples_.size())]));
    return of(state, mix(component + 1, state.code().nodes[node].identity), captured);
  }

 private:
  [[nodiscard]] std::uint64_t of(const Configuration& state, std::uint64_t hash,
                                 std::span<const Value> values) const {
    for (const Value value : values) {
      if (value.is(Value::Kind::channel)) {
        hash = mix(hash, Value::of(Value::Kind::channel, state.port_names[value.index()].birth).bits());
      } else if (value.has_fields()) {
        hash = mix(mix(hash, Value::compound(value.kind(), value.name(), 0).bits()), tuples_[value.tuple()]);
      } else {
        hash = mix(hash, value.bits());
      }
    }
    return hash;
  }

  std::vector<std::uint64_t> tuples_;
};

}  // namespace ccs::explorer
