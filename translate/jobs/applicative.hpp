// Haskell and Curry programs for the jobs that work on the applicative language's own trees.
#pragma once

#include "ccs/program.hpp"

namespace ccs::translate {

/// Any other program stays as it is. One without a target has no main expression.
Program as_applicative(const Program& program);

/// The same without the library's definitions, so its names may be unbound. Precondition: it is Haskell or
/// Curry.
surface::Module without_the_library(const Program& program);

}  // namespace ccs::translate
