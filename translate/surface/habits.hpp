#pragma once

#include <optional>

#include "ccs/source/source.hpp"

namespace ccs::translate::surface {

/// If the text at a syntax error reads as Haskell: the same error, saying how that is written here. The
/// declaration starts at `start`.
std::optional<Error> haskell_habit(const Source& source, std::size_t start, const Error& mistake);

/// "; write `true`" for a name that Haskell has and this language spells otherwise, or nothing.
std::string spelling_for(std::string_view haskell_name);

}  // namespace ccs::translate::surface
