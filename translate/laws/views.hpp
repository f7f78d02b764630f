// Contexts that make a value fit to be observed. Both sides of a law get the same one.
#pragma once

#include "translate/core/builder.hpp"

namespace ccs::translate {

/// The value with each function `f` in it as `Returns(f(arguments[0]))`, and so on within what that returns.
/// A function that is nested more deeply than `arguments` goes is `Returns(bottom)`.
core::Expr with_functions_applied(core::Builder& builder, core::Expr value,
                                  const std::vector<std::vector<core::Expr>>& arguments);

/// `take(count, list)`
core::Expr first_elements(core::Builder& builder, core::Expr list, unsigned count);

}  // namespace ccs::translate
