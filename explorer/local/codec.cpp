#include "explorer/local/codec.hpp"

#include <boost/unordered/unordered_flat_set.hpp>

#include "explorer/search/system.hpp"

namespace ccs::explorer {
namespace {

Token small_token(Value value) { return Token{static_cast<std::uint32_t>(value.bits()) << 1U | 1U}; }

Value small_value(Token token) {
  return Value::from_bits(static_cast<std::uint64_t>(std::int64_t{static_cast<std::int32_t>(token)} >> 1U));
}

/// The kind, and the name if there is one.
std::uint32_t low_half(Value value) { return static_cast<std::uint32_t>(value.bits()); }

constexpr unsigned quarter = 16;

}  // namespace

RecordId Codec::write(std::uint32_t head, std::span<const Value> values, std::optional<std::uint32_t> node) {
  if (!written_with_wires_.empty()) written_with_wires_.clear();
  channels_.clear();
  tokens_.clear();
  unwritten_.clear();
  for (Unwritten at{values, {}, 0};;) {
    if (const std::size_t done = tokens_.size() - at.first_token; done < at.fields.size()) {
      const Value field = at.fields[done];
      if (!append_token(field))
        unwritten_.push_back(std::exchange(at, {heap_[field.tuple()], field, tokens_.size()}));
    } else if (unwritten_.empty()) {
      return intern(head, node, 0);
    } else {
      const RecordId id = intern(low_half(at.value), {}, at.first_token);
      (records_[id].wires == 0 ? written_ : written_with_wires_).emplace(at.value.bits(), id);
      tokens_.push_back(token_of(id));
      at = unwritten_.back();
      unwritten_.pop_back();
    }
  }
}

bool Codec::append_token(Value value) {
  if (value.has_fields()) {
    for (const auto* known : {&written_, &written_with_wires_}) {
      if (const auto found = known->find(value.bits()); found != known->end()) {
        tokens_.push_back(token_of(found->second));
        return true;
      }
    }
    return false;
  }
  if (value.is(Value::Kind::channel) && (value.index() >= first_wire() || !is_fixed_[value.index()])) {
    const auto wire = static_cast<ChannelId>(std::ranges::find(channels_, value.index()) - channels_.begin());
    if (wire == channels_.size()) channels_.push_back(value.index());
    value = Value::of(Value::Kind::channel, first_wire() + wire);
  }
  small_value(small_token(value)) == value ? tokens_.push_back(small_token(value)) : append_wide(value);
  return true;
}

/// As four small integers.
void Codec::append_wide(Value value) {
  if (value.is(Value::Kind::channel)) throw Unsuited{};
  const std::size_t first = tokens_.size();
  for (unsigned shift = 0; shift < 4 * quarter; shift += quarter)
    tokens_.push_back(small_token(Value::small(static_cast<std::uint16_t>(value.bits() >> shift))));
  const RecordId id = intern(0, {}, first);
  tokens_.push_back(token_of(id));
}

/// Takes the tokens from `first_token` on.
RecordId Codec::intern(std::uint32_t head, std::optional<std::uint32_t> node, std::size_t first_token) {
  const std::span<const Token> tokens = std::span(tokens_).subspan(first_token);
  if (tokens.size() > Record::most_tokens) throw Unsuited{};
  RecordTable::Draft draft{head, head, node};
  for (const Token token : tokens) {
    auto content = std::uint64_t{static_cast<std::uint32_t>(token)};
    if (is_record(token)) {
      const Record& field = records_[record_of(token)];
      content = field.hash;
      draft.wires = std::max<std::uint32_t>(draft.wires, field.wires);
      draft.holds_fixed_channel |= field.holds_fixed_channel != 0;
    } else if (const Value value = small_value(token); value.is(Value::Kind::channel)) {
      if (value.index() >= first_wire())
        draft.wires = std::max(draft.wires, value.index() - first_wire() + 1);
      draft.holds_fixed_channel |= value.index() < first_wire();
    }
    draft.hash = std::rotl((draft.hash + 1) * 0x9E3779B97F4A7C15ULL, 29) ^ content;
  }
  draft.hash = mix(draft.hash);
  const RecordId id = records_.intern(draft, tokens, page_);
  tokens_.resize(first_token);
  return id;
}

std::span<const Value> Codec::read(RecordId id, std::span<const Wire> joined) {
  if (!read_with_wires_.empty()) read_with_wires_.clear();
  values_.clear();
  unread_.clear();
  for (Unread at{id, 0};;) {
    const Record& record = records_[at.id];
    if (const std::size_t done = values_.size() - at.first_value; done < record.size) {
      const Token token = record.tokens()[done];
      if (!append_value(token, joined))
        unread_.push_back(std::exchange(at, {record_of(token), values_.size()}));
    } else if (unread_.empty()) {
      return values_;
    } else {
      const Value value = assemble(record, std::span(values_).subspan(at.first_value));
      (record.wires == 0 ? read_ : read_with_wires_).emplace(at.id, value);
      if (record.wires == 0) written_.emplace(value.bits(), at.id);
      values_.resize(at.first_value);
      values_.push_back(value);
      at = unread_.back();
      unread_.pop_back();
    }
  }
}

bool Codec::append_value(Token token, std::span<const Wire> joined) {
  if (!is_record(token)) {
    const Value value = small_value(token);
    const bool is_joined = !joined.empty() && value.is(Value::Kind::channel) && value.index() >= first_wire();
    values_.push_back(
        is_joined ? Value::of(Value::Kind::channel, first_wire() + joined[value.index() - first_wire()])
                  : value);
    return true;
  }
  for (const auto* known : {&read_, &read_with_wires_}) {
    if (const auto found = known->find(record_of(token)); found != known->end()) {
      values_.push_back(found->second);
      return true;
    }
  }
  return false;
}

Value Codec::assemble(const Record& record, std::span<const Value> fields) {
  const Value head = Value::from_bits(record.head);
  if (head.is_compound()) return Value::compound(head.kind(), head.name(), heap_.intern(fields));
  std::uint64_t bits = 0;
  for (unsigned field = 0; field < fields.size(); ++field)
    bits |= static_cast<std::uint64_t>(fields[field].number()) << field * quarter;
  return Value::from_bits(bits);
}

bool Codec::holds_channel(std::span<const Token> tokens) const {
  return std::ranges::any_of(tokens, [&](Token token) {
    if (!is_record(token)) return small_value(token).is(Value::Kind::channel);
    const Record& field = records_[record_of(token)];
    return field.wires > 0 || field.holds_fixed_channel != 0;
  });
}

std::vector<ChannelId> Codec::fixed_channels_in(RecordId id) const {
  std::vector<ChannelId> found;
  boost::unordered_flat_set<RecordId> seen;
  std::vector<RecordId> pending;
  for (;; id = pending.back(), pending.pop_back()) {
    for (const Token token : records_[id].tokens()) {
      if (is_record(token)) {
        if (records_[record_of(token)].holds_fixed_channel != 0 && seen.insert(record_of(token)).second)
          pending.push_back(record_of(token));
      } else if (const Value value = small_value(token);
                 value.is(Value::Kind::channel) && value.index() < first_wire()) {
        found.push_back(value.index());
      }
    }
    if (pending.empty()) return found;
  }
}

void Codec::forget() {
  written_.clear();
  read_.clear();
}

}  // namespace ccs::explorer
