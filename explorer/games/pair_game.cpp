#include "explorer/games/pair_game.hpp"

#include <algorithm>
#include <utility>

#include "explorer/games/shallow_evaluator.hpp"
#include "explorer/lts/backlinks.hpp"
#include "explorer/refinement/divergence.hpp"

namespace ccs::explorer {
namespace {

using Kind = FormulaNode::Kind;
using PositionId = std::uint32_t;

/// Whose turn it is. After an attack on one side, the other side's state must answer. There is no answer to
/// `right_diverges`.
enum class Turn : std::uint32_t { attacker, right_answers, left_answers, right_couples, right_diverges };

struct Position {
  Turn turn;
  StateId left;
  StateId right;
  LabelId label = tau;
};

class PairGame {
 public:
  PairGame(const Pair& pair, const GameRules& rules, Formulas& formulas, const Limits& limits)
      : lts_(pair.lts),
        rules_(rules),
        formulas_(formulas),
        moves_(lts_, rules.weak ? Steps::visible : Steps::all, limits),
        pacer_(limits),
        undefined_(static_cast<LabelId>(
            std::find(lts_.labels().begin(), lts_.labels().end(), rules.undefined_label) -
            lts_.labels().begin())) {
    if (rules.right_attacks != RightAttacks::where_left_is_defined || rules.weak) undefined_ = no_state;
    if (rules.right_attacks == RightAttacks::where_left_is_defined && rules.weak) divergence_.emplace(lts_);
    intern({Turn::attacker, pair.left, pair.right});
  }

  /// The game is solved each time it has doubled, so that an early win ends the search.
  std::optional<FormulaId> play() {
    for (std::size_t work_limit = 1024; expanded() < keys_.size() && work() < rules_.most_work;
         work_limit *= 2) {
      while (expanded() < keys_.size() && work() < std::min(work_limit, rules_.most_work))
        expand(position(expanded()));
      solve();
      if (is_won_[0] && (!rules_.weak_attacks || is_least())) break;
    }
    return is_won_[0] ? std::optional(formula()) : std::nullopt;
  }

 private:
  [[nodiscard]] PositionId expanded() const { return static_cast<PositionId>(graph_.offsets.size() - 1); }
  [[nodiscard]] std::size_t work() const { return moves_.work() + graph_.transitions.size() + expanded(); }
  [[nodiscard]] std::span<const Transition> next(PositionId id) const {
    return std::span(graph_.transitions)
        .subspan(graph_.offsets[id], graph_.offsets[id + 1] - graph_.offsets[id]);
  }

  [[nodiscard]] Position position(PositionId id) const {
    const std::span<const std::uint32_t> key = keys_[id];
    return {static_cast<Turn>(key[0]), key[1], key[2], key[3]};
  }

  PositionId intern(const Position& at) {
    const auto [id, added] =
        keys_.insert(std::array{static_cast<std::uint32_t>(at.turn), at.left, at.right, at.label});
    if (added) distances_.push_back(id == 0 ? 0 : distances_[expanded()] + 1);
    return id;
  }

  void link(const Position& to) { graph_.transitions.push_back({tau, intern(to)}); }

  void expand(const Position& at) {
    if (at.turn != Turn::attacker) {
      if (at.turn != Turn::right_diverges) answer(at);
    } else if (at.left != at.right) {
      for (const Transition move : attacks(at.left)) {
        if (move.label != undefined_) link({Turn::right_answers, move.target, at.right, move.label});
      }
      if (rules_.right_attacks != RightAttacks::never) attack_on_the_right(at);
      if (rules_.coupled) link({Turn::right_couples, at.left, at.right});
    }
    pacer_.tick(1 + graph_.transitions.size() - graph_.offsets.back());
    if (graph_.transitions.size() >= no_state) throw LimitReached{Limit::memory};
    graph_.offsets.push_back(static_cast<std::uint32_t>(graph_.transitions.size()));
  }

  void attack_on_the_right(const Position& at) {
    if (divergence_ && divergence_->converges[at.left] && divergence_->diverges[at.right])
      link({Turn::right_diverges, at.left, at.right});
    std::optional<LabelId> label;
    bool is_allowed = false;
    for (const Transition move : attacks(at.right)) {
      if (std::exchange(label, move.label) != move.label) is_allowed = must_answer(at.left, move.label);
      if (is_allowed) link({Turn::left_answers, at.left, move.target, move.label});
    }
  }

  bool must_answer(StateId left, LabelId label) {
    if (rules_.right_attacks == RightAttacks::with_new_actions)
      return successors_by(lts_, left, label).empty();
    if (rules_.right_attacks != RightAttacks::where_left_is_defined) return true;
    const auto is_defined = [&](StateId state) {
      return divergence_ ? bool{divergence_->converges[state]}
                         : successors_by(lts_, state, undefined_).empty();
    };
    if (!is_defined(left)) return false;
    const std::vector<StateId> after = moves_.after(moves_.closure({&left, 1}), label);
    return std::all_of(after.begin(), after.end(), is_defined);
  }

  [[nodiscard]] bool is_answered_in_one_step(const Position& at) const {
    return at.turn == Turn::left_answers && rules_.right_attacks == RightAttacks::answered_in_one_step;
  }

