#include "explorer/mobile/snapshot.hpp"

#include <algorithm>
#include <cstring>

#include "explorer/mobile/colouring.hpp"

namespace ccs::explorer {

using Kind = Value::Kind;

namespace {

/// A record opens with one of these. An agent's is `first_agent`, plus twice its node's identity, plus one if
/// it has a scope.
enum Record : std::uint64_t { end, tuple, scope, first_agent };

/// Above this many agents, ties are left as they fall: refinement would cost more than the duplicates.
constexpr std::size_t largest_refined = 4096;

class Reader {
 public:
  Reader(std::span<const Word> snapshot, Configuration& state)
      : next_(reinterpret_cast<const std::uint8_t*>(snapshot.data())), state_(state) {}

  bool read() {
    state_.clear();
    const std::uint64_t header = get();
    state_.revealed_count = static_cast<std::uint32_t>(header / 2);
    for (std::uint64_t record = get(); record != Record::end; record = get()) {
      if (record == Record::tuple) {
        read_tuple();
      } else if (record == Record::scope) {
        read_scope();
      } else {
        read_agent(record - Record::first_agent);
      }
    }
    return header % 2 == 1;
  }

 private:
  void read_tuple() {
    fields_.resize(get());
    for (Value& field : fields_) field = value();
    state_.heap.intern(fields_);
  }

  void read_scope() {
    Scope& added = state_.scopes.emplace_back(Scope{static_cast<ScopeId>(get())});
    added.renamings.resize(get());
    for (auto& [from, to] : added.renamings) {
      from = value();
      to = value();
    }
  }

  void read_agent(std::uint64_t record) {
    const ScopeId around = record % 2 == 1 ? static_cast<ScopeId>(get()) : outermost;
    const AgentId agent = state_.allocate(state_.code().first_nodes[record / 2], around);
    Value* const values = state_.frame(Configuration::frame_of(agent));
    for (std::uint32_t slot = 0, width = state_.node(agent).width; slot < width; ++slot)
      values[slot] = value();
    state_.leave_unqueued(agent);
  }

  Value value() {
    const Value token = Value::from_bits(get());
    if (token.is(Kind::channel)) {
      const auto count = static_cast<ChannelId>(state_.channels.size());
      if (token.index() >= 2) return Value::of(Kind::channel, count - (token.index() - 1));
      state_.channels.push_back(
          {none, none, token.index() == 0 ? static_cast<std::uint32_t>(get()) : 0, token.index() == 1});
      return Value::of(Kind::channel, count);
    }
    if (!token.is_compound()) return token;
    const auto back = static_cast<TupleId>(get());
    return Value::compound(token.kind(), token.name(), back == 0 ? 0 : state_.heap.size() - back);
  }

  std::uint64_t get() {
    std::uint64_t number = 0;
    for (unsigned shift = 0;; shift += 7) {
      const std::uint8_t byte = *next_++;
      number |= std::uint64_t{byte & 0x7FU} << shift;
      if (byte < 0x80U) return number;
    }
  }

