#pragma once

#include <filesystem>

namespace ccs::bench {

/// Runs each law of a labelled suite alone, and prints a line for each miss and one with the score. The files
/// that the suite names are in `folder`. Throws if an answer contradicts its label.
void score_laws(const std::filesystem::path& suite, const std::filesystem::path& folder);

}  // namespace ccs::bench
