#include "cli/mpi/signals.hpp"

#include <fmt/format.h>

#include <condition_variable>
#include <csignal>
#include <iostream>
#include <map>
#include <utility>

#include "ccs/support/child_process.hpp"
#include "cli/output_file.hpp"
#include "cli/process.hpp"

namespace ccs::cli {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::chrono::milliseconds between_looks{20};
/// Open MPI's launcher sends SIGKILL a second after SIGTERM.
constexpr std::chrono::milliseconds for_all_to_report{500};

constexpr std::chrono::seconds usual_silence{60};
constexpr int still_here = 0;  ///< any other notice is a signal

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

[[noreturn]] void end_for_a_lost_rank(const std::string& what) {
  abandon_output_files();
  kill_child_processes();
  std::cerr << "error: " + what + ", so there is no answer\n";
  std::_Exit(bad_input);
}

/// Silence is counted in looks and not by the clock, which runs on while a scheduler suspends the whole job.
std::size_t most_silent_looks() {
  const char* const given = std::getenv("CCS_RANK_SILENCE");
  const long seconds = given == nullptr ? 0 : std::strtol(given, nullptr, 10);
  return (seconds > 0 ? std::chrono::seconds(std::min(seconds, 1'000'000'000L)) : usual_silence) /
         between_looks;
}

class Relay {
 public:
  explicit Relay(World& world) : world_(world) {
    for (unsigned rank = 0; rank < world.count(); ++rank) {
      if ((rank == 0) != (world.own() == 0)) last_heard_[rank] = 0;
    }
  }

  void look() {
    if (is_interrupted && !std::exchange(has_reported_interrupt_, true)) world_.send({0, SIGINT});
    if (is_terminated && !std::exchange(has_reported_end_, true)) world_.send({0, SIGTERM});
    while (const std::optional<World::Notice> notice = world_.receive()) hear(*notice);
    if (terminated_ > 0 && terminated_ < world_.count() &&
        Clock::now() > first_terminated_ + for_all_to_report)
      end_for_a_lost_rank("a rank was killed");
    if (++looks_ % (most_silent_looks_ / 10) != 0) return;
    for (const auto& [rank, heard] : last_heard_) {
      if (looks_ > heard + most_silent_looks_)
        end_for_a_lost_rank(fmt::format("rank {} has fallen silent", rank));
      world_.send({rank, still_here});
    }
  }

 private:
  void hear(World::Notice notice) {
    if (notice.subject == still_here) last_heard_[notice.rank] = looks_;
    if (notice.subject == SIGTERM && terminated_++ == 0) first_terminated_ = Clock::now();
    if (notice.subject == SIGINT || terminated_ == world_.count()) interrupt_command();
  }

  World& world_;
  bool has_reported_interrupt_ = false;
  bool has_reported_end_ = false;
  unsigned terminated_ = 0;
  Clock::time_point first_terminated_;
  std::size_t most_silent_looks_ = most_silent_looks();
  std::size_t looks_ = 0;
  /// The first rank listens for all others, and they for it.
  std::map<unsigned, std::size_t> last_heard_;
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
