// The parts of an answer that several commands share, in words and in JSON.
#pragma once

#include <boost/json/array.hpp>

#include "ccs/compare.hpp"
#include "ccs/run_outcomes.hpp"
#include "ccs/source/traces.hpp"
#include "cli/session.hpp"

namespace ccs::cli {

boost::json::array to_json(const std::vector<std::string>& texts);
boost::json::value to_json(const std::optional<std::vector<std::string>>& trace);
boost::json::object to_json(const Outcomes& outcomes);
boost::json::object to_json(const Comparison& comparison);

/// "equivalent under `failures`", and for `weak` "observationally equivalent".
std::string equivalence_phrase(Relation relation);

/// How the runs end besides their results: "every run ends in a result", "may fail; may run for ever".
std::string endings_text(const Outcomes& outcomes);

/// The reason, the trace and the formula of a "no", each on a line.
std::vector<std::string> reason_lines(const Comparison& comparison);
void say_reason(Session& session, const Comparison& comparison);

/// The source places along a run of a program. A long run is cut in the middle.
std::vector<std::string> place_lines(std::string_view heading, const std::vector<std::string>& remarks);
void say_places(Session& session, std::string_view heading, const std::vector<std::string>& remarks);

}  // namespace ccs::cli
