// What decides how the text of a formula is read.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "ccs/explore.hpp"
#include "explorer/logic/formula.hpp"

namespace ccs::explorer {

/// What to write in a modality instead of a bare label, if anything.
using LabelRewrite = std::function<std::optional<std::string>(std::string_view)>;

struct FormulaContext {
  /// Its constants, types and functions are in scope.
  const syntax::Tree* model = nullptr;
  /// A bare word that is one of its labels is that label, whatever else it could be read as.
  const Lts* system = nullptr;
  bool skips_time = false;
  bool has_comments = true;
  Limits limits{};
};

/// Whether a number in a modality is a span of time.
bool has_time(const FormulaContext& context);

/// The target must outlive it.
FormulaContext context_of(const Target& target, const Options& options);

/// Both throw a located `Error`.
Formula parse_formula(std::string_view text, const FormulaContext& context);
std::string with_labels_rewritten(std::string_view formula, const FormulaContext& context,
                                  const LabelRewrite& rewrite);

}  // namespace ccs::explorer
