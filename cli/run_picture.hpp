#pragma once

#include "ccs/check.hpp"
#include "cli/session.hpp"

namespace ccs::cli {

/// Draws the run to the file that `-o` names, if any. Of a large system it draws the run and the steps that
/// leave it. What cannot be drawn earns a warning, since the answer stands all the same.
void draw_run(Session& session, const CheckResult& result);

/// Whether a chart is wanted of a run that was found only in a system whose parts had been minimised.
bool needs_full_system(const Session& session, const CheckResult& result);

}  // namespace ccs::cli
