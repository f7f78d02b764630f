#pragma once

#include "ccs/syntax/tree.hpp"

namespace ccs::syntax {

/// Gives each name its meaning and checks each call. Throws the error that stands first in the text.
void resolve_names(Tree& tree);

/// An argument, and the number of the parameter that receives it.
struct Passing {
  ExprId argument;
  std::uint32_t parameter;
};

/// Every argument of every call and behaviour.
std::vector<Passing> passings(const Tree& tree);

/// Extends `marked` to everything that `edges` lead to from it.
void spread(std::vector<bool>& marked, const std::vector<std::vector<std::uint32_t>>& edges);

}  // namespace ccs::syntax
