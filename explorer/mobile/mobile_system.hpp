// The engine for systems that make agents and pass ports. It takes any model.
#pragma once

#include <memory>

#include "ccs/scheduling/random_runs.hpp"
#include "explorer/code/code.hpp"
#include "explorer/search/system.hpp"

namespace ccs::explorer {

/// A step that leaves the longest-waiting agent waiting is a multi-action of a mark and its own action. A
/// cycle is a fair run exactly if it has a step without the mark.
Action marked_waiting(const Action& action);
bool is_marked_waiting(const Action& action);

struct MobileSettings {
  Keep keep = Keep::everything;
  /// Keep only what `run` reports: stop at a result and, when reducing, settle pending choices in one order.
  bool outcomes_only = false;
  /// Keep agents in order of age and mark the steps that leave the oldest waiting.
  bool track_fairness = false;
  /// The system answers once, so an answer that is on offer ends the run.
  bool single_result = false;
  bool short_runs = false;
  /// If set, one transition stands in for the silent ones: as many as can go together, picked at random. Only
  /// for one thread.
  RandomRuns* random_runs = nullptr;
  /// With `outcomes_only`, the port whose output ends a run.
  Symbol result_port = none;
};

std::unique_ptr<System> make_mobile_system(std::shared_ptr<const Code> code, MobileSettings settings,
                                           const Options& options);

/// All that these two are given must outlive them.
std::unique_ptr<Stepper> make_mobile_stepper(const Code& code, const Options& options, LabelTable& labels);
std::unique_ptr<Teller> make_teller(const Code& code, MobileSettings settings, const Options& options,
                                    LabelTable& labels);

}  // namespace ccs::explorer
