#pragma once

#include "translate/prover/checker/definitions.hpp"

namespace ccs::prover::checker {

/// Whether, along each endless chain of direct calls among these functions, some argument would shrink for
/// ever: a structure, or an integer that a test bounds from below.
bool calls_descend(const Terms& terms, const Definitions& definitions,
                   std::span<const std::uint32_t> functions);

}  // namespace ccs::prover::checker
