#include "explorer/jobs/runs.hpp"

#include <algorithm>

#include "explorer/logic/formula_reading.hpp"
#include "explorer/logic/model_checker.hpp"
#include "explorer/lts/operations.hpp"

namespace ccs::explorer {

bool has_only_weak_modalities(std::string_view formula, const Target& target, const Options& options) {
  return parse_formula(formula, context_of(target, options)).parts.has_only_weak_modalities();
}

std::optional<std::vector<std::pair<StateId, Transition>>> run_for(std::string_view formula,
                                                                   const Target& target, const Lts& lts,
                                                                   const Options& options) {
  Evaluation evaluation = evaluate(parse_formula(formula, context_of(target, options)), lts, options.limits);
  if (evaluation.verdict == Verdict::unknown) return std::nullopt;
  return std::move(evaluation.run);
}

bool has_unmarked_silence(const Lts& lts) {
  return std::count(lts.labels().begin(), lts.labels().end(), "i") > 0 && !has_silent_step(lts);
}

}  // namespace ccs::explorer
