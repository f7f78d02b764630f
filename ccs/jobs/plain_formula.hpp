#pragma once

#include <string>
#include <vector>

namespace ccs {

/// A formula of another tool, written out in the syntax of `check_formula`.
struct PlainFormula {
  std::string text;
  /// Where the Edinburgh workbench reads it otherwise than most would. Whole reports.
  std::vector<std::string> warnings{};
};

}  // namespace ccs
