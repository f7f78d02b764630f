// The syntax of value-passing CCS. Nodes live in arenas, and a node's parts always stand before it, so a
// pass over a whole model is a loop however long its chains of prefixes are.
#pragma once

#include <cstdint>
#include <limits>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "ccs/dialect.hpp"
#include "ccs/source/source.hpp"

namespace ccs::dialects {
struct Script;
struct Quotients;
}  // namespace ccs::dialects

namespace ccs::syntax {

using Symbol = std::uint32_t;
using ExprId = std::uint32_t;
using TermId = std::uint32_t;
inline constexpr std::uint32_t none = std::numeric_limits<std::uint32_t>::max();
inline constexpr unsigned max_nesting = 2500;

class Symbols {
 public:
  /// The constructors of lists, which every model has.
  static constexpr Symbol empty_list = 0;
  static constexpr Symbol cons = 1;

  Symbols();
  Symbol intern(std::string_view name);
  /// `none` for a name that was never interned.
  [[nodiscard]] Symbol find(std::string_view name) const;
  /// A new symbol that starts with `stem`.
  Symbol fresh(std::string_view stem);
  const std::string& operator[](Symbol symbol) const { return names_[symbol]; }
  [[nodiscard]] std::size_t size() const { return names_.size(); }

 private:
  std::vector<std::string> names_;
  std::unordered_map<std::string, Symbol> index_;
};

/// The agent that runs silently for ever. A model that mentions it gets its definition.
inline constexpr std::string_view divergent_agent = "@";

inline bool is_tuple(std::string_view constructor) { return constructor.starts_with('('); }

struct Place {
  std::uint32_t source = 0;
  std::size_t offset = 0;
};

enum class Operator : std::uint8_t {
  logical_or,
  logical_and,
  logical_not,
  equal,
  unequal,
  less,
  at_most,
  greater,
  at_least,
  add,
  subtract,
  multiply,
  divide,
  modulo,
  negate,
  is_integer,
  is_boolean,
  is_string,
  is_port,
  is_agent,
  is_atom,
  defined,
  why,
  abort,
  remainder,  ///< with the sign of the dividend
  join,       ///< the texts of two strings, integers or booleans, as one string
  choose,     ///< `if a then b else c`
  index,      ///< `a[b, ...]`, of a list or of a port
  update,     ///< `a[b := c]`
  append,
  member,
  set_literal,
  length,
  head,
  tail,
  take,
  drop,
  repeat,
  set_union,
  intersection,
  difference,
  minimum,
  maximum,
  absolute,
  // Domains. As a value, each is the set of its members.
  range,
  booleans,
  product,  ///< of tuples; `name` is their constructor
  // What a loop makes of the values of its body.
  list_of,
  set_of,
  for_all,
  exists,
  // Arguments of the Edinburgh workbench. No agent's tree has them where its start can reach.
  complement,
  silence,
  port_set,
};

inline bool is_domain(Operator op) { return op >= Operator::range && op <= Operator::product; }

/// A pattern is made of `binding`, `construct`, literals, and `apply` for a constant.
enum class ExprKind : std::uint8_t {
  integer,    ///< `number`
  boolean,    ///< `number`
  string,     ///< `name` is its text
  variable,   ///< `name`, of an agent; `number` counts the model's parameters, and is -1 for any other
  port,       ///< `name`
  construct,  ///< `name(operands)`
  behaviour,  ///< `name(operands)`
  operation,  ///< `op(operands)`
  local,      ///< `name`, a variable that an expression or a function's rule binds
  binding,    ///< the pattern `name`, or `_` if that is `none`. In an input it may have a domain as operand
  apply,      ///< `name(operands)`: a function, a constant or a type
  arm,        ///< the operands are patterns, then a guard, then a body
  select,     ///< `case operands[0] of` the arms that follow
  loop,       ///< `op`; the operands are pairs of a domain and a pattern, then a filter, then a body
  unresolved  ///< a name that only the whole file explains; `number` is its `Position`
};

enum class Position : std::uint8_t { value, domain, pattern };

struct Expr {
  ExprKind kind = ExprKind::integer;
  Place place{};
  Symbol name = none;
  std::int64_t number = 0;
  std::vector<ExprId> operands{};
  Operator op = Operator::add;
  unsigned height = 1;

