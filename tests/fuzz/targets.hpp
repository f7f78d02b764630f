// What the fuzzers do with one input. Bad input may throw `Error` inside, and nothing else may happen.
#pragma once

#include <array>
#include <string>
#include <string_view>

namespace ccs::fuzz {

struct Target {
  std::string_view name;
  /// Throws `Error` if the input is refused, and `std::logic_error` if what was printed does not read back.
  void (*take)(const std::string& input);
};

const std::array<Target, 11>& targets();

/// Returns whether the input was accepted.
bool run(std::string_view target, const std::string& input);

}  // namespace ccs::fuzz
