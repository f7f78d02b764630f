// What a model's file holds, for those who show it.
#pragma once

#include "ccs/model.hpp"

namespace ccs {

/// The agents without parameters, the likeliest to be asked about first. The model's own choice is "".
std::vector<std::string> likely_targets(const Model& model);

bool is_caal_project(std::string_view text);

}  // namespace ccs
