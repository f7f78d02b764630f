#pragma once

#include "ccs/syntax/tree.hpp"

namespace ccs::semantics {

/// `\ {a[0]}` blocks that port where it stands, and cannot follow it to another agent as `\ {a}` does. So
/// this throws if an agent that the start reaches has such a restriction, and one may send a port of that
/// family.
void check_single_indices(const syntax::Tree& tree);

}  // namespace ccs::semantics