  [[nodiscard]] bool is(Operator wanted) const { return kind == ExprKind::operation && op == wanted; }
  /// These three are of an arm or a loop. A guard that is not written is `true`.
  [[nodiscard]] std::span<const ExprId> heads() const { return {operands.data(), operands.size() - 2}; }
  [[nodiscard]] ExprId guard() const { return operands[operands.size() - 2]; }
  [[nodiscard]] ExprId body() const { return operands.back(); }
};

enum class Domain : std::uint8_t { unstated, booleans, range };

struct Binder {
  Symbol name = none;
  Place place{};
  Domain domain = Domain::unstated;
  ExprId low = none;
  ExprId high = none;
};

/// `x : D, (y, z) : E when filter`
struct Generators {
  std::vector<ExprId> heads{};  ///< pairs of a domain and a pattern
  ExprId filter = none;
  std::vector<Binder> variables{};
};

/// `to/from`. In a relabelling, `to` is `none` for `tau`.
struct Renaming {
  ExprId to = none;
  ExprId from = none;
  bool turns = false;  ///< `'to/from`. No agent's tree has it where its start can reach
};

enum class TermKind : std::uint8_t {
  nil,
  silent,         ///< `tau.parts[0]`
  input,          ///< `subject(binders).parts[0]`, or `subject(patterns) when guard . parts[0]`
  output,         ///< `'subject(values).parts[0]`
  sum,            ///< `parts`
  parallel,       ///< `parts`
  restriction,    ///< `parts[0] \ {values}`, or `parts[0] \ name`
  relabelling,    ///< `parts[0][renamings]`, or `parts[0][name]`
  substitution,   ///< `parts[0]{renamings}`
  conditional,    ///< `if subject then parts[0] else parts[1]`
  match,          ///< `if subject is name(binders) then parts[0] else parts[1]`
  call,           ///< `name(values)`
  run,            ///< the behaviour `subject`
  select,         ///< `case subject of { patterns[0] when guard -> parts[0]; _ -> parts[1] }`
  sum_over,       ///< `sum patterns[0] : subject when guard . parts[0]`
  parallel_over,  ///< the same with `par`
  delay           ///< `subject.parts[0]`
};

inline bool is_prefix(TermKind kind) {
  return kind == TermKind::silent || kind == TermKind::input || kind == TermKind::output;
}

inline bool is_replicated(TermKind kind) {
  return kind == TermKind::sum_over || kind == TermKind::parallel_over;
}

/// Whether values decide which parts run.
inline bool is_test(TermKind kind) {
  return kind == TermKind::conditional || kind == TermKind::match || kind == TermKind::select ||
         is_replicated(kind);
}

struct Term {
  TermKind kind = TermKind::nil;
  Place place{};
  std::vector<TermId> parts{};
  ExprId subject = none;
  Symbol name = none;
  std::vector<ExprId> values{};
  /// In force in `guard` and in the first part. With `patterns`, these are their variables, left to right.
  std::vector<Binder> binders{};
  std::vector<Renaming> renamings{};
  Symbol remark = none;  ///< `a@"text".P`: what a trace says of this step. It has no effect on behaviour
  std::vector<ExprId> patterns{};
  ExprId guard = none;
  bool hides = false;  ///< a relabelling that is written `/ {a, b}`, or `/ name` for a set

