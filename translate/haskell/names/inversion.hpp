#pragma once

#include "translate/haskell/names/world.hpp"

namespace ccs::translate::haskell {

/// Curry's pattern `function patterns`, as a view through the function's inverse. Throws if it has none.
/// Precondition: the parts are resolved.
Node* functional_pattern(World& world, const Node& function, std::vector<Node*> patterns);

/// Pairs of pattern variables that were written with one name.
using Twins = std::vector<std::pair<Binding*, Binding*>>;

/// `body`, under a guard that each pair has one value.
Node* if_twins_agree(World& world, const Twins& twins, Node* body);

}  // namespace ccs::translate::haskell
