#include "explorer/logic/formula_game.hpp"

#include <algorithm>
#include <boost/unordered/unordered_flat_map.hpp>
#include <numeric>

#include "ccs/support/budget.hpp"
#include "explorer/lts/label_finder.hpp"
#include "explorer/lts/operations.hpp"

namespace ccs::explorer {
namespace {

using Kind = FormulaNode::Kind;
using Claim = FormulaGame::Claim;

class GameBuilder {
 public:
  GameBuilder(const Formula& formula, const Lts& lts, const Limits& limits)
      : formulas_(formula.parts),
        lts_(lts),
        stay_(static_cast<LabelId>(lts.labels().size())),
        pacer_(limits) {
    rank_equations();
    const LabelFinder finder(lts);
    for (const ActionSet& actions : formulas_.action_sets()) {
      std::vector<LabelId>& listed = listed_.emplace_back();
      for (const std::string& label : actions.labels) finder.find(label, listed);
      for (LabelId label = 0; label < stay_ && !actions.patterns.empty(); ++label, pacer_.tick()) {
        if (actions.has_pattern_for(lts.labels()[label])) listed.push_back(label);
      }
      sort_unique(listed);
    }
    position({formula.root}, 0);
  }

  FormulaGame build() {
    Lts::Parts parts{lts_.labels()};
    parts.labels.emplace_back();
    for (std::size_t done = 0; done < positions_.size();) {
      const auto next = positions_[done++];
      add_moves(next.first, next.second, parts.transitions);
      pacer_.tick(1 + parts.transitions.size() - parts.offsets.back());
      if (parts.transitions.size() >= no_state) throw LimitReached{Limit::memory};
      parts.offsets.push_back(static_cast<std::uint32_t>(parts.transitions.size()));
    }
    for (Transition& move : parts.transitions)
      move.target = std::min(move.target, static_cast<StateId>(positions_.size()));
    parts.offsets.push_back(parts.offsets.back());
    owners_.push_back(Player::prover);
    priorities_.push_back(0);
    return {{Lts(std::move(parts)), std::move(owners_), std::move(priorities_)},
            std::move(positions_),
            meets_unexplored_};
  }

 private:
  /// Outer fixed points get higher levels. Neighbours of one kind share a level.
  void rank_equations() {
    const std::vector<Equation>& equations = formulas_.equations;
    std::vector<std::uint32_t> order(equations.size());
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(), [&](std::uint32_t left, std::uint32_t right) {
      return equations[left].rank > equations[right].rank;
    });
    levels_.resize(order.size());
    const bool has_negation = has_negated_fixpoint();
    for (std::size_t index = 0; index < order.size(); ++index) {
      const bool shares = index > 0 && !has_negation &&
                          equations[order[index]].greatest == equations[order[index - 1]].greatest;
      levels_[order[index]] = index == 0 ? 1 : levels_[order[index - 1]] + (shares ? 0 : 1);
    }
  }

  [[nodiscard]] bool has_negated_fixpoint() const {
    for (FormulaId id = 0; id < formulas_.size(); ++id) {
      if (formulas_[id].kind == Kind::negation && formulas_[id].depth == FormulaNode::unbounded) return true;
    }
    return false;
  }

  StateId position(Claim claim, StateId state) {
    if (formulas_[claim.formula].kind == Kind::negation)
      claim = {formulas_[claim.formula].parts[0], !claim.negated};
    const FormulaNode& node = formulas_[claim.formula];
    const auto [entry, added] = index_.try_emplace(std::uint64_t{claim.code()} << 32U | state,
                                                   static_cast<StateId>(positions_.size()));
    if (!added) return entry->second;
    positions_.emplace_back(claim, state);
    const bool proves = (node.kind == Kind::disjunction || node.kind == Kind::diamond) != claim.negated;
    owners_.push_back(proves ? Player::prover : Player::refuter);
    if (node.kind == Kind::variable || node.kind == Kind::fixpoint) {
      priorities_.push_back(2 * levels_[node.index] +
                            (formulas_.equations[node.index].greatest != claim.negated ? 0 : 1));
    } else {
      // Whoever moves in a weak modality must not stay silent for ever.
      priorities_.push_back(node.weak && proves ? 1 : 0);
    }
    return entry->second;
  }

  void add_moves(Claim claim, StateId state, std::vector<Transition>& moves) {
    const FormulaNode& node = formulas_[claim.formula];
    const auto stay = [&](FormulaId part) {
      moves.push_back({stay_, position({part, claim.negated}, state)});
    };
    if (node.is_junction()) {
      std::for_each(node.parts.begin(), node.parts.end(), stay);
      return;
    }
    if (!node.is_modality()) {
      stay(formulas_.equations[node.index].body);
      return;
    }
    const auto admits = [&](LabelId label) {
      return std::binary_search(listed_[node.index].begin(), listed_[node.index].end(), label) !=
             formulas_.actions(node).complement;
    };
    if (!lts_.is_explored(state)) moves.push_back({stay_, no_state});
    meets_unexplored_ = meets_unexplored_ || !lts_.is_explored(state);
    if (node.weak && (claim.after_action || admits(tau))) stay(node.parts[0]);
    const Claim next =
        node.weak ? Claim{claim.formula, claim.negated, true} : Claim{node.parts[0], claim.negated};
    for (const Transition step : lts_.successors(state)) {
      if (node.weak && step.label == tau) {
        moves.push_back({tau, position(claim, step.target)});
      } else if (!claim.after_action && admits(step.label)) {
        moves.push_back({step.label, position(next, step.target)});
      }
    }
  }

  const Formulas& formulas_;
  const Lts& lts_;
  LabelId stay_;  ///< labels a move that takes no transition
  Pacer pacer_;
  std::vector<std::uint32_t> levels_;
  std::vector<std::vector<LabelId>> listed_;
  boost::unordered_flat_map<std::uint64_t, StateId> index_;
  std::vector<std::pair<Claim, StateId>> positions_;
  std::vector<Player> owners_;
  std::vector<std::uint32_t> priorities_;
  bool meets_unexplored_ = false;
};

}  // namespace

FormulaGame make_game(const Formula& formula, const Lts& lts, const Limits& limits) {
  return GameBuilder(formula, lts, limits).build();
}

}  // namespace ccs::explorer
