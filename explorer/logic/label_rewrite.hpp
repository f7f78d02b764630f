#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

namespace ccs::explorer {

/// What to write in a modality instead of a bare label, if anything.
using LabelRewrite = std::function<std::optional<std::string>(std::string_view)>;

/// Throws a located `Error` for a bad formula.
std::string with_labels_rewritten(std::string_view formula, const LabelRewrite& rewrite);

}  // namespace ccs::explorer