  const std::uint8_t* next_;
  Configuration& state_;
  std::vector<Value> fields_;
};

}  // namespace

bool read_snapshot(std::span<const Word> snapshot, Configuration& state) {
  return Reader(snapshot, state).read();
}

bool look_alike(const Code& code, std::span<const Word> left, std::span<const Word> right) {
  const auto colours = [&](std::span<const Word> snapshot) {
    Configuration state(code, false);
    read_snapshot(snapshot, state);
    Survey survey;
    survey.take(state);
    LiveScopes scopes;
    scopes.find(state, survey);
    std::vector<std::uint64_t> all = refined_colours(state, survey, scopes);
    std::sort(all.begin(), all.end());
    return all;
  };
  return std::ranges::equal(left, right) || colours(left) == colours(right);
}

void SnapshotWriter::write(const Configuration& state, const Survey& survey, Order order, bool mark,
                           std::vector<Word>& out) {
  state_ = &state;
  survey_ = &survey;
  order_ = order;
  mark_ = mark;
  scopes_.find(state, survey);
  colours_.clear();
  write_agents();
  if (tied_ && survey.living().size() <= largest_refined) {
    colours_ = refined_colours(state, survey, scopes_);
    write_agents();
  }
  out.assign((bytes_.size() + sizeof(Word) - 1) / sizeof(Word), 0);
  std::memcpy(out.data(), bytes_.data(), bytes_.size());
}

/// Breadth first from each root, through the channels that it holds to the agents that wait on them.
void SnapshotWriter::write_agents() {
  bytes_.clear();
  written_.assign(survey_->offers().agents().size(), 0);
  channel_numbers_.assign(state_->channels.size(), none);
  tuple_numbers_.assign(state_->heap.size(), none);
  scope_numbers_.assign(scopes_.scopes().size(), none);
  tuple_numbers_[0] = scope_numbers_[outermost] = channel_count_ = 0;
  tuple_count_ = scope_count_ = 1;
  tied_ = false;
  put(std::uint64_t{state_->revealed_count} * 2 + (mark_ ? 1 : 0));
  roots_ = survey_->roots();
  queue_.clear();
  if (order_ == Order::ages_kept) {
    queue_ = roots_;
  } else {
    sort(roots_, 0);
  }
  std::size_t done = 0;
  for (const std::uint32_t root : roots_) {
    for (queue_.push_back(root); done < queue_.size();) write_agent(queue_[done++]);
  }
  put(Record::end);
}

void SnapshotWriter::sort(std::vector<std::uint32_t>& owners, std::size_t first) {
  if (owners.size() < first + 2) return;
  const std::vector<AgentId>& agents = survey_->offers().agents();
  keyed_.clear();
  for (std::size_t index = first; index < owners.size(); ++index) {
    const std::uint32_t owner = owners[index];
    keyed_.emplace_back(colours_.empty() ? shallow_colour(*state_, agents[owner]) : colours_[owner], owner);
  }
  std::sort(keyed_.begin(), keyed_.end());
  for (std::size_t index = 0; index < keyed_.size(); ++index) {
    owners[first + index] = keyed_[index].second;
    tied_ = tied_ || (index > 0 && keyed_[index].first == keyed_[index - 1].first &&
                      !state_->are_identical(agents[keyed_[index].second], agents[keyed_[index - 1].second]));
  }
}

void SnapshotWriter::write_agent(std::uint32_t owner) {
  if (std::exchange(written_[owner], 1) == 1) return;
  const AgentId agent = survey_->offers().agents()[owner];
  const ScopeId around = scopes_.replacement(state_->scope(agent));
  if (scope_numbers_[around] == none) write_scope(around);
  const std::span<const Value> values = state_->captured(agent);
  write_tuples(values);
  put(Record::first_agent + std::uint64_t{state_->node(agent).identity} * 2 + (around == outermost ? 0 : 1));
  if (around != outermost) put(scope_numbers_[around]);
  for (const Value value : values) write_value(value);
}

void SnapshotWriter::write_scope(ScopeId innermost) {
  std::vector<ScopeId> unwritten;
  for (ScopeId id = innermost; scope_numbers_[id] == none; id = scopes_.scopes()[id].parent)
    unwritten.push_back(id);
  for (auto id = unwritten.rbegin(); id != unwritten.rend(); ++id) {
    const Scope& written = scopes_.scopes()[*id];
    for (const auto& [from, to] : written.renamings) write_tuples(std::array{from, to});
    put(Record::scope);
    put(scope_numbers_[written.parent]);
    put(written.renamings.size());
    for (const auto& [from, to] : written.renamings) {
      write_value(from);
      write_value(to);
    }
    scope_numbers_[*id] = scope_count_++;
  }
}

/// Writes the tuples that `values` lead to, each after those that it holds.
void SnapshotWriter::write_tuples(std::span<const Value> values) {
  const auto push_unwritten = [&](std::span<const Value> fields) {
    const std::size_t before = pending_tuples_.size();
    for (const Value field : fields) {
      if (field.is_compound() && tuple_numbers_[field.tuple()] == none)
        pending_tuples_.push_back(field.tuple());
    }
    return pending_tuples_.size() > before;
  };
  push_unwritten(values);
  while (!pending_tuples_.empty()) {
    const TupleId id = pending_tuples_.back();
    const std::span<const Value> fields = state_->heap[id];
    if (push_unwritten(fields)) continue;
    pending_tuples_.pop_back();
    if (tuple_numbers_[id] != none) continue;
    put(Record::tuple);
    put(fields.size());
    for (const Value field : fields) write_value(field);
    tuple_numbers_[id] = tuple_count_++;
  }
}

/// Channels and tuples are named by how far back they stand, which is mostly one byte.
void SnapshotWriter::write_value(Value value) {
  if (value.is(Kind::channel)) {
    write_channel(value);
  } else if (value.is_compound()) {
    put(Value::compound(value.kind(), value.name(), 0).bits());
    put(value.tuple() == 0 ? 0 : tuple_count_ - tuple_numbers_[value.tuple()]);
  } else {
    put(value.bits());
  }
}

void SnapshotWriter::write_channel(Value value) {
  std::uint32_t& number = channel_numbers_[value.index()];
  if (number != none) {
    put(Value::of(Kind::channel, channel_count_ - number + 1).bits());
    return;
  }
  number = channel_count_++;
  const Channel& channel = state_->channels[value.index()];
  put(Value::of(Kind::channel, channel.confluent ? 1 : 0).bits());
  if (!channel.confluent) put(channel.revealed);
  if (!survey_->is_held(value.index())) return;
  const std::size_t first = queue_.size();
  survey_->for_each_waiting(value, [&](std::uint32_t owner) {
    if (written_[owner] == 0) queue_.push_back(owner);
  });
  if (order_ == Order::canonical || !channel.confluent) sort(queue_, first);
}

void SnapshotWriter::put(std::uint64_t number) {
  for (; number >= 0x80U; number >>= 7U) bytes_.push_back(static_cast<std::uint8_t>(number | 0x80U));
  bytes_.push_back(static_cast<std::uint8_t>(number));
}

}  // namespace ccs::explorer
