// `-D NAME=VALUE`.
#pragma once

#include <optional>
#include <vector>

#include "ccs/model.hpp"
#include "cli/arguments.hpp"

namespace ccs::cli {

/// With those of the values that are for its own constants.
Model with_constants_given(const Arguments& arguments, const Model& model);

/// Throws `Error` for a name that is a constant of none of the models.
void require_constants(const Arguments& arguments, const std::vector<std::optional<Model>>& models);

}  // namespace ccs::cli
