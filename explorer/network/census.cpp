#include "explorer/network/census.hpp"

#include <boost/unordered/unordered_flat_set.hpp>
#include <cassert>

namespace ccs::explorer {

Census::Ledger& Census::new_ledger() {
  const std::scoped_lock lock(mutex_);
  return ledgers_.emplace_back();
}

bool Census::has_repeat() const {
  boost::unordered_flat_set<std::uint64_t> seen;
  for (std::size_t page = 0; page < std::tuple_size_v<Ledger>; ++page) {
    seen.clear();
    for (const Ledger& ledger : ledgers_) {
      if (!std::ranges::all_of(ledger[page], [&](std::uint64_t hash) { return seen.insert(hash).second; }))
        return true;
    }
  }
  return false;
}

void Census::take(std::vector<std::uint64_t>& hashes) {
  for (Ledger& ledger : ledgers_) {
    for (auto& page : ledger) {
      hashes.insert(hashes.end(), page.begin(), page.end());
      page.clear();
    }
  }
}

void Census::enter(const Members& members, ChannelId first_wire, std::size_t wire_count,
                   Ledger& ledger) const {
  assert(first_wire <= Channels::most_fixed);
  std::array<std::uint64_t, Channels::most_fixed + most_wires> room;
  const std::span<std::uint64_t> channels(room.data(), first_wire + wire_count);
  const auto colour_of = [&](const Wire* wires, ChannelId channel) -> std::uint64_t& {
    return channels[channel < first_wire ? channel : first_wire + wires[channel - first_wire]];
  };
  const auto colour_channels = [&](const Member& member, std::uint64_t colour) {
    std::uint64_t place = colour | 1U;
    const Wire* const wires = member.wires;
    for (const ChannelId channel : member.row->outline->channels)
      colour_of(wires, channel) += place = std::rotl(place, 23) * 0x9E3779B97F4A7C15ULL;
    return colour;
  };
  std::ranges::fill(channels, 0);
  std::uint64_t hash = 0;
  for (const Member* member : members) hash += colour_channels(*member, member->row->outline->hash);
  thread_local std::vector<std::uint64_t> agents;
  for (unsigned round = 1; round < rounds_; ++round) {
    agents.resize(members.size());
    for (std::size_t index = 0; index < members.size(); ++index) {
      const Outline& outline = *members[index]->row->outline;
      if (round == 1) agents[index] = outline.hash;
      for (const ChannelId channel : outline.channels)
        agents[index] = mix(agents[index], colour_of(members[index]->wires, channel));
    }
    std::ranges::fill(channels, 0);
    for (std::size_t index = 0; index < members.size(); ++index)
      hash += colour_channels(*members[index], agents[index]);
  }
  // A channel that nobody holds adds nothing.
  for (const std::uint64_t colour : channels) hash += (colour ^ colour >> 32U) * colour;
  hash = mix(hash);
  ledger[hash % ledger.size()].push_back(hash);
}

}  // namespace ccs::explorer
