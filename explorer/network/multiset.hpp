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
  /// The same right after `follow`, from a state that had none. `needed` has those of the movers' channels
  /// that another agent's life may depend on.
  bool drop_dead_after_move(Channels held, Channels needed);
  /// Returns whether there was one.
  bool take_confluent_step();

  /// The listener's moves on hearing the send.
  Children replies(const Member& sender, const Send& send, const Member& listener);

  [[nodiscard]] const Members& members() const { return members_; }
  /// Of a state that was read. Every wire is below it.
  [[nodiscard]] std::size_t wire_count() const { return first_unused_; }

 private:
  struct Joined {
    Member member;
    std::array<Wire, most_wires> wires;
  };

  void forget_members();
  void insert(const Member* member);
  std::size_t replace(std::size_t position, const Member* member);
  std::size_t hand_over(std::size_t position, std::size_t child);
  /// `join` gives what each of its own wires is joined to.
  template <typename Join>
  const Member* member_for(LocalId local, Join join);
  void add_children(const Member& parent, const Turn& turn, const Member& mover);
  /// For the port that the move at hand makes in that place.
  Wire made_wire(std::size_t index);
  Wire new_wire();
  [[nodiscard]] static bool listens_to(const Member& listener, const Member& sender, const Send& send);
  bool has_listener(const Member& sender);
  bool shake_hands(std::uint32_t first, std::uint32_t second);

  LocalMoves& moves_;
  const LocalSpace& space_;
  Channels relabelled_;
  ChannelId first_wire_;
  std::size_t wire_limit_;
  Members members_;
  Members children_;  ///< of the last move
  Channels used_;
  Wire first_unused_ = 0;  ///< no lower wire is
  std::vector<std::unique_ptr<Joined>> joined_;
  std::size_t joined_count_ = 0;  ///< that are in use
  std::vector<LocalId> locals_;
  std::array<Wire, most_wires> heard_{};
  std::vector<Wire> made_;
};

}  // namespace ccs::explorer
