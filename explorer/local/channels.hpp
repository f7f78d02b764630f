#pragma once

#include <algorithm>
#include <cstdint>

#include "explorer/code/value.hpp"

namespace ccs::explorer {

/// A private port of one agent or one state, by its number there.
using Wire = std::uint8_t;
inline constexpr Wire no_wire = 255;
/// With the fixed channels. A state that has more is left to the mobile engine.
inline constexpr std::size_t most_wires = 128;

/// A set of a state's wires, from the lowest bit up, and of fixed channels, from the highest down.
class Channels {
 public:
  /// Any more share their bits, which at worst keeps an agent that cannot move, or overlooks a confluent
  /// step.
  static constexpr std::size_t most_fixed = 64;

  Channels() = default;

  void add(Wire wire) { *this |= single(wire); }
  void add_fixed(ChannelId channel) { high_ |= std::uint64_t{1} << (63 - channel % most_fixed); }
  [[nodiscard]] bool has(Wire wire) const { return overlaps(single(wire)); }
  [[nodiscard]] bool overlaps(Channels other) const {
    return ((low_ & other.low_) | (high_ & other.high_)) != 0;
  }
  /// Without a branch.
  [[nodiscard]] Channels only_if(bool condition) const {
    const std::uint64_t mask = condition ? ~std::uint64_t{0} : 0;
    return {low_ & mask, high_ & mask};
  }

  Channels operator&(Channels other) const { return {low_ & other.low_, high_ & other.high_}; }
  Channels operator|(Channels other) const { return {low_ | other.low_, high_ | other.high_}; }
  Channels operator~() const { return {~low_, ~high_}; }
  Channels& operator|=(Channels other) { return *this = *this | other; }
  bool operator==(const Channels&) const = default;

 private:
  Channels(std::uint64_t low, std::uint64_t high) : low_(low), high_(high) {}

  static Channels single(Wire wire) {
    const std::uint64_t bit = std::uint64_t{1} << wire % 64U;
    return wire < 64 ? Channels(bit, 0) : Channels(0, bit);
  }

  std::uint64_t low_ = 0;
  std::uint64_t high_ = 0;
};

}  // namespace ccs::explorer
