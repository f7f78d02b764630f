#pragma once

#include "translate/haskell/names/world.hpp"

namespace ccs::translate::haskell {

/// Null unless the class is Eq, Ord, Show, Read, Enum, Bounded, Functor, Foldable, Traversable or Data, and
/// the type has the shape that it needs.
Instance* derived_instance(World& world, const TypeName& of, TypeName& type);

}  // namespace ccs::translate::haskell
