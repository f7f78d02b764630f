#pragma once

#include <filesystem>
#include <string>

namespace ccs::cli {

/// Whether the two name one file, by whatever paths or links. `-` is standard input.
bool is_same_file(const std::string& input, const std::filesystem::path& other);

/// Keeps the file's present text as `FILE.~N~`, with a number above all that there are, and returns that
/// name. Throws `Error` if it cannot.
std::filesystem::path back_up(const std::filesystem::path& file);

}  // namespace ccs::cli
