#include "explorer/games/antichain.hpp"

#include <algorithm>
#include <boost/unordered/unordered_flat_map.hpp>
#include <deque>
#include <set>

#include "ccs/support/sequence_set.hpp"
#include "explorer/lts/searches.hpp"
#include "explorer/lts/weak_moves.hpp"

namespace ccs::explorer {
namespace {

using SetId = std::uint32_t;

class InclusionSearch {
 public:
  InclusionSearch(const Pair& pair, Relation relation, const Limits& limits)
      : lts_(pair.lts),
        sees_refusals_(relation == Relation::failures || relation == Relation::failures_div),
        moves_(lts_, relation == Relation::trace ? Steps::all : Steps::visible, limits),
        diverges_(relation == Relation::failures_div ? on_silent_cycle(lts_)
                                                     : std::vector<bool>(lts_.state_count())),
        antichains_(lts_.state_count()),
        pacer_(limits) {
    pending_.push_back({pair.left, intern(moves_.closure({&pair.right, 1})), no_state, tau});
  }

  /// Breadth first in the length of the trace. A node joins the antichain as it is visited, so that only
  /// nodes with traces at least as short can cover it.
  std::optional<Violation> search(std::size_t most_work) {
    while (!pending_.empty() && work_ + moves_.work() < most_work) {
      const Node node = pending_.front();
      pending_.pop_front();
      if (sets_[node.allowed].empty()) return violation(Violation::Kind::trace, node);
      if (allows_anything_[node.allowed] || !joins_antichain(node)) continue;
      if (diverges_[node.state]) return violation(Violation::Kind::divergence, node);
      if (!moves_.are_explored(sets_[node.allowed])) continue;
      if (std::optional<std::vector<LabelId>> refused = forbidden_refusal(node)) {
        return Violation{Violation::Kind::refusal, violation(Violation::Kind::refusal, node).trace,
                         std::move(*refused)};
      }
      expand(node);
    }
    return std::nullopt;
  }

 private:
  /// A state of the implementation, and where the same trace takes the specification.
  struct Node {
    StateId state;
    SetId allowed;
    std::uint32_t parent;
    LabelId label;
  };

  SetId intern(const std::vector<StateId>& states) {
    const auto [id, added] = sets_.insert(states);
    if (added) {
      allows_anything_.push_back(
          (moves_.is_weak() && !moves_.are_explored(states)) ||
          std::any_of(states.begin(), states.end(), [&](StateId state) { return diverges_[state]; }));
    }
    return id;
  }

  bool joins_antichain(const Node& node) {
    const std::span<const StateId> own = sets_[node.allowed];
    if (std::binary_search(own.begin(), own.end(), node.state)) return false;
    std::vector<SetId>& antichain = antichains_[node.state];
    const auto within = [&](SetId inner, SetId outer) {
      const std::span<const StateId> small = sets_[inner];
      const std::span<const StateId> large = sets_[outer];
      return inner == outer || (small.size() < large.size() &&
                                std::includes(large.begin(), large.end(), small.begin(), small.end()));
    };
    work_ += antichain.size() + 1;
    pacer_.tick(antichain.size() + 1);
    if (std::any_of(antichain.begin(), antichain.end(),
                    [&](SetId known) { return within(known, node.allowed); }))
      return false;
    std::erase_if(antichain, [&](SetId known) { return within(node.allowed, known); });
    antichain.push_back(node.allowed);
    return true;
  }

  [[nodiscard]] bool is_stable(StateId state) const {
    return lts_.is_explored(state) && silent_successors(lts_, state).empty();
  }

  [[nodiscard]] std::optional<std::vector<LabelId>> forbidden_refusal(const Node& node) const {
    if (!sees_refusals_ || !is_stable(node.state)) return std::nullopt;
    std::set<LabelId> refused;
    for (const StateId other : sets_[node.allowed]) {
      if (!is_stable(other)) continue;
      const std::span<const Transition> offers = lts_.successors(other);
      const auto is_listed = [&](Transition step) { return refused.contains(step.label); };
      if (std::any_of(offers.begin(), offers.end(), is_listed)) continue;
      const auto extra = std::find_if(offers.begin(), offers.end(), [&](Transition step) {
        return successors_by(lts_, node.state, step.label).empty();
      });
      if (extra == offers.end()) return std::nullopt;
      refused.insert(extra->label);
    }
    return std::vector(refused.begin(), refused.end());
  }

  void expand(const Node& node) {
    const auto parent = static_cast<std::uint32_t>(visited_.size());
    visited_.push_back(node);
    for (const Transition step : lts_.successors(node.state)) {
      if (step.label == tau && moves_.is_weak()) {
        pending_.push_front({step.target, node.allowed, parent, tau});
        continue;
      }
      const auto [next, added] = after_.try_emplace({node.allowed, step.label}, 0);
      if (added) next->second = intern(moves_.after(sets_[node.allowed], step.label));
      pending_.push_back({step.target, next->second, parent, step.label});
    }
  }

  [[nodiscard]] Violation violation(Violation::Kind kind, Node node) const {
    std::vector<LabelId> trace;
    for (; node.parent != no_state; node = visited_[node.parent]) {
      if (node.label != tau || !moves_.is_weak()) trace.push_back(node.label);
    }
    std::reverse(trace.begin(), trace.end());
    return {kind, std::move(trace)};
  }

  const Lts& lts_;
  bool sees_refusals_;
  Moves moves_;
  std::vector<bool> diverges_;
  std::vector<std::vector<SetId>> antichains_;
  Pacer pacer_;
  SequenceSet<StateId> sets_;
  std::vector<bool> allows_anything_;
  boost::unordered_flat_map<std::pair<SetId, LabelId>, SetId> after_;
  std::deque<Node> pending_;
  std::vector<Node> visited_;
  std::size_t work_ = 0;
};

}  // namespace

std::optional<Violation> find_violation(const Pair& pair, Relation relation, const Limits& limits,
                                        std::size_t most_work) {
  return InclusionSearch(pair, relation, limits).search(most_work);
}

}  // namespace ccs::explorer