  std::vector<Transition> attacks(StateId state) {
    if (rules_.weak_attacks) return moves_.from(state);
    return {lts_.successors(state).begin(), lts_.successors(state).end()};
  }

  /// A defender whose answers are not all known gets a loop, and so is never beaten.
  void answer(const Position& at) {
    if (is_answered_in_one_step(at)) {
      if (at.label == tau) link({Turn::attacker, at.left, at.right});
      for (const Transition step : successors_by(lts_, at.left, at.label))
        link({Turn::attacker, step.target, at.right});
      return;
    }
    const StateId defender = at.turn == Turn::left_answers ? at.left : at.right;
    const std::vector<StateId> before = moves_.closure({&defender, 1});
    const std::vector<StateId> answers = moves_.after(before, at.label);
    if (!moves_.are_explored(before) || (rules_.weak && !moves_.are_explored(answers))) {
      link(at);
      return;
    }
    for (const StateId state : answers) {
      link(at.turn == Turn::right_answers  ? Position{Turn::attacker, at.left, state}
           : at.turn == Turn::left_answers ? Position{Turn::attacker, state, at.right}
                                           : Position{Turn::attacker, state, at.left});
    }
  }

  /// Positions are won in the order of how long the defender can hold out.
  void solve() {
    Lts::Parts parts = graph_;
    parts.unexplored = keys_.size() - expanded();
    const Lts game(std::move(parts));
    const Predecessors into(game, Steps::all);
    is_won_.assign(keys_.size(), false);
    best_.assign(keys_.size(), 0);
    ranks_.assign(keys_.size(), 0);
    std::vector<std::size_t> open(expanded());
    won_.clear();
    for (PositionId id = 0; id < expanded(); ++id) {
      open[id] = position(id).turn == Turn::attacker ? 1 : game.successors(id).size();
      if (open[id] == 0) won_.push_back(id);
    }
    for (std::size_t done = 0; done < won_.size(); ++done) {
      is_won_[won_[done]] = true;
      for (const PositionId source : into[won_[done]]) {
        if (open[source] == 0 || --open[source] > 0) continue;
        best_[source] = won_[done];
        ranks_[source] = ranks_[won_[done]] + 1;
        won_.push_back(source);
      }
    }
  }

  /// A shorter win would lie wholly among the positions that are expanded.
  [[nodiscard]] bool is_least() const {
    return expanded() == keys_.size() || distances_[expanded()] >= ranks_[0];
  }

  FormulaId formula() {
    std::vector<bool> needed(keys_.size());
    needed[0] = true;
    for (auto id = won_.rbegin(); id != won_.rend(); ++id) {
      if (!needed[*id]) continue;
      needed[best_[*id]] = true;
      for (const Transition move :
           position(*id).turn == Turn::attacker ? std::span<const Transition>() : next(*id))
        needed[move.target] = true;
    }
    ShallowEvaluator evaluator(formulas_, moves_);
    std::vector<FormulaId> made(keys_.size());
    for (const PositionId id : won_) {
      if (needed[id])
        made[id] = position(id).turn == Turn::attacker ? made[best_[id]] : beat_answers(id, made, evaluator);
    }
    return made[0];
  }

  FormulaId beat_answers(PositionId id, const std::vector<FormulaId>& made, ShallowEvaluator& evaluator) {
    const Position at = position(id);
    if (at.turn == Turn::right_diverges)
      return formulas_.negation(formulas_.diverges_within(formulas_.truth(true)));
    // The evaluator knows one kind of modality.
    const bool can_prune = rules_.right_attacks != RightAttacks::answered_in_one_step;
    const bool is_box = at.turn == Turn::left_answers;
    std::vector<FormulaId> parts;
    for (const Transition move : next(id)) {
      const Position answered = position(move.target);
      if (can_prune &&
          evaluator.any_is(is_box, parts, at.turn == Turn::right_answers ? answered.right : answered.left))
        continue;
      parts.push_back(at.turn == Turn::right_couples ? formulas_.negation(made[move.target])
                                                     : made[move.target]);
    }
    return formulas_.modality(
        is_box ? Kind::box : Kind::diamond, rules_.weak && !is_answered_in_one_step(at),
        lts_.labels()[at.label],
        formulas_.junction(is_box ? Kind::disjunction : Kind::conjunction, std::move(parts)));
  }

  const Lts& lts_;
  GameRules rules_;
  Formulas& formulas_;
  Moves moves_;
  Pacer pacer_;
  LabelId undefined_;
  std::optional<Divergence> divergence_;
  SequenceSet<std::uint32_t> keys_{4};
  Lts::Parts graph_;
  std::vector<std::uint32_t> distances_;
  std::vector<bool> is_won_{false};
  std::vector<PositionId> won_;
  std::vector<PositionId> best_;
  std::vector<std::uint32_t> ranks_;
};

}  // namespace

std::optional<FormulaId> attack(const Pair& pair, const GameRules& rules, Formulas& formulas,
                                const Limits& limits) {
  return PairGame(pair, rules, formulas, limits).play();
}

}  // namespace ccs::explorer
