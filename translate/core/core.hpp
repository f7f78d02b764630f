// The core language: first-order functions over cells. Lambdas are lifted, patterns test one constructor at a
// time, and every variable has a number of its own. Each scheme and each engine starts from here.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "translate/surface/syntax.hpp"

namespace ccs::translate::core {

using VariableId = std::uint32_t;

enum class Primitive : std::uint8_t {
  add,
  subtract,
  multiply,
  divide,
  modulo,
  less,
  at_most,
  greater,
  at_least,
  equal,
  unequal,
  same_reference,
  negate,
  invert,
  is_integer
};

/// Of those that stand between their operands.
inline constexpr std::array<std::string_view, 12> primitive_symbols{"+",  "-", "*",  "/",  "%",  "<",
                                                                    "<=", ">", ">=", "==", "!=", "<=>"};

/// The constructors that every program has.
enum BuiltInConstructor : std::uint32_t { nil, cons, reference };

inline constexpr std::uint32_t tagged_race = 1;

struct Expr {
  enum class Kind : std::uint8_t {
    integer,
    boolean,
    string,     ///< number `index` of the program's strings
    variable,   ///< `index`
    call,       ///< function `index`, with `parts` delayed
    closure,    ///< function `index`, with the variables `parts` for its first parameters
    apply,      ///< `parts[0]`, with the other parts delayed
    let,        ///< `binds` are the delayed first parts, and may use each other; the last part is the body
    construct,  ///< constructor `index`, with `parts` delayed. Each `reference` has an identity of its own
    select,     ///< field `number` of `parts[0]`, which constructor `index` must have made
    is_nil,
    match,       ///< if constructor `index` made `parts[0]`, `parts[1]` with `binds` as its fields; else
                 ///< `parts[2]`
    match_atom,  ///< if `parts[0]` is the literal `parts[3]`, `parts[1]`; else `parts[2]`
    conditional,
    choice,
    primitive,  ///< `index` is a `Primitive`
    seq,
    spar,
    par,
    pcond,
    amb,   ///< `index` is `tagged_race` for a `gamb`
    fail,  ///< A part, if it has one, is a message that only the machine evaluates
    bottom,
    input  ///< the stream that input `index` of the program supplies
  };

  Kind kind = Kind::fail;
  Place place{};
  std::vector<Expr> parts{};
  std::uint32_t index = 0;
  std::int64_t number = 0;
  std::vector<VariableId> binds{};

  [[nodiscard]] Primitive primitive() const { return static_cast<Primitive>(index); }
  [[nodiscard]] bool names_a_function() const { return kind == Kind::call || kind == Kind::closure; }
  [[nodiscard]] bool is_literal() const {
    return kind <= Kind::string || (kind == Kind::construct && parts.empty());
  }
};

struct Function {
  std::string name;
  Place place;
  std::vector<VariableId> parameters{};
  std::size_t captured = 0;  ///< how many of the parameters a closure supplies
  Expr body{};
  bool is_from_prelude = false;
  bool is_lifted = false;  ///< out of another function, so that no source can name it
};

struct Constructor {
  std::string name;  ///< empty for a tuple
  std::vector<std::string> fields;
};

/// Every infinite stream of booleans, or of integers in a range.
struct InputStream {
  bool is_boolean = false;
  std::int64_t low = 0;
  std::int64_t high = 1;
};

/// Only what the main expression can reach. Function 0 is that expression.
struct Program {
  std::vector<Function> functions;
  std::vector<Constructor> constructors{{"nil", {}}, {"app", {"head", "tail"}}, {"ref", {"content"}}};
  std::vector<std::string> variables;  ///< their names in the source
  std::vector<std::string> strings;
  std::vector<InputStream> inputs;
};

/// In increasing order.
std::vector<VariableId> free_variables(const Expr& expr);

template <typename Whole, typename Visit>
void for_each_within(Whole& expr, const Visit& visit) {
  visit(expr);
  for (Whole& part : expr.parts) for_each_within(part, visit);
}

/// Whether the program has no choice, race, background work or reference. Its value is then one tree,
/// whatever is demanded of it and in whatever order.
bool is_deterministic(const Program& program);
bool makes_structures(const Program& program);
bool has_expr(const Program& program, const std::function<bool(const Expr&)>& fits);

/// The messages of run-time errors, which every engine must report alike.
namespace faults {
inline constexpr std::string_view not_a_boolean = "wrong type: expected a boolean";
inline constexpr std::string_view not_a_stream = "wrong type: expected a stream";
inline constexpr std::string_view not_a_reference = "wrong type: expected a reference";
inline constexpr std::string_view not_an_atom = "wrong type: only atoms can be compared";
std::string not_a_function(std::size_t arity);
}  // namespace faults

}  // namespace ccs::translate::core
