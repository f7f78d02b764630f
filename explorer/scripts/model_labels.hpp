#pragma once

#include "explorer/logic/formula_reading.hpp"

namespace ccs::explorer {

/// The formula with its model's sets, and its name for the silent step, written out. Throws a located `Error`
/// for a bad formula. Precondition: the context has a model.
std::string with_model_labels(std::string_view formula, const FormulaContext& context);

}  // namespace ccs::explorer
