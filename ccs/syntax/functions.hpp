// What follows from the calls among a model's functions, constants and types.
#pragma once

#include "ccs/syntax/tree.hpp"

namespace ccs::syntax {

/// Fills in each function's `mentions`.
void find_mentions(Tree& tree);

/// Does that, finds which types are finite, and refuses a constant or type that is defined by itself.
void link_functions(Tree& tree, Mistakes& mistakes);

}  // namespace ccs::syntax
