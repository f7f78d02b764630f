// The last two passes of the lowering, which let it use a variable wherever Haskell's scopes allow.
#pragma once

#include <set>

#include "translate/core/core.hpp"

namespace ccs::translate::haskell {

/// Puts the body of each of `joins` in place of its only call, or of all its calls if it is a leaf.
/// Precondition: they have no parameters, and none leads back to itself through the others.
void inline_joins(core::Program& program, const std::set<std::uint32_t>& joins);

/// Lambda lifting (Johnsson): each function first takes the variables that it or its callees use and do not
/// bind.
void close_functions(core::Program& program);

}  // namespace ccs::translate::haskell
