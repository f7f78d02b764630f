#pragma once

#include <map>

#include "translate/surface/syntax.hpp"

namespace ccs::translate::surface {

/// How many fields each named constructor has: the module's own, and `Left` and `Right`.
std::map<std::string, std::size_t, std::less<>> constructor_arities(const Module& module);

/// Tells a pattern's variables from its constructors, and refuses what is no pattern.
void finish_patterns(Module& module);
void finish_patterns(const Module& scope, Expr& expr);

}  // namespace ccs::translate::surface
