// What each agent of a configuration offers, and which offers make a move.
#pragma once

#include <algorithm>
#include <vector>

#include "explorer/mobile/configuration.hpp"

namespace ccs::explorer {

using OfferId = std::uint32_t;

/// A prefix that an agent can take. Inside a sum it may stand in one arm of a composition.
struct Offer {
  const Node* prefix;
  Value port;           ///< as the prefix names it
  Value outer_port;     ///< after every relabelling; silence for `tau`
  std::uint32_t owner;  ///< the agent's position in `Offers::agents`
  FrameId frame;
  ScopeId scope;
  std::uint32_t fork;
  std::uint32_t arm;
  OfferId next_on_port = none;  ///< the next offer of the same direction

  [[nodiscard]] bool sends() const { return prefix->kind == Node::Kind::output; }
  [[nodiscard]] bool receives() const { return prefix->kind == Node::Kind::input; }
};

/// One offer alone, or a sender and a receiver.
struct Move {
  OfferId offer;
  OfferId receiver = none;
};

/// Whether two ports are one at the innermost scope around both.
bool ports_meet(const Configuration& state, ScopeId left_scope, Value left, ScopeId right_scope, Value right);

class Offers {
 public:
  /// Sums are unfolded into the configuration's store, so the offers hold for any copy made afterwards.
  void collect(Configuration& state);

  [[nodiscard]] const std::vector<AgentId>& agents() const { return agents_; }
  [[nodiscard]] const std::vector<Offer>& all() const { return offers_; }
  const Offer& operator[](OfferId offer) const { return offers_[offer]; }
  [[nodiscard]] std::span<const Offer> of(std::uint32_t owner) const {
    return {offers_.data() + first_offer_[owner], offers_.data() + first_offer_[owner + 1]};
  }
  /// One that is not over, alone or among an agent's alternatives.
  struct Delay {
    std::uint32_t owner;
    std::int64_t age;
    std::int64_t left;
  };
  [[nodiscard]] std::span<const Delay> delays_of(std::uint32_t owner) const {
    const auto [first, last] =
        std::equal_range(delays_.begin(), delays_.end(), Delay{owner, 0, 0},
                         [](const Delay& left, const Delay& right) { return left.owner < right.owner; });
    return {first, last};
  }
  [[nodiscard]] OfferId first_sender(Value port) const { return first_on(port, 0); }
  [[nodiscard]] OfferId first_receiver(Value port) const { return first_on(port, 1); }

  struct Indexed {
    std::uint64_t base;
    std::uint64_t head;  ///< equal for one port and direction
    OfferId offer;
  };
  /// The offers on the port with any indices after it.
  [[nodiscard]] std::span<const Indexed> with_indices(Value port) const {
    return indexed_.empty() ? std::span<const Indexed>() : find_by_base(port);
  }

  [[nodiscard]] bool can_meet(const Configuration& state, const Offer& sender, const Offer& receiver) const;
  [[nodiscard]] bool has_partner(const Configuration& state, const Offer& offer) const;
  enum class Twins : std::uint8_t { first_moves, all_move };
  /// Every move, but for those of identical neighbours.
  void list_moves(const Configuration& state, std::vector<Move>& moves,
                  Twins twins = Twins::first_moves) const;

  /// Admits what follows the move: the continuations, and the other arms of compositions around them.
  /// `received` is for an input that meets the environment.
  void take(Configuration& state, Move move, std::span<const Value> received = {}) const;
  [[nodiscard]] static std::vector<Value> values_sent(const Configuration& state, const Offer& sender);

 private:
  /// A closure, and the composition inside a sum that it is an arm of.
  struct Site {
    const Node* node;
    FrameId frame;
    ScopeId scope;
    std::uint32_t fork = none;
    std::uint32_t arm = 0;
    std::uint32_t owner = 0;
  };

  struct Fork : Site {
    std::uint32_t arms;
    FrameId bound;  ///< where the values of a replicated node's arms stand, one arm after the other
  };

  [[nodiscard]] OfferId first_on(Value port, unsigned side) const {
    return port.is(Value::Kind::indexed_port) ? first_indexed(port, side) : heads_[head_of(port) + side];
  }
  [[nodiscard]] OfferId first_indexed(Value port, unsigned side) const;
  [[nodiscard]] std::span<const Indexed> find_by_base(Value port) const;
  void link_indexed();
  void branch_out(Configuration& state, Site site);
  void tell(Configuration& state, Move move, std::span<const Value> received) const;
  /// The arms that lead to this one, outermost first.
  [[nodiscard]] std::vector<std::uint32_t> arms_to(std::uint32_t fork, std::uint32_t arm) const;
  void unfold_sum(Configuration& state, std::uint32_t owner, Site sum);
  static bool follow(Configuration& state, Site& site, const Edge& edge);
  static void lengthen_frame(Configuration& state, Site& site);
  bool is_unfolded_again(const Configuration& state, const Site& sum);
  void add(Configuration& state, std::uint32_t owner, const Site& site);
  void index_by_port(const Configuration& state);
  [[nodiscard]] std::size_t head_of(Value port) const;
  [[nodiscard]] bool are_concurrent(const Offer& left, const Offer& right) const;

  std::vector<AgentId> agents_;
  std::vector<Offer> offers_;
  std::vector<OfferId> first_offer_;
  std::vector<Fork> forks_;
  std::vector<Site> pending_;
  std::vector<Delay> delays_;
  SequenceSet<std::uint64_t> aged_sums_;
  std::vector<OfferId> heads_;
  std::vector<Indexed> indexed_;  ///< by head
  std::vector<Indexed> by_base_;
  std::size_t public_ports_ = 0;
};

}  // namespace ccs::explorer
