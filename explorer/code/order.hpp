#pragma once

#include "explorer/code/value.hpp"

namespace ccs::explorer {

/// The order of a set's members, as `semantics::compare` defines it. It depends on no numbering, so that
/// every heap and every file has the same. Precondition: the values hold no channel.
class MemberOrder {
 public:
  MemberOrder(const syntax::Symbols& symbols, const Heap& heap) : symbols_(&symbols), heap_(&heap) {}

  bool operator()(Value left, Value right) const {
    return left.is(Value::Kind::integer) && right.is(Value::Kind::integer) ? left.number() < right.number()
                                                                           : precedes(left, right);
  }

 private:
  [[nodiscard]] bool precedes(Value left, Value right) const;
  [[nodiscard]] std::strong_ordering compare_heads(Value left, Value right) const;

  const syntax::Symbols* symbols_;
  const Heap* heap_;
};

}  // namespace ccs::explorer
