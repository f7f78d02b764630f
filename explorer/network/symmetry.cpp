#include "explorer/network/symmetry.hpp"

#include "explorer/local/local_space.hpp"
#include "explorer/network/colours.hpp"

namespace ccs::explorer {
namespace {

using Components = std::vector<Coloured<ChannelId>>;

/// Whether some of a class of alike components stay alike when its first is singled out.
bool can_be_permuted(Components agents, std::size_t first, std::size_t last, std::size_t channel_count) {
  if (last - first == 2) return true;
  std::vector<bool> is_other(agents.size());
  for (std::size_t index = first + 1; index < last; ++index) is_other[agents[index].position] = true;
  ++agents[first].colour;
  std::vector<std::uint64_t> channels(channel_count);
  refine_colours<ChannelId>(agents, channels);
  for (std::size_t index = 1; index < agents.size(); ++index) {
    if (agents[index].colour == agents[index - 1].colour && is_other[agents[index].position]) return true;
  }
  return false;
}

}  // namespace

Symmetry find_symmetry(const Configuration& start) {
  const Options options;
  LabelTable labels;
  const std::size_t channel_count = start.channels.size();
  const LocalSpace space(start, std::vector<bool>(channel_count), LocalSpace::Detail::moves, options, labels);
  Components agents;
  for (const LocalSpace::Agent& agent : space.initial())
    agents.push_back(
        {space.record(agent.local).hash, agent.channels, static_cast<std::uint32_t>(agents.size())});
  std::vector<std::uint64_t> channels(channel_count);
  refine_colours<ChannelId>(agents, channels);

  Symmetry symmetry{std::vector<bool>(channel_count, true)};
  std::vector<std::pair<std::size_t, std::size_t>> classes;
  bool has_twins = false;
  for (std::size_t first = 0, last = 1; first < agents.size(); first = last++) {
    bool are_twins = true;
    for (; last < agents.size() && agents[last].colour == agents[first].colour; ++last) {
      has_twins = has_twins || agents[last].is_twin_of(agents[last - 1]);
      for (std::size_t place = 0;
           place < std::min(agents[first].channels.size(), agents[last].channels.size()); ++place) {
        const ChannelId left = agents[first].channels[place];
        const ChannelId right = agents[last].channels[place];
        if (left != right) are_twins = symmetry.is_singular[left] = symmetry.is_singular[right] = false;
      }
    }
    if (!are_twins) classes.emplace_back(first, last);
  }
  if (static_cast<std::size_t>(std::ranges::count(symmetry.is_singular, false)) >
      most_wires - Channels::most_fixed)
    return {std::vector<bool>(channel_count, true), has_twins};
  symmetry.has_permutations = has_twins || std::ranges::any_of(classes, [&](const auto& range) {
                                return can_be_permuted(agents, range.first, range.second, channel_count);
                              });
  return symmetry;
}

}  // namespace ccs::explorer
