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
      const std::size_t close = rest.find("*)", 2);
      if (close == std::string_view::npos)
        fail(std::exchange(offset_, text_.size()), "this comment has no closing `*)`");
      offset_ += close + 2;
    } else {
      break;
    }
  }
  return offset_;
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
  if (!is_lower(peek()) && !is_upper(peek())) return {};
  const std::string_view rest = text_.substr(offset_);
  std::size_t length = 1;
  for (; length < rest.size(); ++length) {
    const char letter = rest[length];
    if (is_lower(letter) || is_upper(letter) || is_digit(letter)) continue;
    if (lexicon_.name_symbols.find(letter) == std::string_view::npos) break;
    // Where `-` subtracts, `x!=1` compares.
    if (rest.substr(length).starts_with("!=") && lexicon_.name_symbols.find('-') == std::string_view::npos)
      break;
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
      if (letter != 'n' && letter != '"' && letter != '\\') {
        fail(offset_ - 2, R"(the escapes are `\"`, `\\` and `\n`)");
      }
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

std::string quote(std::string_view text) {
  std::string quoted = "\"";
  for (const char letter : text) {
    if (letter == '"' || letter == '\\' || letter == '\n') quoted += '\\';
    quoted += letter == '\n' ? 'n' : letter;
  }
  return quoted + '"';
}

}  // namespace ccs
