// The model checker's game, with each weak modality made one move. Moving to a winning position is not enough
// to win, since a play may circle among those for ever. So the tool binds itself to a move only if it still
// wins the game in which that position has no other. A parity game always has such a move.
#include "explorer/jobs/formula_play.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "ccs/support/budget.hpp"
#include "explorer/logic/formula_game.hpp"
#include "explorer/logic/formula_reading.hpp"
#include "explorer/lts/backlinks.hpp"

namespace ccs::explorer {
namespace {

class FormulaMatch {
 public:
  FormulaMatch(Formula formula, const Lts& lts, Contestant person, const Limits& limits)
      : formula_(std::move(formula)),
        whole_(make_game(formula_, lts, limits)),
        tool_(person == Contestant::attacker ? Player::prover : Player::refuter),
        limits_(limits),
        game_(with_moves([&](StateId position) { return whole_moves(position); })),
        winners_(solve(game_, limits)) {
    find_distances();
  }

  FormulaPlay play(const std::vector<std::uint32_t>& chosen) {
    FormulaPlay play{{turn_after({whole_.stay(), 0})}};
    std::map<StateId, std::size_t> seen;
    auto choice = chosen.begin();
    for (StateId here = 0; !play.winner; here = play.turns.back().position) {
      const std::span<const Transition> moves = game_.moves.successors(here);
      if (const auto [first, is_new] = seen.try_emplace(here, play.turns.size() - 1); !is_new) {
        judge_cycle(play, first->second);
      } else if (moves.empty()) {
        play.winner = game_.owners[here] == Player::prover ? Contestant::attacker : Contestant::defender;
      } else if (game_.owners[here] == tool_ || node_at(here).is_reference()) {
        play.turns.push_back(turn_after(best_move(here)));
      } else if (choice == chosen.end()) {
        for (const Transition move : moves) play.choices.push_back(turn_after(move));
        break;
      } else {
        if (*choice >= moves.size()) throw Error("there is no such move");
        play.turns.push_back(turn_after(moves[*choice++]));
      }
    }
    return play;
  }

 private:
  [[nodiscard]] const FormulaNode& node_at(StateId position) const {
    return formula_.parts[whole_.positions[position].first.formula];
  }

  template <typename MovesOf>
  [[nodiscard]] ParityGame with_moves(MovesOf moves_of) const {
    Lts::Parts parts{whole_.game.moves.labels()};
    for (StateId position = 0; position < whole_.game.moves.state_count(); ++position) {
      check(limits_);
      std::ranges::copy(moves_of(position), std::back_inserter(parts.transitions));
      parts.offsets.push_back(static_cast<std::uint32_t>(parts.transitions.size()));
    }
    return {Lts(std::move(parts)), whole_.game.owners, whole_.game.priorities};
  }

  [[nodiscard]] std::vector<Transition> whole_moves(StateId position) const {
    const Lts& moves = whole_.game.moves;
    if (position == whole_.positions.size() || whole_.positions[position].first.after_action) return {};
    if (!node_at(position).weak)
      return {moves.successors(position).begin(), moves.successors(position).end()};
    std::vector<Transition> ends;
    std::vector<Transition> pending{{tau, position}};
    std::set<Transition> visited{pending[0]};
    while (!pending.empty()) {
      const Transition way = pending.back();
      pending.pop_back();
      for (const Transition move : moves.successors(way.target)) {
        const bool leaves = move.label == whole_.stay();
        const Transition further{leaves || move.label == tau ? way.label : move.label, move.target};
        if (leaves || visited.insert(further).second) (leaves ? ends : pending).push_back(further);
      }
    }
    return ends;
  }

  /// How many moves the winner needs to leave the loser stuck, where that can be forced.
  void find_distances() {
    const Predecessors into(game_.moves, Steps::all);
    distances_.assign(winners_.size(), no_state);
    std::vector<std::size_t> exits;
    std::vector<StateId> known;
    for (StateId position = 0; position < winners_.size(); ++position) {
      if (exits.emplace_back(game_.moves.successors(position).size()) == 0)
        distances_[known.emplace_back(position)] = 0;
    }
    for (std::size_t done = 0; done < known.size(); ++done) {
      const StateId position = known[done];
      for (const StateId source : into[position]) {
        if (distances_[source] != no_state || winners_[source] != winners_[position]) continue;
        if (game_.owners[source] == winners_[source] || --exits[source] == 0)
          distances_[known.emplace_back(source)] = distances_[position] + 1;
      }
    }
  }

  /// The quickest win, or the longest resistance.
  Transition best_move(StateId position) {
    const std::span<const Transition> row = game_.moves.successors(position);
    const auto distance = [&](Transition move) { return distances_[move.target]; };
    if (row.size() == 1 || winners_[position] != tool_) return std::ranges::max(row, {}, distance);
    std::vector<Transition> moves(row.begin(), row.end());
    std::erase_if(moves, [&](Transition move) { return winners_[move.target] != tool_; });
    std::ranges::stable_sort(moves, {}, distance);
    for (const Transition& move : moves) {
      ParityGame bound = with_moves([&](StateId other) {
        return other == position ? std::span(&move, 1) : game_.moves.successors(other);
      });
      if (&move != &moves.back() && distance(move) == no_state && solve(bound, limits_)[position] != tool_)
        continue;
      game_ = std::move(bound);
      break;
    }
    return game_.moves.successors(position)[0];
  }

  void judge_cycle(FormulaPlay& play, std::size_t start) const {
    const StateId outermost =
        std::ranges::max_element(std::span(play.turns).subspan(start), {}, [&](const FormulaTurn& turn) {
          return game_.priorities[turn.position];
        })->position;
    play.repeats = true;
    play.winner = game_.priorities[outermost] % 2 == 0 ? Contestant::defender : Contestant::attacker;
    play.fixed_point = formula_.parts.equations[node_at(outermost).index].name;
  }

  [[nodiscard]] FormulaTurn turn_after(Transition move) const {
    using enum FormulaTurn::Kind;
    const auto& [claim, state] = whole_.positions[move.target];
    const FormulaNode& node = node_at(move.target);
    const bool is_defenders = game_.owners[move.target] == Player::prover;
    const std::string text = print_formula(formula_.parts, claim.formula);
    const bool needs_brackets = node.kind == FormulaNode::Kind::fixpoint || node.parts.size() > 1;
    return {move.target,
            state,
            !claim.negated   ? text
            : needs_brackets ? "not (" + text + ")"
                             : "not " + text,
            node.is_reference()  ? unfolding
            : node.is_junction() ? (is_defenders ? disjunction : conjunction)
                                 : (is_defenders ? diamond : box),
            move.label == whole_.stay() ? std::nullopt : std::optional(game_.moves.labels()[move.label]),
            winners_[move.target] == Player::prover};
  }

  Formula formula_;
  FormulaGame whole_;
  Player tool_;
  const Limits& limits_;
  ParityGame game_;  ///< without the moves that the tool has given up
  std::vector<Player> winners_;
  std::vector<StateId> distances_;
};

}  // namespace

FormulaPlay play_formula(std::string_view formula, const Target& target, const Lts& lts, Contestant person,
                         const std::vector<std::uint32_t>& chosen, const Options& options) {
  return FormulaMatch(parse_formula(formula, context_of(target, options)), lts, person, options.limits)
      .play(chosen);
}

}  // namespace ccs::explorer
