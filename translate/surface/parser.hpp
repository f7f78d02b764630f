#pragma once

#include "translate/surface/syntax.hpp"

namespace ccs::translate::surface {

/// Both check the syntax and the patterns. Names are checked when the program is lowered to the core.
Module parse_module(Source source);
Expr parse_expression(Module& scope, Source source);

/// The functions that every program may use.
const Module& prelude();

}  // namespace ccs::translate::surface
