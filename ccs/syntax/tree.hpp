// The syntax of value-passing CCS. Nodes live in arenas, and a node's parts always stand before it, so a
// pass over a whole model is a loop however long its chains of prefixes are.
#pragma once

#include <cstdint>
#include <limits>
#include <map>
#include <memory>
#include <optional>
#include <set>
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
  // Arguments of the Edinburgh workbench. No agent's tree has them where its start can reach.
  complement,
  silence,
  port_set,
};

enum class ExprKind : std::uint8_t {
  integer,    ///< `number`
  boolean,    ///< `number`
  string,     ///< `name` is its text
  variable,   ///< `name`; `number` counts the model's parameters, and is -1 for any other
  port,       ///< `name`
  construct,  ///< `name(operands)`
  behaviour,  ///< `name(operands)`
  operation,  ///< `op(operands)`
  unresolved  ///< a name that only the whole file explains
};

struct Expr {
  ExprKind kind = ExprKind::integer;
  Place place{};
  Symbol name = none;
  std::int64_t number = 0;
  std::vector<ExprId> operands{};
  Operator op = Operator::add;
  unsigned height = 1;
};

enum class Domain : std::uint8_t { unstated, booleans, range };

struct Binder {
  Symbol name = none;
  Place place{};
  Domain domain = Domain::unstated;
  ExprId low = none;
  ExprId high = none;
};

/// `to/from`. In a relabelling, `to` is `none` for `tau`.
struct Renaming {
  ExprId to = none;
  ExprId from = none;
  bool turns = false;  ///< `'to/from`. No agent's tree has it where its start can reach
};

enum class TermKind : std::uint8_t {
  nil,
  silent,        ///< `tau.parts[0]`
  input,         ///< `subject(binders).parts[0]`
  output,        ///< `'subject(values).parts[0]`
  sum,           ///< `parts`
  parallel,      ///< `parts`
  restriction,   ///< `parts[0] \ {values}`, or `parts[0] \ name`
  relabelling,   ///< `parts[0][renamings]`, or `parts[0][name]`
  substitution,  ///< `parts[0]{renamings}`
  conditional,   ///< `if subject then parts[0] else parts[1]`
  match,         ///< `if subject is name(binders) then parts[0] else parts[1]`
  call,          ///< `name(values)`
  run            ///< the behaviour `subject`
};

inline bool is_prefix(TermKind kind) {
  return kind == TermKind::silent || kind == TermKind::input || kind == TermKind::output;
}

inline bool is_test(TermKind kind) { return kind == TermKind::conditional || kind == TermKind::match; }

struct Term {
  TermKind kind = TermKind::nil;
  Place place{};
  std::vector<TermId> parts{};
  ExprId subject = none;
  Symbol name = none;
  std::vector<ExprId> values{};
  std::vector<Binder> binders{};
  std::vector<Renaming> renamings{};
  Symbol remark = none;  ///< `a@"text".P`: what a trace says of this step. It has no effect on behaviour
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
  for (const Binder& binder : term.binders) {
    present(binder.low);
    present(binder.high);
  }
  for (const Renaming& renaming : term.renamings) {
    present(renaming.to);
    present(renaming.from);
  }
}

/// Calls `visit` on the expression and on everything within it.
template <typename Visit>
void for_each_within(const Tree& tree, ExprId root, const Visit& visit) {
  visit(tree.exprs[root]);
  for (const ExprId operand : tree.exprs[root].operands) for_each_within(tree, operand, visit);
}

}  // namespace ccs::syntax
