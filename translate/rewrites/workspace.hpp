// What a rewrite rule works with. While it runs, every local variable has a name that nothing else has, so a
// rule can move expressions about without thinking of capture. Readable names come back afterwards.
#pragma once

#include <functional>
#include <set>
#include <string>

#include "ccs/program.hpp"
#include "translate/surface/syntax.hpp"

namespace ccs::translate::rewrites {

using surface::Binding;
using surface::Clause;
using surface::Expr;
using Kind = Expr::Kind;
using Names = std::set<std::string>;

/// Says whether to make the rewrite at that place. Without one, all are made.
using Gate = std::function<bool(Place)>;

class Workspace {
 public:
  explicit Workspace(surface::Module program, Gate gate = {});

  /// A rule asks this once for each rewrite, just before it makes it.
  [[nodiscard]] bool permits(Place place) const { return !gate_ || gate_(place); }

  /// Applies `rewrite` to every expression of the definitions and the main expression, innermost first.
  /// It returns how many rewrites it made there; this returns their sum.
  std::size_t everywhere(const std::function<std::size_t(Expr&)>& rewrite);

  /// The same, but only to each whole body.
  std::size_t in_each_body(const std::function<std::size_t(Expr&)>& rewrite);

  /// A name for a new local variable.
  std::string fresh(const std::string& stem);
  /// Adds a top-level definition once `everywhere` is done.
  void define(Binding definition) { added_.push_back(std::move(definition)); }
  std::string fresh_global(const std::string& stem);

  /// A copy whose own variables have new names.
  Expr copy(const Expr& expr);
  /// Puts a copy of `value` for each mention of `name`.
  void substitute(Expr& expr, const std::string& name, const Expr& value);

  /// A top-level definition as it was before this rule ran, or null.
  [[nodiscard]] const Binding* original(const std::string& name) const;
  /// Whether the expression calls a function of the program or the prelude, or a function value.
  [[nodiscard]] bool calls_a_function(const Expr& expr) const;
  /// Literals, variables and function names: nothing is gained by sharing them.
  [[nodiscard]] bool is_trivial(const Expr& expr) const;
  /// Whether a `pcond` might tell this from a `let` or a call that stands for it: only a name shares a cell.
  [[nodiscard]] bool exposes_a_cell(const Expr& expr) const;
  /// Whether this is the lambda that a top-level function is written as.
  [[nodiscard]] bool is_top_level(const Expr& lambda) const;

  surface::Module finish();

 private:
  surface::Module module_;
  Gate gate_;
  std::vector<Binding> originals_;
  std::vector<Binding> added_;
  Names globals_;
  Names constructors_;
  bool compares_cells_ = false;
  std::size_t next_number_ = 0;
  std::size_t copied_ = 0;
};

struct Rule {
  RuleInfo info;
  std::size_t (*apply)(Workspace&);
};

/// One for each file in rules/.
const std::vector<Rule>& all_rules();

/// Throws `Error` for a rule that does not exist.
Program::Rewritten rewrite(const Program& program, std::string_view rule, const Gate& gate);

bool is_local(const std::string& name);
/// Every name that the expression mentions, and every variable that it binds.
Names mentioned_in(const Expr& expr);
Names mentioned_in(const Binding& binding);
Names bound_in(const Expr& expr);
Names free_in(const Expr& expr);
Names bound_by(const Binding& binding);
bool share_a_name(const Names& left, const Names& right);
std::size_t count_mentions(const Expr& expr, const std::string& name);

/// Expressions that differ only in the names of their own variables come out the same.
Expr with_numbered_variables(Expr expr);

/// For each binding of a `let`: the positions of those that it needs, directly or through others.
std::vector<std::set<std::size_t>> dependencies(const Expr& let);
/// Makes a `let` without bindings its body.
void drop_if_empty(Expr& let);

}  // namespace ccs::translate::rewrites
