// Makes one core law from checked trees: its parameters from types, and each side as a function of them.
#pragma once

#include "translate/haskell/laws/notation.hpp"
#include "translate/haskell/lowering/lowering.hpp"

namespace ccs::translate::haskell {

class LawWriter {
 public:
  /// The law is about all types for `variables`, and all instances at them.
  LawWriter(Session& session, Lowering& lowering, std::shared_ptr<Notation> notation, core::Law& law,
            std::vector<Type*> variables);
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
  void finish();

 private:
  using Operand = Lowering::Operand;

  Operand declare(const std::string& name, Type* type, const std::string& shown_name);
  Operand abstract(Binding& method, Type* type, Place place);
  core::Expr observed(core::Expr value, std::span<const Operand> arguments);
  std::uint32_t side(core::Expr body);
  void require_comparable(Type* type);

  Session& session_;
  Lowering& lowering_;
  std::shared_ptr<Notation> notation_;
  core::Law& law_;
  std::vector<Type*> variables_;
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
