#pragma once

#include "cli/targets.hpp"

namespace ccs::cli {

/// What `ccs check` is given, as a plain formula: `FORMULA`, `@FILE` or `@FILE:NAME`, in the target's
/// dialect.
std::string formula_for(Session& session, const Input& input, const std::string& operand);

}  // namespace ccs::cli
