#pragma once

#include <compare>
#include <string>
#include <string_view>
#include <vector>

#include "ccs/limits.hpp"

namespace ccs {

/// A translated program answers with `'rho(value)`, and reports an error with `'fault(place, message)`.
inline constexpr std::string_view result_port = "rho";
inline constexpr std::string_view error_port = "fault";

struct RunError {
  std::string place;  ///< `FILE:LINE:COLUMN`
  std::string message;

  friend auto operator<=>(const RunError&, const RunError&) = default;
};

/// How the runs of a program end. After a limit, what is listed can happen, and more may.
struct Outcomes {
  std::vector<std::string> results{};  ///< distinct, in natural order
  std::vector<RunError> errors{};
  bool may_fail = false;     ///< some run is stuck without having met an error
  bool may_diverge = false;  ///< some fair run goes on for ever without a result
  bool total = false;        ///< every fair run ends in a result
  Limit limit = Limit::none;
  std::size_t states = 0;

  /// Puts results and errors in order, with 9 before 10, and drops repeats.
  void tidy();
};

}  // namespace ccs
