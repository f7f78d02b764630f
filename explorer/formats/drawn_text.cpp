#include "explorer/formats/drawn_text.hpp"

#include "ccs/source/source.hpp"

namespace ccs::explorer {

std::string xml_escaped(std::string_view text) {
  std::string out;
  for (const char letter : text)
    letter == '&'   ? out += "&amp;"
    : letter == '<' ? out += "&lt;"
    : letter == '>' ? out += "&gt;"
                    : out += letter;
  return out;
}

/// Graphviz reads `\` and `&` in a label as markup.
std::string dot_escaped(std::string_view text) {
  constexpr std::size_t longest = 600;
  constexpr std::size_t widest = 100;
  std::string out;
  std::size_t column = 0;
  for (const char letter : shortened(text, longest)) {
    if (!continues_character(letter) && column++ == widest) {
      out += "\\n";
      column = 1;
    }
    if (letter == '"' || letter == '\\') out += '\\';
    letter == '&' ? out += "&amp;" : out += letter;
  }
  return out;
}

}  // namespace ccs::explorer
