#pragma once

#include <memory>

#include "explorer/logic/formula.hpp"
#include "explorer/search/search.hpp"

namespace ccs::explorer {

/// Expands only the states that the formula's modalities lead to. A deep formula about one run then costs the
/// length of that run, however wide the system is. Precondition: the formula has no fixed point.
std::unique_ptr<Search> make_guided_search(System& system, const Formula& formula, const Options& options);

}  // namespace ccs::explorer
