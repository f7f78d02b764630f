#pragma once

#include <utility>

#include "ccs/syntax/expr_parser.hpp"

namespace ccs::syntax {

/// Adds terms to a tree, and refuses one that nests too deep for the walks over it.
class TermBuilder {
 public:
  TermBuilder(Tree& tree, Scanner& scanner) : tree_(tree), scanner_(scanner) {}
  TermId add(Term&& term);

 private:
  Tree& tree_;
  Scanner& scanner_;
  std::vector<unsigned> heights_;  ///< of each term; a chain of prefixes counts once
};

/// Reads agent expressions. From loosest to tightest: `+`, `|`, prefix, then the postfix operators.
/// In the dialect of the CWB-NC, restriction is looser than prefix, and there are no values.
class TermParser {
 public:
  TermParser(Tree& tree, Scanner& scanner, ExprParser& values, Dialect dialect)
      : tree_(tree),
        scanner_(scanner),
        values_(values),
        is_new_century_(dialect == Dialect::cwb_nc),
        builder_(tree, scanner) {}

  TermId term();
  /// `{a, b}`
  std::vector<ExprId> port_set();
  /// `[new/old, ...]`, or the same in braces.
  std::vector<Renaming> renamings(TermKind kind);
  /// The heads of the agents that were passed without a name since the last call. Each body is at its place.
  std::vector<Definition> take_unnamed_agents() { return std::exchange(unnamed_, {}); }

 private:
  std::vector<ExprId> arguments();
  ExprId workbench_argument();
  ExprId value_if_any();
  ExprId unnamed_agent();
  bool at_action_with_values();
  [[noreturn]] void refuse_bare_name(const std::string& name, Place place);
  void refuse_other_operators();
  TermId prefixed();
  bool at_action();
  void read_action(std::vector<Term>& actions);
  bool at_end_of_action();
  bool at_delay();
  void reception(Term& input);
  bool at_binding_form();
  TermId binding_form();
  TermId replicated(TermKind kind, Place place);
  TermId cases();
  TermId hiding(TermId operand);
  void listed_ports(Term& term);
  bool at_index();
  void pattern(Term& test);
  bool at_conditional();
  TermId conditional();
  TermId postfixed();
  TermId named();
  TermId postfix(TermId operand);
  bool accept_silent_action();
  TermId combine(TermKind kind, std::vector<TermId>& parts);
  TermId add(Term&& term) { return builder_.add(std::move(term)); }

  Tree& tree_;
  Scanner& scanner_;
  ExprParser& values_;
  bool is_new_century_;
  TermBuilder builder_;
  std::vector<Definition> unnamed_;
};

}  // namespace ccs::syntax
