#pragma once

#include <unordered_map>
#include <utility>
#include <vector>

#include "ccs/source/scanner.hpp"
#include "ccs/syntax/tree.hpp"

namespace ccs::syntax {

inline constexpr Lexicon term_lexicon{"*", "_'-?!#^%", false, true};
inline constexpr Lexicon value_lexicon{"", "_'?!#^", false, true};

/// Who binds a variable that is no parameter: a term, or an expression or formula.
enum class Scope : std::int8_t { agent = -1, local = -2 };

/// Reads value expressions, patterns and domains, and knows which variables are in scope. The public
/// functions leave the scanner in the lexicon in which they found it.
class ExprParser {
 public:
  enum class Callee : std::uint8_t { port, agent };
  /// An input's patterns may have domains, and the tested ones follow `is`.
  enum class Use : std::uint8_t { matched, tested, received, within_received };

  ExprParser(Tree& tree, Scanner& scanner, std::uint32_t source, bool ports_have_any_case)
      : tree_(tree), scanner_(scanner), source_(source), ports_have_any_case_(ports_have_any_case) {}

  Place here() { return {source_, scanner_.offset()}; }

  ExprId expression();
  /// `(e, ...)`, or nothing.
  std::vector<ExprId> arguments(Callee callee);
  /// One of an agent's.
  ExprId lone_argument();
  /// A port's name, or a variable that holds a port.
  ExprId port();
  /// The same, with any indices.
  ExprId indexed_port();
  ExprId indexed(ExprId base);

  /// Precondition: the name at the cursor is bound.
  ExprId variable() {
    const Place place = here();
    return reference(tree_.symbols.intern(scanner_.name("a variable")), place, ExprKind::unresolved);
  }
  /// The variable of that name, or else an expression of the other kind.
  ExprId reference(Symbol name, Place place, ExprKind otherwise);
  ExprId operation(Operator op, Place place, std::vector<ExprId> operands);
  ExprId literal();

  /// These add the variables that they meet to `variables`, and do not bind them.
  ExprId pattern(std::vector<Binder>& variables, Use use);
  /// After `is`, where a lone variable would be a slip.
  ExprId tested_pattern(std::vector<Binder>& variables);
  /// `x : D`. Returns the pattern and the domain.
  std::pair<ExprId, ExprId> generator(std::vector<Binder>& variables);
  /// `let x = e in`. Returns the pattern and the value.
  std::pair<ExprId, ExprId> let_head(std::vector<Binder>& variables, Scope scope);

  /// `x : D, y : E when e`. The caller unbinds the variables.
  Generators generators(Scope scope);
  /// `PATTERN when e ->`. Returns the pattern and the guard. The caller unbinds the variables.
  std::pair<ExprId, ExprId> arm_head(std::vector<Binder>& variables, Scope scope);
  /// `case e of {`
  ExprId case_head();
  /// `when e`, or `none`.
  ExprId filter();
  /// `(PATTERN, ...) when e = BODY`, of which all before `=` may be missing.
  ExprId rule(Position body);
  ExprId arm(std::vector<ExprId> patterns, ExprId guard, ExprId body, Place place);
  /// `none` for a kind of value such as `int`.
  ExprId domain_if_finite();

  /// None of the words is reserved, so what follows tells. These read nothing.
  bool at_generators(std::string_view word);
  bool at_let();
  bool at_case();

  /// `parameter` is the variable's number among the model's parameters, or a `Scope`.
  void bind(Symbol variable, std::int64_t parameter);
  void bind(const std::vector<Binder>& variables, Scope scope);
  void unbind(Symbol variable);
  void unbind(const std::vector<Binder>& variables);
  [[nodiscard]] bool is_bound(std::string_view variable) const;
  [[nodiscard]] bool is_constant(std::string_view name) const { return tree_.constant_names.contains(name); }
  /// After a mistake: no variable is in scope.
  void reset() {
    scope_.clear();
    locals_.clear();
  }

 private:
  /// Enters the lexicon of values, and on leaving restores all that an expression may have changed.
  class Inside {
   public:
    explicit Inside(ExprParser& parser);
    ~Inside();
    Inside(const Inside&) = delete;
    Inside& operator=(const Inside&) = delete;

   private:
    ExprParser& parser_;
    Lexicon lexicon_;
    std::size_t locals_;
    std::optional<Scope> open_let_;
    bool of_agent_;
    int exceptions_;
  };

  // In expr_parser.cpp.
  bool accept_negation();
  ExprId argument();
  ExprId binary(int least_precedence);
  ExprId infix(ExprId left, int least_precedence);
  bool in_ends_let();
  ExprId kind_test(ExprId value, Place place);
  ExprId operand();
  ExprId atom();
  bool at_relabelling(ExprId base);
  ExprId tuple(std::vector<ExprId> fields, Place place);
  ExprId list_literal(const std::vector<ExprId>& elements, Place place);
  ExprId named();
  std::vector<ExprId> list_until(std::string_view closing);
  ExprId cons(ExprId head, ExprId tail, Place place);
  ExprId add(Expr expr);

  // In pattern_parser.cpp.
  ExprId pattern_atom(std::vector<Binder>& variables, Use use);
  ExprId named_pattern(std::vector<Binder>& variables, Use use);
  ExprId pattern_variable(std::vector<Binder>& variables, std::string_view name, Place place);
  std::vector<ExprId> patterns_until(std::string_view closing, std::vector<Binder>& variables, Use use);
  bool at_domain(Use use);
  ExprId domain();

  // In binding_parser.cpp.
  ExprId binding_form();
  bool at_if();
  ExprId conditional();
  ExprId let();
  ExprId cases();
  ExprId comprehension();
  ExprId loop(Operator op, Generators generators, ExprId body, Place place);
  ExprId guard_or_true(ExprId guard, Place place);
  void skip_comments();

  Tree& tree_;
  Scanner& scanner_;
  std::uint32_t source_;
  bool ports_have_any_case_;
  std::optional<Scope> open_let_;  ///< of a `let` that awaits its `in`
  bool of_agent_ = false;          ///< within an agent's arguments, which may themselves be agents
  std::unordered_map<Symbol, std::vector<std::int64_t>> scope_;
  std::vector<Symbol> locals_;
};

}  // namespace ccs::syntax
