// What expressions mean. Like the expansion theorem it is written to be read, and is the oracle for the
// explorer's compiled code.
#pragma once

#include <functional>
#include <optional>
#include <span>

#include "ccs/semantics/operations.hpp"
#include "ccs/support/budget.hpp"

namespace ccs::semantics {

/// Its functions throw a located `Error` when the model goes wrong, and `LimitReached`.
class Interpreter {
 public:
  explicit Interpreter(const syntax::Tree& tree, const Limits& limits = {}) : tree_(tree), limits_(limits) {}

  Value value(syntax::ExprId expr, const Environment& environment);
  /// The same, and an error unless the value is of that kind.
  Value value(syntax::ExprId expr, const Environment& environment, Value::Kind kind);
  /// A domain's values, in their order.
  std::vector<Value> members(syntax::ExprId domain, const Environment& environment);
  /// The environment with the patterns' variables, if the values match and then the guard, if any, is true.
  std::optional<Environment> match(std::span<const syntax::ExprId> patterns, std::span<const Value> values,
                                   syntax::ExprId guard, const Environment& environment);
  void for_each_binding(const syntax::Generators& generators, const Environment& environment,
                        const std::function<void(const Environment&)>& visit);

 private:
  using Visit = std::function<bool(const Environment&)>;

  template <typename Work>
  auto reporting(Work work);
  Value evaluate(syntax::ExprId id, const Environment& environment);
  Value typed(syntax::ExprId id, const Environment& environment, Value::Kind wanted, syntax::Place user);
  std::vector<Value> evaluate_all(std::span<const syntax::ExprId> ids, const Environment& environment);
  Value operation(syntax::ExprId id, const Environment& environment);
  Value membership(const syntax::Expr& expr, const Environment& environment);
  Fault fault_in(syntax::ExprId id, const Environment& environment);
  Value apply(syntax::ExprId id, const Environment& environment);
  Value first_arm(std::span<const syntax::ExprId> arms, std::span<const Value> values,
                  const Environment& environment, syntax::Place place);
  Value loop(const syntax::Expr& expr, const Environment& environment);
  /// Returns false as soon as `visit` does.
  bool bind_each(std::span<const syntax::ExprId> heads, syntax::ExprId filter, const Environment& environment,
                 const Visit& visit);
  bool bind(syntax::ExprId pattern, const Value& value, Environment& environment);
  bool holds(syntax::ExprId guard, const Environment& environment);
  std::vector<Value> listed(syntax::ExprId domain, const Environment& environment);
  void add_product(syntax::Symbol constructor, std::span<const syntax::ExprId> domains,
                   const Environment& environment, syntax::Place place, std::vector<Value>& all);
  void check_stack(syntax::Place place) const;

  const syntax::Tree& tree_;
  Limits limits_;
  Pacer pacer_{limits_};
  std::map<syntax::Symbol, Value> constants_;
  std::uintptr_t stack_start_ = 0;
};

}  // namespace ccs::semantics
