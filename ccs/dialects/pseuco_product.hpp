#pragma once

#include "ccs/dialects/pseuco_syntax.hpp"

namespace ccs::dialects {

/// Replaces each marked composition or sequence by the call of a sequential agent with the same transitions.
/// Returns the first that has too many control states, and then leaves the file as it was.
std::optional<syntax::TermId> multiply_out(syntax::Tree& tree, PseucoFile& file,
                                           const std::vector<bool>& marked);

}  // namespace ccs::dialects
