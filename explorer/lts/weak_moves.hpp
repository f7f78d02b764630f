// Weak transitions, worked out for one state at a time and never stored.
#pragma once

#include <vector>

#include "ccs/support/budget.hpp"
#include "explorer/lts/operations.hpp"

namespace ccs::explorer {

/// A set of states that is emptied in constant time.
class StateSet {
 public:
  explicit StateSet(StateId state_count) : stamps_(state_count) {}

  void clear() {
    members_.clear();
    if (++stamp_ != 0) return;
    stamps_.assign(stamps_.size(), 0);
    stamp_ = 1;
  }

  bool insert(StateId state) {
    if (contains(state)) return false;
    stamps_[state] = stamp_;
    members_.push_back(state);
    return true;
  }

  [[nodiscard]] bool contains(StateId state) const { return stamps_[state] == stamp_; }
  [[nodiscard]] const std::vector<StateId>& members() const { return members_; }

  /// Calls `visit` on each member, those that it inserts included.
  template <typename Visit>
  void saturate(Visit visit) {
    for (std::size_t done = 0; done < members_.size();) visit(members_[done++]);
  }

 private:
  std::vector<std::uint32_t> stamps_;
  std::uint32_t stamp_ = 1;
  std::vector<StateId> members_;
};

/// With `Steps::all` a move is one transition. With `Steps::visible` it is a weak one, and may be empty.
class Moves {
 public:
  Moves(Lts lts, Steps observed, const Limits& limits)
      : lts_(std::move(lts)),
        weak_(observed == Steps::visible),
        reached_(lts_.state_count()),
        pacer_(limits) {}

  /// The states themselves, and for weak moves all that they reach silently. Sorted.
  std::vector<StateId> closure(std::span<const StateId> states);
  /// Where `label` leads from a closure. Sorted.
  std::vector<StateId> after(std::span<const StateId> closed, LabelId label);
  /// Every move of the state. Sorted.
  std::vector<Transition> from(StateId state);

  /// Whether the transitions of all these states are known.
  [[nodiscard]] bool are_explored(std::span<const StateId> sorted) const {
    return sorted.empty() || lts_.is_explored(sorted.back());
  }
  [[nodiscard]] bool is_weak() const { return weak_; }
  [[nodiscard]] const Lts& lts() const { return lts_; }
  /// States and transitions visited so far.
  [[nodiscard]] std::size_t work() const { return work_; }

 private:
  std::vector<StateId> close();

  Lts lts_;
  bool weak_;
  StateSet reached_;
  Pacer pacer_;
  std::size_t work_ = 0;
};

}  // namespace ccs::explorer
