#pragma once

#include "translate/haskell/syntax/cursor.hpp"
#include "translate/haskell/syntax/tree.hpp"

namespace ccs::translate::haskell {

/// Patterns are read as expressions; the resolver tells them apart.
class Parser {
 public:
  Parser(Arena& arena, Module& module, Tokens tokens);

  /// A declaration that cannot be read spoils only what it defines. Throws if the module's head is malformed.
  void read_module();
  Node* read_whole_expression();

 private:
  /// The declarations of one `let`, `where`, class, instance or module.
  struct Group {
    std::vector<Binding*> bindings{};
    std::map<std::string, Binding*> by_name{};
    std::map<std::string, Fixity> fixities{};
    Binding* last = nullptr;          ///< which further rules may follow
    std::vector<Binding*> touched{};  ///< by the declaration at hand
  };
  /// `pattern <- value`, `let bindings`, or a value alone.
  struct Statement {
    Node* pattern = nullptr;
    Node* value = nullptr;
    std::vector<Binding*> bindings{};
  };

  // expressions.cpp
  Node* expression();
  Node* with_type(Node* value);
  Node* operators();
  [[nodiscard]] bool at_operator() const;
  Node* take_operator();
  Node* take_name();
  Node* operand();
  Node* lambda();
  Node* alternatives(Place place, bool is_flexible);
  [[nodiscard]] bool at_atom() const;
  Node* atom();
  Node* plain_atom();
  Node* literal();
  Node* record(Node* subject);
  Node* parenthesised(Place place);
  Node* tuple(Place place, Node* first);
  Node* bracketed(Place place);
  Statement statement();
  std::vector<Statement> statements();
  Node* do_block(Place place);
  Node* comprehension(Node* element, const std::vector<Statement>& qualifiers, std::size_t from, Node* tail);
  Node* right_side(std::string_view equals);

  // type_declarations.cpp
  Node* qualified_type();
  Node* type();
  Node* applied_type();
  [[nodiscard]] bool at_atomic_type() const;
  Node* atomic_type();
  TypeName* declare_type(Node* head, TypeName::Kind kind);
  void data_declaration(TypeName::Kind kind);
  Binding* constructor();
  Field field(bool is_atomic);
  void define_selectors(TypeName& type);
  void class_declaration();
  void instance_declaration();

  // declarations.cpp
  std::vector<Binding*> local_bindings();
  void members(Group& group);
  void declaration(Group& group);
  void fixity_declaration(Group& group);
  void variables_declaration(Group& group, Node* first);
  void equation(Group& group, Node* left);
  void pattern_binding(Group& group, Node* pattern, Node* value);
  Binding* entry(Group& group, const std::string& name, Place place);
  void define(Group& group, const Node* name, Node* body);
  void spoil(Group& group, const Error& error, const std::vector<Token>& tokens);
  static void close(Group& group);
  void top_declaration(Group& group);
  void rules();
  void rule(Binding& law, Declaration& written);
  void import();
  std::vector<Item> items();
  std::string module_name();
  static void declare(std::map<std::string, Entity*>& names, Entity* entity);

  Arena& arena_;
  Module& module_;
  std::set<std::string> inlined_;
  Cursor in_;
  unsigned depth_ = 0;
};

}  // namespace ccs::translate::haskell
