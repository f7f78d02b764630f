#pragma once

#include <cstdint>
#include <string_view>

namespace ccs {

/// What a law's parameters range over. Each is narrower than the one before.
enum class Inputs : std::uint8_t {
  any,   ///< all that a caller could pass: partial, infinite, and with choices at any depth
  pure,  ///< without choices
  total  ///< pure, finite and defined throughout
};

constexpr std::string_view name_of(Inputs inputs) {
  return inputs == Inputs::any ? "any" : inputs == Inputs::pure ? "pure" : "total";
}

}  // namespace ccs
