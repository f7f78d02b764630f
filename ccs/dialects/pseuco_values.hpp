#pragma once

#include "ccs/syntax/expr_parser.hpp"

namespace ccs::dialects {

inline constexpr Lexicon pseuco_lexicon{"#", "_'$", true, true, "_$"};

/// Reads pseuCo's value expressions. From loosest to tightest: `||`, `&&`, equality, order, `^`, sums,
/// products.
class PseucoValues {
 public:
  PseucoValues(syntax::Tree& tree, Scanner& scanner, syntax::ExprParser& scope)
      : tree_(tree), scanner_(scanner), scope_(scope) {}

  syntax::ExprId expression() { return binary(0, false); }
  /// The upper end of a range, after which a `+` may be a choice.
  syntax::ExprId bound() { return binary(0, true); }
  /// What follows a `!`, or `none`. Nothing marks its end, so a `+` may be a choice instead.
  syntax::ExprId sent_value();

 private:
  syntax::ExprId binary(int least_precedence, bool is_sent);
  syntax::ExprId summand(bool starts_line);
  syntax::ExprId operand();
  syntax::ExprId combined(syntax::Operator op, syntax::Place place, syntax::ExprId left,
                          syntax::ExprId right);

  syntax::Tree& tree_;
  Scanner& scanner_;
  syntax::ExprParser& scope_;
  bool has_strings_ = tree_.sources[0]->text().find_first_of("\"^") != std::string_view::npos;
};

/// Whether only blanks stand before the cursor on its line.
bool starts_line(Scanner& scanner);

/// Whether the value is an integer within the binder's range.
syntax::ExprId is_in_range(syntax::Tree& tree, syntax::ExprId value, const syntax::Binder& bound);

/// pseuCo compares by text, so `"1"` equals `1`.
syntax::ExprId as_text(syntax::Tree& tree, syntax::ExprId value);

}  // namespace ccs::dialects
