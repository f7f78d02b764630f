#include "cli/watchdog.hpp"

#include <condition_variable>
#include <cstdlib>

#include "ccs/support/budget.hpp"
#include "ccs/support/child_process.hpp"
#include "cli/line_editor.hpp"
#include "cli/output_file.hpp"

namespace ccs::cli {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::chrono::milliseconds interval{25};
constexpr std::chrono::milliseconds usual_grace{650};
/// A search is saved only when its round is over.
constexpr std::chrono::milliseconds grace_for_a_checkpoint{30'000};

/// A table that doubles stays within this. A runaway would use the grace to take the machine's memory.
bool is_far_beyond(std::size_t max_memory) {
  constexpr std::size_t slack = std::size_t{256} << 20U;
  const std::size_t resident = resident_bytes();
  return resident > slack && (resident - slack) / 2 > max_memory;
}

void watch(const std::stop_token& stop, Session& session, const Limits& limits) {
  std::mutex mutex;
  std::unique_lock lock(mutex);
  std::condition_variable_any sleeper;
  const auto grace = session.arguments.checkpoint.empty() ? usual_grace : grace_for_a_checkpoint;
  Clock::time_point last_within = Clock::now();
  while (!sleeper.wait_for(lock, stop, interval, [&] { return stop.stop_requested(); })) {
    const Limit limit = within_limits([&] { check(limits); });
    if (limit == Limit::none || session.is_saving) last_within = Clock::now();
    if (limit == Limit::none || (Clock::now() < last_within + grace && !is_far_beyond(limits.max_memory)))
      continue;
    if (!session.give_up(limit)) return;
    abandon_output_files();
    kill_child_processes();
    restore_terminal();
    std::_Exit(unknown);
  }
}

}  // namespace

std::jthread start_watchdog(Session& session) {
  return std::jthread([&session, limits = session.options.limits](const std::stop_token& stop) {
    watch(stop, session, limits);
  });
}

}  // namespace ccs::cli
