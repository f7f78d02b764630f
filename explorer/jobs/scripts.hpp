// What the files of other tools need of the explorer.
#pragma once

#include "ccs/explore.hpp"
#include "ccs/jobs/plain_formula.hpp"

namespace ccs::explorer {

/// The model, able to compute the agents that its `min` commands define, within those options.
Model with_quotients(const Model& model, const Options& options);

/// The formula may use the model's `prop`s and sets, its name for the silent step, and its workbench's
/// operators. `model` is null for a target of another kind.
PlainFormula formula_in_scope(const Model* model, const std::string& text);

/// The formula in a file or, in a file of `prop`s, the one called `name`.
PlainFormula formula_from_file(const Model* model, const std::filesystem::path& path,
                               const std::string& name);

}  // namespace ccs::explorer
