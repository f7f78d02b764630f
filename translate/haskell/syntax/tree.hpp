// One tree for expressions, patterns and types. The parser removes most of the sugar, the resolver links
// names and orders operators in place, and the checker notes the types that the lowering needs.
#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "translate/surface/place.hpp"

namespace ccs::translate::haskell {

struct Binding;
struct Module;
struct Type;
struct TypeName;

struct Node {
  enum class Kind : std::uint8_t {
    name,          ///< `qualifier.text`, until it is resolved
    library,       ///< the library's `text`, whatever the module imports
    variable,      ///< `binding`, which may be a constructor
    integer,       ///< `number`. In a pattern `parts[0]` is the same test for a type that is not built in
    character,     ///< `number`
    string,        ///< of the characters `parts`
    list,          ///< of `parts`
    apply,         ///< `parts[0]` to the others
    operators,     ///< operands, operators and `minus`, as they were written
    minus,         ///< before an operand
    function,      ///< of the clauses `parts`
    clause,        ///< patterns, and then a body
    alternatives,  ///< the first of `parts` whose guards hold
    guard,         ///< `parts[2]` if the pattern `parts[0]` matches `parts[1]`; else it falls through
    conditional,
    let,     ///< `bindings` in `parts[0]`
    typed,   ///< `parts[0] :: parts[1]`
    record,  ///< `parts[0] { fields }`
    field,   ///< `parts[0] = parts[1]`
    wildcard,
    as,  ///< `parts[0]@parts[1]`
    lazy,
    bang,
    view,     ///< the pattern `parts[1]`, on what the function `parts[0]` makes of the value
    context,  ///< the type `parts[0]`, under the constraints that follow
    forall,   ///< the type `parts[0]`, for all of the variables that follow
    refused   ///< `text` says what is not supported
  };

  Kind kind = Kind::wildcard;
  Place place{};
  std::vector<Node*> parts{};
  std::string text{};
  std::string qualifier{};
  std::int64_t number = 0;
  Binding* binding = nullptr;
  std::vector<Binding*> bindings{};
  /// For a variable, those of its scheme's variables; none within its own recursive group. For an integer,
  /// its own.
  std::vector<Type*> types{};
  bool is_flexible = false;   ///< of a function: every clause that matches applies, as in Curry
  bool is_statement = false;  ///< of a function: its second clause is the `fail` of a `do`
};

struct Fixity {
  enum class Side : std::uint8_t { left, right, none };
  Side side = Side::left;
  int precedence = 9;
};

struct Constraint {
  TypeName* of = nullptr;
  Type* type = nullptr;
  Place place{};
};

struct Scheme {
  std::vector<Type*> variables{};
  std::vector<Constraint> context{};
  Type* type = nullptr;
};

/// What a module can export.
struct Entity {
  std::string name{};
  Place place{};
  Module* module = nullptr;
  TypeName* owner = nullptr;  ///< the type of a constructor or a field; the class of a method
  Fixity fixity{};
  std::optional<Error> error{};  ///< why it cannot be used
};

struct Field {
  std::string name;  ///< empty unless it is a record's
  Node* type;
  bool is_strict = false;
};

struct Binding : Entity {
  enum class Kind : std::uint8_t { defined, parameter, constructor, method, primitive };

  Kind kind = Kind::defined;
  Node* body = nullptr;  ///< of a method, its default
  Node* signature = nullptr;
  std::vector<Field> fields{};  ///< of a constructor
  bool is_infix = false;        ///< a constructor that is declared between its fields
  bool is_global = false;
  bool is_inline =
      false;  ///< the library promises that it uses each parameter at most once, and not under a lambda
  bool is_strict = false;  ///< `let !x = ...`
  bool is_rule = false;    ///< of a RULES pragma
  bool has_rules = false;  ///< it has patterns before its `=`, so the monomorphism restriction spares it

  bool is_resolved = false;
  std::size_t depth = 0;         ///< how many `let`s are around it
  std::vector<Binding*> uses{};  ///< those of its own `let`, or of the top level
  Binding* inverse = nullptr;    ///< for functional patterns

  Scheme scheme{};
  bool is_declared = false;  ///< its scheme is given, not inferred
  bool is_checked = false;

