#include "explorer/network/multiset.hpp"

#include "explorer/local/switchboard.hpp"

namespace ccs::explorer {
namespace {

constexpr std::size_t room_for_most_states = 1U << 15U;

}  // namespace

Multiset::Multiset(LocalMoves& moves)
    : moves_(moves),
      space_(moves.space()),
      wire_limit_(space_.wire_limit()),
      first_buffer_(room_for_most_states),
      storage_(first_buffer_.data(), first_buffer_.size()) {
  for (const ChannelId channel : space_.relabelled_channels()) relabelled_.add_fixed(channel);
}

void Multiset::forget_members() {
  storage_.release();
  members_.clear();
  used_ = {};
  first_unused_ = 0;
}

Wire Multiset::new_wire() {
  while (first_unused_ < wire_limit_ && used_.has(first_unused_)) ++first_unused_;
  if (first_unused_ == wire_limit_) throw Unsuited{};
  return first_unused_++;
}

template <typename Joined>
void Multiset::add(LocalId local, Joined joined) {
  const Row& row = moves_.row(local);
  const Member* member = row.member;
  if (const Wire count = row.wire_count; count > 0) {
    void* const room = storage_.allocate(sizeof(Member) + count, alignof(Member));
    Wire* const wires = static_cast<Wire*>(room) + sizeof(Member);
    Channels held = member->held;
    Channels awaited = member->awaited;
    for (Wire wire = 0, own = member->own_wires; wire < count; ++wire)
      held.add(wires[wire] = wire < own ? joined(wire) : new_wire());
    for (const ChannelId channel : row.awaited) {
      if (channel >= space_.first_wire()) awaited.add(wires[channel - space_.first_wire()]);
    }
    member = new (room)
        Member{member->hash, local, member->own_wires, member->needs_nobody, &row, wires, held, awaited};
  }
  insert(member);
}

inline void Multiset::insert(const Member* member) {
  members_.push_back(member);
  auto place = members_.end() - 1;
  for (; place != members_.begin() && member->precedes(*place[-1]); --place) *place = place[-1];
  *place = member;
}

void Multiset::start() {
  forget_members();
  std::vector<Wire> wire_of(space_.first_wire(), no_wire);
  for (const LocalSpace::Agent& agent : space_.initial()) {
    add(agent.local, [&](Wire own) {
      Wire& wire = wire_of[agent.channels[own]];
      return wire == no_wire ? wire = new_wire() : wire;
    });
  }
}

void Multiset::read(State state) {
  forget_members();
  const std::span<const Wire> wires = read_multiset(state, locals_);
  if (!wires.empty()) first_unused_ = static_cast<Wire>(std::ranges::max(wires) + 1);
  const Wire* next = wires.data();
  for (const LocalId local : locals_) add(local, [&](Wire) { return *next++; });
}

void Multiset::follow(const Multiset& source, const Turn& mover, const Turn& receiver) {
  const Member& first = *source.members_[mover.position];
  const Member* const second = receiver.position == none ? nullptr : source.members_[receiver.position];
  if (&source != this) {
    storage_.release();
    used_ = {};
    first_unused_ = source.first_unused_;
  }
  const std::size_t count = source.members_.size();
  members_.resize(count);
  const Member* const* const from = source.members_.data();
  const Member** into = members_.data();
  for (std::uint32_t position = 0; position < count; ++position) {
    *into = from[position];
    into += static_cast<unsigned>(position != mover.position) &
            static_cast<unsigned>(position != receiver.position);
  }
  members_.resize(static_cast<std::size_t>(into - members_.data()));
  add_children(first, mover, first);
  if (second != nullptr) add_children(*second, receiver, first);
}

void Multiset::age(const Multiset& source) {
  forget_members();
  first_unused_ = source.first_unused_;
  for (const Member* member : source.members_) {
    member->row->has_delay ? add_children(*member, {none, moves_.aged(member->local, *member->row)}, *member)
                           : insert(member);
  }
}

void Multiset::add_children(const Member& parent, const Turn& turn, const Member& mover) {
  const std::size_t inherited = parent.row->wire_count;
  const std::size_t known = inherited + turn.received.size();
  made_.clear();
  for (const Child& child : turn.children) {
    if (child.local == LocalId::ended) continue;
    add(child.local, [&](Wire own) {
      const Wire wire = child.wires[own];
      if (wire < known)
        return wire < inherited ? parent.wires[wire] : mover.wires[turn.received[wire - inherited]];
      if (wire >= known + made_.size()) made_.resize(wire + 1 - known, no_wire);
      Wire& made = made_[wire - known];
      return made == no_wire ? made = new_wire() : made;
    });
  }
}

Children Multiset::replies(const Member& sender, const Send& send, const Member& listener) {
  heard_.resize(send.wires.size());
  for (std::size_t index = 0; index < send.wires.size(); ++index) {
    const Wire wire = sender.wires[send.wires[index]];
    heard_[index] = static_cast<Wire>(listener.held.has(wire)
                                          ? std::ranges::find(listener.own(), wire) - listener.own().begin()
                                          : listener.row->wire_count + static_cast<std::ptrdiff_t>(index));
  }
  return moves_.replies(listener.local, send.message, heard_);
}

bool Multiset::listens_to(const Member& listener, const Member& sender, const Send& send) {
  const std::uint64_t key = Switchboard::key_of(send.port, sender.wires);
  return std::ranges::any_of(listener.row->listens,
                             [&](Port port) { return Switchboard::key_of(port, listener.wires) == key; });
}

bool Multiset::has_listener(const Member& sender) {
  for (const Send& send : sender.row->sends) {
    for (const Member* listener : members_) {
      // Twins without wires are one member, several times over.
      if (listener->awaited.overlaps(sender.awaited) && listens_to(*listener, sender, send) &&
          (listener != &sender || std::ranges::count(members_, listener) > 1) &&
          !replies(sender, send, *listener).empty())
        return true;
    }
  }
  return false;
}

bool Multiset::drop_dead(Channels held) {
  held |= relabelled_;
  const auto is_alive = [&held](const Member* member) {
    return (static_cast<unsigned>(member->needs_nobody) |
            static_cast<unsigned>(member->awaited.overlaps(held))) != 0;
  };
  for (;;) {
    const Channels before = held;
    std::size_t living = 0;
    for (const Member* member : members_) {
      const bool alive = is_alive(member);
      held |= member->held.only_if(alive);
      living += alive ? 1 : 0;
    }
    if (living == members_.size()) return false;
    if (held != before) continue;
    // Whoever can shake hands with a living agent waits on a channel that it holds, and so is alive already.
    const auto sender = std::ranges::find_if(
        members_, [&](const Member* member) { return !is_alive(member) && has_listener(*member); });
    if (sender == members_.end()) return std::erase_if(members_, std::not_fn(is_alive)) > 0;
    held |= (*sender)->held;
  }
}

bool Multiset::take_confluent_step() {
  Channels once = relabelled_;
  Channels twice = relabelled_;
  Channels thrice = relabelled_;
  for (const Member* member : members_) {
    thrice |= twice & member->held;
    twice |= once & member->held;
    once |= member->held;
  }
  used_ = once;
  first_unused_ = 0;
  const auto waits_only_for = [&](const Member& member, const Member& other) {
    return !member.row->has_solos() && !member.awaited.overlaps(thrice) &&
           !member.awaited.overlaps(twice & ~other.held);
  };
  for (std::uint32_t first = 0; first < members_.size(); ++first) {
    const Member& member = *members_[first];
    if (member.row->is_exposed || member.awaited.overlaps(thrice)) continue;
    if (!member.awaited.overlaps(twice)) {
      if (member.row->silent_moves != 1) continue;
      follow(*this, {first, moves_.solos(member.local, *member.row)});
      return true;
    }
    for (std::uint32_t second = first + 1; second < members_.size(); ++second) {
      const Member& other = *members_[second];
      if (member.awaited.overlaps(other.awaited) && waits_only_for(member, other) &&
          waits_only_for(other, member) && shake_hands(first, second))
        return true;
    }
  }
  return false;
}

/// Only if they can in just one way.
bool Multiset::shake_hands(std::uint32_t first, std::uint32_t second) {
  std::size_t count = 0;
  std::pair<Turn, Turn> found;
  for (const auto& [from, to] : {std::pair{first, second}, std::pair{second, first}}) {
    for (const Send& send : members_[from]->row->sends) {
      if (!listens_to(*members_[to], *members_[from], send)) continue;
      const Children heard = replies(*members_[from], send, *members_[to]);
      for_each_move(heard, [&](Children) { ++count; });
      if (!heard.empty())
        found = {{from, moves_.after(members_[from]->local, send)}, {to, heard, send.wires}};
    }
  }
  if (count == 1) follow(*this, found.first, found.second);
  return count == 1;
}

}  // namespace ccs::explorer
