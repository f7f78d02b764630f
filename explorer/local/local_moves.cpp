#include "explorer/local/local_moves.hpp"

#include <cassert>

#include "explorer/mobile/actions.hpp"
#include "explorer/mobile/time.hpp"

namespace ccs::explorer {
namespace {

/// A message's record opens with these.
enum MessagePart : std::uint8_t { sender_scope, sender_port, first_sent };

}  // namespace

LocalMoves::LocalMoves(LocalSpace& space)
    : space_(space),
      arena_(space.new_arena()),
      state_(space.start_),
      codec_(space.records_, space.is_fixed_, state_.heap),
      outliner_(space.records_, space.is_relabelled_, state_.heap),
      pacer_(space.options().limits) {}

std::vector<LocalSpace::Agent> LocalMoves::initial_agents() {
  std::vector<LocalSpace::Agent> agents;
  for (const AgentId agent : state_.unqueued()) {
    const LocalId local = write(agent, codec_).local;
    agents.push_back({local, codec_.channels()});
  }
  return agents;
}

template <typename Item>
Item* LocalMoves::allocate(std::size_t count) {
  return count == 0 ? nullptr : std::pmr::polymorphic_allocator<Item>(&arena_).allocate(count);
}

template <typename Item>
std::span<const Item> LocalMoves::keep(std::span<const Item> items) {
  Item* const kept = allocate<Item>(items.size());
  std::uninitialized_copy(items.begin(), items.end(), kept);
  return {kept, items.size()};
}

/// Two threads may work out the same at once. They find the same, so either may win.
Children LocalMoves::keep(Children children, std::atomic<const Children*>& place) {
  Children* const kept = allocate<Children>(1);
  place.store(std::construct_at(kept, keep(children)), std::memory_order_release);
  return *kept;
}

/// A row's offers and first moves follow it in memory.
void LocalMoves::foresee(std::vector<LocalId>& locals) const {
  constexpr std::size_t line = 64;
  const RecordTable& records = space_.records_;
  std::size_t count = 0;
  for (const LocalId local : locals) {
    locals[count] = local;
    count += static_cast<std::size_t>(local) >= budgets::rows_that_stay_cached / 4 ? 1 : 0;
  }
  locals.resize(count);
  for (const LocalId local : locals) records.prefetch(local);
  for (const LocalId local : locals) {
    const Row* const row = records.row(local).load(std::memory_order_relaxed);
    const auto* const first = row != nullptr ? reinterpret_cast<const std::byte*>(row)
                                             : reinterpret_cast<const std::byte*>(&space_.record(local));
    for (std::size_t offset = 0; offset < (row != nullptr ? 4 : 2) * line; offset += line)
      prefetch(first + offset);
  }
}

const Row& LocalMoves::find_row(LocalId local) {
  ++rows_found_;
  load(local);
  Row& row = *std::construct_at(allocate<Row>(1));
  row.wire_count = static_cast<Wire>(loaded_wires_);
  row.has_delay = !offers_.delays_of(0).empty();
  find_offers(row);
  offers_.list_moves(state_, moves_);
  for (const Move move : moves_) {
    const bool is_silent = move.receiver != none || offers_[move.offer].prefix->kind == Node::Kind::silent;
    row.silent_moves += is_silent ? 1 : 0;
    row.is_exposed = row.is_exposed || !is_silent;
  }
  row.hash = static_cast<std::uint32_t>(space_.record(local).hash);
  if (space_.detail_ >= LocalSpace::Detail::member) row.member = unjoined_member(local, row);
  if (space_.detail_ >= LocalSpace::Detail::outline) row.outline = outline_of_loaded();
  space_.records_.row(local).store(&row, std::memory_order_release);
  return row;
}

const Member* LocalMoves::unjoined_member(LocalId local, const Row& row) {
  const Record& record = space_.record(local);
  Member member{
      record.hash, local, static_cast<Wire>(record.wires), row.has_solos() || row.has_delay, &row, nullptr,
      {},          {}};
  for (const ChannelId channel : fixed_channels(local)) member.held.add_fixed(channel);
  for (const ChannelId channel : row.awaited) {
    if (channel < space_.first_wire()) member.awaited.add_fixed(channel);
  }
  return keep<Member>({&member, 1}).data();
}

const Outline* LocalMoves::outline_of_loaded() {
  const std::uint64_t hash = write(offers_.agents()[0], outliner_).hash;
  const Outline outline{hash, keep<ChannelId>(outliner_.channels())};
  return keep<Outline>({&outline, 1}).data();
}

void LocalMoves::find_offers(Row& row) {
  const auto send_count = static_cast<std::size_t>(std::ranges::count_if(offers_.all(), &Offer::sends));
  Send* next = allocate<Send>(send_count);
  row.sends = {next, send_count};
  ports_.clear();
  awaited_.clear();
  for (OfferId id = 0; id < offers_.all().size(); ++id) {
    const Offer& offer = offers_[id];
    if (state_.is_private(offer.outer_port))
      awaited_.push_back(state_.heap.base_port(offer.outer_port).index());
    if (offer.receives()) ports_.push_back(port_of(offer));
    if (!offer.sends()) continue;
    const Port port = port_of(offer);
    message_ = {Value::small(offer.scope), offer.port};
    for (const Value value : Offers::values_sent(state_, offer)) message_.push_back(value);
    const RecordId message = codec_.write(0, message_);
    const bool passes_channel = codec_.holds_channel(space_.records_[message].tokens().subspan(first_sent));
    new (next++)
        Send{port, static_cast<MessageId>(message), id & (none >> 1U), passes_channel, written_wires()};
  }
  sort_unique(ports_);
  sort_unique(awaited_);
  if (!std::ranges::equal(ports_, last_listens_)) last_listens_ = keep<Port>(ports_);
  if (!std::ranges::equal(awaited_, last_awaited_)) last_awaited_ = keep<ChannelId>(awaited_);
  row.listens = last_listens_;
  row.awaited = last_awaited_;
}

Port LocalMoves::port_of(const Offer& offer) {
  const RecordId name = codec_.write(0, {&offer.outer_port, 1});
  return {name, codec_.channels().empty() ? no_wire
                                          : static_cast<Wire>(codec_.channels()[0] - space_.first_wire())};
}

std::span<const Wire> LocalMoves::written_wires() {
  const std::vector<ChannelId>& channels = codec_.channels();
  Wire* const wires = allocate<Wire>(channels.size());
  for (std::size_t index = 0; index < channels.size(); ++index) {
    assert(channels[index] >= space_.first_wire());
    if (channels[index] - space_.first_wire() >= most_wires) throw Unsuited{};
    wires[index] = static_cast<Wire>(channels[index] - space_.first_wire());
  }
  return {wires, channels.size()};
}

std::vector<ChannelId> LocalMoves::fixed_channels(LocalId local) const {
  return codec_.fixed_channels_in(space_.records_.id_of(local));
}

Children LocalMoves::find_solos(LocalId local, const Row& row) {
  load(local);
  follow_solos();
  return keep(numbered_children(), row.solos);
}

void LocalMoves::follow_solos() {
  forget_children();
  offers_.list_moves(state_, moves_);
  for (const Move move : moves_) {
    const Offer& offer = offers_[move.offer];
    if (move.receiver != none || offer.prefix->kind == Node::Kind::silent) {
      follow(move, {}, tau, loaded_wires_);
    } else if (offer.sends()) {
      message_.clear();
      for (const Operand operand : offer.prefix->operands)
        message_.push_back(state_.code().plain(operand, state_.frame(offer.frame)));
      follow(move, {}, label_of(offer, message_), loaded_wires_);
    } else {
      for_each_reception(state_, offer, space_.options(), [&](std::span<const Value> received) {
        follow(move, received, label_of(offer, received), loaded_wires_);
      });
    }
  }
}

LabelId LocalMoves::label_of(const Offer& offer, std::span<const Value> values) {
  if (offer.outer_port.is(Value::Kind::silence)) return tau;
  values_.resize(values.size() + 2);
  Value* next = values_.data();
  for (const Value value : values) *next++ = value;
  next[0] = offer.outer_port;
  next[1] = Value::boolean(offer.sends());
  const std::uint32_t id = actions_.insert(values_).id;
  if (id >= labels_.size()) labels_.resize(id + 1, none);
  if (labels_[id] != none) return labels_[id];
  // A private port that leaves the system changes what every agent that holds it can do.
  if (codec_.holds_channel(space_.records_[codec_.write(0, values_)].tokens())) throw Unsuited{};
  return labels_[id] = space_.labels_.intern(action_of(state_, offer, values));
}

Children LocalMoves::find_after(LocalId local, const Send& send) {
  load(local);
  forget_children();
  follow({send.offer}, {}, tau, loaded_wires_);
  return keep(numbered_children(), send.children);
}

Children LocalMoves::find_aged(LocalId local, const Row& row) {
  // Time changes the agent in place, so it is loaded for this alone.
  loaded_ = LocalId::ended;
  load(local);
  loaded_ = LocalId::ended;
  pass_time(offers_, state_);
  forget_children();
  add_children(tau);
  return keep(numbered_children(), row.aged);
}

LabelId LocalMoves::label_of_time() {
  return space_.labels_.intern({Action::Direction::input, std::string(time_label)});
}

Children LocalMoves::find_replies(const Hearing& hearing, std::span<const Wire> wires) {
  load(hearing.listener);
  const std::size_t first_new = loaded_wires_ + wires.size();
  state_.channels.resize(space_.first_wire() + first_new);
  const std::span<const Value> parts =
      codec_.read(space_.records_[static_cast<RecordId>(hearing.message)].tokens(), wires);
  message_.assign(parts.begin(), parts.end());
  const std::span<const Value> sent = std::span(message_).subspan(first_sent);
  forget_children();
  for (OfferId id = 0; id < offers_.all().size(); ++id) {
    const Offer& offer = offers_[id];
    if (offer.receives() && offer.prefix->arity == sent.size() &&
        ports_meet(state_, static_cast<ScopeId>(message_[sender_scope].number()), message_[sender_port],
                   offer.scope, offer.port) &&
        state_.accepts(*offer.prefix, offer.frame, sent)) {
      follow({id}, sent, tau, first_new);
    }
  }
  const Children children = numbered_children();
  Child* const kept = std::pmr::polymorphic_allocator<Child>(&replies_arena_).allocate(children.size());
  std::uninitialized_copy(children.begin(), children.end(), kept);
  return replies_[hearing] = {kept, children.size()};
}

void LocalMoves::review_replies() {
  if (replies_.size() < budgets::replies_kept_in_any_case || replies_asked_ >= 2 * replies_.size()) return;
  replies_.clear();
  replies_arena_.release();
  replies_asked_ = 0;
}

std::uint64_t LocalMoves::number_of_long(std::span<const Wire> wires) {
  return long_wirings_.insert(wires).id;
}

void LocalMoves::clear() {
  loaded_ = LocalId::ended;
  // What comes straight back after a fresh start is in use, and the heap may hold several times that.
  if (++loads_into_heap_ <= budgets::loads_that_refill_a_heap) values_in_use_ = state_.heap.size();
  if (state_.heap.size() > budgets::values_in_a_threads_heap + 4 * values_in_use_) {
    loads_into_heap_ = 0;
    state_ = space_.start_;
    codec_.forget();
    outliner_.forget();
    sketcher_ = {};
    actions_.clear();
    labels_.clear();
  }
  state_.clear_agents();
  state_.channels.resize(space_.first_wire());
  state_.scopes.resize(space_.start_.scopes.size());
}

AgentId LocalMoves::add(LocalId local, std::span<const Wire> wires) {
  const Record& record = space_.record(local);
  const std::size_t wire_count = wires.empty() ? record.wires : std::ranges::max(wires) + 1U;
  if (wire_count > most_wires) throw Unsuited{};
  state_.channels.resize(std::max(state_.channels.size(), space_.first_wire() + wire_count));
  return add(record.node, codec_.read(record.tokens(), wires));
}

AgentId LocalMoves::add(NodeId node, std::span<const Value> values) {
  const std::size_t width = state_.code().nodes[node].width;
  const AgentId agent = state_.allocate(
      node, values.size() == width ? outermost : static_cast<ScopeId>(values.back().number()));
  std::copy_n(values.begin(), width, state_.frame(Configuration::frame_of(agent)));
  state_.leave_unqueued(agent);
  return agent;
}

/// What it captured, and then its scope unless that is the outermost.
[[gnu::always_inline]] inline std::span<const Value> LocalMoves::values_of(AgentId agent) {
  const std::span<const Value> captured = state_.captured(agent);
  if (state_.scope(agent) == outermost) return captured;
  values_.assign(captured.begin(), captured.end());
  values_.push_back(Value::small(state_.scope(agent)));
  return values_;
}

const Record& LocalMoves::write(AgentId agent, Codec& codec) {
  return space_.records_[codec.write(local_mark | state_.node(agent).identity, values_of(agent),
                                     state_.node_id(agent))];
}

void LocalMoves::load(LocalId local) {
  assert(local != LocalId::ended);
  if (loaded_ == local) return;
  clear();
  add(local);
  collect_offers();
  loaded_ = local;
}

void LocalMoves::load(LooseLocal local) {
  clear();
  add(space_.code().first_nodes[local.head & ~local_mark], codec_.read(local.tokens));
  collect_offers();
}

void LocalMoves::collect_offers() {
  offers_.collect(state_);
  check_scopes();
  loaded_wires_ = state_.channels.size() - space_.first_wire();
  if (loaded_wires_ > most_wires) throw Unsuited{};
}

void LocalMoves::follow(Move move, std::span<const Value> received, LabelId label, std::size_t first_new) {
  if (on_move) on_move();
  pacer_.tick(16);
  // A move that fails leaves the configuration half done.
  const LocalId local = std::exchange(loaded_, LocalId::ended);
  state_.channels.resize(space_.first_wire() + first_new);
  state_.unqueued().clear();
  offers_.take(state_, move, received);
  add_children(label);
  loaded_ = local;
}

void LocalMoves::add_children(LabelId label) {
  check_scopes();
  if (state_.unqueued().empty())
    children_.push_back({LocalId::ended, label & Child::label_mask, 0, 0, nullptr});
  for (const AgentId agent : state_.unqueued()) {
    const std::span<const Value> values = values_of(agent);
    const std::size_t first_token = std::exchange(token_count_, token_count_ + values.size());
    if (tokens_.size() < token_count_) tokens_.resize(2 * token_count_);
    const RecordTable::Draft draft =
        codec_.draft(local_mark | state_.node(agent).identity, values, state_.node_id(agent),
                     {tokens_.data() + first_token, values.size()});
    unnumbered_.push_back({draft, children_.size(), first_token, values.size()});
    children_.push_back({LocalId::ended, label & Child::label_mask, 0, static_cast<std::uint32_t>(draft.hash),
                         codec_.channels().empty() ? nullptr : written_wires().data()});
    state_.release(agent, state_.node(agent));
  }
  children_.back().is_last = 1;
}

void LocalMoves::forget_children() {
  children_.clear();
  unnumbered_.clear();
  token_count_ = 0;
}

Children LocalMoves::numbered_children() {
  for (const Unnumbered& child : unnumbered_) space_.records_.prefetch(child.draft.hash);
  for (const Unnumbered& child : unnumbered_) {
    const RecordId id = codec_.intern(child.draft, loose_of(child).tokens);
    children_[child.position].local = space_.records_[id].local;
  }
  return children_;
}

/// Only the relabellings of the initial state have a number that every thread knows.
void LocalMoves::check_scopes() const {
  if (state_.scopes.size() != space_.start_.scopes.size()) throw Unsuited{};
}

std::string LocalMoves::describe(LocalId local) {
  if (local == LocalId::ended) return "0";
  clear();
  const AgentId agent = add(local);
  return explorer::describe(state_.code(),
                            portrait_of(state_, state_.node_id(agent), state_.captured(agent), {}));
}

std::uint64_t LocalMoves::sketch(std::uint32_t component, LocalId local) {
  if (local == LocalId::ended) return 0;
  clear();
  const AgentId agent = add(local);
  return sketcher_.of(state_, component, state_.node_id(agent), state_.captured(agent));
}

}  // namespace ccs::explorer
