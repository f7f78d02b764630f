// Timed systems, for the questions that take no notice of time.
#pragma once

#include "ccs/lts.hpp"

namespace ccs::explorer {

enum class SilentTime : std::uint8_t {
  no,
  like_tau,
  /// Time is the only silent label, and what was silent is `visible_tau`.
  alone
};

/// No file can have this label, since it is read as `tau`.
inline constexpr std::string_view visible_tau = "τ";

Lts with_silent_time(const Lts& lts, SilentTime time);

/// Undoes `SilentTime::alone`.
Lts with_time_visible(const Lts& lts);

/// The states in which nothing but time can ever pass.
std::vector<bool> only_waiting(const Lts& lts);

}  // namespace ccs::explorer
