// Between decisions the machine runs in place. The configurations at decisions form a graph, searched breadth
// first. Deciding threads take turns by age; a step that passes over an older race is a wait, and a cycle of
// nothing but waits is no fair run.
#include <algorithm>

#include "ccs/scheduling/pause_point.hpp"
#include "ccs/scheduling/random_runs.hpp"
#include "ccs/support/budget.hpp"
#include "ccs/support/effort.hpp"
#include "translate/core/outcome_log.hpp"
#include "translate/machine/machine.hpp"

namespace ccs::translate::machine {
namespace {

constexpr std::size_t least_fuel = 1024;
constexpr std::size_t steps_before_cut_off = std::size_t{1} << 16U;
constexpr std::size_t words_per_step = 16;

using Cause = core::OutcomeLog::Cause;

class OutcomeSearch {
 public:
  OutcomeSearch(const core::Program& program, const Limits& limits,
                const std::function<void(const std::string&)>& on_result)
      : is_deterministic_(core::is_deterministic(program)),
        code_(program),
        machine_(code_),
        limits_(limits),
        log_(on_result) {}

  Outcomes search() {
    const Limit limit = within_limits([&] {
      machine_.start();
      if (settle(steps_)) states_.insert(snapshot_);
      for (std::uint32_t state = 0; state < states_.size(); ++state) {
        check_limits();
        sample_runs(random_runs_.budget(states_.size(), steps_ + states_.size() * size_ / words_per_step));
        expand(state);
      }
    });
    return log_.outcomes(limit, states_.size(), states_.size());
  }

 private:
  struct Move {
    std::size_t position;
    std::size_t way;
  };
  static constexpr std::size_t carry_on = Limits::unlimited;

  void check_limits() const {
    if (states_.size() + steps_ / steps_per_state > limits_.max_states) throw LimitReached{Limit::states};
    check(limits_);
  }

  void expand(std::uint32_t state) {
    read_snapshot(code_, states_[state], machine_.state);
    const std::vector<Move> moves = list_moves();
    if (moves.empty()) log_.add_dead_end(machine_.state.errored ? Cause::error : Cause::failure);
    for (const Move& move : moves) {
      if (&move != moves.data()) {
        check_limits();
        read_snapshot(code_, states_[state], machine_.state);
      }
      if (move.position != carry_on) machine_.decide(move.position, move.way);
      size_ = states_[state].size();
      if (settle(steps_))
        log_.runs.add(state, states_.insert(snapshot_).id, move.position != moves[0].position);
    }
  }

  /// Keeps only their results: their errors may lie in work that the search knows nobody waits for.
  void sample_runs(std::size_t budget) {
    bool goes_on = false;
    for (std::size_t spent = 0; spent < budget; spent += 1 + size_ / words_per_step) {
      check(limits_);
      if (goes_on) {
        size_ = snapshot_.size();
        read_snapshot(code_, snapshot_, machine_.state);
        decide_all_at_random();
      } else {
        size_ = 0;
        machine_.state = {};
        machine_.start();
      }
      goes_on = !machine_.state.ready.empty() && settle(spent, true);
    }
  }

  void decide_all_at_random() {
    for (std::size_t position = machine_.state.deciding.size(); position-- > 0;) {
      const std::size_t way = random_runs_.pick(2);
      if (machine_.is_open(position, way)) {
        machine_.decide(position, way);
      } else if (machine_.is_open(position, 1 - way)) {
        machine_.decide(position, 1 - way);
      }
    }
  }

  /// Nothing can disturb a choice, so threads younger than the oldest one at a choice may as well wait for
  /// it.
  [[nodiscard]] std::vector<Move> list_moves() const {
    std::vector<Move> moves;
    for (std::size_t position = 0; position < machine_.state.deciding.size(); ++position) {
      for (const std::size_t way : {0, 1}) {
        if (machine_.is_open(position, way)) moves.push_back({position, way});
      }
      if (machine_.is_choice(position)) return moves;
    }
    if (machine_.state.spinning || !machine_.state.ready.empty()) moves.push_back({carry_on, 0});
    return moves;
  }

  /// Runs to the next state, which it leaves in `snapshot_`, or returns false at a result. Adds to
  /// `all_steps`. Garbage is collected at intervals that grow with the heap, and a snapshot that comes round
  /// again (Brent's method) ends the run early.
  bool settle(std::size_t& all_steps, bool is_sample = false) {
    remembered_.clear();
    // Each cut keeps a copy of the heap, so a large one gets more steps for it.
    PausePoint cut_off(steps_before_cut_off +
                       (is_deterministic_ ? std::min(32 * size_, 64 * steps_before_cut_off) : 0));
    RaceLimit race_limit(machine_.state.deciding.size());
    for (std::size_t spent = 0, stretches = 1;; ++stretches) {
      // Beside an endless computation, long stretches would multiply the state at every decision.
      const std::size_t steps =
          machine_.run(least_fuel + 2 * size_, least_fuel + size_ / 32, race_limit, is_sample);
      all_steps += steps;
      spent += steps;
      if (is_sample) machine_.errors.clear();
      if (collect_findings()) return false;
      write_snapshot(code_, machine_.state, snapshot_);
      if (machine_.state.ready.empty()) break;
      if (race_limit.was_exceeded() || snapshot_ == remembered_ ||
          cut_off.is_reached(spent, hash_of<std::uint32_t>(snapshot_))) {
        machine_.fork_one_operand();
        write_snapshot(code_, machine_.state, snapshot_);
        break;
      }
      if (std::has_single_bit(stretches)) remembered_ = snapshot_;
      check(limits_);
      size_ = snapshot_.size();
      read_snapshot(code_, snapshot_, machine_.state);
    }
    return true;
  }

  /// Returns whether there is a result.
  bool collect_findings() {
    for (const auto& [place, message] : std::exchange(machine_.errors, {})) log_.add_error(place, message);
    const std::optional<std::string> result = std::exchange(machine_.result, std::nullopt);
    if (result) log_.add_result(*result);
    return result.has_value();
  }

  bool is_deterministic_;
  Code code_;
  Machine machine_;
  const Limits& limits_;
  SequenceSet<std::uint32_t> states_;
  RandomRuns random_runs_;
  Snapshot snapshot_;
  Snapshot remembered_;
  std::size_t size_ = 0;
  std::size_t steps_ = 0;
  core::OutcomeLog log_;
};

}  // namespace

Outcomes find_outcomes(const core::Program& program, const Limits& limits,
                       const std::function<void(const std::string&)>& on_result) {
  return OutcomeSearch(program, limits, on_result).search();
}

}  // namespace ccs::translate::machine
