#pragma once

#include "explorer/refinement/signature_refinement.hpp"

namespace ccs::explorer {

/// Weak bisimilarity. Precondition: there is no silent cycle.
Refinement refine_weak(const Lts& lts, const Limits& limits);

}  // namespace ccs::explorer
