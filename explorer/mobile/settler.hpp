// Runs a configuration's confluent steps until none is left, and hands back a snapshot.
//
// Garbage is collected at intervals proportional to the size of the state, so a step costs constant time on
// average. A loop of confluent steps shows as a repeated snapshot (Brent, "An improved Monte Carlo
// factorization algorithm"). A run that neither ends nor repeats is cut off; its state then has a silent step
// that carries on, beside all its other moves, so that it starves nobody.
#pragma once

#include "ccs/scheduling/race_limit.hpp"
#include "explorer/mobile/snapshot.hpp"

namespace ccs::explorer {

class Settler {
 public:
  struct Settings {
    bool reduce;
    bool keep_ages;
    std::size_t steps_before_cut_off;  ///< about how many steps before a run is cut off
    /// A stretch, the steps between two snapshots, is short while an agent waits at a choice or a race. A
    /// long stretch lets an endless computation beside it multiply the state, and so each further choice
    /// would cost several times the last.
    bool hurries_to_choices = false;
    /// Stretches stay short however large the state, though a step then costs more than constant time.
    bool short_runs = false;
    /// Many open choices cut a run off, as many races do. Equal outcomes would then merge late.
    bool counts_choices = false;
  };

  Settler(const Code& code, Settings settings, const Limits& limits)
      : state_(code, settings.reduce, limits), settings_(settings), limits_(limits) {}

  Configuration& state() { return state_; }

  /// Starts from a copy of `source`, whose agents are all unqueued, and takes `moves`, which share no agent.
  void begin(const Configuration& source, const Offers& offers, std::span<const Move> moves,
             std::span<const Value> received = {});

  /// The same, for a unit of time.
  void begin_with_time(const Configuration& source, const Offers& offers);

  /// If the agent, which `begin` left where it was, now has no move, it goes behind all who waited with it.
  bool ends_wait_if_blocked(AgentId agent);

  /// When reducing, adds the steps that it took and the agents that it wrote to `skipped_steps`.
  State settle(std::size_t& skipped_steps);
  /// The state as it is, marked so that it will be expanded in full.
  State unsettled();
  /// With a cast: what the state that those two returned leaves out.
  Memory& memory() { return memory_; }

 private:
  void take(const Offers& offers, std::span<const Move> moves, std::span<const Value> received);
  std::size_t run_stretch(RaceLimit& race_limit);
  std::size_t open_races();
  bool write_snapshot();
  void reload();
  void keep_as_least();
  State return_to_least();

  Configuration state_;
  Settings settings_;
  const Limits& limits_;
  Survey survey_;
  SnapshotWriter writer_;
  std::size_t size_ = 0;          ///< living agents at the last count, or compound values if those are more
  std::size_t old_unqueued_ = 0;  ///< unqueued agents that were there before the current run
  std::vector<Move> forced_;
  std::vector<std::uint8_t> has_moved_;
  std::vector<Word> snapshot_;
  std::vector<Word> remembered_;
  std::vector<Word> least_;
  Memory memory_;
  Memory least_memory_;
  std::pair<std::size_t, std::size_t> least_events_;  ///< told and untold
};

}  // namespace ccs::explorer
