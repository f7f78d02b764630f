#include "explorer/mobile/settler.hpp"

#include <algorithm>

#include "ccs/scheduling/pause_point.hpp"
#include "ccs/support/budget.hpp"
#include "explorer/mobile/time.hpp"

namespace ccs::explorer {
namespace {

constexpr std::size_t least_fuel = 256;
constexpr std::size_t fuel_per_agent = 8;
constexpr std::size_t agents_per_step_in_a_hurry = 4;
constexpr std::size_t agents_per_race = 2;
constexpr std::size_t steps_between_checks = std::size_t{1} << 16U;

}  // namespace

void Settler::begin(const Configuration& source, const Offers& offers, std::span<const Move> moves,
                    std::span<const Value> received) {
  std::vector<Symbol>* const remarks = state_.remarks;
  state_ = source;
  state_.remarks = remarks;
  take(offers, moves, received);
}

void Settler::begin_with_time(const Configuration& source, const Offers& offers) {
  std::vector<Symbol>* const remarks = state_.remarks;
  state_ = source;
  state_.remarks = remarks;
  size_ = std::max<std::size_t>(offers.agents().size(), state_.heap.size() - 1);
  pass_time(offers, state_);
  old_unqueued_ = state_.unqueued().size();
}

void Settler::take(const Offers& offers, std::span<const Move> moves, std::span<const Value> received) {
  const std::vector<AgentId> agents = state_.take_unqueued();
  size_ = std::max<std::size_t>(agents.size(), state_.heap.size() - 1);
  has_moved_.assign(agents.size(), 0);
  for (const Move move : moves) {
    has_moved_[offers[move.offer].owner] = 1;
    if (move.receiver != none) has_moved_[offers[move.receiver].owner] = 1;
  }
  for (std::size_t owner = 0; owner < agents.size(); ++owner) {
    if (has_moved_[owner] == 0) state_.admit(agents[owner]);
  }
  old_unqueued_ = state_.unqueued().size();
  for (const Move move : moves) offers.take(state_, move, received);
}

bool Settler::ends_wait_if_blocked(AgentId agent) {
  const auto old_end = state_.unqueued().begin() + static_cast<std::ptrdiff_t>(old_unqueued_);
  const auto place = std::find(state_.unqueued().begin(), old_end, agent);
  if (place == old_end) return false;
  // Unqueued agents are listed first.
  survey_.take(state_);
  const auto owner = static_cast<std::uint32_t>(place - state_.unqueued().begin());
  if (std::binary_search(survey_.roots().begin(), survey_.roots().end(), owner)) return false;
  std::rotate(place, place + 1, old_end);
  return true;
}

State Settler::settle(std::size_t& skipped_steps) {
  std::size_t spent = 0;
  std::size_t stretches = 0;
  PausePoint cut_off(settings_.steps_before_cut_off);
  RaceLimit race_limit(old_unqueued_ / agents_per_race);
  remembered_.clear();
  for (std::size_t stretch_limit = 1;; reload()) {
    const std::size_t steps = run_stretch(race_limit);
    const bool settled = write_snapshot();
    if (settings_.reduce) skipped_steps += steps + size_;
    // Forced moves are taken between stretches, so they too need their turn before a cut-off.
    const bool may_stop = spent > 0 || forced_.empty();
    spent += steps + size_;
    if (settled ||
        (may_stop && (race_limit.was_exceeded() || cut_off.is_reached(spent, hash_of(State(snapshot_))))))
      return snapshot_;
    check(limits_);
    // Every way into one loop should end in the same state, so it ends in the least.
    if (snapshot_ == remembered_) return return_to_least();
    if (++stretches == stretch_limit) {
      remembered_ = snapshot_;
      keep_as_least();
      stretches = 0;
      stretch_limit *= 2;
    } else if (snapshot_ < least_) {
      keep_as_least();
    }
  }
}

void Settler::keep_as_least() {
  least_ = snapshot_;
  if (!state_.cast) return;
  least_memory_ = memory_;
  least_events_ = {state_.cast->events.size(), state_.cast->untold_events};
}

State Settler::return_to_least() {
  if (state_.cast) {
    memory_ = std::move(least_memory_);
    state_.cast->events.resize(least_events_.first);
    state_.cast->untold_events = least_events_.second;
  }
  return least_;
}

std::size_t Settler::run_stretch(RaceLimit& race_limit) {
  // A snapshot does not keep the order of queued steps, so a stretch that left some could starve them.
  const std::size_t queued = state_.queued_steps();
  const std::size_t short_stretch = least_fuel + std::max(queued, size_ / agents_per_step_in_a_hurry);
  const std::size_t fuel =
      settings_.short_runs ? short_stretch : least_fuel + std::max(queued, fuel_per_agent * size_);
  const bool limits_races = settings_.hurries_to_choices || settings_.short_runs;
  std::size_t steps = state_.run(queued);
  while (steps < fuel && !state_.is_idle()) {
    if (steps > queued) check(limits_);
    steps += state_.run(std::min({fuel - steps, short_stretch - steps % short_stretch, steps_between_checks}),
                        limits_races ? agents_per_race * race_limit.next_count() : none);
    if (limits_races &&
        race_limit.is_exceeded(state_.unqueued().size() / agents_per_race, [&] { return open_races(); }))
      return steps;
    if (settings_.hurries_to_choices && steps >= short_stretch && !state_.unqueued().empty()) break;
  }
  return steps + state_.run_to_pause_point(least_fuel);
}

std::size_t Settler::open_races() {
  // Unqueued agents are listed first.
  survey_.take(state_);
  survey_.find_forced_moves(state_, forced_);
  const std::vector<AgentId>& unqueued = state_.unqueued();
  const auto races = [&](std::uint32_t owner) {
    return owner < unqueued.size() &&
           (settings_.counts_choices || !state_.node(unqueued[owner]).is_pure_choice);
  };
  const auto open = static_cast<std::size_t>(std::ranges::count_if(survey_.roots(), races)) / agents_per_race;
  return open - std::min(open, forced_.size());
}

/// Returns whether no confluent step is left.
bool Settler::write_snapshot() {
  // Of choices made at once the newest goes first. It is the innermost, where equal outcomes merge soonest.
  if (settings_.keep_ages)
    std::reverse(state_.unqueued().begin() + static_cast<std::ptrdiff_t>(old_unqueued_),
                 state_.unqueued().end());
  survey_.take(state_);
  size_ = std::max<std::size_t>(survey_.living().size(), state_.heap.size() - 1);
  if (settings_.reduce) survey_.find_forced_moves(state_, forced_);
  const bool settled = state_.is_idle() && forced_.empty();
  const Order order = settings_.keep_ages ? Order::ages_kept
                      : settled           ? Order::canonical
                                          : Order::queues_kept;
  writer_.write(state_, survey_, order, false, snapshot_);
  if (state_.cast) memory_ = writer_.remember(*state_.cast);
  return settled;
}

void Settler::reload() {
  read_snapshot(snapshot_, state_);
  if (state_.cast) state_.cast->recall(memory_, state_);
  if (!forced_.empty()) {
    survey_.take(state_);
    survey_.find_forced_moves(state_, forced_);
  }
  take(survey_.offers(), forced_, {});
}

State Settler::unsettled() {
  survey_.take(state_);
  writer_.write(state_, survey_, Order::canonical, true, snapshot_);
  if (state_.cast) memory_ = writer_.remember(*state_.cast);
  return snapshot_;
}

}  // namespace ccs::explorer