  /// How many values a prefix sends or receives.
  [[nodiscard]] std::size_t width() const {
    return kind == TermKind::output ? values.size() : patterns.empty() ? binders.size() : patterns.size();
  }
};

enum class Origin : std::uint8_t {
  written,
  made,     ///< by the parser, as for an argument that has no name
  missing,  ///< a stub for an agent that is used and not defined
  quotient  ///< a stub for an agent that `min` defines
};

struct Definition {
  Symbol name = none;
  Place place{};
  std::vector<Symbol> parameters{};
  std::uint32_t first_parameter = 0;  ///< how many parameters earlier definitions have
  TermId first_term = 0;              ///< the body's terms are `first_term` to `body`
  TermId body = 0;
  std::string comment{};  ///< the comment lines right above it
  Origin origin = Origin::written;

  [[nodiscard]] bool is_named_by_user() const {
    return name != none && (origin == Origin::written || origin == Origin::quotient);
  }
};

struct PortSet {
  Symbol name = none;
  std::vector<ExprId> ports{};
};

struct Constructor {
  Symbol name = none;
  std::vector<Symbol> fields{};
  std::vector<ExprId> domains{};  ///< of the fields, if they are declared; `none` for a field without
  Symbol type = none;

  [[nodiscard]] ExprId domain(std::size_t field) const { return domains.empty() ? none : domains[field]; }
};

/// Constants and types are functions without arguments.
struct Function {
  enum class Kind : std::uint8_t { function, constant, type, data };

  Kind kind = Kind::function;
  Symbol name = none;
  Place place{};
  std::size_t arity = 0;
  std::vector<ExprId> rules{};         ///< arms
  std::vector<Symbol> constructors{};  ///< of a data type, which has no rules
  /// The ports and behaviours in it and in all that it calls, one for each name. Like an agent's, its ports
  /// are bound where it is used.
  std::vector<ExprId> mentions{};
  bool is_finite = true;  ///< whether a type's members can be listed

  [[nodiscard]] bool is_type() const { return kind >= Kind::type; }
};

struct Proposition {
  /// Each stands for a formula, or for the actions of a modality.
  std::vector<std::string> parameters{};
  std::shared_ptr<const Source> source{};
  std::size_t body = 0;  ///< where it starts
};

using Propositions = std::map<std::string, Proposition, std::less<>>;

/// A use of a name that fits no definition. It is an error for a target that reaches it.
struct Gap {
  Place place;
  std::string message;
  Symbol name;  ///< `none` if the name is defined, with other parameters
};

/// What decides the labels of a pseuCo file.
struct Alphabet {
  std::set<std::string> inputs{};  ///< a bare action of the same name needs another label
  bool has_termination = false;

  bool operator==(const Alphabet&) const = default;
};

struct Tree {
  Tree();

  std::vector<std::shared_ptr<const Source>> sources;
  Symbols symbols;
  std::vector<Expr> exprs;
  std::vector<Term> terms;
  std::vector<Definition> definitions;
  std::vector<PortSet> sets;
  std::vector<Constructor> constructors;  ///< those of lists and tuples too
  std::vector<Function> functions;
  std::unordered_map<Symbol, std::uint32_t> function_index;
  /// Known before the file is read, since `N-1` is one name unless `N` is a constant.
  std::set<std::string, std::less<>> constant_names;
  std::map<std::string, std::uint32_t> overrides;  ///< the source that holds a constant's new value
  std::vector<Symbol> confluent_ports;
  std::unordered_map<Symbol, std::uint32_t> definition_index;
  std::unordered_map<Symbol, std::uint32_t> set_index;
  std::unordered_map<Symbol, std::uint32_t> constructor_index;
  std::uint32_t parameter_count = 0;
  Dialect dialect = Dialect::ccs;
  Alphabet alphabet;
  std::shared_ptr<const dialects::Script> script;  ///< null for pseuCo
  std::shared_ptr<dialects::Quotients> quotients;
  std::size_t position = 0;  ///< the tree is the script after this many declarations
  Propositions propositions;
  std::vector<Gap> gaps;
  bool has_agent_keyword = false;
  bool has_commands = false;
  bool timed = false;
  bool needs_copies = false;          ///< it has a form that `dialects::specialise` removes
  std::vector<std::string> warnings;  ///< of the parser, as whole reports
  std::unordered_map<Symbol, std::vector<Renaming>> relabellings;
  std::string heading;  ///< the comment that opens the file
  /// In an agent's tree, the last definition is the nameless expression to start from.
  [[nodiscard]] const Definition& start() const { return definitions.back(); }

