#include "cli/mpi/signals.hpp"

#include <condition_variable>
#include <csignal>
#include <iostream>

#include "ccs/support/child_process.hpp"
#include "cli/output_file.hpp"
#include "cli/process.hpp"

namespace ccs::cli {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::chrono::milliseconds between_looks{20};
/// Open MPI's launcher sends SIGKILL a second after SIGTERM.
constexpr std::chrono::milliseconds for_all_to_report{500};

std::atomic<bool> is_interrupted{false};
std::atomic<bool> is_terminated{false};

void note_signal(int signal) {
  if (signal == SIGTERM) {
    abandon_output_files();
    is_terminated = true;
  } else {
    interrupt_command();
    is_interrupted = true;
    if (signal == SIGINT) static_cast<void>(std::signal(signal, SIG_DFL));
  }
}

[[noreturn]] void end_for_a_lost_rank() {
  abandon_output_files();
  kill_child_processes();
  std::cerr << "error: a rank was killed, so there is no answer" << std::endl;
  std::_Exit(bad_input);
}

class Relay {
 public:
  explicit Relay(World& world) : world_(world) {}

  void look() {
    if (is_interrupted && !std::exchange(has_reported_interrupt_, true)) world_.report_signal(SIGINT);
    if (is_terminated && !std::exchange(has_reported_end_, true)) world_.report_signal(SIGTERM);
    // On the other ranks nothing comes, but looking lets their reports leave.
    while (const std::optional<int> signal = world_.reported_signal()) {
      if (*signal == SIGTERM && terminated_++ == 0) first_terminated_ = Clock::now();
      if (*signal != SIGTERM || terminated_ == world_.count()) interrupt_command();
    }
    if (terminated_ > 0 && terminated_ < world_.count() &&
        Clock::now() > first_terminated_ + for_all_to_report)
      end_for_a_lost_rank();
  }

 private:
  World& world_;
  bool has_reported_interrupt_ = false;
  bool has_reported_end_ = false;
  unsigned terminated_ = 0;
  Clock::time_point first_terminated_;
};

}  // namespace

void catch_signals() {
  for (const int signal : {SIGINT, SIGUSR1, SIGTERM}) static_cast<void>(std::signal(signal, note_signal));
}

std::jthread relay_signals(World& world) {
  return std::jthread([&world](const std::stop_token& stop) {
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any sleeper;
    Relay relay(world);
    while (!sleeper.wait_for(lock, stop, between_looks, [&] { return stop.stop_requested(); })) relay.look();
  });
}

}  // namespace ccs::cli
