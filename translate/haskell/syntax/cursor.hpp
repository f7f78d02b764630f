// Tokens as the layout rule lets a parser see them. A block ends where its item cannot go on, which is the
// report's "parse-error" rule.
#pragma once

#include <functional>

#include "translate/haskell/syntax/lexer.hpp"

namespace ccs::translate::haskell {

class Cursor {
 public:
  explicit Cursor(std::vector<Token> tokens) : tokens_(std::move(tokens)) {}

  /// An `end` token where the current item of the block is over.
  [[nodiscard]] const Token& peek(std::size_t ahead = 0) const;
  [[nodiscard]] const Token& raw() const { return tokens_[at_]; }
  [[nodiscard]] Place place() const { return raw().place; }
  /// From there up to the end of the last token that was taken.
  [[nodiscard]] std::string_view text_since(Place start) const {
    const std::size_t end = at_ == 0 ? 0 : tokens_[at_ - 1].end;
    return end > start.offset ? start.source->text().substr(start.offset, end - start.offset) : "";
  }
  [[nodiscard]] bool at(Token::Kind kind) const { return peek().kind == kind; }
  /// A keyword, or an unqualified name or operator.
  [[nodiscard]] bool at(std::string_view text, std::size_t ahead = 0) const;
  const Token& take();
  bool accept(std::string_view text);
  void expect(std::string_view text);
  /// The `then` and `else` of a statement may start a line of their `do`.
  void expect_continuation(std::string_view text);
  [[nodiscard]] Error unexpected(const std::string& wanted) const;

  /// Calls `item` for each one. The block of a `do` may be indented no further than the one around it.
  void block(const std::function<void()>& item, bool is_do = false);
  /// Between explicit braces there is no layout.
  void braces(const std::function<void()>& inside);
  /// Lets the next token start an item, though it starts a line.
  void begin_item() { item_start_ = at_; }
  /// Runs `item`. If that throws, or stops short of the item's end, skips there and passes on the item's
  /// tokens.
  void recovering(const std::function<void()>& item,
                  const std::function<void(const Error&, const std::vector<Token>&)>& on_error);

 private:
  [[nodiscard]] bool is_offside(std::size_t position) const;
  [[nodiscard]] bool starts_item() const;

  std::vector<Token> tokens_;
  std::size_t at_ = 0;
  std::size_t indent_ = 0;
  std::size_t item_start_ = 0;
};

}  // namespace ccs::translate::haskell
