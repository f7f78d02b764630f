#pragma once

#include "ccs/limits.hpp"
#include "ccs/lts.hpp"

namespace ccs::explorer {

struct Thinned {
  Lts lts;
  std::size_t work = 0;
};

/// Drops each transition that a longer weak one makes up for. In a weak quotient what is left is the least
/// that keeps its behaviour (Eloranta, "Minimizing the number of transitions with respect to observation
/// equivalence"). Precondition: there is no silent cycle.
Thinned without_spare_transitions(const Lts& lts, const Limits& limits);

}  // namespace ccs::explorer
