#pragma once

#include "ccs/explore.hpp"
#include "explorer/lts/operations.hpp"
#include "explorer/search/system.hpp"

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

/// The least that a state space must keep for the relation to be decided on it.
Keep needed_for(Relation relation);

}  // namespace ccs::explorer
