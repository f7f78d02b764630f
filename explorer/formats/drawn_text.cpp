#include "explorer/formats/drawn_text.hpp"

#include <boost/locale/utf.hpp>

#include "ccs/source/source.hpp"

namespace ccs::explorer {

std::string drawable(std::string_view text, std::size_t longest) {
  using Utf8 = boost::locale::utf::utf_traits<char>;
  constexpr char32_t replacement = 0xFFFD;
  std::u32string letters;
  for (const auto* next = text.begin(); next != text.end();) {
    const auto* const start = next;
    const char32_t letter = Utf8::decode(next, text.end());
    const bool is_broken = letter == boost::locale::utf::illegal || letter == boost::locale::utf::incomplete;
    if (is_broken) next = start + 1;
    letters += is_broken || letter == 0xFFFE || letter == 0xFFFF ? replacement
               : letter < ' ' || letter == 0x7F                  ? U' '
                                                                 : letter;
  }
  if (letters.size() > longest) letters.replace(longest * 3 / 4, letters.size() - longest + 3, U"...");
  std::string fit;
  for (const char32_t letter : letters) Utf8::encode(letter, std::back_inserter(fit));
  return fit;
}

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
  for (const char letter : drawable(text, longest)) {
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
