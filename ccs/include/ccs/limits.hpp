#pragma once

#include <atomic>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <string_view>

namespace ccs {

/// Work that reaches a limit ends with what it has found, and never with "yes".
struct Limits {
  static constexpr std::size_t unlimited = std::numeric_limits<std::size_t>::max();

  /// For each system. A stretch of confluent steps counts as one state for every 1,024 of them.
  std::size_t max_states = unlimited;
  /// Resident bytes of the whole process.
  std::size_t max_memory = unlimited;
  std::optional<std::chrono::steady_clock::time_point> deadline{};
  /// Set it from another thread, or from a signal handler, to stop the work.
  const std::atomic<bool>* interrupt = nullptr;
};

enum class Limit : std::uint8_t { none, states, memory, time, interrupt };

/// "states", "memory", "time" or "interrupt".
std::string_view to_string(Limit limit);

enum class Verdict : std::uint8_t { yes, no, unknown };

std::string_view to_string(Verdict verdict);

}  // namespace ccs
