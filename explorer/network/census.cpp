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

void Census::enter(const Members& members, ChannelId first_wire, Ledger& ledger) const {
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
  ledger[hash % ledger.size()].push_back(hash);
}

}  // namespace ccs::explorer
