#pragma once

#include <functional>
#include <string>
#include <vector>

#include "ccs/explore.hpp"
#include "ccs/run_outcomes.hpp"

namespace ccs {

struct OutcomeRequest {
  /// The system answers at most once, as a translated program does, so an answer on offer ends the search
  /// there.
  bool single_result = false;
  /// Called once for each result, as soon as it is found.
  std::function<void(const std::string&)> on_result{};
};

/// Finds how the runs of a system end. `'rho(v)` is the result `v`, and `'fault(place, message)` is an error.
Outcomes find_outcomes(const Target& target, const OutcomeRequest& request = {}, const Options& options = {});

}  // namespace ccs
