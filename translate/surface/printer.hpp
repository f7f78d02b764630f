#pragma once

#include <string>

#include "translate/surface/syntax.hpp"

namespace ccs::translate::surface {

/// All three write text that reads back as the same tree.
std::string print_module(const Module& module);
std::string print_expr(const Expr& expr);
/// `x : 0..2`
std::string print_parameter(const LawParameter& parameter);

}  // namespace ccs::translate::surface
