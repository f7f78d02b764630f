#pragma once

#include "ccs/syntax/expr_parser.hpp"

namespace ccs::syntax {

/// Reads agent expressions. From loosest to tightest: `+`, `|`, prefix, then the postfix operators.
class TermParser {
 public:
  TermParser(Tree& tree, Scanner& scanner, ExprParser& values)
      : tree_(tree), scanner_(scanner), values_(values), heights_(tree.terms.size()) {}

  TermId term();
  /// `{a, b}`
  std::vector<ExprId> port_set();

 private:
  TermId prefixed();
  bool at_action();
  void read_action(std::vector<Term>& actions);
  Binder binder(const std::vector<Binder>& earlier);
  Binder variable(const std::vector<Binder>& earlier);
  void pattern(Term& test);
  bool at_conditional();
  TermId conditional();
  TermId postfixed();
  TermId named();
  TermId postfix(TermId operand);
  std::vector<Renaming> renamings(TermKind kind);
  TermId combine(TermKind kind, std::vector<TermId>& parts);
  TermId add(Term&& term);

  Tree& tree_;
  Scanner& scanner_;
  ExprParser& values_;
  std::vector<unsigned> heights_;  ///< of each term; a chain of prefixes counts once
};

}  // namespace ccs::syntax
