// What one local state can do.
#pragma once

#include <atomic>
#include <span>

#include "ccs/lts.hpp"
#include "explorer/local/codec.hpp"

namespace ccs::explorer {

/// The sender's scope, its port and the values.
enum class MessageId : std::uint32_t {};

/// One of the agents that an agent becomes by a move. If it ends, that is one child which has `ended`.
///
/// Its wires are numbered as the mover's are; then come those of the message, if it received one; any higher
/// ones are new.
struct Child {
  static constexpr LabelId label_mask = (1U << 31U) - 1;

  LocalId local;
  LabelId label : 31;
  std::uint32_t is_last : 1;  ///< of its move
  std::uint32_t hash;         ///< some of the local state's
  const Wire* wires;
};

/// The children of some moves, one move after another.
using Children = std::span<const Child>;

/// Calls `visit` with the children of each move.
template <typename Visit>
[[gnu::always_inline]] inline void for_each_move(Children children, Visit visit) {
  for (std::size_t first = 0, last = 0; last < children.size(); ++last) {
    if (children[last].is_last == 0) continue;
    visit(children.subspan(first, last + 1 - first));
    first = last + 1;
  }
}

/// Offers can meet only if they have one `name`, and `wire` is joined to the same.
struct Port {
  RecordId name;
  Wire wire;

  friend auto operator<=>(const Port&, const Port&) = default;
};

struct Send {
  Port port;
  MessageId message;
  std::uint32_t offer : 31;
  std::uint32_t passes_channel : 1;
  std::span<const Wire> wires;  ///< of the message
  mutable std::atomic<const Children*> children{};
};

/// An agent of a state: a local state, and what its wires are joined to.
struct Member {
  std::uint64_t hash;  ///< of the local state
  LocalId local;
  /// Beyond its own come the ports that restrictions inside its sum make.
  Wire own_wires;
  bool needs_nobody;  ///< it has a solo, or time changes it
  const Row* row;
  const Wire* wires;
  Channels held;
  Channels awaited;

  [[nodiscard]] std::span<const Wire> own() const { return {wires, own_wires}; }
  [[nodiscard]] bool is_twin_of(const Member& other) const {
    return local == other.local && std::equal(wires, wires + own_wires, other.wires, std::equal_to());
  }
  [[nodiscard]] bool precedes(const Member& other) const {
    return hash < other.hash || (hash == other.hash && local < other.local);
  }
};

/// A local state as it would be if no channel were fixed but those that relabellings name.
struct Outline {
  std::uint64_t hash;
  std::span<const ChannelId> channels;  ///< for each wire that it would have, as the agent numbers them
};

/// What follows a move is worked out when the move is first made, since that of any other may be an error.
struct Row {
  std::span<const Send> sends;
  std::span<const Port> listens;
  /// The private channels of its offers, as the agent numbers them.
  std::span<const ChannelId> awaited;
  /// The moves that need no other agent: silent steps, and actions with the environment.
  mutable std::atomic<const Children*> solos{};
  /// After a unit of time.
  mutable std::atomic<const Children*> aged{};
  /// Only if the space asks for them. The member's wires are not joined yet.
  const Member* member = nullptr;
  const Outline* outline = nullptr;
  std::uint32_t hash = 0;  ///< as in a `Child`
  std::uint32_t silent_moves = 0;
  /// With those that restrictions inside a sum make.
  Wire wire_count = 0;
  bool has_delay = false;
  bool is_exposed = false;  ///< it has an offer on a port that is not private

  [[nodiscard]] bool has_solos() const { return is_exposed || silent_moves > 0; }
};

}  // namespace ccs::explorer