  /// The constructor of tuples with that many fields. Its name is `(,)` for a pair.
  Symbol tuple(std::size_t arity);
  ExprId add(Expr expr);
  TermId add(Term term);
  void define(Definition definition);
  void define_stub(Symbol name, Place place, Origin origin);
  /// For an agent that the file leaves unnamed.
  Symbol name_for_agent();
  /// What errors call an agent expression that is no part of the file.
  [[nodiscard]] std::string target_name() const { return sources[0]->name() + " (target)"; }
  [[nodiscard]] const Definition& definition(Symbol name) const {
    return definitions[definition_index.at(name)];
  }
  [[nodiscard]] const Function& function(Symbol name) const { return functions[function_index.at(name)]; }
  [[nodiscard]] const Constructor& constructor(Symbol name) const {
    return constructors[constructor_index.at(name)];
  }
  /// `a`, of `a[i]`.
  [[nodiscard]] ExprId unindexed(ExprId port) const {
    while (exprs[port].is(Operator::index)) port = exprs[port].operands[0];
    return port;
  }
  [[nodiscard]] bool is_true(ExprId expr) const {
    return expr == none || (exprs[expr].kind == ExprKind::boolean && exprs[expr].number != 0);
  }
  void warn(Place place, std::string_view message) {
    constexpr std::size_t most_warnings = 20;
    if (warnings.size() < most_warnings)
      warnings.push_back(sources[place.source]->warning(place.offset, message));
  }
  [[nodiscard]] Error error(Place place, std::string message) const {
    return sources[place.source]->error(place.offset, std::move(message));
  }

 private:
  std::string agent_stem_;
  std::size_t unnamed_agents_ = 0;
};

/// Calls `visit` on each expression that the term itself holds, but not on their operands.
template <typename Visit>
void for_each_expr(const Term& term, Visit visit) {
  const auto present = [&](ExprId expr) {
    if (expr != none) visit(expr);
  };
  present(term.subject);
  for (const ExprId value : term.values) visit(value);
  for (const ExprId pattern : term.patterns) visit(pattern);
  for (const Binder& binder : term.binders) {
    present(binder.low);
    present(binder.high);
  }
  for (const Renaming& renaming : term.renamings) {
    present(renaming.to);
    present(renaming.from);
  }
  present(term.guard);
}

/// Calls `visit` on the expression, on everything within it, and on what the functions that it calls mention.
template <typename Visit>
void for_each_within(const Tree& tree, ExprId root, const Visit& visit) {
  const Expr& expr = tree.exprs[root];
  visit(expr);
  for (const ExprId operand : expr.operands) for_each_within(tree, operand, visit);
  if (expr.kind != ExprKind::apply) return;
  for (const ExprId mention : tree.function(expr.name).mentions) visit(tree.exprs[mention]);
}

/// Calls `visit` on everything in the term's own expressions that serves as a value. A port that a prefix,
/// restriction or relabelling names does not, but its indices do.
template <typename Visit>
void for_each_value_in(const Tree& tree, const Term& term, const Visit& visit) {
  const bool names_ports = term.kind == TermKind::restriction || term.kind == TermKind::relabelling;
  for_each_expr(term, [&](ExprId id) {
    if (!names_ports && !(is_prefix(term.kind) && id == term.subject)) {
      for_each_within(tree, id, visit);
      return;
    }
    for (; tree.exprs[id].is(Operator::index); id = tree.exprs[id].operands[0]) {
      for (const ExprId index : std::span(tree.exprs[id].operands).subspan(1))
        for_each_within(tree, index, visit);
    }
  });
}

}  // namespace ccs::syntax
