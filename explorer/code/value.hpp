// Values packed into one word. Fields live in a hash-consed heap, so equal values are equal words.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "ccs/support/sequence_set.hpp"
#include "ccs/syntax/tree.hpp"

namespace ccs::explorer {

using syntax::none;
using syntax::Symbol;
using ChannelId = std::uint32_t;
using TupleId = std::uint32_t;

class Value {
 public:
  enum class Kind : std::uint8_t {
    integer,
    boolean,
    string,
    public_port,
    channel,  ///< a port that a restriction made
    silence,  ///< what a port is relabelled to when it is hidden
    fault,    ///< the outcome of a failed evaluation; never stored
    data,
    behaviour,
    big_integer,
    joined_string,  ///< one that is no symbol of the model; its fields are its bytes
    indexed_port,   ///< its fields are a port, and then indices, which hold no port
    set             ///< its fields are its members in `MemberOrder`, which hold no channel
  };
  static constexpr unsigned kind_bits = 4;

  constexpr Value() = default;
  static constexpr Value from_bits(std::uint64_t bits) { return std::bit_cast<Value>(bits); }
  static constexpr Value of(Kind kind, std::uint64_t payload = 0) {
    return from_bits(payload << kind_bits | static_cast<std::uint64_t>(kind));
  }
  static constexpr Value boolean(bool truth) { return of(Kind::boolean, truth ? 1 : 0); }
  /// Precondition: `is_small(number)`.
  static constexpr Value small(std::int64_t number) {
    return of(Kind::integer, static_cast<std::uint64_t>(number));
  }
  static constexpr bool is_small(std::int64_t number) { return small(number).number() == number; }
  static constexpr Value compound(Kind kind, Symbol name, TupleId fields) {
    return of(kind, std::uint64_t{fields} << (32 - kind_bits) | name);
  }

  [[nodiscard]] constexpr std::uint64_t bits() const { return bits_; }
  [[nodiscard]] constexpr Kind kind() const { return static_cast<Kind>(bits_ & ((1U << kind_bits) - 1)); }
  [[nodiscard]] constexpr std::int64_t number() const {
    return static_cast<std::int64_t>(bits_) >> kind_bits;
  }
  /// A channel's number, or the symbol of a string or of a public port.
  [[nodiscard]] constexpr std::uint32_t index() const {
    return static_cast<std::uint32_t>(bits_ >> kind_bits);
  }
  [[nodiscard]] constexpr Symbol name() const { return static_cast<std::uint32_t>(bits_) >> kind_bits; }
  [[nodiscard]] constexpr TupleId tuple() const { return static_cast<TupleId>(bits_ >> 32U); }

  [[nodiscard]] constexpr bool is(Kind wanted) const { return kind() == wanted; }
  [[nodiscard]] constexpr bool is_port() const {
    return is(Kind::public_port) || is(Kind::channel) || is(Kind::indexed_port);
  }
  [[nodiscard]] constexpr bool is_cons() const { return is_made_by(syntax::Symbols::cons); }
  [[nodiscard]] constexpr bool is_made_by(Symbol constructor) const {
    return static_cast<std::uint32_t>(bits_) ==
           static_cast<std::uint32_t>(compound(Kind::data, constructor, 0).bits_);
  }
  [[nodiscard]] constexpr bool is_list() const { return is(Kind::data) && name() <= syntax::Symbols::cons; }
  [[nodiscard]] constexpr bool is_integer() const { return is(Kind::integer) || is(Kind::big_integer); }
  [[nodiscard]] constexpr bool is_string() const { return is(Kind::string) || is(Kind::joined_string); }
  [[nodiscard]] constexpr bool is_compound() const { return kind() >= Kind::data; }
  [[nodiscard]] constexpr bool has_fields() const { return is_compound() && tuple() != 0; }

  friend constexpr bool operator==(Value, Value) = default;

 private:
  std::uint64_t bits_ = 0;
};

inline constexpr Value empty_list = Value::compound(Value::Kind::data, syntax::Symbols::empty_list, 0);

/// Tuple 0 is the empty one, and a tuple's fields only name earlier tuples.
class Heap {
 public:
  Heap() { clear(); }

  void clear() {
    tuples_.clear();
    tuples_.insert({});
    constants_.clear();
  }

  TupleId intern(std::span<const Value> fields) { return tuples_.insert(fields).id; }
  [[gnu::flatten]] Value cons(Value head, Value tail) {
    return Value::compound(Value::Kind::data, syntax::Symbols::cons, intern(std::array{head, tail}));
  }
  [[gnu::always_inline, gnu::flatten]] std::span<const Value> operator[](TupleId tuple) const {
    return tuples_[tuple];
  }
  [[nodiscard]] TupleId size() const { return tuples_.size(); }

  /// The port without its indices. Any other value is its own.
  [[nodiscard]] Value base_port(Value port) const {
    while (port.is(Value::Kind::indexed_port)) port = tuples_[port.tuple()][0];
    return port;
  }

  /// A model's constants and types are worked out once for each heap. This gives a fault for one that is not.
  [[nodiscard]] Value recall(std::uint32_t routine) const {
    return routine < constants_.size() ? constants_[routine] : Value::of(Value::Kind::fault);
  }
  void remember(std::uint32_t routine, Value value) {
    if (constants_.size() <= routine) constants_.resize(routine + 1, Value::of(Value::Kind::fault));
    constants_[routine] = value;
  }

  Value integer(std::int64_t number) {
    if (Value::is_small(number)) return Value::small(number);
    const std::array halves{Value::small(number >> 32U), Value::small(number & 0xFFFFFFFF)};
    return Value::compound(Value::Kind::big_integer, 0, intern(halves));
  }

  /// Precondition: `value.is_integer()`.
  [[nodiscard]] std::int64_t number(Value value) const {
    if (value.is(Value::Kind::integer)) return value.number();
    const std::span<const Value> halves = tuples_[value.tuple()];
    return halves[0].number() << 32U | halves[1].number();
  }

  Value string(std::string_view text, const syntax::Symbols& symbols) {
    if (const Symbol known = symbols.find(text); known != none) return Value::of(Value::Kind::string, known);
    std::vector<Value> bytes;
    for (const char byte : text) bytes.push_back(Value::small(byte));
    return Value::compound(Value::Kind::joined_string, 0, intern(bytes));
  }

  /// Precondition: `value.is_string()`.
  [[nodiscard]] std::string text(Value value, const syntax::Symbols& symbols) const {
    if (value.is(Value::Kind::string)) return symbols[value.index()];
    std::string bytes;
    for (const Value byte : tuples_[value.tuple()]) bytes += static_cast<char>(byte.number());
    return bytes;
  }

 private:
  SequenceSet<Value> tuples_;
  std::vector<Value> constants_;
};

}  // namespace ccs::explorer
