#pragma once

#include <unordered_map>
#include <vector>

#include "ccs/source/scanner.hpp"
#include "ccs/syntax/tree.hpp"

namespace ccs::syntax {

inline constexpr Lexicon term_lexicon{"*", "_'-?!#^%", false, true};
inline constexpr Lexicon value_lexicon{"", "_'?!#^", false, true};

/// Reads value expressions, and knows which variables are in scope.
class ExprParser {
 public:
  ExprParser(Tree& tree, Scanner& scanner, std::uint32_t source, bool ports_have_any_case)
      : tree_(tree), scanner_(scanner), source_(source), ports_have_any_case_(ports_have_any_case) {}

  Place here() { return {source_, scanner_.offset()}; }

  /// These four are entered and left in the lexicon of terms.
  ExprId expression();
  /// `(e, ...)`, or nothing.
  std::vector<ExprId> arguments();
  /// One of those.
  ExprId lone_argument();
  /// A port's name, or a variable that holds a port.
  ExprId port();

  /// Precondition: the name at the cursor is bound.
  ExprId variable() {
    const Place place = here();
    return reference(tree_.symbols.intern(scanner_.name("a variable")), place, ExprKind::unresolved);
  }
  /// The variable of that name, or else an expression of the other kind.
  ExprId reference(Symbol name, Place place, ExprKind otherwise);
  ExprId operation(Operator op, Place place, std::vector<ExprId> operands);
  ExprId literal();

  /// `parameter` is the variable's number among the model's parameters, or -1.
  void bind(Symbol variable, std::int64_t parameter) { scope_[variable].push_back(parameter); }
  void unbind(Symbol variable) { scope_[variable].pop_back(); }
  [[nodiscard]] bool is_bound(std::string_view variable) const;
  /// After a mistake: no variable is in scope.
  void reset() { scope_.clear(); }

 private:
  bool accept_negation();
  ExprId argument();
  ExprId binary(int least_precedence);
  ExprId infix(ExprId left, int least_precedence);
  ExprId kind_test(ExprId value, Place place);
  ExprId operand();
  ExprId list_literal(Place place);
  ExprId named();
  std::vector<ExprId> list_until(std::string_view closing);
  ExprId cons(ExprId head, ExprId tail, Place place);
  ExprId add(Expr expr);

  Tree& tree_;
  Scanner& scanner_;
  std::uint32_t source_;
  bool ports_have_any_case_;
  std::unordered_map<Symbol, std::vector<std::int64_t>> scope_;
};

}  // namespace ccs::syntax
