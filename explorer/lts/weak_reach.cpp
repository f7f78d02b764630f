#include "explorer/lts/weak_reach.hpp"

namespace ccs::explorer {

Reach::Member& Reach::operator[](StateId state) {
  std::uint32_t& place = places_[state];
  if (place < members_.size() && members_[place].state == state) return members_[place];
  place = static_cast<std::uint32_t>(members_.size());
  return members_.emplace_back(Member{.state = state});
}

/// A member passes its goals on once it has those of all its silent successors.
std::size_t Reach::close(std::span<const std::uint32_t> heights, std::uint32_t ceiling) {
  const auto is_wanted = [&](StateId state) { return heights.empty() || heights[state] <= ceiling; };
  std::size_t work = 0;
  for (std::size_t done = 0; done < members_.size();) {
    const std::span<const StateId> sources = silent_into_[members_[done++].state];
    work += sources.size() + 1;
    for (const StateId source : sources) {
      if (is_wanted(source)) ++(*this)[source].awaited;
    }
  }
  ready_.clear();
  for (std::uint32_t place = 0; place < members_.size(); ++place) {
    if (members_[place].awaited == 0) ready_.push_back(place);
  }
  for (std::size_t done = 0; done < ready_.size(); ++done) {
    Member& member = members_[ready_[done]];
    const Goals goals = member.all |= member.indirect;
    for (const StateId source : silent_into_[member.state]) {
      if (!is_wanted(source)) continue;
      Member& earlier = members_[places_[source]];
      earlier.indirect |= goals;
      if (--earlier.awaited == 0) ready_.push_back(places_[source]);
    }
  }
  return work;
}

const std::vector<LabelId>& Arrivals::collect(const Reach& reach, const LabelledPredecessors& visible_into) {
  for (const LabelId label : labels_) by_label_[label].clear();
  labels_.clear();
  for (std::uint32_t member = 0; member < reach.members().size(); ++member) {
    for (const Transition step : visible_into[reach.members()[member].state]) {
      if (by_label_[step.label].empty()) labels_.push_back(step.label);
      by_label_[step.label].push_back({step.target, member});
    }
  }
  return labels_;
}

}  // namespace ccs::explorer
