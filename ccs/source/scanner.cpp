#include "ccs/source/scanner.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <utility>

namespace ccs {

std::size_t Scanner::offset() {
  while (offset_ < text_.size()) {
    const char letter = text_[offset_];
    if (letter == ' ' || (letter >= '\t' && letter <= '\r')) {
      ++offset_;
    } else if (const std::string_view rest = text_.substr(offset_);
               (!lexicon_.comment.empty() && rest.starts_with(lexicon_.comment)) ||
               (lexicon_.has_more_comments && rest.starts_with("//"))) {
      offset_ = std::min(text_.find('\n', offset_), text_.size());
    } else if (lexicon_.has_more_comments && rest.starts_with("(*")) {
      skip_nested_comment();
    } else {
      break;
    }
  }
  return offset_;
}

void Scanner::skip_nested_comment() {
  const std::size_t length = nested_comment_length(text_.substr(offset_));
  if (length == 0) fail(std::exchange(offset_, text_.size()), "this comment has no closing `*)`");
  offset_ += length;
}

bool Scanner::accept(std::string_view symbol) {
  if (!at(symbol)) return false;
  offset_ += symbol.size();
  return true;
}

void Scanner::expect(std::string_view symbol) {
  if (!accept(symbol)) expected(fmt::format("`{}`", symbol));
}

std::string_view Scanner::peek_name() {
  const std::string_view rest = text_.substr(offset());
  if (rest.empty() ||
      (initial_of(rest) == Initial::no_letter && lexicon_.initials.find(rest[0]) == std::string_view::npos))
    return {};
  std::size_t length = 0;
  for (bool takes_lambda = lexicon_.lambda_is_letter; length < rest.size();) {
    const char letter = rest[length];
    if (is_lower(letter) || is_upper(letter) || is_digit(letter)) {
      ++length;
    } else if (const std::size_t size = name_character(rest.substr(length)); size > 0) {
      if (!takes_lambda && rest.substr(length).starts_with("λ")) break;
      takes_lambda = true;
      length += size;
    } else {
      if (lexicon_.name_symbols.find(letter) == std::string_view::npos) break;
      // Where `-` subtracts, `x!=1` compares.
      if (rest.substr(length).starts_with("!=") && lexicon_.name_symbols.find('-') == std::string_view::npos)
        break;
      ++length;
    }
  }
  return rest.substr(0, length);
}

std::string_view Scanner::name(std::string_view wanted) {
  const std::string_view found = peek_name();
  if (found.empty()) expected(wanted);
  offset_ += found.size();
  return found;
}

bool Scanner::accept_word(std::string_view word) { return at(word) && peek_name() == word && accept(word); }

void Scanner::expect_word(std::string_view word) {
  if (!accept_word(word)) expected(fmt::format("`{}`", word));
}

bool Scanner::at_integer() {
  return is_digit(peek()) || (peek() == '-' && offset_ + 1 < text_.size() && is_digit(text_[offset_ + 1]));
}

std::int64_t Scanner::integer() {
  if (!at_integer()) expected("an integer");
  std::int64_t value = 0;
  const auto [end, problem] = std::from_chars(text_.data() + offset_, text_.data() + text_.size(), value);
  if (problem != std::errc()) fail(offset_, "this integer does not fit in 64 bits");
  offset_ = static_cast<std::size_t>(end - text_.data());
  return value;
}

std::string Scanner::string_literal() {
  const std::size_t start = offset();
  expect("\"");
  std::string value;
  while (offset_ < text_.size() && text_[offset_] != '\n') {
    char letter = text_[offset_++];
    if (letter == '"') return value;
    if (letter == '\\' && offset_ < text_.size()) {
      letter = text_[offset_++];
      if (std::string_view("nt\"\\").find(letter) == std::string_view::npos)
        fail(offset_ - 2, R"(the escapes are `\"`, `\\`, `\t` and `\n`)");
      if (letter == 't') letter = '\t';
      if (letter == 'n') letter = '\n';
    }
    value += letter;
  }
  fail(start, "this string has no closing quote");
}

void Scanner::recover(std::size_t start, std::string_view terminator,
                      const std::function<bool()>& starts_declaration) {
  const std::size_t mistake = offset_;
  // The mistake may be that the next declaration was taken for a part of this one.
  offset_ = std::max(start + 1, text_.substr(0, mistake).rfind('\n') + 1);
  for (std::size_t here = 0; offset_ < text_.size(); offset_ = here + 1) {
    here = offset();
    const std::size_t before = text_.find_last_not_of(" \t", here - 1);
    const bool resumes = before != std::string_view::npos && text_[before] == '\n' && starts_declaration();
    offset_ = here;
    if (resumes || (here >= mistake && !terminator.empty() && accept(terminator))) return;
  }
  offset_ = text_.size();
}

void Scanner::fail(std::size_t offset, std::string_view message) const {
  throw source_->error(offset, std::string(message));
}

void Scanner::expected(std::string_view wanted) {
  if (at_end()) {
    fail(text_.find_last_not_of(" \t\r\n") + 1, fmt::format("expected {}, but the text ends", wanted));
  }
  if (const auto byte = static_cast<unsigned char>(peek()); byte < ' ') {
    fail(offset_, fmt::format("expected {}, found the control character {:#04x}", wanted, byte));
  }
  std::size_t length = std::max<std::size_t>(peek_name().size(), 1);
  while (offset_ + length < text_.size() && continues_character(text_[offset_ + length])) ++length;
  fail(offset_, fmt::format("expected {}, found `{}`", wanted, text_.substr(offset_, length)));
}

void Scanner::check_nesting(std::size_t depth) {
  if (depth > max_nesting_) {
    fail(offset(), fmt::format("{} {} levels deep; give a part of it a name", nests_too_deep, max_nesting_));
  }
}

std::size_t nested_comment_length(std::string_view text) {
  std::size_t depth = 0;
  for (std::size_t index = 0; index + 1 < text.size(); ++index) {
    const std::string_view pair = text.substr(index, 2);
    if (pair != "(*" && pair != "*)") continue;
    ++index;
    pair == "(*" ? ++depth : --depth;
    if (depth == 0) return index + 1;
  }
  const std::size_t first = text.find("*)", 2);
  return first == std::string_view::npos ? 0 : first + 2;
}

std::string quote(std::string_view text) {
  std::string quoted = "\"";
  for (const char letter : text) {
    if (letter == '"' || letter == '\\' || letter == '\n') quoted += '\\';
    quoted += letter == '\n' ? 'n' : letter;
  }
  return quoted + '"';
}

}  // namespace ccs
