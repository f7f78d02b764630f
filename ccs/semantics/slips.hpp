#pragma once

#include <string>
#include <vector>

#include "ccs/syntax/tree.hpp"

namespace ccs::semantics {

/// Warnings, as whole reports, about restricted ports on which nothing can ever be said.
std::vector<std::string> likely_slips(const syntax::Tree& tree);

}  // namespace ccs::semantics
