// From checked trees to the core. An overloaded definition gets one copy for each set of types that it is
// used at (Jones, "Dictionary-free Overloading by Partial Evaluation"), so no dictionary is left. A call of a
// known function takes all its arguments at once; a function that is a value takes one at a time.
#pragma once

#include "translate/haskell/lowering/data_types.hpp"

namespace ccs::translate::haskell {

inline constexpr std::size_t max_functions = 50'000;

class Lowering {
 public:
  using Expr = core::Expr;
  struct Scope;

  /// An argument that is not lowered yet, or else a variable.
  struct Operand {
    Node* node = nullptr;
    const Scope* scope = nullptr;
    core::VariableId variable = 0;
  };
  using Operands = std::vector<Operand>;

  struct Settings {
    bool is_for_laws = false;  ///< then no top-level value is shared, which no law could see
    std::vector<std::string> arguments{};
    bool tells_errors = false;  ///< the `fail` of an `error` has its message as a part
  };

  Lowering(World& world, Checker& checker, Settings settings);

  /// A closed node, applied to `arguments`.
  Expr lower(Node& node, Operands arguments = {});
  Expr lower(const Operand& operand, Place place, Operands arguments = {});
  [[nodiscard]] const Scope* top_scope() const;
  const Scope* scope_with(const Binding& parameter, Operand value) {
    return with(top_scope(), &parameter, value);
  }
  const Scope* scope_at(Substitution types);
  /// The resolved node for a name at these types.
  Node* mention(Place place, Binding* binding, std::vector<Type*> types, std::vector<Node*> arguments = {});
  std::uint32_t add_function(std::string name, Place place, Expr body = {});
  /// Lowers all that has been called so far.
  void lower_pending();
  /// Makes `body` the main expression, and closes every function.
  core::Program finish(Expr body);

  core::Builder builder;
  DataTypes data;
  /// A definition, and the types at which it is used.
  struct Origin {
    Binding* binding;
    Substitution types;
  };
  /// Of each function that is not lifted, by its name.
  std::map<std::string, Origin> origins;
  /// What a method at a quantified type stands for. Without this it is an error.
  std::function<Operand(Binding& method, Type* type, Place place)> on_abstract_method;

 private:
  struct Frame;
  struct Row;
  struct Join;
  struct Matching;
  using Key = std::pair<const Binding*, std::vector<Type*>>;
  using Saturate = std::function<Expr(Operands)>;

  /// The cells of arguments that must be shared.
  struct Cells {
    std::vector<core::VariableId> variables{};
    std::vector<Expr> definitions{};

    Expr around(Expr body) {
      return core::let(std::move(variables), std::move(definitions), std::move(body));
    }
  };

  struct Pending {
    Binding* binding;
    const Scope* scope;
    std::uint32_t number;  ///< of its function, or of its variable
    bool is_cell;
  };

  // expressions.cpp
  Expr lower(Node& node, const Scope* scope, Operands arguments = {});
  Expr lower_plain(Node& node, const Scope* scope);
  Expr lower_body(Node& node, const Scope* scope, Join* otherwise);
  Expr lower_let(Node& node, const Scope* scope, Join* otherwise);
  Expr call(Place place, std::size_t arity, Operands arguments, const Saturate& saturate);
  Expr applied(Expr function, Place place, const Operands& arguments, std::size_t from);
  core::VariableId cell_for(const Operand& operand, const std::string& name, Cells& cells);
  Expr construct(Binding& constructor, Place place, const Operands& arguments);
  const Scope* with(const Scope* outer, const Binding* binding, Operand value, Frame* frame = nullptr);
  Type* ground(Type* type, const Scope* scope);

  // definitions.cpp
  Expr use(Node& name, const Scope* scope, Operands arguments);
  Expr use_method(Binding& method, const Substitution& types, Place place, Operands arguments);
  Expr use_global(Binding& binding, const Substitution& types, Place place, Operands arguments);
  Expr use_copy(const Pending& copy, Place place, Operands arguments);
  Pending copy_of(Binding& binding, const Substitution& types, Frame& frame, bool is_cell);
  const Scope* with_types(const Scope* outer, const Binding& binding, const Substitution& types);
  void lower_pending(Frame& frame);

  // primitives.cpp
  Expr primitive(const Binding& binding, Place place, Operands arguments);
  Expr divide(core::Primitive operation, Place place, const Operands& arguments);
  Expr program_arguments(Place place);

  // matching.cpp
  Expr match(Node& function, const Scope* scope, const std::vector<core::VariableId>& subjects);
  Expr match(Matching matching, Join* otherwise);
  Expr match_group(Matching matching, Join* otherwise);
  Expr match_heads(const Matching& matching, Join* otherwise);
  Expr match_guard(Node& guard, const Scope* scope, Join* otherwise);
  Expr first_of(std::size_t count, Join* otherwise, const std::function<Expr(std::size_t, Join*)>& attempt);
  Expr fall_to(Join* join, Place place);
  Expr enter(const Row& row, Join* otherwise);
  void simplify(Row& row, core::VariableId subject);
  static std::string name_for(const Node& function, std::size_t position);

  World& world_;
  Checker& checker_;
  Settings settings_;
  std::string owner_ = "program";  ///< the definition that lifted functions are named after
  std::deque<Scope> scopes_;
  std::deque<Substitution> substitutions_;
  std::deque<Frame> frames_;
  Frame* top_ = nullptr;
  std::set<std::uint32_t> joins_;
  std::set<std::string> function_names_;
  unsigned depth_ = 0;
};

/// A link of a chain.
struct Lowering::Scope {
  const Scope* outer = nullptr;
  const Substitution* types = nullptr;
  const Binding* binding = nullptr;
  Operand value{};         ///< of a parameter
  Frame* frame = nullptr;  ///< of a definition
};

/// A `let`, or the top level. Its definitions are lowered once they are used.
struct Lowering::Frame {
  const Scope* scope = nullptr;
  std::map<Key, Pending> copies{};
  std::deque<Pending> pending{};
  Cells cells{};
};

/// Where a match goes on if it fails. It has a function once something falls to it.
struct Lowering::Join {
  std::optional<std::uint32_t> function{};
};

}  // namespace ccs::translate::haskell
