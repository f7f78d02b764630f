// A state as a multiset of agents, while it is being changed. It follows the mobile engine's rules for which
// agents are alive and which steps are confluent (explorer/mobile/survey.hpp), on sets of channels as bits.
#pragma once

#include "explorer/local/local_moves.hpp"
#include "explorer/network/multiset_writer.hpp"

namespace ccs::explorer {

/// An agent's move, by its position among the members.
struct Turn {
  std::uint32_t position = none;
  Children children{};
  /// If it receives: the message's wires, as the mover numbers them.
  std::span<const Wire> received{};
};

class Multiset {
 public:
  explicit Multiset(LocalMoves& moves);

  void start();
  void read(State state);
  /// Becomes `source` after a move of one agent or two. `source` may be this, and must not change meanwhile.
  void follow(const Multiset& source, const Turn& mover, const Turn& receiver = {});
  /// Becomes `source` after a unit of time.
  void age(const Multiset& source);
  /// Leaves out the agents that can never move again, given some channels that living ones hold. Returns
  /// whether there were any.
  bool drop_dead(Channels held = {});
  /// Returns whether there was one.
  bool take_confluent_step();

  /// The listener's moves on hearing the send.
  Children replies(const Member& sender, const Send& send, const Member& listener);

  [[nodiscard]] const Members& members() const { return members_; }

 private:
  void forget_members();
  void insert(const Member* member);
  /// `joined` gives what each of its own wires is joined to.
  template <typename Joined>
  void add(LocalId local, Joined joined);
  void add_children(const Member& parent, const Turn& turn, const Member& mover);
  Wire new_wire();
  [[nodiscard]] static bool listens_to(const Member& listener, const Member& sender, const Send& send);
  bool has_listener(const Member& sender);
  bool shake_hands(std::uint32_t first, std::uint32_t second);

  LocalMoves& moves_;
  const LocalSpace& space_;
  Channels relabelled_;
  std::size_t wire_limit_;
  Members members_;
  Channels used_;
  Wire first_unused_ = 0;  ///< no lower wire is
  std::vector<std::byte> first_buffer_;
  std::pmr::monotonic_buffer_resource storage_;
  std::vector<LocalId> locals_;
  std::vector<Wire> heard_;
  std::vector<Wire> made_;
};

}  // namespace ccs::explorer
