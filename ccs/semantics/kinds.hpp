// Refuses what is wrong whatever the values. Models have no static types, so each expression gets the set of
// kinds that its value may have, and only an operand that can have none of the right ones is a mistake.
#pragma once

#include "ccs/syntax/tree.hpp"

namespace ccs::semantics {

/// Checks every function, and the agents that the tree's start reaches. Throws the mistakes as one `Error`.
void check_kinds(const syntax::Tree& tree);

/// Checks every function, and an expression whose variables may hold anything.
void check_kinds(const syntax::Tree& tree, syntax::ExprId expr);

}  // namespace ccs::semantics
