#pragma once

#include "translate/haskell/names/world.hpp"

namespace ccs::translate::haskell {

/// Links the names in a top-level definition, applies fixities, and removes records. Does nothing the second
/// time.
void resolve(World& world, Binding& definition);

}  // namespace ccs::translate::haskell
