// How operators are written. The parser and the printer read the same tables.
#pragma once

#include <array>
#include <string_view>

#include "ccs/syntax/tree.hpp"

namespace ccs::syntax {

/// `if`, `let` and the quantifiers are open-ended: they reach as far to the right as they can.
enum Precedence : int {
  open_ended,
  disjunction,
  conjunction,
  negation,
  comparison,
  list,
  addition,
  product,
  unary,
  atom
};

struct Notation {
  std::string_view text;
  Operator op;
  int precedence = unary;
  std::size_t arity = 1;  ///< of a function; 0 for any number from 1
};

/// A symbol stands before those that it starts with.
inline constexpr std::array<Notation, 15> infix_operators{{
    {"or", Operator::logical_or, disjunction},
    {"and", Operator::logical_and, conjunction},
    {"==", Operator::equal, comparison},
    {"!=", Operator::unequal, comparison},
    {"<=", Operator::at_most, comparison},
    {">=", Operator::at_least, comparison},
    {"<", Operator::less, comparison},
    {">", Operator::greater, comparison},
    {"in", Operator::member, comparison},
    {"++", Operator::append, list},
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

inline constexpr std::array<Notation, 18> functions{{
    {"not", Operator::logical_not},
    {"defined", Operator::defined},
    {"why", Operator::why},
    {"abort", Operator::abort},
    {"rem", Operator::remainder, unary, 2},
    {"join", Operator::join, unary, 2},
    {"len", Operator::length},
    {"head", Operator::head},
    {"tail", Operator::tail},
    {"take", Operator::take, unary, 2},
    {"drop", Operator::drop, unary, 2},
    {"repeat", Operator::repeat, unary, 2},
    {"union", Operator::set_union, unary, 2},
    {"inter", Operator::intersection, unary, 2},
    {"diff", Operator::difference, unary, 2},
    {"min", Operator::minimum, unary, 0},
    {"max", Operator::maximum, unary, 0},
    {"abs", Operator::absolute},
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
