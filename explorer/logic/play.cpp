#include "explorer/logic/play.hpp"

#include <algorithm>
#include <cassert>
#include <deque>
#include <set>

#include "ccs/support/budget.hpp"

namespace ccs::explorer {
namespace {

/// Positions in order of how many transitions lead to them from one.
class Spread {
 public:
  Spread(const FormulaGame& game, bool counts_tau, StateId first)
      : game_(game),
        counts_tau_(counts_tau),
        first_(first),
        arrivals_(game.game.owners.size(), {tau, no_state}) {
    pending_.push_back({first, {game.stay(), first}});
  }

  /// `no_state` when there is none left.
  StateId next() {
    for (; !pending_.empty(); pending_.pop_front()) {
      const auto [position, arrival] = pending_.front();
      if (arrivals_[position].target != no_state) continue;
      arrivals_[position] = arrival;
      pending_.pop_front();
      return position;
    }
    return no_state;
  }

  void follow(StateId position, Transition move) {
    const std::pair entry{move.target, Transition{move.label, position}};
    const bool counts = move.label != game_.stay() && (counts_tau_ || move.label != tau);
    counts ? pending_.push_back(entry) : pending_.push_front(entry);
  }

  [[nodiscard]] Path path_to(StateId position) const {
    Path path;
    for (; position != first_; position = arrivals_[position].target)
      path.emplace_back(arrivals_[position].target, Transition{arrivals_[position].label, position});
    std::reverse(path.begin(), path.end());
    return path;
  }

 private:
  const FormulaGame& game_;
  bool counts_tau_;
  StateId first_;
  std::vector<Transition> arrivals_;
  std::deque<std::pair<StateId, Transition>> pending_;
};

class PlayFinder {
 public:
  PlayFinder(const Formulas& formulas, const FormulaGame& game, const std::vector<Player>& winners,
             const Limits& limits)
      : formulas_(formulas),
        game_(game),
        winners_(winners),
        counts_tau_(!formulas.has_only_weak_modalities()),
        pacer_(limits) {}

  Play find() {
    Spread plain(game_, counts_tau_, 0);
    if (const StateId stuck = spread(plain); stuck != no_state) return {plain.path_to(stuck)};
    Play to_choice{first_choice_ == no_state ? Path() : plain.path_to(first_choice_)};
    if (winners_[0] == Player::prover || formulas_.equations.empty()) return to_choice;
    loops_ = loops_of(formulas_);
    Spread looping(game_, counts_tau_, 0);
    if (const StateId stuck = spread(looping); stuck != no_state) return {looping.path_to(stuck), {}, true};
    return find_lasso(looping).value_or(to_choice);
  }

 private:
  /// The moves that keep the winner winning, and of the loser's the one that there is.
  [[nodiscard]] std::vector<Transition> moves_from(StateId position) const {
    if (winners_[0] == Player::refuter && seeks_a_run(formulas_, game_, position)) return {};
    const std::span<const Transition> row = game_.game.moves.successors(position);
    std::vector<Transition> moves(row.begin(), row.end());
    if (game_.game.owners[position] == winners_[0]) {
      std::erase_if(moves, [&](Transition move) { return winners_[move.target] != winners_[0]; });
      assert(!moves.empty());
      return moves;
    }
    const FormulaId own = game_.positions[position].first.formula;
    if (moves.size() > 1 && !loops_.empty() && formulas_[own].is_junction())
      std::erase_if(moves, [&](Transition move) {
        return loops_[game_.positions[move.target].first.formula] != loops_[own];
      });
    return moves.size() == 1 ? moves : std::vector<Transition>();
  }

  /// Returns the first position where the loser is stuck.
  StateId spread(Spread& from) {
    reached_.clear();
    for (StateId position = from.next(); position != no_state; position = from.next(), pacer_.tick(8)) {
      const bool is_losers = game_.game.owners[position] != winners_[0];
      if (is_losers && game_.game.moves.successors(position).empty()) return position;
      const std::vector<Transition> moves = moves_from(position);
      if (moves.empty() && first_choice_ == no_state) first_choice_ = position;
      for (const Transition move : moves) from.follow(position, move);
      reached_.push_back(position);
    }
    return no_state;
  }

