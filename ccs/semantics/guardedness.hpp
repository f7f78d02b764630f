#pragma once

#include <vector>

#include "ccs/syntax/tree.hpp"

namespace ccs::semantics {

/// The definitions that the tree's start may call or make a behaviour of, itself included.
std::vector<bool> reachable_definitions(const syntax::Tree& tree);

/// Refuses a reachable agent that calls itself before any prefix or test.
/// Recursion through a test may end, so it is watched while it unfolds instead.
void check_guardedness(const syntax::Tree& tree);

}  // namespace ccs::semantics
