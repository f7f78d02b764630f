#include "ccs/source/excerpts.hpp"

#include <boost/locale/utf.hpp>

#include "ccs/source/encoding.hpp"

namespace ccs {

std::string shortened(std::string_view text, std::size_t longest) {
  using Utf8 = boost::locale::utf::utf_traits<char>;
  std::u32string letters;
  for (const auto* next = text.begin(); next != text.end();) {
    const auto* const start = next;
    const char32_t letter = Utf8::decode(next, text.end());
    const bool is_broken = letter == boost::locale::utf::illegal || letter == boost::locale::utf::incomplete;
    if (is_broken) next = start + 1;
    letters += is_broken || letter == 0xFFFE || letter == 0xFFFF ? replacement_character
               : letter < ' ' || letter == 0x7F                  ? U' '
                                                                 : letter;
  }
  if (letters.size() > longest) letters.replace(longest * 3 / 4, letters.size() - longest + 3, U"...");
  std::string fit;
  for (const char32_t letter : letters) Utf8::encode(letter, std::back_inserter(fit));
  return fit;
}

}  // namespace ccs
