// Checked 64-bit arithmetic, and what can go wrong in a value expression.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "ccs/syntax/tree.hpp"

namespace ccs::semantics {

enum class Fault : std::uint8_t {
  none,
  not_an_integer,
  not_a_boolean,
  not_a_port,
  not_a_behaviour,
  overflow,
  division_by_zero,
  no_text,
  long_string
};

/// Indexed by `Fault`. `why(e)` yields these.
inline constexpr std::array<std::string_view, 9> fault_messages{
    "",
    "wrong type: expected an integer",
    "wrong type: expected a boolean",
    "wrong type: expected a port",
    "wrong type: expected a behaviour",
    "integer overflow",
    "division by zero",
    "wrong type: expected a string, an integer or a boolean",
    "a joined string has more than 10000 bytes"};

inline constexpr std::size_t longest_joined_string = 10'000;

inline std::string_view describe(Fault fault) { return fault_messages[static_cast<std::size_t>(fault)]; }

inline bool is_ordering(syntax::Operator op) {
  return op >= syntax::Operator::less && op <= syntax::Operator::at_least;
}

/// `/` and `%` round down, and `rem` towards zero.
inline Fault divide(syntax::Operator op, std::int64_t left, std::int64_t right, std::int64_t& result) {
  if (right == 0) return Fault::division_by_zero;
  if (right == -1) {
    result = 0;
    return op == syntax::Operator::divide && __builtin_sub_overflow(0, left, &result) ? Fault::overflow
                                                                                      : Fault::none;
  }
  const std::int64_t remainder = left % right;
  const bool rounded_up =
      op != syntax::Operator::remainder && remainder != 0 && (remainder < 0) != (right < 0);
  result = op == syntax::Operator::divide ? left / right - (rounded_up ? 1 : 0)
                                          : remainder + (rounded_up ? right : 0);
  return Fault::none;
}

/// Precondition: `op` is an ordering, which gives 0 or 1, or binary arithmetic.
inline Fault calculate(syntax::Operator op, std::int64_t left, std::int64_t right, std::int64_t& result) {
  using syntax::Operator;
  bool overflowed = false;
  switch (op) {
    case Operator::less: result = left < right ? 1 : 0; break;
    case Operator::at_most: result = left <= right ? 1 : 0; break;
    case Operator::greater: result = left > right ? 1 : 0; break;
    case Operator::at_least: result = left >= right ? 1 : 0; break;
    case Operator::add: overflowed = __builtin_add_overflow(left, right, &result); break;
    case Operator::subtract: overflowed = __builtin_sub_overflow(left, right, &result); break;
    case Operator::multiply: overflowed = __builtin_mul_overflow(left, right, &result); break;
    default: return divide(op, left, right, result);
  }
  return overflowed ? Fault::overflow : Fault::none;
}

}  // namespace ccs::semantics