  /// The refuter wins on a cycle whose highest priority is odd. The nearest such is among the cycles that
  /// have no priority above one of the odd ones, and have that one.
  std::optional<Play> find_lasso(const Spread& looping) {
    const std::vector<std::uint32_t>& priorities = game_.game.priorities;
    std::set<std::uint32_t> odd;
    for (const StateId position : reached_) {
      if (priorities[position] % 2 == 1) odd.insert(priorities[position]);
    }
    std::optional<Play> best;
    auto nearest = reached_.end();
    for (const std::uint32_t highest : odd) {
      const Lts below = moves_up_to(highest);
      const std::vector<BlockId> cycles = strong_components(below, Steps::all).block_of;
      const auto is_on_cycle = [&](StateId position) {
        return priorities[position] == highest &&
               std::ranges::any_of(below.successors(position),
                                   [&](Transition move) { return cycles[move.target] == cycles[position]; });
      };
      const auto found = std::find_if(reached_.begin(), nearest, is_on_cycle);
      if (found == nearest) continue;
      nearest = found;
      best = {looping.path_to(*found), shortest_cycle(below, Steps::all, *found), true};
    }
    return best;
  }

  Lts moves_up_to(std::uint32_t highest) {
    std::vector<bool> is_reached(winners_.size());
    for (const StateId position : reached_) is_reached[position] = true;
    Lts::Parts parts = game_.game.moves.alphabet();
    for (StateId position = 0; position < winners_.size(); ++position, pacer_.tick(8)) {
      if (is_reached[position] && game_.game.priorities[position] <= highest) {
        for (const Transition move : moves_from(position)) parts.transitions.push_back(move);
      }
      parts.offsets.push_back(static_cast<std::uint32_t>(parts.transitions.size()));
    }
    return Lts(std::move(parts));
  }

  const Formulas& formulas_;
  const FormulaGame& game_;
  const std::vector<Player>& winners_;
  bool counts_tau_;
  Pacer pacer_;
  std::vector<BlockId> loops_;
  std::vector<StateId> reached_;
  StateId first_choice_ = no_state;
};

}  // namespace

bool seeks_a_run(const Formulas& formulas, const FormulaGame& game, StateId position) {
  using enum Spelling::Form;
  if (position == game.positions.size()) return false;
  const FormulaGame::Claim claim = game.positions[position].first;
  const Spelling* const spelling = formulas.spelling(claim.formula);
  return spelling != nullptr && (claim.negated ? spelling->form == box || spelling->form == always
                                               : spelling->form == diamond || spelling->form == possibly);
}

std::vector<BlockId> loops_of(const Formulas& formulas) {
  Lts::Parts uses;
  for (FormulaId id = 0; id < formulas.size(); ++id) {
    const FormulaNode& node = formulas[id];
    for (const FormulaId part : node.parts) uses.transitions.push_back({tau, part});
    if (node.is_reference()) uses.transitions.push_back({tau, formulas.equations[node.index].body});
    uses.offsets.push_back(static_cast<std::uint32_t>(uses.transitions.size()));
  }
  return strong_components(Lts(std::move(uses)), Steps::all).block_of;
}

Play find_play(const Formulas& formulas, const FormulaGame& game, const std::vector<Player>& winners,
               const Limits& limits) {
  return PlayFinder(formulas, game, winners, limits).find();
}

Play rolled_back(const Formulas& formulas, const FormulaGame& game, Play play) {
  // A fixed point and its variable are one claim.
  const auto are_alike = [&](const Path::value_type& left, const Path::value_type& right) {
    const auto& [own, state] = game.positions[left.first];
    const auto& [other, other_state] = game.positions[right.first];
    const bool unfold_alike = formulas[own.formula].is_reference() && formulas[other.formula].is_reference();
    return left.second.label == right.second.label && state == other_state &&
           (own.code() == other.code() || unfold_alike);
  };
  const auto [way_in, cycle] = std::mismatch(play.way_in.rbegin(), play.way_in.rend(), play.cycle.rbegin(),
                                             play.cycle.rend(), are_alike);
  std::rotate(play.cycle.begin(), cycle.base(), play.cycle.end());
  play.way_in.erase(way_in.base(), play.way_in.end());
  return play;
}

Path run_of(const FormulaGame& game, const Path& moves) {
  Path run;
  for (const auto& [position, move] : moves) {
    if (move.label != game.stay())
      run.emplace_back(game.positions[position].second,
                       Transition{move.label, game.positions[move.target].second});
  }
  return run;
}

}  // namespace ccs::explorer
