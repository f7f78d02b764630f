// How operators are written. The parser and the printer read the same tables.
#pragma once

#include <array>
#include <string_view>

#include "ccs/syntax/tree.hpp"

namespace ccs::syntax {

enum Precedence : int { disjunction, conjunction, negation, comparison, list, addition, product, unary };

struct Notation {
  std::string_view text;
  Operator op;
  int precedence = unary;
  std::size_t arity = 1;  ///< of a function
};

/// A symbol stands before those that it starts with.
inline constexpr std::array<Notation, 13> infix_operators{{
    {"or", Operator::logical_or, disjunction},
    {"and", Operator::logical_and, conjunction},
    {"==", Operator::equal, comparison},
    {"!=", Operator::unequal, comparison},
    {"<=", Operator::at_most, comparison},
    {">=", Operator::at_least, comparison},
    {"<", Operator::less, comparison},
    {">", Operator::greater, comparison},
    {"+", Operator::add, addition},
    {"-", Operator::subtract, addition},
    {"*", Operator::multiply, product},
    {"/", Operator::divide, product},
    {"%", Operator::modulo, product},
}};

/// What may follow `is` in an expression.
inline constexpr std::array<Notation, 6> kind_tests{{
    {"int", Operator::is_integer},
    {"bool", Operator::is_boolean},
    {"string", Operator::is_string},
    {"port", Operator::is_port},
    {"agent", Operator::is_agent},
    {"atom", Operator::is_atom},
}};

inline constexpr std::array<Notation, 6> functions{{
    {"not", Operator::logical_not},
    {"defined", Operator::defined},
    {"why", Operator::why},
    {"abort", Operator::abort},
    {"rem", Operator::remainder, unary, 2},
    {"join", Operator::join, unary, 2},
}};

template <typename Table>
const Notation* find_notation(const Table& table, std::string_view text) {
  for (const Notation& notation : table) {
    if (notation.text == text) return &notation;
  }
  return nullptr;
}

template <typename Table>
const Notation* find_notation(const Table& table, Operator op) {
  for (const Notation& notation : table) {
    if (notation.op == op) return &notation;
  }
  return nullptr;
}

}  // namespace ccs::syntax
