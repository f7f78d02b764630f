// Text as editors, word processors and web pages leave it.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ccs {

inline constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";

/// "a gzip archive" and the like, by a file's first bytes. Empty for what may be text.
std::string_view foreign_format(std::string_view start);

struct WideEncoding {
  std::size_t unit_size;
  bool is_big_endian;
};

/// UTF-16 or UTF-32, by its byte-order mark or else by where the zero bytes are.
std::optional<WideEncoding> wide_encoding(std::string_view start);
/// To UTF-8. A broken character becomes U+FFFD.
std::string decode(std::string_view bytes, WideEncoding encoding);

inline constexpr char32_t replacement_character = 0xFFFD;

bool is_ascii(std::string_view text);

/// Makes the text UTF-8, taking any other byte as Windows-1252, and makes each line break `\n`.
void tidy_text(std::string& text);

/// Where the characters of a text are not those of its file. Both are sorted offsets.
struct Shifts {
  std::vector<std::size_t> added;    ///< these characters are no columns of the file
  std::vector<std::size_t> removed;  ///< the file has one more character before each of these
};

/// Outside strings, puts plain characters for typographic quotes, blanks and dashes, and `tau` for a `τ` that
/// is no part of a Greek word. Joins letters with their accents, so that a name has one spelling.
Shifts use_plain_characters(std::string& text);

}  // namespace ccs
