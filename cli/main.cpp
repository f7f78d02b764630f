#include <unistd.h>

#include <csignal>
#include <iostream>

#include "cli/cli.hpp"

namespace {

std::atomic<bool> interrupted{false};

/// The first Ctrl-C asks for a report of what was found. The second ends the process.
void on_interrupt(int signal) {
  interrupted = true;
  static_cast<void>(std::signal(signal, SIG_DFL));
}

}  // namespace

int main(int argc, char** argv) {
  static_cast<void>(std::signal(SIGINT, on_interrupt));
  return ccs::cli::run({argv + 1, argv + argc},
                       {std::cin, std::cout, std::cerr, isatty(STDERR_FILENO) != 0, &interrupted});
}
