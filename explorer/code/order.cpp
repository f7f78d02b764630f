#include "explorer/code/order.hpp"

#include <algorithm>

namespace ccs::explorer {
namespace {

int rank_of(Value value) {
  if (value.is_integer()) return 0;
  if (value.is(Value::Kind::boolean)) return 1;
  if (value.is_string()) return 2;
  if (value.is_port()) return 3;
  return value.is(Value::Kind::data) ? 4 : value.is(Value::Kind::behaviour) ? 5 : 6;
}

/// The port with its first pair of brackets, with its first two, and so on.
std::vector<Value> indexings(const Heap& heap, Value port) {
  std::vector<Value> all;
  for (; port.is(Value::Kind::indexed_port); port = heap[port.tuple()][0]) all.push_back(port);
  return {all.rbegin(), all.rend()};
}

}  // namespace

/// Equal values are equal words, so the first pair of fields that differ decides.
bool MemberOrder::precedes(Value left, Value right) const {
  while (left != right) {
    if (const std::strong_ordering order = compare_heads(left, right); std::is_neq(order))
      return std::is_lt(order);
    if (left.is_port()) {
      const std::vector<Value> first = indexings(*heap_, left);
      const std::vector<Value> second = indexings(*heap_, right);
      const auto [one, other] = std::ranges::mismatch(first, second);
      if (one == first.end() || other == second.end()) return one == first.end();
      std::tie(left, right) = std::pair(*one, *other);
    }
    const std::span<const Value> first = (*heap_)[left.tuple()];
    const std::span<const Value> second = (*heap_)[right.tuple()];
    const auto [one, other] = std::ranges::mismatch(first, second);
    if (one == first.end() || other == second.end()) return one == first.end();
    std::tie(left, right) = std::pair(*one, *other);
  }
  return false;
}

std::strong_ordering MemberOrder::compare_heads(Value left, Value right) const {
  const syntax::Symbols& names = *symbols_;
  if (rank_of(left) != rank_of(right)) return rank_of(left) <=> rank_of(right);
  if (left.is_integer()) return heap_->number(left) <=> heap_->number(right);
  if (left.is(Value::Kind::boolean)) return left.number() <=> right.number();
  if (left.is_string()) return heap_->text(left, names) <=> heap_->text(right, names);
  if (left.is_port()) return names[heap_->base_port(left).index()] <=> names[heap_->base_port(right).index()];
  return left.name() == right.name() ? std::strong_ordering::equal
                                     : names[left.name()] <=> names[right.name()];
}

}  // namespace ccs::explorer
