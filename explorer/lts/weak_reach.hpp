// Which states can weakly reach each of some 256 goals, found in one search backwards with a bit for each.
#pragma once

#include <array>
#include <vector>

#include "explorer/lts/backlinks.hpp"

namespace ccs::explorer {

struct Goals {
  static constexpr std::size_t most = 256;
  std::array<std::uint64_t, most / 64> words{};

  static Goals only(std::size_t goal) {
    Goals goals;
    goals.words[goal / 64] = std::uint64_t{1} << goal % 64;
    return goals;
  }
  [[nodiscard]] bool has(std::size_t goal) const { return (words[goal / 64] >> goal % 64 & 1U) != 0; }
  Goals& operator|=(const Goals& other) {
    for (std::size_t word = 0; word < words.size(); ++word) words[word] |= other.words[word];
    return *this;
  }
};

/// Goals that flow backwards along silent steps. Precondition: there is no silent cycle.
class Reach {
 public:
  struct Member {
    Goals all{};
    Goals indirect{};  ///< those that it has through another state
    StateId state = 0;
    std::uint32_t awaited = 0;
  };

  Reach(StateId state_count, const Predecessors& silent_into)
      : silent_into_(silent_into), places_(state_count) {}

  void clear() { members_.clear(); }
  /// Makes the state a member. The reference holds until the next call.
  Member& operator[](StateId state);
  /// Adds every state that silently reaches a member, with that member's goals. Returns the work that it
  /// took. With `heights`, which silent steps must lower, it leaves out the states above `ceiling`.
  std::size_t close(std::span<const std::uint32_t> heights = {}, std::uint32_t ceiling = 0);
  [[nodiscard]] const std::vector<Member>& members() const { return members_; }

 private:
  const Predecessors& silent_into_;
  std::vector<std::uint32_t> places_;  ///< in `members_`; anything at all for other states
  std::vector<Member> members_;
  std::vector<std::uint32_t> ready_;
};

/// The visible transitions into the members of a `Reach`, label by label.
class Arrivals {
 public:
  struct Arrival {
    StateId source;
    std::uint32_t member;
  };

  explicit Arrivals(std::size_t label_count) : by_label_(label_count) {}

  /// Returns the labels that have any.
  const std::vector<LabelId>& collect(const Reach& reach, const LabelledPredecessors& visible_into);
  const std::vector<Arrival>& operator[](LabelId label) const { return by_label_[label]; }

 private:
  std::vector<std::vector<Arrival>> by_label_;
  std::vector<LabelId> labels_;
};

}  // namespace ccs::explorer
