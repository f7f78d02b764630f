#pragma once

#include "translate/haskell/names/world.hpp"

namespace ccs::translate::haskell {

/// Curry's pattern `function patterns`, as a view through the function's inverse. Throws if it has none.
/// Precondition: the parts are resolved.
Node* functional_pattern(World& world, const Node& function, std::vector<Node*> patterns);

}  // namespace ccs::translate::haskell
