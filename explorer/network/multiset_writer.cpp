#include "explorer/network/multiset_writer.hpp"

#include <cstring>

namespace ccs::explorer {
namespace {

/// A local state takes one of these if its number is small, and two otherwise. The lowest bit says which.
using Unit = std::uint16_t;
constexpr unsigned unit_bits = 16;

[[gnu::always_inline]] inline std::uint8_t* write_local(LocalId local, std::uint8_t* next) {
  const std::uint32_t doubled = static_cast<std::uint32_t>(local) << 1U;
  if (doubled >> unit_bits == 0) [[likely]] {
    const auto unit = static_cast<Unit>(doubled);
    std::memcpy(next, &unit, sizeof(unit));
    return next + sizeof(unit);
  }
  const std::array units{static_cast<Unit>(doubled | 1U), static_cast<Unit>(doubled >> unit_bits)};
  std::memcpy(next, units.data(), sizeof(units));
  return next + sizeof(units);
}

const Member end_of_members{};

bool are_twins(std::span<const Member* const> alike) {
  return alike[0]->wires[0] == alike[1]->wires[0] &&
         std::ranges::all_of(alike, [&](const Member* member) { return member->is_twin_of(*alike[0]); });
}

}  // namespace

std::span<const Wire> read_multiset(State state, std::vector<LocalId>& locals) {
  const auto* next = reinterpret_cast<const Wire*>(state.data());
  const Wire* const end = next + state.size_bytes();
  const auto unit = [&]() -> std::uint32_t {
    Unit read = 0;
    std::memcpy(&read, std::exchange(next, next + sizeof(Unit)), sizeof(Unit));
    return read;
  };
  locals.clear();
  while (next != end) {
    const std::uint32_t low = unit();
    if (low == 0) break;
    locals.push_back(static_cast<LocalId>((low % 2 == 0 ? low : low | unit() << unit_bits) >> 1U));
  }
  return {next, end};
}

void write_multiset(std::span<const LocalId> locals, std::span<const Wire> wires, std::vector<Word>& state) {
  state.assign((locals.size_bytes() + wires.size()) / sizeof(Word) + 2, 0);
  auto* const first = reinterpret_cast<std::uint8_t*>(state.data());
  std::uint8_t* next = first;
  for (const LocalId local : locals) next = write_local(local, next);
  if (!wires.empty()) next = std::ranges::copy(wires, write_local(LocalId::ended, next)).out;
  state.resize(std::max<std::size_t>((next - first + sizeof(Word) - 1) / sizeof(Word), 1));
}

[[gnu::flatten]] void MultisetWriter::write(const Members& members, LabelId label, Successors& out) {
  if (wired_.size() <= members.size()) {
    wired_.resize(2 * members.size() + 1);
    groups_.resize(wired_.size());
    keys_.resize(wired_.size());
    tied_.resize(wired_.size());
    words_.resize(wired_.size() * (sizeof(LocalId) + most_wires) / sizeof(Word) + 2);
  }
  auto* const first = reinterpret_cast<std::uint8_t*>(words_.data());
  std::uint8_t* next = first;
  const Member** const wired = wired_.data();
  std::size_t wired_count = 0;
  std::uint64_t sum = 0;
  for (const Member* member : members) {
    next = write_local(member->local, next);
    sum += member->hash;
    wired[wired_count] = member;
    wired_count += member->own_wires == 0 ? 0 : 1;
  }
  fingerprint_ = sum;
  wired[wired_count] = &end_of_members;
  if (wired_count > 0) next = write_wires({wired, wired_count}, write_local(LocalId::ended, next));
  std::memset(next, 0, sizeof(Word));
  const auto length = std::max<std::size_t>((next - first + sizeof(Word) - 1) / sizeof(Word), 1);
  out.add(label, {words_.data(), length});
  out.fingerprints.push_back(static_cast<std::uint32_t>(mix(fingerprint_)));
}

/// Wires are numbered as they first occur. Agents whose local state tells them from all others come first, so
/// those numbers mostly tell the rest apart too. Precondition: `end_of_members` follows.
std::uint8_t* MultisetWriter::write_wires(std::span<const Member* const> wired, std::uint8_t* next) {
  for (std::size_t first = 0; first < most_wires; first += 32) std::memset(&numbers_[first], no_wire, 32);
  // Bytes may alias anything, so the compiler could not keep a member of this class in a register.
  std::size_t count = 0;
  Group* const groups = groups_.data();
  Group* group = groups;
  for (const Member *const *first = wired.data(), *const *const end = first + wired.size(); first != end;) {
    const Member& member = **first;
    const Member* const* last = first + 1;
    while ((*last)->local == member.local) ++last;
    if (last - first > 1 && !are_twins({first, last})) {
      *group++ = {{first, last}, next};
      next += (last - std::exchange(first, last)) * member.own_wires;
      continue;
    }
    do next = number(member, count, next);
    while (++first != last);
  }
  wire_count_ = count;
  const std::span<Group> tied(groups, group);
  if (!std::ranges::all_of(tied, [&](const Group& alike) { return write_by_numbers(alike); }))
    write_tied(tied);
  return next;
}

/// Only if all their wires have numbers, which is what mostly tells such agents apart.
bool MultisetWriter::write_by_numbers(const Group& group) {
  const std::size_t width = group.members[0]->own_wires;
  if (width > sizeof(std::uint64_t)) return false;
  std::uint64_t* const keys = keys_.data();
  std::uint64_t* end = keys;
  for (const Member* member : group.members) {
    std::uint64_t key = 0;
    for (std::size_t index = width; index-- > 0;) {
      const Wire given = numbers_[member->wires[index]];
      if (given == no_wire) return false;
      key = key << 8U | given;
    }
    std::uint64_t* place = end++;
    for (; place != keys && key < place[-1]; --place) *place = place[-1];
    *place = key;
  }
  std::uint8_t* next = group.next;
  std::uint64_t fingerprint = fingerprint_;
  for (std::uint64_t key : std::span(keys, end)) {
    fingerprint = fingerprint * 0x9E3779B97F4A7C15ULL + key;
    for (std::size_t index = 0; index < width; ++index, key >>= 8U) *next++ = static_cast<std::uint8_t>(key);
  }
  fingerprint_ = fingerprint;
  return true;
}

[[gnu::noinline]] void MultisetWriter::write_tied(std::span<Group> groups) {
  Tied* const first = tied_.data();
  Tied* last = first;
  for (Group& group : groups) {
    for (const Member* member : group.members) *last++ = {member, &group};
  }
  if (follow_links({first, last}) > 0) write_by_colours({first, last});
}

/// A numbered wire singles out an agent if no other that is left holds it. That agent's wires get numbers in
/// turn, and so on along a chain. Returns how many are left; the others lose their member.
std::size_t MultisetWriter::follow_links(std::span<Tied> tied) {
  // For each wire, how many hold it, and above that the sum of their positions.
  constexpr unsigned count_bits = 32;
  std::array<std::uint64_t, most_wires> holders;
  std::array<Wire, no_wire + 1> by_number;
  for (std::size_t given = 0; given < wire_count_; given += 16) std::memset(&by_number[given], no_wire, 16);
  for (const Tied& agent : tied) {
    for (const Wire wire : agent.member->own()) {
      holders[wire] = 0;
      by_number[numbers_[wire]] = wire;
    }
  }
  for (std::size_t position = 0; position < tied.size(); ++position) {
    for (const Wire wire : tied[position].member->own()) holders[wire] += position << count_bits | 1U;
  }
  std::size_t left = tied.size();
  std::size_t count = wire_count_;
  std::uint64_t fingerprint = fingerprint_;
  for (std::size_t given = 0; given < count && left > 0; ++given) {
    if (by_number[given] == no_wire || static_cast<std::uint32_t>(holders[by_number[given]]) != 1) continue;
    const std::uint64_t holder = holders[by_number[given]];
    Tied& agent = tied[holder >> count_bits];
    const Member& member = *std::exchange(agent.member, nullptr);
    agent.group->next = number(member, count, agent.group->next);
    fingerprint = fingerprint * 0x9E3779B97F4A7C15ULL + member.hash + given;
    for (const Wire wire : member.own()) {
      holders[wire] -= holder;
      by_number[numbers_[wire]] = wire;
    }
    --left;
  }
  wire_count_ = count;
  fingerprint_ = fingerprint;
  return left;
}

void MultisetWriter::write_by_colours(std::span<const Tied> tied) {
  coloured_.clear();
  for (std::uint32_t position = 0; position < tied.size(); ++position) {
    if (const Member* const member = tied[position].member)
      coloured_.push_back({member->hash, member->own(), position});
  }
  const bool is_decided = refine(coloured_);
  for (const Coloured<Wire>& agent : coloured_) {
    fingerprint_ += agent.colour;
    if (is_decided) take(agent);
  }
  if (is_decided) return;
  ++guesses_;
  break_ties(coloured_);
}

bool MultisetWriter::refine(std::span<Coloured<Wire>> agents) const {
  std::array<std::uint64_t, most_wires> colours;
  for (const Coloured<Wire>& agent : agents) {
    for (const Wire wire : agent.channels) colours[wire] = numbers_[wire];
  }
  return refine_colours<Wire>(agents, colours);
}

/// One linked group after another. Where a group has a tie within it, its first agent is singled out, as in
/// McKay's "Practical graph isomorphism", but no other choice is tried. Each level numbers a wire.
void MultisetWriter::break_ties(std::span<Coloured<Wire>> agents) {
  while (!agents.empty()) {
    const std::span<Coloured<Wire>> group = agents.first(gather_linked(agents));
    agents = agents.subspan(group.size());
    const auto are_tied = [](const Coloured<Wire>& left, const Coloured<Wire>& right) {
      return left.colour == right.colour && !left.is_twin_of(right);
    };
    if (std::adjacent_find(group.begin(), group.end(), are_tied) == group.end()) {
      for (const Coloured<Wire>& agent : group) take(agent);
    } else {
      take(group[0]);
      refine(group.subspan(1));
      break_ties(group.subspan(1));
    }
  }
}

/// Moves to the front, in their order, the agents that unnumbered wires link to the first. Returns how many.
std::size_t MultisetWriter::gather_linked(std::span<Coloured<Wire>> agents) const {
  Channels linked;
  const auto is_linked = [&](const Coloured<Wire>& agent) {
    return tied_[agent.position].member->held.overlaps(linked);
  };
  for (Channels before = ~linked; std::exchange(before, linked) != linked;) {
    for (const Coloured<Wire>& agent : agents) {
      if (&agent != agents.data() && !is_linked(agent)) continue;
      for (const Wire wire : agent.channels) {
        if (numbers_[wire] == no_wire) linked.add(wire);
      }
    }
  }
  auto end = agents.begin() + 1;
  for (auto agent = end; agent != agents.end(); ++agent) {
    if (is_linked(*agent)) std::rotate(end++, agent, agent + 1);
  }
  return static_cast<std::size_t>(end - agents.begin());
}

void MultisetWriter::take(const Coloured<Wire>& agent) {
  const auto [member, group] = tied_[agent.position];
  group->next = number(*member, wire_count_, group->next);
}

/// Precondition: it has a wire.
inline std::uint8_t* MultisetWriter::number(const Member& member, std::size_t& count, std::uint8_t* next) {
  const Wire* wire = member.wires;
  const Wire* const end = wire + member.own_wires;
  do {
    Wire& known = numbers_[*wire];
    const std::size_t given = std::min<std::size_t>(known, count);
    count += given == count ? 1 : 0;
    *next++ = known = static_cast<Wire>(given);
  } while (++wire != end);
  return next;
}

}  // namespace ccs::explorer
