// Two preorders that only the Edinburgh Concurrency Workbench's scripts ask for.
#pragma once

#include "ccs/compare.hpp"

namespace ccs::explorer {

enum class WorkbenchOrder : std::uint8_t {
  /// Strong bisimilarity, except that where the left side is undefined the right may do more. A state is
  /// undefined if it has a transition with the label `undefined_label`.
  strong_prebisimulation,
  /// Weak bisimilarity in which the left side never needs more silent steps than the right. Arun-Kumar and
  /// Hennessy, "An efficiency preorder for processes".
  contraction
};

/// Builds both systems whole. The comparison's `relation` is the bisimilarity that the order is made from.
Comparison is_below(const Target& left, const Target& right, WorkbenchOrder order,
                    std::string_view undefined_label, const Options& options);

}  // namespace ccs::explorer
