// Zielonka's algorithm ("Infinite games on finitely coloured graphs with applications to automata on infinite
// trees"), run on one strongly connected component at a time. A formula without alternation then takes linear
// time, and the recursion is only as deep as the alternation.
#include "explorer/logic/parity_game.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>
#include <utility>

#include "ccs/support/budget.hpp"
#include "explorer/lts/backlinks.hpp"
#include "explorer/lts/searches.hpp"

namespace ccs::explorer {
namespace {

using Region = std::vector<StateId>;

Player opponent(Player player) { return player == Player::prover ? Player::refuter : Player::prover; }

class Solver {
 public:
  Solver(const ParityGame& game, const Limits& limits)
      : game_(game),
        into_(game.moves, Steps::all),
        winners_(game.owners.size()),
        decided_(winners_.size()),
        is_open_(winners_.size()),
        exits_(winners_.size()),
        local_exits_(winners_.size()),
        pacer_(limits) {}

  std::vector<Player> solve() {
    Region order(winners_.size());
    std::iota(order.begin(), order.end(), 0);
    Region stuck;
    for (const StateId position : order) {
      exits_[position] = static_cast<std::uint32_t>(game_.moves.successors(position).size());
      winners_[position] = opponent(game_.owners[position]);
      if (exits_[position] == 0) stuck.push_back(position);
    }
    propagate(stuck);
    std::erase_if(order, [&](StateId position) { return decided_[position]; });
    if (order.empty()) return std::move(winners_);
    const std::vector<BlockId> components = strong_components(game_.moves, Steps::all).block_of;
    std::sort(order.begin(), order.end(),
              [&](StateId left, StateId right) { return components[left] < components[right]; });
    for (auto next = order.begin(); next != order.end();) {
      Region region;
      for (const BlockId component = components[*next]; next != order.end() && components[*next] == component;
           ++next) {
        if (!decided_[*next]) region.push_back(*next);
      }
      zielonka(region);
      propagate(region);
    }
    return std::move(winners_);
  }

 private:
  /// Takes the winners of `known` as final, and decides what follows from them.
  void propagate(Region known) {
    for (const StateId position : known) decided_[position] = true;
    for (std::size_t done = 0; done < known.size(); ++done) {
      const Player winner = winners_[known[done]];
      for (const StateId source : into_[known[done]]) {
        if (decided_[source] || (game_.owners[source] != winner && --exits_[source] > 0)) continue;
        decided_[source] = true;
        winners_[source] = winner;
        known.push_back(source);
      }
    }
  }

  void zielonka(Region region) {
    while (!region.empty()) {
      pacer_.tick(region.size());
      std::uint32_t highest = 0;
      for (const StateId position : region) highest = std::max(highest, game_.priorities[position]);
      const Player player = highest % 2 == 0 ? Player::prover : Player::refuter;
      Region rest = outside_attractor(
          region, player, [&](StateId position) { return game_.priorities[position] == highest; });
      zielonka(rest);
      const auto is_lost = [&](StateId position) { return winners_[position] != player; };
      if (std::none_of(rest.begin(), rest.end(), is_lost)) return;
      region = outside_attractor(region, opponent(player), is_lost);
    }
  }

  /// Gives `player` every position from which they can force a visit to a goal, and returns the others.
  template <typename IsGoal>
  Region outside_attractor(const Region& region, Player player, IsGoal is_goal) {
    Region won;
    for (const StateId position : region) is_open_[position] = 1;
    for (const StateId position : region) {
      const std::span<const Transition> row = game_.moves.successors(position);
      local_exits_[position] = static_cast<std::uint32_t>(
          std::count_if(row.begin(), row.end(), [&](Transition move) { return is_open_[move.target] == 1; }));
      if (is_goal(position)) won.push_back(position);
    }
    for (const StateId position : won) is_open_[position] = 0;
    for (std::size_t done = 0; done < won.size(); ++done) {
      winners_[won[done]] = player;
      for (const StateId source : into_[won[done]]) {
        if (is_open_[source] == 0 || (game_.owners[source] != player && --local_exits_[source] > 0)) continue;
        is_open_[source] = 0;
        won.push_back(source);
      }
    }
    Region rest;
    for (const StateId position : region) {
      if (std::exchange(is_open_[position], 0) == 1) rest.push_back(position);
    }
    return rest;
  }

  const ParityGame& game_;
  Predecessors into_;
  std::vector<Player> winners_;
  std::vector<bool> decided_;
  std::vector<std::uint8_t> is_open_;  ///< in the subgame at hand, and not yet attracted
  std::vector<std::uint32_t> exits_;
  std::vector<std::uint32_t> local_exits_;
  Pacer pacer_;
};

}  // namespace

std::vector<Player> solve(const ParityGame& game, const Limits& limits) {
  assert(game.owners.size() == game.moves.state_count() && game.priorities.size() == game.owners.size());
  return Solver(game, limits).solve();
}

}  // namespace ccs::explorer
