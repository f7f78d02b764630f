// The formulas of the Edinburgh Concurrency Workbench: `T F ~ & | =>`, `min(X. F)`, `max(X. F)`, `eps`, and
// macros.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "ccs/source/scanner.hpp"
#include "ccs/syntax/tree.hpp"

namespace ccs::dialects {

struct Proposition {
  /// Each stands for a formula, an action or a set of actions.
  std::vector<std::string> parameters;
  std::size_t body = 0;  ///< where it starts in the file
};

using Propositions = std::map<std::string, Proposition, std::less<>>;

/// The formula at `offset` in the tree's file, in the syntax of `ccs check`. Throws a located `Error`.
std::string plain_formula(const syntax::Tree& tree, const Propositions& propositions, std::size_t offset);

}  // namespace ccs::dialects
