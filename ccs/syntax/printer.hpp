#pragma once

#include <string>

#include "ccs/syntax/tree.hpp"

namespace ccs::syntax {

/// All three write text that reads back as the same tree. Long sums and compositions take a line a part.
std::string print_model(const Tree& tree);
std::string print_term(const Tree& tree, TermId term);
std::string print_expr(const Tree& tree, ExprId expr);

}  // namespace ccs::syntax
