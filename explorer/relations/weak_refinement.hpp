#pragma once

#include "explorer/relations/signature_refinement.hpp"

namespace ccs::explorer {

/// Weak bisimilarity. Precondition: there is no silent cycle.
Refinement refine_weak(const Lts& lts, const Limits& limits);

/// Drops each transition that a longer weak one makes up for. In a weak quotient what is left is the least
/// that keeps its behaviour (Eloranta, "Minimizing the number of transitions with respect to observation
/// equivalence"). Precondition: there is no silent cycle.
Lts without_spare_transitions(const Lts& lts, const Limits& limits);

}  // namespace ccs::explorer
