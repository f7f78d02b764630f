#include "explorer/mobile/survey.hpp"

#include <algorithm>

namespace ccs::explorer {

void Survey::take(Configuration& state) {
  offers_.collect(state);
  const std::vector<AgentId>& agents = offers_.agents();
  roots_.clear();
  living_.clear();
  is_alive_.assign(agents.size(), 0);
  holders_.assign(state.channels.size(), {});
  tuple_seen_.assign(state.heap.size(), 0);
  scope_seen_.assign(state.scopes.size(), 0);
  for (std::uint32_t owner = 0; owner < agents.size(); ++owner) {
    if (!is_root(state, owner)) continue;
    roots_.push_back(owner);
    revive(owner);
  }
  for (std::size_t done = 0; done < living_.size();) {
    const std::uint32_t owner = living_[done++];
    for (const Value value : state.captured(agents[owner])) hold(value, owner);
    ScopeId scope = state.scope(agents[owner]);
    for (; scope != outermost && std::exchange(scope_seen_[scope], 1) == 0;
         scope = state.scopes[scope].parent) {
      for (const auto& renaming : state.scopes[scope].renamings) hold(renaming.second, many);
    }
    while (!pending_tuples_.empty()) {
      const TupleId tuple = pending_tuples_.back();
      pending_tuples_.pop_back();
      for (const Value field : state.heap[tuple]) hold(field, many);
    }
  }
}

/// Senders that queue at a confluent port are reached through their receiver, which keeps them in order.
bool Survey::is_root(const Configuration& state, std::uint32_t owner) const {
  if (!offers_.delays_of(owner).empty()) return true;
  const std::span<const Offer> offers = offers_.of(owner);
  return std::any_of(offers.begin(), offers.end(), [&](const Offer& offer) {
    if (!state.is_private(offer.outer_port)) return true;
    if (offer.sends() && state.is_on_confluent_port(offers_.agents()[owner])) return false;
    return offers_.has_partner(state, offer);
  });
}

void Survey::revive(std::uint32_t owner) {
  if (std::exchange(is_alive_[owner], 1) == 0) living_.push_back(owner);
}

void Survey::hold(Value value, std::uint32_t holder) {
  if (value.has_fields() && std::exchange(tuple_seen_[value.tuple()], 1) == 0)
    pending_tuples_.push_back(value.tuple());
  if (!value.is(Value::Kind::channel)) return;
  Holders& holders = holders_[value.index()];
  if (holders.first == none) {
    holders.first = holder;
    for_each_waiting(value, [&](std::uint32_t waiting) { revive(waiting); });
  } else if (holders.first != holder && holders.second != holder) {
    holders.second = holders.second == none ? holder : many;
  }
}

bool Survey::is_eager(const Configuration& state, Move move) const {
  const AgentId mover = offers_.agents()[offers_[move.offer].owner];
  if (move.receiver == none) return state.node(mover).kind == Node::Kind::silent;
  return state.is_on_confluent_port(mover) &&
         state.is_on_confluent_port(offers_.agents()[offers_[move.receiver].owner]);
}

void Survey::find_forced_moves(const Configuration& state, std::vector<Move>& forced) {
  forced.clear();
  const auto may_be_forced = [&](std::uint32_t owner) {
    const AgentId agent = offers_.agents()[owner];
    const Node& node = state.node(agent);
    return node.kind != Node::Kind::silent && !node.is_pure_choice && !state.is_on_confluent_port(agent);
  };
  if (std::none_of(roots_.begin(), roots_.end(), may_be_forced)) return;
  offers_.list_moves(state, moves_);
  move_counts_.assign(offers_.agents().size(), 0);
  const auto owners = [&](Move move) {
    return std::pair{offers_[move.offer].owner,
                     offers_[move.receiver == none ? move.offer : move.receiver].owner};
  };
  for (const Move move : moves_) {
    const auto [mover, partner] = owners(move);
    ++move_counts_[mover];
    if (partner != mover) ++move_counts_[partner];
  }
  for (const Move move : moves_) {
    const auto [mover, partner] = owners(move);
    if (move_counts_[mover] == 1 && move_counts_[partner] == 1 && !is_eager(state, move) &&
        is_forced(state, move)) {
      forced.push_back(move);
    }
  }
}

bool Survey::is_forced(const Configuration& state, Move move) const {
  const std::uint32_t mover = offers_[move.offer].owner;
  const std::uint32_t partner = move.receiver == none ? mover : offers_[move.receiver].owner;
  const auto takes_part = [&](std::uint32_t holder) {
    return holder == none || holder == mover || holder == partner;
  };
  const auto is_between_them = [&](const Offer& offer) {
    if (offer.prefix->kind == Node::Kind::silent) return true;
    if (!state.is_private(offer.outer_port)) return false;
    const Holders& holders = holders_[state.heap.base_port(offer.outer_port).index()];
    return takes_part(holders.first) && takes_part(holders.second);
  };
  const std::span<const Offer> own = offers_.of(mover);
  const std::span<const Offer> others = offers_.of(partner);
  return std::all_of(own.begin(), own.end(), is_between_them) &&
         std::all_of(others.begin(), others.end(), is_between_them);
}

}  // namespace ccs::explorer
