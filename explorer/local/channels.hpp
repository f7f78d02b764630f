#pragma once

#include <algorithm>
#include <array>
#include <bit>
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
  void add_fixed(ChannelId channel) { add(static_cast<Wire>(most_wires - 1 - channel % most_fixed)); }
  [[nodiscard]] bool is_empty() const { return (bits_[0] | bits_[1]) == 0; }
  [[nodiscard]] bool has(Wire wire) const { return overlaps(single(wire)); }
  [[nodiscard]] bool overlaps(Channels other) const { return !(*this & other).is_empty(); }
  /// Without a branch.
  [[nodiscard]] Channels only_if(bool condition) const {
    return Channels(bits_ & (condition ? ~std::uint64_t{0} : 0));
  }

  Channels operator&(Channels other) const { return Channels(bits_ & other.bits_); }
  Channels operator|(Channels other) const { return Channels(bits_ | other.bits_); }
  Channels operator~() const { return Channels(~bits_); }
  Channels& operator|=(Channels other) { return *this = *this | other; }
  bool operator==(Channels other) const { return Channels(bits_ ^ other.bits_).is_empty(); }

 private:
  /// Each operation is then one instruction.
  using Bits [[gnu::vector_size(16)]] = std::uint64_t;

  explicit Channels(Bits bits) : bits_(bits) {}

  static Channels single(Wire wire) {
    static constexpr auto all = [] {
      std::array<std::array<std::uint64_t, 2>, most_wires> halves{};
      for (std::size_t index = 0; index < most_wires; ++index)
        halves[index][index / 64] = std::uint64_t{1} << index % 64;
      return halves;
    }();
    return Channels(std::bit_cast<Bits>(all[wire]));
  }

  Bits bits_{};
};

/// The channels that are in at least one, two and three of some sets.
struct Tally {
  Channels once{};
  Channels twice{};
  Channels thrice{};

  void add(Channels set) {
    thrice |= twice & set;
    twice |= once & set;
    once |= set;
  }
  /// Those that are in a set other than these two.
  [[nodiscard]] Channels without(Channels first, Channels second) const {
    return thrice | (twice & ~(first & second)) | (once & ~(first | second));
  }
};

}  // namespace ccs::explorer
