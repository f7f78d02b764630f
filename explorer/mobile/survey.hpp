// Which agents of a configuration are alive, and which of their moves are confluent without being declared
// so.
//
// An agent is alive if it can move now, if it has a delay, or if it waits on a channel that a living agent
// holds. The others can never move again, so dropping them keeps strong bisimilarity. An agent that only
// spins is alive.
#pragma once

#include <vector>

#include "explorer/mobile/offers.hpp"

namespace ccs::explorer {

class Survey {
 public:
  void take(Configuration& state);

  [[nodiscard]] const Offers& offers() const { return offers_; }
  /// Positions in `offers().agents()`, in increasing order. Every living agent is reached from these.
  [[nodiscard]] const std::vector<std::uint32_t>& roots() const { return roots_; }
  [[nodiscard]] const std::vector<std::uint32_t>& living() const { return living_; }
  [[nodiscard]] bool is_held(ChannelId channel) const { return holders_[channel].first != none; }

  /// Whether the virtual machine takes this move by itself.
  [[nodiscard]] bool is_eager(const Configuration& state, Move move) const;

  /// Moves whose agents can do nothing else first, whatever the others do: it is their only move, and their
  /// other offers are on channels that nobody else holds. No two share an agent, and none is eager.
  void find_forced_moves(const Configuration& state, std::vector<Move>& forced);

  /// Calls `visit` with the position of each agent that waits on the channel, with or without indices.
  template <typename Visit>
  void for_each_waiting(Value channel, Visit visit) const {
    for (OfferId id : {offers_.first_receiver(channel), offers_.first_sender(channel)}) {
      for (; id != none; id = offers_[id].next_on_port) visit(offers_[id].owner);
    }
    for (const Offers::Indexed& entry : offers_.with_indices(channel)) visit(offers_[entry.offer].owner);
  }

 private:
  static constexpr std::uint32_t many = none - 1;

  /// The first two living agents that hold a channel; `many` once there are more, or it is inside a value.
  struct Holders {
    std::uint32_t first = none;
    std::uint32_t second = none;
  };

  [[nodiscard]] bool is_root(const Configuration& state, std::uint32_t owner) const;
  void revive(std::uint32_t owner);
  void hold(Value value, std::uint32_t holder);
  [[nodiscard]] bool is_forced(const Configuration& state, Move move) const;

  Offers offers_;
  std::vector<std::uint32_t> roots_;
  std::vector<std::uint32_t> living_;
  std::vector<std::uint8_t> is_alive_;
  std::vector<Holders> holders_;
  std::vector<std::uint8_t> tuple_seen_;
  std::vector<std::uint8_t> scope_seen_;
  std::vector<TupleId> pending_tuples_;
  std::vector<Move> moves_;
  std::vector<std::uint32_t> move_counts_;
};

}  // namespace ccs::explorer
