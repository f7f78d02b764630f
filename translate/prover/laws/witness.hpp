#pragma once

#include "ccs/prove.hpp"
#include "translate/core/law.hpp"

namespace ccs::prover {

/// `lower_side_by_side`, with laws that ask `question`.
translate::core::Theory side_by_side(const Program& left, const Program& right,
                                     const std::vector<std::string>& names, const Question& question);

}  // namespace ccs::prover
