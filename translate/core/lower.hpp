#pragma once

#include "ccs/program.hpp"
#include "translate/core/law.hpp"

namespace ccs::translate {

/// The main expression, and what it reaches. Throws `Error` if there is none.
core::Program lowered(const Program& program);

}  // namespace ccs::translate

namespace ccs::translate::core {

/// Throws a located `Error` for an unbound name or domain, or a known function with the wrong number of
/// arguments, in any declaration, used or not.
void check_names(const surface::Module& module);

Theory lower_laws(const surface::Module& module);

/// The name of the law that compares two main expressions.
inline constexpr std::string_view main_law = "(main)";

/// A law for each of `names`, which says that it means the same in both. Parameters have no domains. What the
/// two define alike is one function, so both sides of a law are one if nothing that they reach differs.
/// Throws `Error` if one lacks a definition, or for `main_law` a main expression.
Theory lower_side_by_side(const surface::Module& left, const surface::Module& right,
                          const std::vector<std::string>& names);

}  // namespace ccs::translate::core
