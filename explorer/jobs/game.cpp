// The attacker needs k rounds from the pairs that the k-th approximation of the relation is the first to
// drop.
#include "explorer/jobs/game.hpp"

#include <algorithm>

#include "explorer/games/levels.hpp"
#include "explorer/refinement/minimise.hpp"

namespace ccs::explorer {
namespace {

/// The rounds for every pair of a left and a right state, where an attack is one step. These approximations
/// need not be equivalences, so partitions cannot hold them.
class RoundTable {
 public:
  RoundTable(const Pair& pair, bool is_weak, std::size_t attacked_sides, const Limits& limits)
      : pair_(pair),
        is_weak_(is_weak),
        into_(pair.lts, Steps::all),
        silent_into_(pair.lts, Steps::silent),
        rounds_(std::size_t{pair.right} * (pair.lts.state_count() - pair.right)),
        changed_(pair.lts.state_count()),
        good_(pair.lts.state_count()),
        able_(pair.lts.state_count()),
        pacer_(limits) {
    for (StateId state = 0; state < pair.lts.state_count(); ++state) changed_.insert(state);
    for (round_ = 1; !changed_.members().empty(); ++round_) {
      const std::vector<StateId> targets = changed_.members();
      changed_.clear();
      for (const StateId target : targets) {
        if (attacked_sides == 2 || target < pair.right) judge_steps_into(target);
      }
    }
  }

  Rounds operator()(StateId one, StateId other) const {
    return rounds_[index(one, other)] == 0 ? Rounds() : rounds_[index(one, other)];
  }

 private:
  [[nodiscard]] std::size_t index(StateId one, StateId other) const {
    return std::size_t{std::max(one, other) - pair_.right} * pair_.right + std::min(one, other);
  }

  void close_backwards(StateSet& states) {
    if (!is_weak_) return;
    states.saturate([&](StateId state) {
      for (const StateId source : silent_into_[state]) states.insert(source);
    });
  }

  /// The states that have a reply with this label into the good ones.
  const StateSet& able_to_reply(LabelId label) {
    if (is_weak_ && label == tau) return good_;
    able_.clear();
    for (const StateId state : good_.members()) {
      for (const Transition step : into_[state]) {
        if (step.label == label) able_.insert(step.target);
      }
    }
    close_backwards(able_);
    return able_;
  }

  void judge_steps_into(StateId target) {
    const StateId first = target < pair_.right ? pair_.right : 0;
    const StateId end = target < pair_.right ? pair_.lts.state_count() : pair_.right;
    good_.clear();
    for (StateId other = first; other < end; ++other) {
      if ((*this)(target, other).value_or(round_) == round_) good_.insert(other);
    }
    close_backwards(good_);
    for (const Transition attack : into_[target]) {
      pacer_.tick(end - first);
      const StateSet& able = able_to_reply(attack.label);
      for (StateId other = first; other < end; ++other) {
        if (able.contains(other) || (*this)(attack.target, other)) continue;
        rounds_[index(attack.target, other)] = round_;
        changed_.insert(attack.target);
        changed_.insert(other);
      }
    }
  }

  const Pair& pair_;
  bool is_weak_;
  LabelledPredecessors into_;
  Predecessors silent_into_;
  std::vector<std::uint32_t> rounds_;  ///< 0 while the defender holds out
  StateSet changed_;
  StateSet good_;
  StateSet able_;
  Pacer pacer_;
  std::uint32_t round_ = 0;
};

using RoundsOf = std::function<Rounds(StateId, StateId)>;

/// Where both players have the same moves on both sides, the approximations are partitions.
RoundsOf rounds_by_levels(const Lts& lts, Relation relation, const Limits& limits) {
  return [classes = minimise(lts, relation, limits).partition,
          levels = std::make_shared<Levels>(lts, relation, limits)](StateId one, StateId other) {
    return classes.block_of[one] == classes.block_of[other] ? Rounds()
                                                            : Rounds(levels->separation(one, other));
  };
}

}  // namespace

GamePosition judge_position(const Lts& left, const Lts& right, const std::array<StateId, 2>& position,
                            Relation relation, Attacks attacks, const Limits& limits) {
  const Pair pair = side_by_side(left, right);
  const bool is_weak = relation == Relation::weak || relation == Relation::weak_sim;
  const std::size_t attacked_sides = relation == Relation::sim || relation == Relation::weak_sim ? 1 : 2;
  const RoundsOf rounds = relation == Relation::strong || attacks == Attacks::weak_moves
                              ? rounds_by_levels(pair.lts, relation, limits)
                              : RoundTable(pair, is_weak, attacked_sides, limits);
  Moves attacker(pair.lts, attacks == Attacks::weak_moves ? Steps::visible : Steps::all, limits);
  Moves defender(pair.lts, is_weak ? Steps::visible : Steps::all, limits);
  const std::array<StateId, 2> first{pair.left, pair.right};
  const std::array<StateId, 2> states{first[0] + position[0], first[1] + position[1]};
  GamePosition found{rounds(states[0], states[1])};
  for (std::size_t side = 0; side < attacked_sides; ++side) {
    const std::vector<Transition> defences = defender.from(states[1 - side]);
    for (const Transition move : attacker.from(states[side])) {
      Attack attack{side, pair.lts.labels()[move.label], move.target - first[side]};
      for (const Transition defence : defences) {
        if (defence.label != move.label) continue;
        attack.replies.push_back(defence.target - first[1 - side]);
        const Rounds needed = rounds(move.target, defence.target);
        if (!attack.rounds || (needed && *needed <= *attack.rounds)) continue;
        attack.reply = attack.replies.back();
        attack.rounds = needed;
      }
      found.attacks.push_back(std::move(attack));
    }
  }
  return found;
}

/// A state's least predecessor is nearer the start.
std::vector<StateId> way_back(const Lts& lts, StateId state) {
  const Predecessors into(lts, Steps::all);
  std::vector<StateId> way{state};
  while (way.back() != 0) way.push_back(std::ranges::min(into[way.back()]));
  return way;
}

}  // namespace ccs::explorer
