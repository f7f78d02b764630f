#pragma once

#include <optional>

#include "ccs/dialects/script.hpp"
#include "ccs/syntax/term_parser.hpp"

namespace ccs::syntax {

/// Reads the declarations of one source into a tree. A name that is declared again gets the new meaning.
class DeclarationParser {
 public:
  DeclarationParser(Tree& tree, std::uint32_t source, Dialect dialect);

  /// Reads up to the `;`. Reads nothing, and returns nothing, at a command.
  std::optional<dialects::Declaration> declaration();
  /// Reads the whole source as the tree's `start()`.
  void start();
  /// Reads the whole source as the constant's new value.
  void override_constant(Symbol name);
  /// Defines an agent that `min` has yet to compute.
  void quotient(const std::string& name, Place place);

  /// Whether a declaration starts here. Leaves the cursor anywhere.
  bool at_declaration();
  /// After a mistake: goes on to the next declaration, and returns the names that were being declared.
  std::vector<Symbol> recover(std::size_t start);
  Scanner& scanner() { return scanner_; }

 private:
  bool accept_head(std::initializer_list<std::string_view> keywords);
  std::string leading_comment();
  void definition(const std::string& comment, bool has_keyword);
  void define(Definition definition);
  [[noreturn]] void refuse_argument(std::size_t start, const Error& as_agent);
  void port_set();
  void relabelling();
  void proposition();
  void data();
  void confluent();
  bool at_function();
  void function();
  void add_function(Function function);
  std::vector<Symbol> parameters(std::vector<ExprId>* domains = nullptr);
  Symbol capital_name(std::string_view wanted);
  Symbol agent_or_constructor(std::string_view wanted, bool is_agent, bool may_repeat);
  [[noreturn]] void defined_twice(Symbol name, std::size_t offset) const;

  Tree& tree_;
  std::uint32_t source_;
  Dialect dialect_;
  Scanner scanner_;
  ExprParser values_;
  TermParser terms_;
  Symbol declared_ = none;
  std::vector<Symbol> unread_agents_;  ///< passed without a name, in the declaration that went wrong
};

/// `@ = tau.@`, if the tree mentions it.
void define_divergence(Tree& tree);

}  // namespace ccs::syntax
