#pragma once

#include <optional>
#include <vector>

#include "explorer/lts/backlinks.hpp"

namespace ccs::explorer {

/// A system made ready to be refined by strong or branching bisimilarity.
struct Refinable {
  Lts lts;
  /// `kept` for strong bisimilarity, `dropped` for branching, and `loops_kept` for branching with divergence.
  InertSteps inert;
  Backlinks into;
  /// A silent step that is no loop leads to a lower state. Empty for strong bisimilarity.
  std::vector<std::uint32_t> heights{};
  /// Where refinement starts: states that differ in the labels on offer, as far as 32 bits can tell.
  Partition by_offers{};

  [[nodiscard]] bool is_strong() const { return inert == InertSteps::kept; }
  /// Whether a silent step that stays within its block is part of a signature.
  [[nodiscard]] bool observes(StateId source, Transition step) const {
    return is_strong() || (inert == InertSteps::loops_kept && step.target == source);
  }
};

/// Nothing if the bisimilarity is a branching one and the system has a silent cycle other than a loop.
std::optional<Refinable> make_refinable(const Lts& lts, InertSteps inert);

/// The longest silent path from each state. Precondition: there is no silent cycle other than a loop.
std::vector<std::uint32_t> silent_heights(const Lts& lts);

}  // namespace ccs::explorer
