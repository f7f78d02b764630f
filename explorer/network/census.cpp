#include "explorer/network/census.hpp"

#include <cassert>

namespace ccs::explorer {

void Census::enter(const Members& members, ChannelId first_wire) {
  assert(first_wire <= Channels::most_fixed);
  thread_local std::vector<std::uint64_t> agents;
  std::array<std::uint64_t, Channels::most_fixed + most_wires> channels;
  const auto colour_of = [&](const Member& member, ChannelId channel) -> std::uint64_t& {
    return channels[channel < first_wire ? channel : first_wire + member.wires[channel - first_wire]];
  };
  std::size_t count = first_wire;
  agents.clear();
  for (const Member* member : members) {
    agents.push_back(member->row->outline->hash);
    for (const Wire wire : member->own()) count = std::max<std::size_t>(count, first_wire + wire + 1);
  }
  for (unsigned round = 1;; ++round) {
    std::fill_n(channels.begin(), count, 0);
    for (std::size_t index = 0; index < members.size(); ++index) {
      std::uint64_t place = agents[index] | 1U;
      for (const ChannelId channel : members[index]->row->outline->channels)
        colour_of(*members[index], channel) += place = std::rotl(place, 23) * 0x9E3779B97F4A7C15ULL;
    }
    if (round == rounds_) break;
    for (std::size_t index = 0; index < members.size(); ++index) {
      for (const ChannelId channel : members[index]->row->outline->channels)
        agents[index] = mix(agents[index], colour_of(*members[index], channel));
    }
  }
  // A channel that nobody holds adds nothing, as `mix(0)` is 0.
  std::uint64_t hash = 0;
  for (const std::uint64_t colour : agents) hash += colour;
  for (const std::uint64_t colour : std::span(channels).first(count)) hash += mix(colour);
  Shard& shard = shards_[hash % shards_.size()];
  const tbb::spin_mutex::scoped_lock lock(shard.mutex);
  if (!shard.hashes.insert(hash).second) throw Unsuited{};
}

}  // namespace ccs::explorer
