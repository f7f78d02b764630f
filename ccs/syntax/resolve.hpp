#pragma once

#include <unordered_set>
#include "ccs/syntax/tree.hpp"

namespace ccs::syntax {

/// What a parser had to pass over.
struct Flaws {
  Mistakes mistakes{};
  std::unordered_set<Symbol> unreadable{};  ///< the names of those declarations; `none` for any without one
};

/// Gives each name its meaning and checks each call. Throws what is wrong, together with the parser's
/// mistakes. If nothing else is, a model's gaps are only noted in the tree, and a start's are left alone.
void resolve_names(Tree& tree, Flaws flaws = {});

/// The gaps in the definitions that are marked.
std::vector<Gap> gaps_among(const Tree& tree, const std::vector<bool>& definitions);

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
