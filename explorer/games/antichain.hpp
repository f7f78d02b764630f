// Trace and failures inclusion with antichains, after Laveaux, Groote and Willemse, "Correct and efficient
// antichain algorithms for refinement checking". Where the specification is not explored, it allows anything.
#pragma once

#include <optional>

#include "ccs/explore.hpp"
#include "explorer/lts/operations.hpp"

namespace ccs::explorer {

/// What the implementation does that the specification does not allow.
struct Violation {
  enum class Kind : std::uint8_t { trace, refusal, divergence };

  Kind kind;
  std::vector<LabelId> trace;      ///< a shortest one
  std::vector<LabelId> refused{};  ///< each stable state of the specification offers one of these
};

/// The implementation is `pair.left`. Precondition: `relation` is a trace or failures relation.
std::optional<Violation> find_violation(const Pair& pair, Relation relation, const Limits& limits,
                                        std::size_t most_work = Limits::unlimited);

}  // namespace ccs::explorer
