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
  /// The ports whose outputs are a result, and an error with its place and message.
  std::string results_on{result_port};
  std::string errors_on{error_port};
};

/// Finds how the runs of a system end.
Outcomes find_outcomes(const Target& target, const OutcomeRequest& request = {}, const Options& options = {});

}  // namespace ccs
