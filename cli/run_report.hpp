// The run that shows an answer, in words and in JSON.
#pragma once

#include "ccs/check.hpp"
#include "ccs/compare.hpp"
#include "cli/session.hpp"

namespace ccs::cli {

/// The session's options, with as much explanation as its command line needs.
Options explaining(const Session& session);

/// Beside a trace: the handshake of each silent step that is one, and null for every other step.
boost::json::value handshakes_of(const std::optional<std::vector<std::string>>& trace,
                                 const std::optional<Run>& run);

boost::json::value to_json(const Run::Step& step);
boost::json::value to_json(const Run::Agent& agent);

/// Says who takes each step, unless the trace has said it all. Adds `run`, `cycle_start` and `agents`.
void report_steps(Session& session, const Run& run, boost::json::object& fields,
                  std::string_view heading = "");
void say_waiting(Session& session, const std::vector<Run::Agent>& agents, std::size_t untold,
                 const std::string& file);

/// How much of a check's run there is to tell.
enum class Told : std::uint8_t {
  labels,  ///< the agents of a translation mean nothing to the program's author
  steps,
  steps_and_waiting
};

/// All that follows the verdict of a check: the reason, the trace, the cycle, the steps and the warnings.
void report_check(Session& session, const CheckResult& result, Told told, boost::json::object& fields);

/// Finds the run of `leader` that the comparison's formula speaks of, reports it, and returns it to be drawn.
CheckResult report_difference(Session& session, const Target& leader, const Comparison& comparison, Told told,
                              boost::json::object& fields);

}  // namespace ccs::cli
