// Pieces of text, made fit to be shown.
#pragma once

#include <string>
#include <string_view>

namespace ccs {

/// Without the blanks and tabs at its ends.
inline std::string_view trimmed(std::string_view text) {
  const auto is_space = [](char letter) { return letter == ' ' || letter == '\t'; };
  while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
  return text;
}

/// With one blank for each run of blanks and line breaks, and none at its end.
inline std::string on_one_line(std::string_view text) {
  std::string line;
  for (const char letter : text) {
    const bool is_space = letter == ' ' || letter == '\t' || letter == '\n';
    if (!is_space || !line.ends_with(' ')) line += is_space ? ' ' : letter;
  }
  return line.substr(0, line.find_last_not_of(' ') + 1);
}

/// Valid UTF-8 without control characters, or others that XML forbids. Of more than `longest` characters, the
/// middle is left out.
std::string shortened(std::string_view text, std::size_t longest);

}  // namespace ccs