  /// The number of patterns in its rules.
  [[nodiscard]] std::size_t arity() const {
    return body != nullptr && body->kind == Node::Kind::function ? body->parts[0]->parts.size() - 1 : 0;
  }
};

struct Instance {
  Module* module = nullptr;
  Node* head = nullptr;  ///< the class applied to the type, perhaps under a context
  std::vector<Binding*> methods{};
  Scheme scheme{};
};

struct TypeName : Entity {
  enum class Kind : std::uint8_t {
    data,
    newtype,
    synonym,
    type_class,
    bound  ///< the variable of a `forall` within a type
  };

  Kind kind = Kind::data;
  std::vector<std::string> parameters{};
  std::vector<Binding*> members{};  ///< constructors or methods
  std::vector<Node*> classes{};     ///< that it derives; of a class, its constraints
  Node* meaning = nullptr;          ///< of a synonym
};

/// An entry of an import or export list.
struct Item {
  std::string qualifier{};
  std::string name{};
  bool is_module = false;
  bool has_all_members = false;
  std::vector<std::string> members{};
};

struct Import {
  std::string name{};
  Place place{};
  std::string alias{};
  bool is_qualified = false;
  bool is_hiding = false;
  std::optional<std::vector<Item>> items{};
  Module* module = nullptr;
  std::string trouble{};  ///< why there is no module
};

/// A piece of a module's text: one declaration, or one rule of a pragma.
struct Declaration {
  std::string_view text{};
  std::vector<Binding*> defines{};  ///< those of its top-level values that it has a rule or the signature of
  std::array<std::string_view, 2> sides{};  ///< of a rule
};

struct Module {
  std::string name = "Main";
  const Source* source = nullptr;
  bool is_curry = false;
  bool is_library = false;
  std::set<std::string> extensions{};
  std::optional<std::vector<Item>> exports{};
  std::vector<Import> imports{};
  std::map<std::string, Entity*> values{};
  std::map<std::string, Entity*> types{};
  std::vector<Binding*> definitions{};  ///< in the order of the text, with the rules of pragmas
  std::vector<Instance*> instances{};
  std::vector<Declaration> declarations{};
  std::vector<Error> unread{};  ///< declarations that could not be parsed
};

/// Owns the trees.
class Arena {
 public:
  Node* node(Node::Kind kind, Place place, std::vector<Node*> parts = {}) {
    return &nodes_.emplace_back(Node{kind, place, std::move(parts)});
  }
  Node* named(Node::Kind kind, Place place, std::string text) {
    return &nodes_.emplace_back(Node{kind, place, {}, std::move(text)});
  }
  Node* library(Place place, std::string name) { return named(Node::Kind::library, place, std::move(name)); }
  Node* call(Place place, std::string name, std::vector<Node*> arguments);
  Node* tuple(Place place, std::vector<Node*> parts);
  Node* mention(Place place, Binding* binding);
  /// A function of one clause.
  Node* lambda(Place place, std::vector<Node*> patterns, Node* body);
  Node* let(std::vector<Binding*> bindings, Node* body);
  /// Precondition: it holds no `let`.
  Node* copy(const Node* original);

  Binding* binding(std::string name, Place place, Module* module, Node* body = nullptr);
  TypeName* type_name(std::string name, Place place, Module* module);
  Instance* instance(Module* module, Node* head) { return &instances_.emplace_back(Instance{module, head}); }
  /// One that no source can spell.
  std::string fresh_name(const std::string& stem) { return stem + " " + std::to_string(++names_); }

 private:
  std::deque<Node> nodes_;
  std::deque<Binding> bindings_;
  std::deque<TypeName> type_names_;
  std::deque<Instance> instances_;
  std::size_t names_ = 0;
};

inline constexpr unsigned max_nesting = 600;
inline constexpr std::size_t max_tuple = 62;

/// Counts one level of a recursion over the input, for as long as it lives.
class Nesting {
 public:
  Nesting(unsigned& depth, Place place, unsigned most = max_nesting);
  Nesting(const Nesting&) = delete;
  Nesting& operator=(const Nesting&) = delete;
  ~Nesting() { --depth_; }

 private:
  unsigned& depth_;
};

bool is_constructor_name(std::string_view name);
bool is_operator_name(std::string_view name);
/// `()`, `(,)`, `(,,)` and so on.
std::string tuple_name(std::size_t parts);
inline bool is_tuple_name(std::string_view name) { return name.starts_with("(,"); }

}  // namespace ccs::translate::haskell
