// What an argument means where only its parameter tells.
#pragma once

#include <vector>

#include "ccs/syntax/tree.hpp"

namespace ccs::syntax {

/// Makes `true` a port, `0` and `A + B` agents, and a set's name a set, where the parameter is surely used
/// so. Returns which symbols are ports because they are passed as such.
std::vector<bool> settle_arguments(Tree& tree);

/// Precondition: the expression's name is a set's.
void make_set(Tree& tree, Expr& expr);

}  // namespace ccs::syntax
