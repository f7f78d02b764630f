// Types and their unification. Levels say which variables may be generalised (Rémy).
#pragma once

#include <functional>
#include <span>

#include "translate/haskell/names/world.hpp"

namespace ccs::translate::haskell {

struct Type {
  enum class Kind : std::uint8_t {
    variable,  ///< unknown, or `left` once that is set
    rigid,     ///< quantified
    name,
    apply
  };

  Kind kind = Kind::variable;
  Type* left = nullptr;
  Type* right = nullptr;
  TypeName* name = nullptr;
  unsigned level = 0;
  std::string text{};  ///< of a rigid variable, if it was written
};

using Substitution = std::map<const Type*, Type*>;

/// A type as a head and its arguments.
struct Spine {
  Type* head;
  std::vector<Type*> arguments{};

  /// Whether the head is the library's type of that name.
  [[nodiscard]] bool is(std::string_view name) const {
    return head->name != nullptr && head->name->module->is_library && head->name->name == name;
  }
  [[nodiscard]] bool is_integer() const { return is("Int") || is("Integer"); }
};

/// Past the variables that are known.
Type* pruned(Type* type);
Spine spine_of(Type* type);
/// Each once, rigid or not.
std::vector<Type*> variables_in(Type* type);
bool are_equal(Type* left, Type* right);
/// Extends `found` so that it takes `pattern` to `type`.
bool matches(Type* pattern, Type* type, Substitution& found);

/// Gives the variables of several types consistent names.
class TypeWriter {
 public:
  /// With `precedence` 1 a function is in parentheses, and with 2 an application too.
  std::string operator()(Type* type, int precedence = 0);

 private:
  std::map<const Type*, std::string> names_;
};

/// Thrown for a type of more than `max_type_size` parts, which a few lines can ask for.
struct TypeTooLarge {};
inline constexpr std::size_t max_type_size = 4000;

class Types {
 public:
  explicit Types(World& world) : world_(world) {}

  Type* variable(unsigned level) { return &all_.emplace_back(Type{.level = level}); }
  Type* rigid(unsigned level, std::string text);
  /// Equal parts give the same pointer.
  Type* named(TypeName* name, std::span<Type* const> arguments = {});
  Type* applied(Type* left, Type* right);
  Type* library(const std::string& name, const std::vector<Type*>& arguments = {});
  Type* function(Type* from, Type* to) { return library("->", {from, to}); }
  Type* substituted(Type* type, const Substitution& substitution);
  /// `forall b. body` is a type of two arguments, and `b` a name, so that unification needs to know of
  /// neither. The variable of each `forall` is known by how many stand around it.
  Type* bound(std::size_t depth);
  Type* forall(Type* variable, Type* body);
  /// With `fresh()` for the variable of each `forall` at its start.
  Type* opened(Type* type, const std::function<Type*()>& fresh);

  /// After a failure some variables may have been bound.
  static bool unify(Type* left, Type* right);

 private:
  TypeName* own_name(const std::string& name, TypeName::Kind kind);

  World& world_;
  std::deque<Type> all_;
  std::map<std::string, TypeName*> own_names_;
  std::map<std::pair<const void*, const Type*>, Type*> shared_;
};

}  // namespace ccs::translate::haskell
