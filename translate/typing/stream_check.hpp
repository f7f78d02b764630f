#pragma once

#include <variant>

#include "translate/core/core.hpp"
#include "translate/typing/types.hpp"

namespace ccs::translate::typing {

/// The type of the main expression, or a place in it, or in what it uses, that breaks the rules for streams.
std::variant<std::string, Breach> check_streams(const core::Program& program);

}  // namespace ccs::translate::typing
