#include "ccs/source/encoding.hpp"

#include <algorithm>
#include <array>
#include <boost/locale/utf.hpp>
#include <cstring>
#include <iterator>

#include "ccs/source/letters.hpp"
#include "ccs/source/source.hpp"

namespace ccs {
namespace {

namespace utf = boost::locale::utf;
using namespace std::string_view_literals;

constexpr char end_of_dos_file = 0x1A;

/// The bytes 0x80 to 0x9F. Those above are their own code points.
constexpr std::u32string_view windows_1252 = U"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";

void append(std::string& text, char32_t character) {
  utf::utf_traits<char>::encode(utf::is_valid_codepoint(character) ? character : replacement_character,
                                std::back_inserter(text));
}

/// Takes one character off the text, which is not empty.
char32_t take_character(std::string_view& text) {
  const auto* next = text.begin();
  const char32_t character = utf::utf_traits<char>::decode(next, text.end());
  const bool is_utf8 = character != utf::illegal && character != utf::incomplete;
  const auto byte = static_cast<unsigned char>(text[0]);
  text.remove_prefix(is_utf8 ? static_cast<std::size_t>(next - text.begin()) : 1);
  return is_utf8 ? character : byte < 0xA0U ? windows_1252[byte - 0x80U] : byte;
}

bool is_among(char32_t character, std::u32string_view set) {
  return set.find(character) != std::u32string_view::npos;
}

bool is_typographic_quote(char32_t character) { return is_among(character, U"“”„‟″«»"); }

constexpr std::u32string_view taus = U"τ𝛕𝜏𝝉𝞃𝞽";

/// Empty for a character that stays.
std::string_view plain_form(char32_t character) {
  if (is_among(character, U"‘’‚‛′´ʼ")) return "'";
  if (is_among(character, U"−–‐‑")) return "-";
  if (is_among(character, U"\u00A0\u202F\u205F\u2060\u3000\uFEFF") ||
      (character >= 0x2000 && character <= 0x200D))
    return " ";
  if (is_among(character, taus)) return "tau";
  constexpr std::array<std::pair<char32_t, std::string_view>, 4> spelt_out{
      {{U'≤', "<="}, {U'≥', ">="}, {U'≠', "!="}, {U'→', "->"}}};
  for (const auto& [symbol, plain] : spelt_out) {
    if (symbol == character) return plain;
  }
  return "";
}

/// Copies a string up to its closing quote, or to the end of the line. `text` starts after the opening quote.
void copy_string(std::string_view& text, bool is_typographic, std::string& out) {
  out += '"';
  for (bool is_escaped = false; !text.empty() && text[0] != '\n';) {
    const char32_t character = take_character(text);
    if (!is_escaped && (character == '"' || (is_typographic && is_typographic_quote(character)))) {
      out += '"';
      return;
    }
    is_escaped = !is_escaped && character == '\\';
    append(out, character);
  }
}

void copy_plainly(char32_t character, std::string& out, Shifts& shifts) {
  const std::string_view form = character < 0x80 ? "" : plain_form(character);
  for (std::size_t index = 1; index < form.size(); ++index) shifts.added.push_back(out.size() + index);
  form.empty() ? append(out, character) : void(out += form);
}

/// Takes the letters, digits and marks that start the text. A joiner counts only between two such that are
/// not ASCII, and is a blank elsewhere.
std::string_view take_word(std::string_view& text) {
  std::string_view rest = text;
  for (char32_t before = 0; name_character(rest) > 0;) {
    std::string_view after = rest;
    const char32_t character = take_character(after);
    const bool joins = is_among(character, U"\u200C\u200D") && before >= 0x80 && name_character(after) > 1;
    if (character >= 0x80 && !joins && !is_among(character, taus) && !plain_form(character).empty()) break;
    before = character;
    rest = after;
  }
  const std::string_view word = text.substr(0, text.size() - rest.size());
  text = rest;
  return word;
}

void copy_word(std::string_view word, std::string& out, Shifts& shifts) {
  bool has_own_letters = false;
  for (std::string_view rest = word; !rest.empty() && !has_own_letters;) {
    const char32_t character = take_character(rest);
    has_own_letters = character >= 0x80 && character != U'λ' && !is_among(character, taus);
  }
  if (!has_own_letters) {
    while (!word.empty()) copy_plainly(take_character(word), out, shifts);
    return;
  }
  const std::string normal = composed(word);
  out += normal;
  const std::size_t before = count_characters(word);
  const std::size_t after = count_characters(normal);
  before > after ? shifts.removed.insert(shifts.removed.end(), before - after, out.size())
                 : shifts.added.insert(shifts.added.end(), after - before, out.size() - 1);
}

}  // namespace

std::string_view foreign_format(std::string_view start) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 9> signatures{{
      {"\x1F\x8B", "a gzip archive"},
      {"BZh91AY", "a bzip2 archive"},
      {"\xFD\x37zXZ", "an xz archive"},
      {"PK\x03\x04", "a zip archive or an office document"},
      {"\xD0\xCF\x11\xE0", "an office document"},
      {"%PDF-", "a PDF document"},
      {"{\\rtf", "a rich text (RTF) document"},
      {"\x7F\x45LF", "an executable"},
      {"\x89PNG", "a picture"},
  }};
  for (const auto& [signature, name] : signatures) {
    if (start.starts_with(signature)) return name;
  }
  return "";
}

