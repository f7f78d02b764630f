#include <iostream>

#include "cli/memory.hpp"
#include "cli/mpi/signals.hpp"
#include "cli/process.hpp"
#include "explorer/cluster/cluster.hpp"

int main(int argc, char** argv) {
  using namespace ccs;
  cli::Console console = cli::take_over_process();
  cli::catch_signals();
  cli::World world(argc, argv);
  const bool is_first = world.own() == 0;
  if (!world.allows_threads() || world.count() > explorer::Ranks::most) {
    if (is_first) {
      std::cerr << "error: this needs an MPI library that allows threads, and at most "
                << explorer::Ranks::most << " ranks; one rank can use all the cores of its machine\n";
    }
    return is_first ? cli::bad_input : 0;
  }
  const std::jthread relay = cli::relay_signals(world);
  if (!is_first) {
    explorer::serve(world,
                    {cli::default_max_memory() / world.ranks_on_machine(), world.cores(), console.interrupt});
    return 0;
  }
  console.cluster = {&world, world.ranks_on_machine(), world.cores()};
  const int status = cli::run({argv + 1, argv + argc}, console);
  // A launcher ends the job as soon as one rank returns a status.
  std::cout.flush();
  explorer::dismiss(world);
  return status;
}
