#pragma once

#include "ccs/explore.hpp"
#include "explorer/lts/operations.hpp"

namespace ccs::explorer {

struct Quotient {
  /// Under `div_branching` and `div_weak`, a silent loop marks divergence. A weak quotient may still have
  /// spare transitions.
  Lts lts;
  Partition partition;
};

inline bool has_quotient(Relation relation) {
  return relation == Relation::strong || relation == Relation::div_branching ||
         relation == Relation::branching || relation == Relation::div_weak || relation == Relation::weak;
}

/// Preconditions: `has_quotient(relation)`, and `lts` is complete.
Quotient minimise(const Lts& lts, Relation relation, const Limits& limits);

}  // namespace ccs::explorer
