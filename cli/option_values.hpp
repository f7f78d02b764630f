// Checks of the numbers that options take. Each reads decimals alone, and rewrites the text so that the
// option parser cannot take it for octal or hexadecimal.
#pragma once

#include <cstdint>
#include <string>

namespace ccs::cli {

/// Each returns what is wrong with the text, or nothing.
std::string tidy_count(std::string& text, std::uint64_t least, std::uint64_t most);
/// `4G`, `1.5G`, `512MiB` or plain bytes. The units are powers of 1,024.
std::string tidy_size(std::string& text);
std::string tidy_seconds(std::string& text);

}  // namespace ccs::cli
