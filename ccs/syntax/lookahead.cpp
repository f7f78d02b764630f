#include "ccs/syntax/lookahead.hpp"

#include <algorithm>
#include <array>

#include "ccs/syntax/expr_parser.hpp"

#include "ccs/source/letters.hpp"

namespace ccs::syntax {
namespace {

constexpr std::string_view blanks = " \t\r\n";

/// The last character before `offset` that is not among `skipped`, or a line break.
char letter_before(std::string_view text, std::size_t offset, std::string_view skipped) {
  const std::size_t last = text.substr(0, offset).find_last_not_of(skipped);
  return last == std::string_view::npos ? '\n' : text[last];
}

}  // namespace

std::string_view Lookahead::next() {
  const std::size_t start = offset_ = std::min(text_.find_first_not_of(blanks, offset_), text_.size());
  const std::string_view rest = text_.substr(start);
  if (rest.empty() || is_one_of(rest[0], ";)]}")) return {};
  constexpr std::array<std::string_view, 7> pairs{"..", "==", "!=", "<=", ">=", ":=", "->"};
  if (rest[0] == '"') {
    offset_ = end_of_string(start);
  } else if (is_one_of(rest[0], "([{")) {
    offset_ = end_of_bracket(start);
  } else if (std::ranges::count(pairs, rest.substr(0, 2)) > 0) {
    offset_ += 2;
  } else {
    const std::string_view word = rest.substr(0, word_length(rest, value_lexicon.name_symbols));
    const bool compares = word.ends_with('!') && rest.substr(word.size()).starts_with('=');
    offset_ += std::max<std::size_t>(word.size() - (compares ? 1 : 0), 1);
  }
  return text_.substr(start, offset_ - start);
}

bool Lookahead::finds(std::string_view piece) {
  for (std::string_view found = next(); !found.empty(); found = next()) {
    if (found == piece) return true;
  }
  return false;
}

std::size_t Lookahead::end_of_declaration() {
  while (!next().empty() || (offset_ < text_.size() && text_[offset_] != ';' && ++offset_ > 0)) {
  }
  return offset_;
}

std::size_t Lookahead::end_of_string(std::size_t start) const {
  std::size_t at = start + 1;
  while (at < text_.size() && text_[at] != '"' && text_[at] != '\n') at += text_[at] == '\\' ? 2 : 1;
  return std::min(at + 1, text_.size());
}

/// One that is left open ends with its declaration.
std::size_t Lookahead::end_of_bracket(std::size_t start) const {
  std::size_t depth = 0;
  std::size_t cases_depth = 0;  // of the outermost `case` that is open
  for (std::size_t at = start; at < text_.size();) {
    const char letter = text_[at];
    if (letter == ';' && cases_depth == 0) return at;
    if (is_one_of(letter, "([{")) ++depth;
    if (letter == '{' && cases_depth == 0 && letter_before(text_, at, blanks) == 'f') cases_depth = depth;
    if (is_one_of(letter, ")]}") && depth-- == cases_depth) cases_depth = 0;
    at = letter == '"' ? end_of_string(at) : at + 1;
    if (depth == 0) return at;
  }
  return text_.size();
}

bool continues_expression(std::string_view piece) {
  constexpr std::array<std::string_view, 9> words{"and",  "or",   "is",  "in", "then",
                                                  "else", "when", "for", "of"};
  if (initial_of(piece) != Initial::no_letter) return std::ranges::count(words, piece) > 0;
  return piece.empty() || !(is_digit(piece[0]) || is_one_of(piece[0], "([{\"_"));
}

std::vector<std::string_view> declared_constants(std::string_view text) {
  constexpr std::string_view word = "const";
  std::vector<std::string_view> names;
  for (std::size_t at = text.find(word); at != std::string_view::npos; at = text.find(word, at + 1)) {
    if (!is_one_of(letter_before(text, at, " \t"), ";\n")) continue;
    Lookahead ahead(text, at);
    if (ahead.next() != word) continue;
    const std::string_view name = ahead.next();
    if (ahead.next() == "=") names.push_back(name);
  }
  return names;
}

bool is_used_as_port(std::string_view word, std::string_view rest) {
  rest = rest.substr(0, rest.find(';'));
  for (std::size_t at = rest.find(word); at != std::string_view::npos; at = rest.find(word, at + 1)) {
    const char before = letter_before(rest, at, blanks);
    const std::string_view after = Lookahead(rest, at + word.size()).next();
    if (is_one_of(before, "'.|") || (is_one_of(before, "+(") && (after == "." || after.starts_with('('))))
      return true;
  }
  return false;
}

}  // namespace ccs::syntax
