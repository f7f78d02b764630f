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

/// Whether a token can hold it. A value with fields is never that small.
bool is_small(Value value) { return small_value(small_token(value)) == value; }

constexpr unsigned quarter = 16;
constexpr std::size_t cells_in_a_record = 16;

}  // namespace

RecordId Codec::write(std::uint32_t head, std::span<const Value> values, std::optional<std::uint32_t> node) {
  if (outer_tokens_.size() < values.size()) outer_tokens_.resize(values.size());
  const std::span<Token> tokens(outer_tokens_.data(), values.size());
  return intern(draft(head, values, node, tokens), tokens);
}

RecordId Codec::write(std::uint32_t head, std::span<const Token> tokens, std::optional<std::uint32_t> node) {
  return intern(draft_of(head, tokens, node), tokens);
}

RecordTable::Draft Codec::draft(std::uint32_t head, std::span<const Value> values,
                                std::optional<std::uint32_t> node, std::span<Token> tokens) {
  if (!written_with_wires_.empty()) written_with_wires_.clear();
  channels_.clear();
  Token* next = tokens.data();
  for (const Value value : values) {
    const Token token = known_token(value);
    *next++ = token != unknown ? token : write_compound(value);
  }
  return draft_of(head, tokens, node);
}

/// `unknown` if its fields must be written first.
[[gnu::always_inline]] inline Token Codec::known_token(Value value) {
  if (value.is(Value::Kind::channel) && (value.index() >= first_wire_ || is_fixed_[value.index()] == 0))
    value = wire_for(value.index());
  if (is_small(value)) return small_token(value);
  return value.has_fields() ? token_of(find_written(value)) : write_wide(value);
}

Value Codec::wire_for(ChannelId channel) {
  const auto wire = static_cast<ChannelId>(std::ranges::find(channels_, channel) - channels_.begin());
  if (wire == channels_.size()) channels_.push_back(channel);
  return Value::of(Value::Kind::channel, first_wire_ + wire);
}

[[gnu::flatten]] RecordId Codec::find_written(Value value) const {
  if (const auto found = written_.find(value.bits()); found != written_.end()) return found->second;
  if (written_with_wires_.empty()) return RecordId::nothing;
  const auto found = written_with_wires_.find(value.bits());
  return found == written_with_wires_.end() ? RecordId::nothing : found->second;
}

Token Codec::write_compound(Value whole) {
  tokens_.clear();
  fields_.clear();
  unwritten_.clear();
  for (open(whole, false);;) {
    const Unwritten at = unwritten_.back();
    std::size_t field = at.first_field + tokens_.size() - at.first_token;
    for (Token token{}; field < fields_.size() && (token = known_token(fields_[field])) != unknown; ++field)
      tokens_.push_back(token);
    if (field < fields_.size()) {
      open(fields_[field], at.value.is_cons() && field + 1 == fields_.size());
      continue;
    }
    const RecordId id = write(low_half(at.value), std::span<const Token>(tokens_).subspan(at.first_token));
    (records_[id].wires == 0 ? written_ : written_with_wires_).emplace(at.value.bits(), id);
    unwritten_.pop_back();
    if (unwritten_.empty()) return token_of(id);
    fields_.resize(at.first_field);
    tokens_.resize(at.first_token);
    tokens_.push_back(token_of(id));
  }
}

/// `is_tail` if it is what the record of a list leaves over.
void Codec::open(Value value, bool is_tail) {
  unwritten_.push_back({value, fields_.size(), tokens_.size()});
  if (!value.is_cons()) {
    fields_.insert(fields_.end(), heap_[value.tuple()].begin(), heap_[value.tuple()].end());
    return;
  }
  Value rest = take_cells(value, cells_in_a_record);
  if (rest.is_cons() && !is_tail) {
    fields_.resize(unwritten_.back().first_field);
    rest = take_cells(value, cells_in_first_record(value));
  }
  fields_.push_back(rest);
}

/// Appends at most so many elements to the fields, and returns the rest of the list.
Value Codec::take_cells(Value list, std::size_t count) {
  for (; count > 0 && list.is_cons(); --count) {
    const Value* const cell = heap_[list.tuple()].data();
    fields_.push_back(cell[0]);
    list = cell[1];
  }
  return list;
}

std::size_t Codec::cells_in_first_record(Value list) const {
  std::size_t count = 0;
  RecordId known = RecordId::nothing;
  for (; list.is_cons() && (known = find_written(list)) == RecordId::nothing; list = heap_[list.tuple()][1])
    ++count;
  if (known != RecordId::nothing) count += records_[known].size - 1U;
  return (count - 1) % cells_in_a_record + 1;
}

