// What the Edinburgh workbench allows and the calculus does not: an output, `tau` or a set as an argument,
// and a relabelling that turns inputs into outputs.
#pragma once

#include "ccs/syntax/tree.hpp"

namespace ccs::dialects {

/// If the tree's start reaches any of those, replaces its definitions by copies that do without.
/// A pseuCo tree that `needs_copies` always gets them, since its restrictions take arguments by their names.
void specialise(syntax::Tree& agent);

}  // namespace ccs::dialects
