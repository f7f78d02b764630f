// The C preprocessor, on Haskell's tokens, so that each keeps its place: conditions, macros and includes.
#pragma once

#include <functional>

#include "translate/haskell/syntax/lexer.hpp"

namespace ccs::translate::haskell {

/// The file that `#include "NAME"` names, or null.
using Includer = std::function<const Source*(const std::string& name)>;

/// It adds the extension `CPP` if it meets a directive. The macros of GHC 9.0 are defined.
Tokens preprocessed(Tokens tokens, const Includer& include);

}  // namespace ccs::translate::haskell
