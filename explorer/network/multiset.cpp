#include "explorer/network/multiset.hpp"

#include "explorer/local/switchboard.hpp"

namespace ccs::explorer {
Multiset::Multiset(LocalMoves& moves)
    : moves_(moves),
      space_(moves.space()),
      first_wire_(space_.first_wire()),
      wire_limit_(space_.wire_limit()) {
  for (const ChannelId channel : space_.relabelled_channels()) relabelled_.add_fixed(channel);
}

void Multiset::forget_members() {
  joined_count_ = 0;
  members_.clear();
  used_ = {};
  first_unused_ = 0;
}

Wire Multiset::new_wire() {
  while (first_unused_ < wire_limit_ && used_.has(first_unused_)) ++first_unused_;
  if (first_unused_ == wire_limit_) throw Unsuited{};
  return first_unused_++;
}

template <typename Join>
[[gnu::always_inline]] inline const Member* Multiset::member_for(LocalId local, Join join) {
  const Row& row = moves_.row(local);
  const Member& unjoined = *row.member;
  if (row.wire_count == 0) return &unjoined;
  if (joined_count_ == joined_.size()) joined_.push_back(std::make_unique<Joined>());
  auto& [member, wires] = *joined_[joined_count_++];
  member = unjoined;
  Channels held = unjoined.held;
  Channels awaited = unjoined.awaited;
  for (std::size_t wire = 0, own = unjoined.own_wires, count = row.wire_count; wire < count; ++wire)
    held.add(wires[wire] = wire < own ? join(wire) : new_wire());
  for (const ChannelId channel : row.awaited) {
    if (channel >= first_wire_) awaited.add(wires[channel - first_wire_]);
  }
  member.wires = wires.data();
  member.held = held;
  member.awaited = awaited;
  return &member;
}

/// After those that are equal to it. Returns where that is.
[[gnu::always_inline]] inline std::size_t Multiset::replace(std::size_t position, const Member* member) {
  const Member** const first = members_.data();
  const Member** const last = first + members_.size() - 1;
  const Member** place = first + position;
  for (; place != last && !member->precedes(*place[1]); ++place) *place = place[1];
  for (; place != first && member->precedes(*place[-1]); --place) *place = place[-1];
  *place = member;
  return static_cast<std::size_t>(place - first);
}

inline void Multiset::insert(const Member* member) {
  members_.push_back(member);
  replace(members_.size() - 1, member);
}

void Multiset::start() {
  forget_members();
  std::vector<Wire> wire_of(space_.first_wire(), no_wire);
  for (const LocalSpace::Agent& agent : space_.initial()) {
    insert(member_for(agent.local, [&](std::size_t own) {
      Wire& wire = wire_of[agent.channels[own]];
      return wire == no_wire ? wire = new_wire() : wire;
    }));
  }
}

void Multiset::read(State state) {
  forget_members();
  const std::span<const Wire> wires = read_multiset(state, locals_);
  if (!wires.empty()) first_unused_ = static_cast<Wire>(std::ranges::max(wires) + 1);
  const Wire* next = wires.data();
  for (const LocalId local : locals_)
    members_.push_back(member_for(local, [&](std::size_t) { return *next++; }));
}

void Multiset::follow(const Multiset& source, const Turn& mover, const Turn& receiver) {
  const Member& first = *source.members_[mover.position];
  const Member* const second = receiver.position == none ? nullptr : source.members_[receiver.position];
  if (&source != this) {
    joined_count_ = 0;
    used_ = {};
    first_unused_ = source.first_unused_;
    members_ = source.members_;
  }
  children_.clear();
  add_children(first, mover, first);
  if (second != nullptr) add_children(*second, receiver, first);
  const std::size_t moved_to = hand_over(mover.position, 0);
  if (second != nullptr) {
    const std::size_t position = receiver.position - (receiver.position > mover.position ? 1 : 0);
    hand_over(position + (position >= moved_to ? 1 : 0), 1);
  }
  for (std::size_t child = second == nullptr ? 1 : 2; child < children_.size(); ++child)
    insert(children_[child]);
}

/// The child, if there is one, takes a mover's place and moves on from there. Returns how far.
[[gnu::always_inline]] inline std::size_t Multiset::hand_over(std::size_t position, std::size_t child) {
  if (child < children_.size()) return replace(position, children_[child]);
  members_.erase(members_.begin() + static_cast<std::ptrdiff_t>(position));
  return members_.size();
}

void Multiset::age(const Multiset& source) {
  forget_members();
  first_unused_ = source.first_unused_;
  for (const Member* member : source.members_) {
    children_.clear();
    member->row->has_delay ? add_children(*member, {none, moves_.aged(member->local, *member->row)}, *member)
                           : children_.push_back(member);
    for (const Member* child : children_) insert(child);
  }
}

[[gnu::always_inline]] inline void Multiset::add_children(const Member& parent, const Turn& turn,
                                                          const Member& mover) {
  const std::size_t inherited = parent.row->wire_count;
  made_.clear();
  for (const Child& child : turn.children) {
    if (child.local == LocalId::ended) continue;
    children_.push_back(member_for(child.local, [&](std::size_t own) {
      const std::size_t wire = child.wires[own];
      if (wire < inherited) return parent.wires[wire];
      const std::size_t further = wire - inherited;
      return further < turn.received.size() ? mover.wires[turn.received[further]]
                                            : made_wire(further - turn.received.size());
    }));
  }
}

Wire Multiset::made_wire(std::size_t index) {
  while (made_.size() <= index) made_.push_back(no_wire);
  return made_[index] == no_wire ? made_[index] = new_wire() : made_[index];
}

Children Multiset::replies(const Member& sender, const Send& send, const Member& listener) {
  if (send.wires.empty()) return moves_.replies(listener.local, send.message);
  for (std::size_t index = 0; index < send.wires.size(); ++index) {
    const Wire wire = sender.wires[send.wires[index]];
    heard_[index] = static_cast<Wire>(listener.held.has(wire)
                                          ? std::ranges::find(listener.own(), wire) - listener.own().begin()
                                          : listener.row->wire_count + static_cast<std::ptrdiff_t>(index));
  }
  return moves_.replies(listener.local, send.message, {heard_.data(), send.wires.size()});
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

/// Whoever lived by a mover waits for one of its channels. So if the children live, and living agents hold
/// those channels, nobody has died.
bool Multiset::drop_dead_after_move(Channels held, Channels needed) {
  held |= relabelled_;
  for (const Member* child : children_) held |= child->held.only_if(child->needs_nobody);
  for (const Member* child : children_) {
    if (child->needs_nobody) continue;
    if (!child->awaited.overlaps(held) && !has_listener(*child)) return drop_dead(held);
    held |= child->held;
  }
  return needed.overlaps(~held) && drop_dead(held);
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
  Tally holders{relabelled_, relabelled_, relabelled_};
  for (const Member* member : members_) holders.add(member->held);
  const Channels twice = holders.twice;
  const Channels thrice = holders.thrice;
  used_ = holders.once;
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
