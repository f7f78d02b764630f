// The built-in functions, on packed values. A list is a chain of hash-consed cells, and a set is one tuple
// with its members in order.
#pragma once

#include <span>
#include <vector>

#include "explorer/code/code.hpp"

namespace ccs::explorer {

/// The outcome of an operation that goes wrong.
constexpr Value faulty(semantics::Fault fault) {
  return Value::of(Value::Kind::fault, static_cast<std::uint64_t>(fault));
}
/// That of one whose result would have too many members.
inline constexpr Value too_large = faulty(semantics::Fault::none);

/// Each function gives a fault if it goes wrong. No span that one is given may point into the heap.
class BuiltIns {
 public:
  using Values = std::span<const Value>;

  /// `scratch` is overwritten. `work` grows with the members that are gone through.
  BuiltIns(const Code& code, Heap& heap, std::vector<Value>& scratch, std::size_t& work)
      : code_(code), heap_(heap), scratch_(scratch), work_(work) {}

  Value apply(syntax::Operator op, Values operands);
  Value arithmetic(syntax::Operator op, Value left, Value right);
  Value check_update(Value whole, Value position);
  Value list(Values elements, Value rest = empty_list);
  /// Reorders the members.
  Value set(std::span<Value> members);
  Value as_set(Value collection);
  /// How many, or -1 for what is no list, set or sequence.
  std::int64_t length(Value collection);

  /// These give sequences.
  Value range(Value low, Value high);
  Value distinct(std::span<Value> members);
  Value product(Symbol constructor, Values columns);
  Value chain(Values collections);

 private:
  Value test(syntax::Operator op, Value value);
  Value joined(Values parts);
  Value indexed(Values operands);
  Value updated(Values operands);
  Value appended(Value left, Value right);
  Value cut(syntax::Operator op, Value count, Value whole);
  Value repeated(Value count, Value element);
  Value contains(Value sought, Value collection);
  Value merged(syntax::Operator op, Value left, Value right);
  Value extreme(syntax::Operator op, Values operands);
  /// Adds them to `into`. False for what is no list, set or sequence.
  bool add_members(Value collection, std::vector<Value>& into);
  /// Moves up to that many elements of the list into `scratch_`, and returns the rest.
  Value split(Value whole, std::int64_t count);
  Value sequence(Values members);
  /// Returns how many differ.
  std::size_t sort_distinct(std::span<Value> members);

  const Code& code_;
  Heap& heap_;
  std::vector<Value>& scratch_;
  std::size_t& work_;
};

}  // namespace ccs::explorer
