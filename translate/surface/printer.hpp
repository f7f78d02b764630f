#pragma once

#include <string>

#include "translate/surface/syntax.hpp"

namespace ccs::translate::surface {

/// All of these write text that reads back as the same tree.
std::string print_module(const Module& module);
std::string print_expr(const Expr& expr);
std::string print_law(const Law& law);
/// `A ~ B when C`
std::string print_claims(const Law& law);
/// `x : 0..2`
std::string print_parameter(const LawParameter& parameter);

}  // namespace ccs::translate::surface
