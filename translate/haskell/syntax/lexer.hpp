#pragma once

#include <cstdint>
#include <set>
#include <string>
#include <vector>

#include "translate/surface/place.hpp"

namespace ccs::translate::haskell {

struct Token {
  enum class Kind : std::uint8_t {
    variable,
    constructor,
    symbol,   ///< an operator
    keyword,  ///< a reserved word or operator, or punctuation
    integer,
    character,
    string,
    refused,  ///< a literal that is not supported; `text` says why
    invalid,  ///< `text` says why
    end
  };

  Kind kind = Kind::end;
  Place place{};
  std::string text{};
  std::string qualifier{};
  std::int64_t number = 0;
  std::u32string letters{};
  std::size_t column = 0;  ///< from 1, with tab stops every 8
  bool starts_line = false;
  bool is_prefix = false;    ///< there is space before it and none after, as with the `!` of `f !x`
  std::size_t end = 0;       ///< the offset just past it
  bool is_no_macro = false;  ///< it was met within the macro of its own name
};

struct Tokens {
  std::vector<Token> all;  ///< the last is `end`
  std::set<std::string> extensions;
  std::set<std::string> inlined;
};

/// Throws only for a comment that never ends. A file whose name ends in `.lhs` or `.lcurry` is literate.
Tokens tokens_of(const Source& source);

enum class Letter : std::uint8_t { small, large, within_a_name, symbol, other };
/// By section 2.2 of the report, and as GHC extends that to letters without a case.
Letter kind_of(char32_t letter);
char32_t first_letter(std::string_view text);

void append_utf8(std::string& text, char32_t letter);
std::u32string code_points(std::string_view text);
/// As Haskell writes it between quotes, with `\SOH` and the like.
std::string escaped(char32_t letter);

}  // namespace ccs::translate::haskell
