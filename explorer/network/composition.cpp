#include "explorer/network/composition.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <unordered_map>

#include "ccs/support/budget.hpp"
#include "explorer/refinement/minimise.hpp"

namespace ccs::explorer {
namespace {

using Kind = LocalMove::Kind;

constexpr std::array<std::size_t, 2> largest_products{2000, 30'000};
constexpr std::size_t whole_per_part = 8;
constexpr std::size_t budget_per_part = 16;
/// A part this small is kept even if it has not shrunk: it may be the step to one that does.
constexpr std::size_t harmless_size = 128;

Component minimised(const Component& component, Relation relation, const Limits& limits) {
  std::map<std::pair<Kind, std::uint32_t>, LabelId> labels{{{Kind::solo, tau}, tau}};
  std::vector<std::pair<Kind, std::uint32_t>> actions{{Kind::solo, tau}};
  Lts::Parts parts;
  for (const std::vector<LocalMove>& row : component.rows) {
    for (const LocalMove& move : row) {
      const auto [entry, added] =
          labels.try_emplace({move.kind, move.action}, static_cast<LabelId>(actions.size()));
      if (added) parts.labels.push_back(std::to_string(entry->second));
      if (added) actions.push_back(entry->first);
      parts.transitions.push_back({entry->second, move.target});
    }
    parts.offsets.push_back(static_cast<std::uint32_t>(parts.transitions.size()));
  }
  const Quotient quotient = minimise(Lts(std::move(parts)), relation, limits);
  Component smaller;
  for (StateId state = 0; state < component.rows.size(); ++state) {
    if (quotient.partition.block_of[state] != smaller.rows.size()) continue;
    std::vector<LocalMove>& row = smaller.rows.emplace_back();
    for (const Transition step : quotient.lts.successors(quotient.partition.block_of[state]))
      row.push_back({actions[step.label].first, actions[step.label].second, step.target});
    std::sort(row.begin(), row.end());
    smaller.locals.push_back(component.locals[state]);
  }
  return smaller;
}

class Composer {
 public:
  Composer(Network& network, Relation relation, const Limits& limits, std::size_t largest_product)
      : network_(network),
        relation_(relation),
        limits_(limits),
        largest_product_(largest_product),
        budget_(budget_per_part * largest_product + 256 * network.size()) {}

  /// Each pass merges disjoint pairs of neighbours, the smallest first.
  void compose() {
    for (bool merged = true; merged && budget_ > 0;) {
      merged = false;
      survey();
      std::vector<bool> is_taken(network_.size());
      for (const auto& [size, left, right] : neighbours()) {
        check(limits_);
        if (budget_ == 0 || is_taken[left] || is_taken[right] || !merge(left, right)) continue;
        merged = is_taken[left] = is_taken[right] = true;
      }
    }
    std::erase_if(network_, [](const Component& component) { return component.rows.empty(); });
  }

 private:
  struct Audience {
    std::uint32_t sender = none;
    std::set<std::uint32_t> receivers;
  };

  void survey() {
    audiences_.clear();
    for (std::uint32_t index = 0; index < network_.size(); ++index) {
      for (const std::vector<LocalMove>& row : network_[index].rows) {
        for (const LocalMove& move : row) {
          if (move.kind == Kind::send) audiences_[move.action].sender = index;
          if (move.kind == Kind::receive) audiences_[move.action].receivers.insert(index);
        }
      }
    }
  }

  [[nodiscard]] std::set<std::tuple<std::size_t, std::uint32_t, std::uint32_t>> neighbours() const {
    std::set<std::tuple<std::size_t, std::uint32_t, std::uint32_t>> pairs;
    for (const auto& [message, audience] : audiences_) {
      for (const std::uint32_t receiver :
           audience.sender == none ? std::set<std::uint32_t>{} : audience.receivers) {
        pairs.emplace(network_[audience.sender].rows.size() * network_[receiver].rows.size(),
                      std::min(audience.sender, receiver), std::max(audience.sender, receiver));
      }
    }
    return pairs;
  }

  bool merge(std::uint32_t left, std::uint32_t right) {
    if (!tried_.insert({left, right, network_[left].rows.size(), network_[right].rows.size()}).second)
      return false;
    const std::optional<Component> both = product({left, right});
    if (!both) return false;
    Component smaller = minimised(*both, relation_, limits_);
    if (smaller.rows.size() > harmless_size && smaller.rows.size() * 4 > both->rows.size() * 3) return false;
    network_[left] = std::move(smaller);
    network_[right] = {};
    return true;
  }

  std::optional<Component> product(const std::array<std::uint32_t, 2>& pair) {
    SequenceSet<std::uint32_t> states(2);
    states.insert(std::array<std::uint32_t, 2>{0, 0});
    Component both;
    for (std::uint32_t state = 0; state < states.size(); ++state) {
      const std::array<std::uint32_t, 2> at{states[state][0], states[state][1]};
      std::vector<LocalMove>& row = both.rows.emplace_back();
      for (std::size_t side = 0; side < 2; ++side) add_moves(pair, at, side, states, row);
      std::vector<Placed>& locals = both.locals.emplace_back(network_[pair[0]].locals[at[0]]);
      locals.insert(locals.end(), network_[pair[1]].locals[at[1]].begin(),
                    network_[pair[1]].locals[at[1]].end());
      budget_ -= std::min(budget_, 1 + row.size() / 8);
      if (states.size() > largest_product_ || budget_ == 0) return std::nullopt;
    }
    return both;
  }

  /// A message stays on offer only if a third component has a part in it.
  void add_moves(const std::array<std::uint32_t, 2>& pair, const std::array<std::uint32_t, 2>& at,
                 std::size_t side, SequenceSet<std::uint32_t>& states, std::vector<LocalMove>& row) {
    const auto is_outside = [&](std::uint32_t component) {
      return component != none && component != pair[0] && component != pair[1];
    };
    const std::vector<LocalMove>& answers = network_[pair[1 - side]].rows[at[1 - side]];
    for (const LocalMove& move : network_[pair[side]].rows[at[side]]) {
      std::array<std::uint32_t, 2> next = at;
      next[side] = move.target;
      const Audience* const audience = move.kind == Kind::solo ? nullptr : &audiences_.at(move.action);
      const bool stays = audience == nullptr ||
                         (move.kind == Kind::receive ? is_outside(audience->sender)
                                                     : std::any_of(audience->receivers.begin(),
                                                                   audience->receivers.end(), is_outside));
      if (stays) row.push_back({move.kind, move.action, states.insert(next).id});
      if (move.kind != Kind::send) continue;
      auto answer =
          std::lower_bound(answers.begin(), answers.end(), LocalMove{Kind::receive, move.action, 0});
      for (; answer != answers.end() && answer->action == move.action; ++answer) {
        next[1 - side] = answer->target;
        row.push_back({Kind::solo, tau, states.insert(next).id});
      }
    }
  }

  Network& network_;
  Relation relation_;
  const Limits& limits_;
  std::size_t largest_product_;
  std::size_t budget_;  ///< roughly, states of products
  std::unordered_map<std::uint32_t, Audience> audiences_;
  std::set<std::array<std::size_t, 4>> tried_;
};

}  // namespace

bool minimise_parts(Network& network, Relation relation, const Limits& limits,
                    const std::function<bool(std::size_t)>& fits) {
  if (network.size() < 2 || fits(whole_per_part * largest_products[0])) return false;
  bool has_shrunk = false;
  for (Component& component : network) {
    const std::size_t before = component.rows.size();
    component = minimised(component, relation, limits);
    has_shrunk = has_shrunk || component.rows.size() < before;
  }
  if (has_shrunk && fits(whole_per_part * largest_products[0])) return true;
  Composer(network, relation, limits, largest_products[0]).compose();
  // A search that may see only a few states would not repay large parts.
  if (network.size() >= 2 && limits.max_states >= largest_products[1] &&
      !fits(whole_per_part * largest_products[1]))
    Composer(network, relation, limits, largest_products[1]).compose();
  return true;
}

}  // namespace ccs::explorer