std::optional<WideEncoding> wide_encoding(std::string_view start) {
  if (start.starts_with("\xFF\xFE\0\0"sv)) return WideEncoding{4, false};
  if (start.starts_with("\0\0\xFE\xFF"sv)) return WideEncoding{4, true};
  if (start.starts_with("\xFF\xFE")) return WideEncoding{2, false};
  if (start.starts_with("\xFE\xFF")) return WideEncoding{2, true};
  constexpr std::size_t sample = 512;
  const std::size_t units = std::min(start.size(), sample) / 2;
  std::array<std::size_t, 2> zeros{};
  for (std::size_t index = 0; index < 2 * units; ++index) zeros[index % 2] += start[index] == '\0' ? 1 : 0;
  for (const bool is_big_endian : {false, true}) {
    if (zeros[is_big_endian ? 0 : 1] * 2 > units && zeros[is_big_endian ? 1 : 0] * 8 < units)
      return WideEncoding{2, is_big_endian};
  }
  return std::nullopt;
}

std::string decode(std::string_view bytes, WideEncoding encoding) {
  const auto unit_at = [&](std::size_t offset) {
    char32_t unit = 0;
    for (std::size_t index = 0; index < encoding.unit_size; ++index) {
      const std::size_t at = offset + (encoding.is_big_endian ? index : encoding.unit_size - 1 - index);
      if (at >= bytes.size()) return replacement_character;
      unit = unit << 8U | static_cast<unsigned char>(bytes[at]);
    }
    return unit;
  };
  std::string text;
  for (std::size_t offset = 0; offset < bytes.size(); offset += encoding.unit_size) {
    using Utf16 = utf::utf_traits<char16_t>;
    const auto first = static_cast<std::uint16_t>(unit_at(offset));
    const auto second = static_cast<std::uint16_t>(unit_at(offset + 2));
    const bool is_pair =
        encoding.unit_size == 2 && Utf16::is_first_surrogate(first) && Utf16::is_second_surrogate(second);
    append(text, is_pair ? Utf16::combine_surrogate(first, second) : unit_at(offset));
    if (is_pair) offset += 2;
  }
  return text;
}

bool is_ascii(std::string_view text) {
  std::uint64_t seen = 0;
  for (std::uint64_t word = 0; text.size() >= sizeof(word); text.remove_prefix(sizeof(word))) {
    std::memcpy(&word, text.data(), sizeof(word));
    seen |= word;
  }
  for (const char letter : text) seen |= static_cast<unsigned char>(letter);
  return (seen & 0x8080808080808080U) == 0;
}

void tidy_text(std::string& text) {
  if (!is_ascii(text)) {
    std::string decoded;
    for (std::string_view rest = text; !rest.empty();) append(decoded, take_character(rest));
    text = std::move(decoded);
  }
  std::size_t kept = std::min(text.find('\r'), text.size());
  for (std::size_t index = kept; index < text.size(); ++index) {
    if (text[index] != '\r' || text[index + 1] != '\n')
      text[kept++] = text[index] == '\r' ? '\n' : text[index];
  }
  text.resize(kept);
  if (const std::size_t last = text.find_last_not_of('\n'); last < kept && text[last] == end_of_dos_file)
    text.erase(last, 1);
}

Shifts use_plain_characters(std::string& text) {
  Shifts shifts;
  if (is_ascii(text)) return shifts;
  std::string plain;
  for (std::string_view rest = text; !rest.empty();) {
    if (const std::string_view word = take_word(rest); !word.empty()) {
      copy_word(word, plain, shifts);
      continue;
    }
    const char32_t character = take_character(rest);
    if (character == '"' || is_typographic_quote(character)) {
      copy_string(rest, character != '"', plain);
    } else {
      copy_plainly(character, plain, shifts);
    }
  }
  text = std::move(plain);
  return shifts;
}

}  // namespace ccs
