#include "translate/haskell/syntax/cursor.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace ccs::translate::haskell {
namespace {

bool is_keyword(const Token& token, std::string_view text) {
  return token.kind == Token::Kind::keyword && token.text == text;
}

}  // namespace

bool Cursor::is_offside(std::size_t position) const {
  const Token& token = tokens_[position];
  return token.kind == Token::Kind::end ||
         (token.starts_line && token.column <= indent_ && position != item_start_);
}

const Token& Cursor::peek(std::size_t ahead) const {
  for (std::size_t position = at_; position <= at_ + ahead; ++position) {
    if (is_offside(position)) return tokens_.back();
  }
  return tokens_[at_ + ahead];
}

bool Cursor::at(std::string_view text, std::size_t ahead) const {
  const Token& token = peek(ahead);
  return token.kind <= Token::Kind::keyword && token.text == text && token.qualifier.empty();
}

const Token& Cursor::take() {
  if (at(Token::Kind::end)) throw unexpected("more");
  return tokens_[at_++];
}

bool Cursor::accept(std::string_view text) {
  if (!at(text)) return false;
  ++at_;
  return true;
}

void Cursor::expect(std::string_view text) {
  if (!accept(text)) throw unexpected("`" + std::string(text) + "`");
}

void Cursor::expect_continuation(std::string_view text) {
  if (at(";") && at(text, 1)) ++at_;
  if (raw().column == indent_ && is_keyword(raw(), text)) begin_item();
  expect(text);
}

Error Cursor::unexpected(const std::string& wanted) const {
  const Token& token = raw();
  if (token.kind == Token::Kind::invalid) return token.place.error(token.text);
  if (is_offside(at_) && at_ > 0) {
    return tokens_[at_ - 1].place.error(
        "expected " + wanted + " after this" +
        (token.kind == Token::Kind::end ? "" : "; is the next line indented enough?"));
  }
  return token.place.error("expected " + wanted +
                           (token.kind <= Token::Kind::keyword ? ", but found `" + token.text + "`" : ""));
}

bool Cursor::starts_item() const {
  constexpr std::array<std::string_view, 11> closers{"where", "then", "else", "of", "in", ")",
                                                     "]",     "}",    ",",    "`",  "|"};
  const Token& token = raw();
  if (token.kind == Token::Kind::symbol) return token.text == "-" || token.text == "!";
  return token.kind != Token::Kind::end &&
         std::none_of(closers.begin(), closers.end(),
                      [&](std::string_view text) { return is_keyword(token, text); });
}

void Cursor::braces(const std::function<void()>& inside) {
  const std::size_t outer = std::exchange(indent_, 0);
  expect("{");
  inside();
  expect("}");
  indent_ = outer;
}

void Cursor::block(const std::function<void()>& item, bool is_do) {
  if (is_keyword(raw(), "{")) {
    return braces([&] {
      do {
        if (!at(";") && !at("}")) item();
      } while (accept(";"));
    });
  }
  if (raw().column + (is_do ? 1 : 0) <= indent_) return;
  const std::size_t outer = std::exchange(indent_, raw().column);
  for (bool goes_on = true; goes_on && starts_item();) {
    begin_item();
    if (!at(";")) item();
    item_start_ = 0;
    bool is_separated = false;
    while (accept(";")) is_separated = true;
    goes_on = raw().starts_line ? raw().column == indent_ || (is_separated && raw().column > indent_)
                                : is_separated;
  }
  indent_ = outer;
}

void Cursor::recovering(const std::function<void()>& item,
                        const std::function<void(const Error&, const std::vector<Token>&)>& on_error) {
  const std::size_t start = at_;
  const std::size_t indent = indent_;
  try {
    item();
    if (!at(Token::Kind::end) && !at(";") && !at("}") && !at("#-}"))
      throw unexpected("the end of the declaration");
  } catch (const Error& error) {
    // Without layout nothing says where the next declaration starts.
    if (indent == 0) throw;
    indent_ = indent;
    item_start_ = start;
    for (at_ = std::max(at_, start + 1); !is_offside(at_);) ++at_;
    on_error(error, {tokens_.begin() + static_cast<std::ptrdiff_t>(start),
                     tokens_.begin() + static_cast<std::ptrdiff_t>(at_)});
  }
}

}  // namespace ccs::translate::haskell
