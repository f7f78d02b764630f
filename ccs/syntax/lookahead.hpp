// The words of the modelling language are not reserved, so the parsers look at what follows them.
#pragma once

#include <string_view>
#include <vector>

#include "ccs/source/scanner.hpp"

namespace ccs::syntax {

/// Goes through text piece by piece, and never fails. A piece is a word, a string, an operator, or a bracket
/// with all that it holds.
class Lookahead {
 public:
  Lookahead(std::string_view text, std::size_t offset) : text_(text), offset_(offset) {}
  explicit Lookahead(Scanner& scanner) : Lookahead(scanner.text(), scanner.offset()) {}

  /// Nothing at a `;`, a closing bracket or the end.
  std::string_view next();
  /// Goes past the first such piece, if there is one.
  bool finds(std::string_view piece);
  [[nodiscard]] std::size_t offset() const { return offset_; }
  std::size_t end_of_next() {
    next();
    return offset_;
  }
  /// Where the first `;` outside the arms of a `case` stands.
  std::size_t end_of_declaration();

 private:
  [[nodiscard]] std::size_t end_of_string(std::size_t start) const;
  [[nodiscard]] std::size_t end_of_bracket(std::size_t start) const;

  std::string_view text_;
  std::size_t offset_;
};

/// Whether the piece can only go on an expression, and not start one.
bool continues_expression(std::string_view piece);

/// The names after `const`.
std::vector<std::string_view> declared_constants(std::string_view text);

/// Whether the word stands where only a port can, before the declaration ends.
bool is_used_as_port(std::string_view word, std::string_view rest);

}  // namespace ccs::syntax
