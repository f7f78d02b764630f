#include "explorer/mobile/offers.hpp"

#include <algorithm>

namespace ccs::explorer {

namespace {

/// The port that both are at the innermost scope around them, or silence if they differ there.
Value meeting_port(const Configuration& state, ScopeId left_scope, Value left, ScopeId right_scope,
                   Value right) {
  while (left_scope != right_scope) {
    if (left_scope < right_scope) {
      std::swap(left_scope, right_scope);
      std::swap(left, right);
    }
    left = state.scopes[left_scope].rename(left, state.heap);
    left_scope = state.scopes[left_scope].parent;
  }
  return left == right ? left : Value::of(Value::Kind::silence);
}

}  // namespace

bool ports_meet(const Configuration& state, ScopeId left_scope, Value left, ScopeId right_scope,
                Value right) {
  return !meeting_port(state, left_scope, left, right_scope, right).is(Value::Kind::silence);
}

void Offers::collect(Configuration& state) {
  for (const Offer& offer : offers_) {
    if (offer.outer_port.is(Value::Kind::indexed_port)) continue;
    if (const std::size_t head = head_of(offer.outer_port); head < heads_.size())
      heads_[head] = heads_[head + 1] = none;
  }
  offers_.clear();
  forks_.clear();
  delays_.clear();
  if (aged_sums_.size() > 0) aged_sums_.clear();
  indexed_.clear();
  first_offer_.resize(1);
  state.list_agents(agents_);
  for (std::uint32_t owner = 0; owner < agents_.size(); ++owner) {
    const AgentId agent = agents_[owner];
    const Site site{&state.node(agent), Configuration::frame_of(agent), state.scope(agent), none, 0, owner};
    site.node->is_sum() ? unfold_sum(state, owner, site) : add(state, owner, site);
    first_offer_.push_back(static_cast<OfferId>(offers_.size()));
  }
  index_by_port(state);
}

void Offers::unfold_sum(Configuration& state, std::uint32_t owner, Site sum) {
  const bool is_aged = state.code().tree->timed && state.frame(sum.frame)[sum.node->width - 1].number() > 0;
  if (sum.node->kind == Node::Kind::sum && sum.node->room > sum.node->width) lengthen_frame(state, sum);
  pending_.clear();
  std::size_t unfoldings = 0;
  for (Site site = sum;;) {
    const Node& node = *site.node;
    state.check_unfoldings(++unfoldings, node);
    if (node.is_sum() || node.is_parallel()) {
      if (!is_aged || !is_unfolded_again(state, site)) branch_out(state, site);
    } else if (node.waits()) {
      add(state, owner, site);
    } else if (follow(state, site,
                      state.unfold_directly(node, state.frame(site.frame), site.scope, unfoldings))) {
      continue;
    }
    if (pending_.empty()) return;
    site = pending_.back();
    pending_.pop_back();
  }
}

/// An agent's own frame has no room for what its node binds.
void Offers::lengthen_frame(Configuration& state, Site& site) {
  const FrameId longer = state.allocate_frame(site.node->room);
  std::copy_n(state.frame(site.frame), site.node->width, state.frame(longer));
  site.frame = longer;
}

/// Time may lead to one alternative in exponentially many ways, as in `P = 1.P + 2.P`.
bool Offers::is_unfolded_again(const Configuration& state, const Site& sum) {
  std::vector<std::uint64_t> key{sum.owner, sum.node->identity, sum.scope, sum.fork, sum.arm};
  for (const Value value : std::span(state.frame(sum.frame), sum.node->width)) key.push_back(value.bits());
  return !aged_sums_.insert(key).added;
}

/// The arms of a replicated node share its edge, and differ in the values at the end of its frame.
void Offers::branch_out(Configuration& state, Site site) {
  const Node& node = *site.node;
  const bool is_replicated = node.kind == Node::Kind::sum_over || node.kind == Node::Kind::parallel_over;
  Evaluator::Solutions arms{node.edges.size(), {}};
  if (is_replicated) {
    arms = state.solve(node.subject, state.frame(site.frame));
    state.check_unfoldings(pending_.size() + arms.count, node);
    lengthen_frame(state, site);
  }
  if (node.is_parallel()) {
    forks_.push_back(
        {site, static_cast<std::uint32_t>(arms.count), state.allocate_frame(arms.values.size())});
    std::ranges::copy(arms.values, state.frame(forks_.back().bound));
    site.fork = static_cast<std::uint32_t>(forks_.size() - 1);
  }
  for (auto arm = static_cast<std::uint32_t>(arms.count); arm-- > 0;) {
    if (node.is_parallel()) site.arm = arm;
    if (is_replicated)
      std::ranges::copy(arms.values.subspan(std::size_t{arm} * node.arity, node.arity),
                        state.frame(site.frame) + node.width);
    if (!follow(state, pending_.emplace_back(site), node.edges[is_replicated ? 0 : arm])) pending_.pop_back();
  }
}

/// Moves the site to the edge's target. Returns whether there is anything there.
[[gnu::always_inline]] inline bool Offers::follow(Configuration& state, Site& site, const Edge& edge) {
  const Code& code = state.code();
  const Node& target = code.nodes[edge.target];
  site.node = &target;
  if (target.shares_frame) return true;
  if (target.kind == Node::Kind::nil) return false;
  const bool is_prefix = target.waits() && !target.is_sum();
  const FrameId frame = state.allocate_frame(is_prefix ? target.frame_size : target.room);
  const Value* const from = state.frame(std::exchange(site.frame, frame));
  Value* into = state.frame(frame);
  for (const Operand operand : edge.captures) *into++ = code.plain(operand, from);
  return true;
}

void Offers::add(Configuration& state, std::uint32_t owner, const Site& site) {
  if (site.node->kind == Node::Kind::delay) {
    const Value* const frame = state.frame(site.frame);
    delays_.push_back({owner, frame[site.node->width - 1].number(), state.time_left(*site.node, frame)});
    return;
  }
  const Value port = site.node->kind == Node::Kind::silent
                         ? Value::of(Value::Kind::silence)
                         : state.port_of(*site.node, state.frame(site.frame));
  Value outer = port;
  for (ScopeId scope = site.scope; scope != outermost; scope = state.scopes[scope].parent) {
    outer = state.scopes[scope].rename(outer, state.heap);
  }
  offers_.push_back({site.node, port, outer, owner, site.frame, site.scope, site.fork, site.arm});
}

/// Offers that can meet have the same outer port, whatever relabellings lie between.
void Offers::index_by_port(const Configuration& state) {
  public_ports_ = state.code().symbols.size();
  heads_.resize(std::max(heads_.size(), 2 * (1 + public_ports_ + state.channels.size())), none);
  for (auto id = static_cast<OfferId>(offers_.size()); id-- > 0;) {
    Offer& offer = offers_[id];
    if (offer.prefix->kind == Node::Kind::silent) continue;
    if (offer.outer_port.is(Value::Kind::indexed_port)) {
      indexed_.push_back({state.heap.base_port(offer.outer_port).bits(),
                          2 * std::uint64_t{offer.outer_port.tuple()} + (offer.sends() ? 0 : 1), id});
    } else {
      offer.next_on_port = std::exchange(heads_[head_of(offer.outer_port) + (offer.sends() ? 0 : 1)], id);
    }
  }
  if (!indexed_.empty()) link_indexed();
}

void Offers::link_indexed() {
  std::ranges::sort(indexed_, {}, [](const Indexed& entry) { return std::pair(entry.head, entry.offer); });
  for (std::size_t index = 1; index < indexed_.size(); ++index) {
    if (indexed_[index - 1].head == indexed_[index].head)
      offers_[indexed_[index - 1].offer].next_on_port = indexed_[index].offer;
  }
  by_base_ = indexed_;
  std::ranges::sort(by_base_, {}, [](const Indexed& entry) { return std::pair(entry.base, entry.offer); });
}

OfferId Offers::first_indexed(Value port, unsigned side) const {
  const std::uint64_t head = 2 * std::uint64_t{port.tuple()} + side;
  const auto first = std::ranges::lower_bound(indexed_, head, {}, &Indexed::head);
  return first != indexed_.end() && first->head == head ? first->offer : none;
}

std::span<const Offers::Indexed> Offers::find_by_base(Value port) const {
  const auto [first, last] =
      std::equal_range(by_base_.begin(), by_base_.end(), Indexed{port.bits(), 0, 0},
                       [](const Indexed& left, const Indexed& right) { return left.base < right.base; });
  return {first, last};
}

std::size_t Offers::head_of(Value port) const {
  if (port.is(Value::Kind::silence)) return 0;
  return 2 * (1 + port.index() + (port.is(Value::Kind::channel) ? public_ports_ : 0));
}

bool Offers::can_meet(const Configuration& state, const Offer& sender, const Offer& receiver) const {
  return sender.prefix->arity == receiver.prefix->arity &&
         (sender.owner != receiver.owner || are_concurrent(sender, receiver)) &&
         ports_meet(state, sender.scope, sender.port, receiver.scope, receiver.port) &&
         (!receiver.prefix->is_selective() ||
          state.accepts(*receiver.prefix, receiver.frame, values_sent(state, sender)));
}

/// Two offers of one sum can meet only from different arms of one composition.
bool Offers::are_concurrent(const Offer& left, const Offer& right) const {
  std::pair inner{left.fork, left.arm};
  std::pair outer{right.fork, right.arm};
  while (inner.first != none && outer.first != none) {
    if (inner.first == outer.first) return inner.second != outer.second;
    if (inner.first < outer.first) std::swap(inner, outer);
    inner = {forks_[inner.first].fork, forks_[inner.first].arm};
  }
  return false;
}

bool Offers::has_partner(const Configuration& state, const Offer& offer) const {
  OfferId other = offer.sends() ? first_receiver(offer.outer_port) : first_sender(offer.outer_port);
  for (; other != none; other = offers_[other].next_on_port) {
    if (offer.sends() ? can_meet(state, offer, offers_[other]) : can_meet(state, offers_[other], offer))
      return true;
  }
  return false;
}

void Offers::list_moves(const Configuration& state, std::vector<Move>& moves, Twins twins) const {
  const auto repeats = [&](std::uint32_t owner) {
    return owner > 0 && twins == Twins::first_moves &&
           state.are_identical(agents_[owner], agents_[owner - 1]);
  };
  moves.clear();
  for (OfferId id = 0; id < offers_.size(); ++id) {
    const Offer& offer = offers_[id];
    if (repeats(offer.owner)) continue;
    if (!state.is_private(offer.outer_port)) moves.push_back({id});
    if (!offer.sends()) continue;
    for (OfferId other = first_receiver(offer.outer_port); other != none;
         other = offers_[other].next_on_port) {
      const Offer& receiver = offers_[other];
      if ((!repeats(receiver.owner) || receiver.owner == offer.owner + 1) &&
          can_meet(state, offer, receiver)) {
        moves.push_back({id, other});
      }
    }
  }
}

std::vector<Value> Offers::values_sent(const Configuration& state, const Offer& sender) {
  std::vector<Value> values;
  for (const Operand operand : sender.prefix->operands)
    values.push_back(state.code().plain(operand, state.frame(sender.frame)));
  return values;
}

void Offers::tell(Configuration& state, Move move, std::span<const Value> received) const {
  const Offer& own = offers_[move.offer];
  const std::vector<Value> values =
      own.sends() ? values_sent(state, own) : std::vector(received.begin(), received.end());
  if (move.receiver == none) {
    state.cast->note(state, {agents_[own.owner], own.prefix}, {},
                     own.outer_port.is_port() ? own.outer_port : own.port, values);
    return;
  }
  const Offer& other = offers_[move.receiver];
  state.cast->note(state, {agents_[own.owner], own.prefix}, {agents_[other.owner], other.prefix},
                   meeting_port(state, own.scope, own.port, other.scope, other.port), values);
}

std::vector<std::uint32_t> Offers::arms_to(std::uint32_t fork, std::uint32_t arm) const {
  std::vector<std::uint32_t> arms;
  for (; fork != none; fork = forks_[fork].fork) arms.push_back(std::exchange(arm, forks_[fork].arm));
  std::reverse(arms.begin(), arms.end());
  return arms;
}

void Offers::take(Configuration& state, Move move, std::span<const Value> received) const {
  if (const Offer& own = offers_[move.offer]; move.receiver == none && own.fork == none && !state.cast) {
    state.resume(*own.prefix, own.prefix->edges[0], own.frame, own.scope, received);
    return;
  }
  std::vector<std::pair<std::uint32_t, std::uint32_t>> used_arms;
  if (state.cast) tell(state, move, received);
  const auto go_on = [&](const Offer& offer, std::span<const Value> values) {
    if (state.cast) state.cast->descend_from(agents_[offer.owner], arms_to(offer.fork, offer.arm));
    state.resume(*offer.prefix, offer.prefix->edges[0], offer.frame, offer.scope, values);
    for (std::pair at{offer.fork, offer.arm}; at.first != none;
         at = {forks_[at.first].fork, forks_[at.first].arm}) {
      used_arms.push_back(at);
    }
  };
  go_on(offers_[move.offer], received);
  if (move.receiver != none) go_on(offers_[move.receiver], values_sent(state, offers_[move.offer]));
  sort_unique(used_arms);
  for (std::size_t index = 0; index < used_arms.size(); ++index) {
    const std::uint32_t id = used_arms[index].first;
    if (index > 0 && used_arms[index - 1].first == id) continue;
    const Fork& fork = forks_[id];
    const std::size_t arity = fork.node->arity;
    for (std::uint32_t arm = 0; arm < fork.arms; ++arm) {
      if (std::binary_search(used_arms.begin(), used_arms.end(), std::pair{id, arm})) continue;
      if (state.cast) state.cast->descend_from(agents_[fork.owner], arms_to(id, arm));
      state.resume(*fork.node, fork.node->edges[fork.node->kind == Node::Kind::parallel ? arm : 0],
                   fork.frame, fork.scope, {state.frame(fork.bound) + arm * arity, arity});
    }
  }
  if (state.cast) state.cast->end_move();
}

}  // namespace ccs::explorer
