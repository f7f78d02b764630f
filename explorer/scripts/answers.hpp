// The checks that a CWB script or a CAAL project stores.
#pragma once

#include <variant>

#include "ccs/check.hpp"
#include "ccs/compare.hpp"
#include "ccs/dialects/script.hpp"

namespace ccs::explorer {

/// A check with its agents read, as they stand at its place in the file.
struct ReadyCheck {
  Agent left;
  std::optional<Agent> right{};
  std::string formula{};
  std::vector<std::string> warnings{};  ///< whole reports
};

/// `model` is the one at the check's position. Throws what is wrong with the check's own text, and
/// `LimitReached` if a `min` that it needs does not end.
ReadyCheck read_check(const Model& model, const dialects::Check& check);

using Answer = std::variant<Comparison, CheckResult, Exploration>;

Answer answer(const dialects::Check& check, const ReadyCheck& ready, const Options& options);

}  // namespace ccs::explorer
