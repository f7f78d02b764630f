// SIGINT or SIGUSR1 on any rank interrupts the command. SIGTERM on every rank does too, since that is how a
// launcher passes Ctrl-C on. On only some it means that a rank is lost, and then the job ends with an error
// and no answer.
// So it does when a rank falls silent, since not every launcher notices.
#pragma once

#include <thread>

#include "cli/mpi/world.hpp"

namespace ccs::cli {

void catch_signals();

/// Brings each rank's signals to the first, even while that is working alone or waiting for a lost one.
std::jthread relay_signals(World& world);

}  // namespace ccs::cli
