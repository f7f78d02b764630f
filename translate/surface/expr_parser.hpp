#pragma once

#include "ccs/source/scanner.hpp"
#include "translate/surface/operators.hpp"
#include "translate/surface/syntax.hpp"

namespace ccs::translate::surface {

inline constexpr Lexicon program_lexicon{"--", "_'"};
inline constexpr std::array<std::string_view, 12> keywords{"if",   "then", "else", "let", "in",  "where",
                                                           "case", "of",   "data", "law", "and", "or"};

/// Patterns are read as expressions. `finish_patterns` completes them once the constructors are known.
class ExprParser {
 public:
  explicit ExprParser(const Source& source)
      : source_(source), scanner_(source, program_lexicon, max_nesting) {}

  Scanner& scanner() { return scanner_; }
  Place here() { return {&source_, scanner_.offset()}; }

  /// With its `where`.
  Expr expression();
  /// Reads `target = body`. A further rule of the last function is added to that binding.
  void binding(std::vector<Binding>& bindings);
  std::string identifier(std::string_view wanted);

 private:
  Expr operators(int least_precedence);
  const Infix* next_infix(int least_precedence);
  Expr operand();
  Expr atom();
  Expr lambda(Place place);
  Expr conditional(Place place);
  Expr let_in(Place place);
  Expr cases(Place place);
  std::vector<Binding> braced_bindings();
  void list_until(std::string_view closing, std::vector<Expr>& items);
  /// Counts a level that the parser adds by a loop, and so without nesting itself.
  void deepen(const Expr& expr, unsigned& height);

  const Source& source_;
  Scanner scanner_;
};

}  // namespace ccs::translate::surface
