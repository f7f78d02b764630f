#pragma once

#include <unordered_map>
#include <vector>

#include "ccs/source/scanner.hpp"
#include "ccs/syntax/tree.hpp"

namespace ccs::syntax {

inline constexpr Lexicon term_lexicon{"*", "_'-?!#^%"};
inline constexpr Lexicon value_lexicon{"", "_'?!#^"};

inline constexpr Lexicon pseuco_lexicon{"#", "_'", true};

/// Reads value expressions, and knows which variables are in scope.
class ExprParser {
 public:
  ExprParser(Tree& tree, Scanner& scanner, Dialect dialect)
      : tree_(tree),
        scanner_(scanner),
        dialect_(dialect),
        source_(static_cast<std::uint32_t>(tree.sources.size() - 1)) {}

  Place here() { return {source_, scanner_.offset()}; }

  /// These three are entered and left in the lexicon of terms.
  ExprId expression();
  /// `(e, ...)`, or nothing.
  std::vector<ExprId> arguments();
  /// A port's name, or a variable that holds a port.
  ExprId port();

  /// Precondition: the name at the cursor is bound.
  ExprId variable() {
    const Place place = here();
    return reference(tree_.symbols.intern(scanner_.name("a variable")), place, ExprKind::unresolved);
  }

  /// `parameter` is the variable's number among the model's parameters, or -1.
  void bind(Symbol variable, std::int64_t parameter) { scope_[variable].push_back(parameter); }
  void unbind(Symbol variable) { scope_[variable].pop_back(); }
  [[nodiscard]] bool is_bound(std::string_view variable) const;
  /// After a mistake: no variable is in scope, and the lexicon is that of terms.
  void reset();

 private:
  void use(Lexicon lexicon) { scanner_.use(dialect_ == Dialect::pseuco ? pseuco_lexicon : lexicon); }
  ExprId argument();
  ExprId binary(int least_precedence);
  ExprId infix(ExprId left, int least_precedence);
  ExprId kind_test(ExprId value, Place place);
  ExprId operand();
  ExprId literal();
  ExprId list_literal(Place place);
  ExprId named();
  std::vector<ExprId> list_until(std::string_view closing);
  ExprId reference(Symbol name, Place place, ExprKind otherwise);
  ExprId operation(Operator op, Place place, std::vector<ExprId> operands);
  ExprId cons(ExprId head, ExprId tail, Place place);
  ExprId add(Expr expr);

  Tree& tree_;
  Scanner& scanner_;
  Dialect dialect_;
  std::uint32_t source_;
  std::unordered_map<Symbol, std::vector<std::int64_t>> scope_;
};

}  // namespace ccs::syntax
