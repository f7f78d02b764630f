// A transition may be counted without being followed only if it is known to differ from its state's others.
#pragma once

#include <array>
#include <cstdint>

#include "ccs/lts.hpp"

namespace ccs::explorer {

/// The transitions of one state, each by its label and by any hash of its target.
class Lookalikes {
 public:
  void add(LabelId label, std::uint32_t hash) {
    const auto [word, bit] = place_of(label, hash);
    twice_[word] |= once_[word] & bit;
    once_[word] |= bit;
  }

  /// If not, no other transition is the same. Precondition: all have been added.
  [[nodiscard]] bool has_another(LabelId label, std::uint32_t hash) const {
    const auto [word, bit] = place_of(label, hash);
    return (twice_[word] & bit) != 0;
  }

 private:
  static constexpr std::uint32_t words = 8;

  static std::pair<std::uint32_t, std::uint64_t> place_of(LabelId label, std::uint32_t hash) {
    const std::uint32_t place = hash + label;
    return {place / 64 % words, std::uint64_t{1} << place % 64};
  }

  std::array<std::uint64_t, words> once_{};
  std::array<std::uint64_t, words> twice_{};
};

}  // namespace ccs::explorer
