// Checks a witness against the definitions, with data structures of its own.
#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <unordered_set>

#include "ccs/support/budget.hpp"
#include "explorer/witness/witness.hpp"

namespace ccs::explorer {
namespace {

using Id = std::uint32_t;
using States = std::unordered_set<Id>;
/// A label and a class.
using Move = std::pair<Id, Id>;

class Checker {
 public:
  Checker(const Witness& witness, const Limits& limits)
      : witness_(witness), right_root_(static_cast<Id>(witness.sides[0].classes.size())), pacer_(limits) {
    for (const Witness::Side& side : witness.sides) {
      const auto first = static_cast<Id>(class_of_.size());
      class_of_.insert(class_of_.end(), side.classes.begin(), side.classes.end());
      steps_.resize(class_of_.size());
      silent_sources_.resize(class_of_.size());
      for (const Witness::Step& step : side.steps) {
        steps_[first + step.source].emplace_back(step.label, first + step.target);
        if (step.label == 0) silent_sources_[first + step.target].push_back(first + step.source);
      }
    }
  }

  std::string find_flaw() {
    if (class_of_[0] != class_of_[right_root_]) return "the initial states are in different classes";
    if (witness_.relation == Relation::congruence &&
        (!root_is_matched(0, right_root_) || !root_is_matched(right_root_, 0))) {
      return "a first silent step has no silent step to match it";
    }
    std::map<Id, std::vector<Id>> classes;
    for (Id state = 0; state < class_of_.size(); ++state) classes[class_of_[state]].push_back(state);
    for (const auto& [id, members] : classes) {
      if (std::string flaw = flaw_in(id, members); !flaw.empty()) return flaw;
    }
    return witness_.relation == Relation::div_weak ? flaw_in_divergence() : "";
  }

 private:
  [[nodiscard]] std::string flaw_in_divergence() const {
    std::vector<Id> everyone(class_of_.size());
    std::iota(everyone.begin(), everyone.end(), 0);
    const States ending = without_endless_run(everyone);
    std::map<Id, bool> class_ends;
    for (const Id state : everyone) {
      if (class_ends.try_emplace(class_of_[state], ending.contains(state)).first->second !=
          ending.contains(state))
        return fmt::format("only some states of class {} can run silently for ever", class_of_[state]);
    }
    return "";
  }

  /// Whatever one member can do, each must match.
  std::string flaw_in(Id id, const std::vector<Id>& members) {
    const bool is_strong = witness_.relation == Relation::strong;
    const bool is_weak = witness_.relation == Relation::weak || witness_.relation == Relation::congruence ||
                         witness_.relation == Relation::div_weak;
    std::map<Move, States> takers;
    for (const Id state : members) {
      for (const auto& [label, target] : steps_[state]) takers[{label, class_of_[target]}].insert(state);
    }
    if (!is_strong) takers.erase({0, id});
    for (auto& [move, able] : takers) {
      if (!is_strong) add_inert_sources(able);
      pacer_.tick(members.size());
      for (const Id state : members) {
        if (able.contains(state) || (is_weak && can_weakly(state, move))) continue;
        return fmt::format("{} cannot match the step `{}` from class {} to class {}", name(state),
                           witness_.labels[move.first], id, move.second);
      }
    }
    if (witness_.relation != Relation::div_branching) return "";
    const std::size_t endless = members.size() - without_endless_run(members).size();
    return endless == 0 || endless == members.size()
               ? ""
               : fmt::format("only some states of class {} can stay in it silently for ever", id);
  }

  void add_inert_sources(States& states) const {
    for (std::vector<Id> pending(states.begin(), states.end()); !pending.empty();) {
      const Id state = pending.back();
      pending.pop_back();
      for (const Id source : silent_sources_[state]) {
        if (class_of_[source] == class_of_[state] && states.insert(source).second) pending.push_back(source);
      }
    }
  }

  States after(const States& states, Id label) const {
    States targets;
    for (const Id state : states) {
      for (const auto& [own, target] : steps_[state]) {
        if (own == label) targets.insert(target);
      }
    }
    return targets;
  }

  States silently(States states) {
    for (States fresh = states; !fresh.empty();) {
      fresh = after(fresh, 0);
      std::erase_if(fresh, [&](Id state) { return !states.insert(state).second; });
      pacer_.tick(fresh.size());
    }
    return states;
  }

  [[nodiscard]] bool meets(const States& states, Id wanted_class) const {
    return std::any_of(states.begin(), states.end(),
                       [&](Id state) { return class_of_[state] == wanted_class; });
  }

  bool can_weakly(Id state, Move move) {
    const States before = silently({state});
    return meets(move.first == 0 ? before : silently(after(before, move.first)), move.second);
  }

  bool root_is_matched(Id root, Id other) {
    const States answers = silently(after({other}, 0));
    const States targets = after({root}, 0);
    return std::all_of(targets.begin(), targets.end(),
                       [&](Id target) { return meets(answers, class_of_[target]); });
  }

  /// Peels off the states with no silent step to a member that is left.
  [[nodiscard]] States without_endless_run(const std::vector<Id>& members) const {
    std::map<Id, std::size_t> inner_steps;
    for (const Id state : members) inner_steps[state] = 0;
    std::vector<Id> peeled;
    for (const Id state : members) {
      const auto is_inner = [&](const Move& step) {
        return step.first == 0 && inner_steps.contains(step.second);
      };
      inner_steps[state] =
          static_cast<std::size_t>(std::count_if(steps_[state].begin(), steps_[state].end(), is_inner));
      if (inner_steps[state] == 0) peeled.push_back(state);
    }
    for (std::size_t done = 0; done < peeled.size(); ++done) {
      for (const Id source : silent_sources_[peeled[done]]) {
        if (inner_steps.contains(source) && --inner_steps[source] == 0) peeled.push_back(source);
      }
    }
    return {peeled.begin(), peeled.end()};
  }

  [[nodiscard]] std::string name(Id state) const {
    return state < right_root_ ? fmt::format("left state {}", state)
                               : fmt::format("right state {}", state - right_root_);
  }

  const Witness& witness_;
  Id right_root_;
  Pacer pacer_;
  std::vector<Id> class_of_;
  std::vector<std::vector<std::pair<Id, Id>>> steps_;
  std::vector<std::vector<Id>> silent_sources_;
};

}  // namespace

std::string find_flaw(const Witness& witness, const Limits& limits) {
  return Checker(witness, limits).find_flaw();
}

}  // namespace ccs::explorer
