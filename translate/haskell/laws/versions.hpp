// What two versions of a module share.
#pragma once

#include "translate/haskell/session.hpp"

namespace ccs::translate::haskell {

/// One of `definition_names`. Throws if there is none.
Binding& definition_called(Session& session, Module& module, const std::string& name);

bool have_the_same_imports(const Project& left, const Project& right);

/// Whether the two have the same text for the definition, for each value that it may use, and for all that
/// defines no value. It needs no type, so it serves where something is not supported.
bool is_unchanged(const Module& left, const Module& right, const std::string& name);

}  // namespace ccs::translate::haskell
