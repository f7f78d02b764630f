#pragma once

#include <string_view>
#include <utility>
#include <vector>

namespace ccs::translate::haskell {

/// The path below translate/haskell/library and the text of each file there. The build defines this.
std::vector<std::pair<std::string_view, std::string_view>> library_files();

}  // namespace ccs::translate::haskell
