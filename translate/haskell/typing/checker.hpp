// Type inference with classes, after Jones, "Typing Haskell in Haskell". It departs from that in two ways: a
// top-level definition is checked only when it is asked for, and no dictionaries are made, since the lowering
// finds each instance again from the types that are noted in the tree.
#pragma once

#include "translate/haskell/typing/types.hpp"

namespace ccs::translate::haskell {

class Checker {
 public:
  explicit Checker(World& world) : types(world), world_(world) {}

  /// Of a top-level name, a constructor or a method. A method's first variable and constraint are its
  /// class's.
  const Scheme& scheme_of(Binding& binding);
  /// Makes the types in a top-level definition final.
  void check(Binding& definition);
  /// The same for a definition without a name. Its ambiguous types become `()`, as at GHCi's prompt.
  void check_target(Binding& target);

  /// Null if there is none. Fills in the instance's variables.
  Instance* find_instance(const Constraint& wanted, Substitution& found);
  /// As if the type had asked for it. Null if the class cannot be derived.
  Instance* derive(TypeName& of, TypeName& type);
  /// The instance's own, or else the method itself, whose body is its default.
  Binding& implementation(Instance& instance, Binding& method);
  [[nodiscard]] bool is_numeric(TypeName& of);
  /// `Foldable` or `Traversable`, whose default is the type of lists.
  [[nodiscard]] bool is_of_containers(const TypeName& of);
  /// Those that are written out.
  std::vector<Instance*>& instances_of(TypeName& of);
  Scheme scheme_in(const Instance& instance, Binding& method);

  Types types;

 private:
  /// Type variables by their names. New ones are added as they are met.
  using Names = std::vector<std::pair<std::string, Type*>>;
  enum class Unknown : std::uint8_t { refused, rigid, flexible };

  // signatures.cpp
  Type* convert(Module& module, const Node& written, Names& names, Unknown unknown);
  Type* convert_variable(const Node& written, Names& names, Unknown unknown);
  Type* convert_forall(Module& module, const Node& written, Names& names, Unknown unknown);
  Constraint convert_constraint(Module& module, const Node& written, Names& names);
  Scheme convert_scheme(Module& module, const Node* written, Names names);
  void declare(Binding& binding);

  // classes.cpp

  void read_head(Instance& instance);
  std::vector<Constraint> with_superclasses(std::vector<Constraint> given);
  std::vector<Constraint> simplified(std::vector<Constraint> wanted, const std::vector<Constraint>& given);
  void apply_defaults(std::vector<Constraint>& wanted, const std::function<bool(Type*)>& is_ambiguous,
                      const std::vector<Constraint>& given);
  void settle();

  // bindings.cpp
  void at_top_level(const std::vector<Binding*>& group, const std::function<void()>& work);
  void infer_in_order(const std::vector<Binding*>& roots);
  void infer_group(const std::vector<Binding*>& group);
  void generalise(const std::vector<Binding*>& group, std::vector<Constraint> wanted);
  void check_declared(Binding& binding);
  void check_body(Binding& definition);
  void infer_let(Node& node);

  // inference.cpp
  void infer(Node& node, Type* expected);
  Type* instantiate(Node& variable);
  void infer_application(Node& node, Type* expected, void (Checker::*infer_part)(Node&, Type*));
  void infer_function(Node& node, Type* expected);
  void infer_pattern(Node& node, Type* expected);
  void infer_elements(Node& node, Type* expected, void (Checker::*infer_part)(Node&, Type*));
  static void expect(Place place, Type* found, Type* expected);
  Type* fresh() { return types.variable(level_); }
  Type* opened(Type* type) {
    return types.opened(type, [&] { return fresh(); });
  }

  World& world_;
  Module* module_ = nullptr;
  unsigned level_ = 0;
  unsigned depth_ = 0;
  bool is_lenient_ = false;
  Names scoped_;
  std::vector<Constraint> wanted_;
  /// On the types that the monomorphism restriction keeps open until all of their modules is checked.
  std::vector<std::pair<Constraint, Binding*>> open_;
  std::set<Module*> unsettled_;
  std::map<const TypeName*, std::vector<Instance*>> instances_;
  std::map<std::pair<const TypeName*, const TypeName*>, Instance*> derived_;
};

/// "no instance for `Num Bool`"
Error no_instance(const Constraint& wanted);
Error too_large(Place place);

}  // namespace ccs::translate::haskell
