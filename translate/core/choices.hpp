#pragma once

#include <optional>
#include <vector>

#include "translate/core/core.hpp"

namespace ccs::translate::core {

/// Every `?` in the order of the text, if each is made at most once in a run and nothing else races. The
/// value is then a function of which way they go.
std::optional<std::vector<const Expr*>> one_off_choices(const Program& program);

}  // namespace ccs::translate::core
