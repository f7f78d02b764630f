// What a model's file holds, for those who show it.
#pragma once

#include "ccs/model.hpp"

namespace ccs {

/// The agents without parameters, the likeliest to be asked about first. The model's own choice is "".
std::vector<std::string> likely_targets(const Model& model);

/// The model's warnings, but for the undefined names that will be the target's errors.
std::vector<std::string> warnings_for(const Model& model, std::string_view target);

bool is_caal_project(std::string_view text);

}  // namespace ccs
