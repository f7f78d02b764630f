#pragma once

#include "translate/core/core.hpp"

namespace ccs::prover::refute {

/// The values of a closed program that holds no function, for a report. A part without a value is `fail`, one
/// that takes too long is `slow`, and one that lies too deep is an `input`.
std::vector<translate::core::Expr> partial_values_of(translate::core::Program program,
                                                     translate::core::Expr::Kind slow);

}  // namespace ccs::prover::refute
