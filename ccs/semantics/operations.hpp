// The strict operators and built-in functions, on values as plain trees.
#pragma once

#include <utility>
#include <vector>

#include "ccs/semantics/arithmetic.hpp"
#include "ccs/semantics/value.hpp"

namespace ccs::semantics {

/// What `defined` catches.
struct Failure {
  Fault fault;
  syntax::Place place;
};

/// Its functions throw `Failure`, or an `Error` for a value that is too large, at the place that it is given.
class Operations {
 public:
  using Values = std::vector<Value>;

  Operations(const syntax::Tree& tree, syntax::Place place) : tree_(tree), place_(place) {}

  [[nodiscard]] Value apply(syntax::Operator op, Values operands) const;

  [[nodiscard]] Value compound(Value::Kind kind, syntax::Symbol name, Values fields) const;
  [[nodiscard]] Value list(Values elements,
                           Value rest = {Value::Kind::data, 0, syntax::Symbols::empty_list}) const;
  [[nodiscard]] Value set(Values members) const;
  /// As a set would list them. Restricted ports have no order, so then each stays where it first stands.
  [[nodiscard]] Values distinct(Values members) const;
  /// Of a list or a set.
  [[nodiscard]] Values elements(const Value& collection) const;
  [[nodiscard]] std::pair<std::int64_t, std::int64_t> bounds(const Values& ends) const;
  [[nodiscard]] Values range(const Values& ends) const;
  void check_count(std::size_t count) const;

 private:
  [[nodiscard]] Value on_lists(syntax::Operator op, Values operands) const;
  /// Up to that many elements, and the rest.
  [[nodiscard]] std::pair<Values, Value> split(const Value& list, std::int64_t count) const;
  [[nodiscard]] Value on_sets(syntax::Operator op, const Value& left, const Value& right) const;
  [[nodiscard]] Value indexed(Values operands) const;
  [[nodiscard]] Value extreme(syntax::Operator op, const Values& numbers) const;
  [[nodiscard]] Value arithmetic(syntax::Operator op, const Value& left, const Value& right) const;
  [[nodiscard]] Value joined(const Values& parts) const;
  [[nodiscard]] Values list_elements(const Value& list, Fault otherwise = Fault::not_a_list) const;
  [[nodiscard]] std::int64_t number(const Value& value) const;
  [[noreturn]] void fail(Fault fault) const { throw Failure{fault, place_}; }

  const syntax::Tree& tree_;
  syntax::Place place_;
};

}  // namespace ccs::semantics
