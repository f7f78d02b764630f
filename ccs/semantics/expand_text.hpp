#pragma once

#include <string>

#include "ccs/limits.hpp"
#include "ccs/syntax/tree.hpp"

namespace ccs::semantics {

/// The tree's start as a sum of guarded terms. It stops early below an input of values, which stays
/// symbolic, and below an output of a private port.
std::string expand_to_text(const syntax::Tree& tree, unsigned depth, const Limits& limits = {});

}  // namespace ccs::semantics