/// As four small integers.
Token Codec::write_wide(Value value) {
  if (value.is(Value::Kind::channel)) throw Unsuited{};
  std::array<Token, 4> quarters{};
  for (unsigned index = 0; index < quarters.size(); ++index)
    quarters[index] = small_token(Value::small(static_cast<std::uint16_t>(value.bits() >> index * quarter)));
  return token_of(write(0, std::span<const Token>(quarters)));
}

[[gnu::always_inline]] inline RecordTable::Draft Codec::draft_of(std::uint32_t head,
                                                                 std::span<const Token> tokens,
                                                                 std::optional<std::uint32_t> node) const {
  if (tokens.size() > Record::most_tokens) throw Unsuited{};
  std::uint64_t hash = head;
  std::uint32_t wires = 0;
  bool holds_fixed_channel = false;
  for (const Token token : tokens) {
    auto content = std::uint64_t{static_cast<std::uint32_t>(token)};
    if (is_record(token)) {
      const Record& field = records_[record_of(token)];
      content = field.hash;
      wires = std::max<std::uint32_t>(wires, field.wires);
      holds_fixed_channel |= field.holds_fixed_channel != 0;
    } else if (const Value value = small_value(token); value.is(Value::Kind::channel)) {
      value.index() < first_wire_ ? void(holds_fixed_channel = true)
                                  : void(wires = std::max(wires, value.index() - first_wire_ + 1));
    }
    hash = std::rotl((hash + 1) * 0x9E3779B97F4A7C15ULL, 29) ^ content;
  }
  return {mix(hash), head, node, wires, holds_fixed_channel};
}

std::span<const Value> Codec::read(std::span<const Token> tokens, std::span<const Wire> joined) {
  if (!read_with_wires_.empty()) read_with_wires_.clear();
  if (outer_values_.size() < tokens.size()) outer_values_.resize(tokens.size());
  Value* next = outer_values_.data();
  for (const Token token : tokens) {
    const Value value = known_value(token, joined);
    *next++ = !value.is(Value::Kind::fault) ? value : read_compound(record_of(token), joined);
  }
  return {outer_values_.data(), next};
}

/// A fault if its fields must be read first.
[[gnu::always_inline]] inline Value Codec::known_value(Token token, std::span<const Wire> joined) const {
  if (is_record(token)) return find_read(record_of(token));
  const Value value = small_value(token);
  if (joined.empty() || !value.is(Value::Kind::channel) || value.index() < first_wire_) return value;
  return Value::of(Value::Kind::channel, first_wire_ + joined[value.index() - first_wire_]);
}

[[gnu::flatten]] Value Codec::find_read(RecordId id) const {
  if (const auto found = read_.find(id); found != read_.end()) return found->second;
  const auto found = read_with_wires_.empty() ? read_with_wires_.end() : read_with_wires_.find(id);
  return found == read_with_wires_.end() ? Value::of(Value::Kind::fault) : found->second;
}

Value Codec::read_compound(RecordId whole, std::span<const Wire> joined) {
  values_.clear();
  unread_.assign(1, {whole, 0});
  for (;;) {
    const Unread at = unread_.back();
    const Record& record = records_[at.id];
    std::span<const Token> rest = record.tokens().subspan(values_.size() - at.first_value);
    for (Value value; !rest.empty() && !(value = known_value(rest[0], joined)).is(Value::Kind::fault);
         rest = rest.subspan(1))
      values_.push_back(value);
    if (!rest.empty()) {
      unread_.push_back({record_of(rest[0]), values_.size()});
      continue;
    }
    const Value value = assemble(record, std::span(values_).subspan(at.first_value));
    (record.wires == 0 ? read_ : read_with_wires_).emplace(at.id, value);
    if (record.wires == 0) written_.emplace(value.bits(), at.id);
    unread_.pop_back();
    if (unread_.empty()) return value;
    values_.resize(at.first_value);
    values_.push_back(value);
  }
}

Value Codec::assemble(const Record& record, std::span<const Value> fields) {
  const Value head = Value::from_bits(record.head);
  if (head.is_cons()) {
    Value list = fields.back();
    for (std::size_t index = fields.size() - 1; index-- > 0;) list = heap_.cons(fields[index], list);
    return list;
  }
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
                 value.is(Value::Kind::channel) && value.index() < first_wire_) {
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
