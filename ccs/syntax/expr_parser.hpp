#pragma once

#include <unordered_map>
#include <vector>

#include "ccs/source/scanner.hpp"
#include "ccs/syntax/tree.hpp"

namespace ccs::syntax {

inline constexpr Lexicon term_lexicon{"*", "_'-?!#^"};
inline constexpr Lexicon value_lexicon{"", "_'?!#^"};

/// Reads value expressions, and knows which variables are in scope.
class ExprParser {
 public:
  ExprParser(Tree& tree, Scanner& scanner)
      : tree_(tree), scanner_(scanner), source_(static_cast<std::uint32_t>(tree.sources.size() - 1)) {}

  Place here() { return {source_, scanner_.offset()}; }

  /// These three are entered and left in the lexicon of terms.
  ExprId expression();
  /// `(e, ...)`, or nothing.
  std::vector<ExprId> arguments();
  /// A port's name, or a variable that holds a port.
  ExprId port();

  /// `parameter` is the variable's number among the model's parameters, or -1.
  void bind(Symbol variable, std::int64_t parameter) { scope_[variable].push_back(parameter); }
  void unbind(Symbol variable) { scope_[variable].pop_back(); }

 private:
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
  std::uint32_t source_;
  std::unordered_map<Symbol, std::vector<std::int64_t>> scope_;
};

}  // namespace ccs::syntax
