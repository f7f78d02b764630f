// The engines look at their limits as they go, and then report what they have found. This is for whatever
// does not: a huge file being parsed, one large allocation, input that never comes.
#pragma once

#include <thread>

#include "cli/session.hpp"

namespace ccs::cli {

/// Ends the process with "unknown" if the command has not answered soon after one of its limits was reached.
std::jthread start_watchdog(Session& session);

}  // namespace ccs::cli
