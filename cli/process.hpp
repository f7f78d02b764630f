// What a command does to the process that it has to itself. The tests, which run commands in theirs, link
// none of it.
#pragma once

#include "cli/cli.hpp"

namespace ccs::cli {

/// Tunes the allocator, and handles the signals that end a process. The first Ctrl-C only interrupts the
/// console.
Console take_over_process();

/// Asks for a report of what was found. Safe in a signal handler.
void interrupt_command();

}  // namespace ccs::cli
