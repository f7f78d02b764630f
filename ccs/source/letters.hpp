// The letters of names, in any alphabet. All text here is UTF-8.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace ccs {

inline bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }
/// These two are for ASCII alone.
inline bool is_upper(char letter) { return letter >= 'A' && letter <= 'Z'; }
inline bool is_lower(char letter) { return letter >= 'a' && letter <= 'z'; }

enum class Initial : std::uint8_t {
  no_letter,
  small,
  capital,
  caseless  ///< as in Chinese, Arabic or Hebrew
};

/// What the text starts with.
Initial initial_of(std::string_view text);

inline bool starts_capital(std::string_view text) { return initial_of(text) == Initial::capital; }
/// A letter without case counts as small.
inline bool starts_small(std::string_view text) {
  const Initial initial = initial_of(text);
  return initial == Initial::small || initial == Initial::caseless;
}

/// The bytes of the first character if it may stand within a name: a letter, a digit, a combining mark or a
/// joiner. Otherwise 0.
std::size_t name_character(std::string_view text);

/// How many bytes at the start are such characters, or `symbols`.
std::size_t word_length(std::string_view text, std::string_view symbols = "");

/// Normal form C, in which a letter and its accent are one character wherever they can be.
std::string composed(std::string_view word);

inline bool is_one_of(char letter, std::string_view letters) {
  return letters.find(letter) != std::string_view::npos;
}

}  // namespace ccs
