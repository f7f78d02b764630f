// Makes one core law from checked trees: its parameters from types, and each side as a function of them.
#pragma once

#include "translate/haskell/laws/notation.hpp"
#include "translate/haskell/lowering/lowering.hpp"

namespace ccs::translate::haskell {

/// One try at lowering a law.
struct Reading {
  Lowering& lowering;
  std::shared_ptr<Notation> notation;
  core::Law& law;
  std::size_t lawful_case = 0;  ///< as for `lawful_types`
  /// It finds those that the law uses at a type variable, each with the variable's name.
  std::vector<std::pair<const Binding*, std::string>> methods{};
  bool has_all_methods = false;
};

class LawWriter {
 public:
  /// The law is about all types for `variables`, and all instances at them, but for those that the case
  /// fixes.
  LawWriter(Session& session, Reading& reading, std::vector<Type*> variables,
            const std::vector<Constraint>& context);
  LawWriter(const LawWriter&) = delete;
  LawWriter& operator=(const LawWriter&) = delete;
  ~LawWriter() { lowering_.on_abstract_method = nullptr; }

  enum class Functions : std::uint8_t {
    observed,  ///< `seq` sees whether one is defined
    applied    ///< only their results count, as in CurryCheck
  };

  struct Sides {
    Node* left;
    Node* right;
    Type* type;
    /// So many arguments can be passed at once, since both sides are defined before they have them.
    std::size_t arity = 0;
    std::vector<std::string> names{};  ///< for those arguments
  };

  /// Every side is applied to each parameter that is added in this way.
  void add_parameter(const std::string& name, Type* type);
  /// Sides that are functions give the law more parameters.
  void claim(const Sides& sides, Functions functions);
  void assume(const Sides& sides);
  void assume(Node* condition);
  void finish(core::Foreign::Kind kind);

 private:
  using Operand = Lowering::Operand;

  Operand declare(const std::string& name, Type* type, const std::string& shown_name);
  Operand abstract(Binding& method, Type* type, Place place);
  core::Expr observed(core::Expr value, std::span<const Operand> arguments);
  std::uint32_t side(core::Expr body);
  void require_comparable(Type* type);
  Type* fixed(Type* type) { return session_.checker.types.substituted(type, types_); }
  core::Expr lower(Node* node, const Lowering::Operands& arguments) {
    return lowering_.lower({node, scope_}, node->place, arguments);
  }
  core::ShowValue shower(Type* type);
  Operand refuse(const std::string& why);

  Session& session_;
  Reading& reading_;
  Lowering& lowering_;
  core::Law& law_;
  std::vector<Type*> variables_;
  Substitution types_;
  const Lowering::Scope* scope_ = nullptr;
  core::Foreign foreign_;
  std::optional<Error> refusal_;  ///< it waits until all methods are known
  Lowering::Operands arguments_;
  std::vector<core::VariableId> cells_;
  std::map<std::pair<std::string, std::string>, Operand> methods_;
  std::vector<std::uint32_t> sides_;
};

/// How many more arguments the expression takes before it does any work.
std::size_t evident_arity(const Node& node);
/// The types of a function's parameters, and then that of its result.
std::vector<Type*> arrows_of(Type* type);

}  // namespace ccs::translate::haskell
