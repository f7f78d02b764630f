// Between one thread's values, which live in its heap, and records, which all threads share.
//
// A channel of the initial state may be *fixed*: it is then a constant like any other. Every other channel is
// a *wire*. A record numbers its wires as they first occur, so agents that differ only in which private ports
// they hold have one record, and a state says what each wire is joined to.
//
// The record of a list holds several elements, and then the rest. Only the first record of a list may be
// short.
#pragma once

#include <boost/unordered/unordered_flat_map.hpp>

#include "explorer/code/code.hpp"
#include "explorer/local/channels.hpp"
#include "explorer/local/record_table.hpp"

namespace ccs::explorer {

class Codec {
 public:
  /// `is_fixed` has an entry for each channel of the initial state. Wire 0 is the channel after those.
  Codec(RecordTable& records, const std::vector<bool>& is_fixed, Heap& heap)
      : records_(records),
        is_fixed_(is_fixed.begin(), is_fixed.end()),
        first_wire_(static_cast<ChannelId>(is_fixed.size())),
        heap_(heap) {}

  /// With a node, it is a local state.
  RecordId write(std::uint32_t head, std::span<const Value> values, std::optional<std::uint32_t> node = {});
  LocalId number_of(LooseLocal local, const Code& code) {
    if (local.head == 0) return LocalId::ended;
    return records_[write(local.head, local.tokens, code.first_nodes[local.head & ~local_mark])].local;
  }
  /// From tokens that already number their wires.
  RecordId write(std::uint32_t head, std::span<const Token> tokens, std::optional<std::uint32_t> node = {});
  /// `write` in two halves, so that several lookups can wait for memory at once. There is a token for each
  /// value.
  RecordTable::Draft draft(std::uint32_t head, std::span<const Value> values,
                           std::optional<std::uint32_t> node, std::span<Token> tokens);
  RecordId intern(const RecordTable::Draft& draft, std::span<const Token> tokens) {
    return records_.intern(draft, tokens, page_);
  }
  /// The channel that each wire of the last record stood for.
  [[nodiscard]] const std::vector<ChannelId>& channels() const { return channels_; }

  /// Wire `n` is read as wire `joined[n]`, or without that list as itself. Valid until the next call.
  std::span<const Value> read(std::span<const Token> tokens, std::span<const Wire> joined = {});
  [[nodiscard]] bool holds_channel(std::span<const Token> tokens) const;
  /// With repeats.
  [[nodiscard]] std::vector<ChannelId> fixed_channels_in(RecordId id) const;

  /// For when the heap has been emptied.
  void forget();

 private:
  struct Unwritten {
    Value value;
    std::size_t first_field;
    std::size_t first_token;
  };
  struct Unread {
    RecordId id;
    std::size_t first_value;
  };

  static constexpr Token unknown{};

  [[nodiscard]] RecordTable::Draft draft_of(std::uint32_t head, std::span<const Token> tokens,
                                            std::optional<std::uint32_t> node) const;
  Token known_token(Value value);
  Value wire_for(ChannelId channel);
  [[nodiscard]] RecordId find_written(Value value) const;
  Token write_compound(Value whole);
  void open(Value value, bool is_tail);
  Value take_cells(Value list, std::size_t count);
  [[nodiscard]] std::size_t cells_in_first_record(Value list) const;
  Token write_wide(Value value);

  [[nodiscard]] Value known_value(Token token, std::span<const Wire> joined) const;
  [[nodiscard]] Value find_read(RecordId id) const;
  Value read_compound(RecordId whole, std::span<const Wire> joined);
  Value assemble(const Record& record, std::span<const Value> fields);

  RecordTable& records_;
  RecordTable::Page page_;
  std::vector<std::uint8_t> is_fixed_;
  ChannelId first_wire_;
  Heap& heap_;
  /// By a value's bits and by record. What has a wire means something only within one record.
  boost::unordered_flat_map<std::uint64_t, RecordId> written_;
  boost::unordered_flat_map<std::uint64_t, RecordId> written_with_wires_;
  boost::unordered_flat_map<RecordId, Value> read_;
  boost::unordered_flat_map<RecordId, Value> read_with_wires_;
  std::vector<ChannelId> channels_;
  /// Of the record that was asked for. The others are stacks for the values within it.
  std::vector<Token> outer_tokens_;
  std::vector<Value> outer_values_;
  std::vector<Value> fields_;
  std::vector<Token> tokens_;
  std::vector<Value> values_;
  std::vector<Unwritten> unwritten_;
  std::vector<Unread> unread_;
};

}  // namespace ccs::explorer
