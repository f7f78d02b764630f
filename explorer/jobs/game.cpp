// In the weak game both players make weak moves, so the level that has two states apart is the number of
// rounds that the attacker needs.
#include "explorer/jobs/game.hpp"

#include <algorithm>

#include "explorer/games/levels.hpp"
#include "explorer/refinement/minimise.hpp"

namespace ccs::explorer {

GamePosition judge_position(const Lts& left, const Lts& right, const std::array<StateId, 2>& position,
                            Relation relation, const Limits& limits) {
  const Pair pair = side_by_side(left, right);
  const Partition classes = minimise(pair.lts, relation, limits).partition;
  Levels levels(pair.lts, relation, limits);
  const auto rounds = [&](StateId one, StateId other) {
    return classes.block_of[one] == classes.block_of[other] ? Rounds()
                                                            : Rounds(levels.separation(one, other));
  };
  const std::array<StateId, 2> first{pair.left, pair.right};
  const std::array<StateId, 2> states{first[0] + position[0], first[1] + position[1]};
  const std::array moves{levels.moves().from(states[0]), levels.moves().from(states[1])};
  GamePosition found{rounds(states[0], states[1])};
  for (std::size_t side = 0; side < 2; ++side) {
    for (const Transition move : moves[side]) {
      Attack attack{side, pair.lts.labels()[move.label], move.target - first[side]};
      for (const Transition defence : moves[1 - side]) {
        if (defence.label != move.label || !attack.rounds) continue;
        const Rounds needed = rounds(move.target, defence.target);
        if (needed && *needed <= *attack.rounds) continue;
        attack.reply = defence.target - first[1 - side];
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
