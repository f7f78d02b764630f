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
  long_string,
  not_a_list,
  not_a_set,
  not_a_collection,
  not_indexable,
  out_of_range,
  empty_list,
  no_match,
  restricted_member,
  port_as_index,
  endless_domain,
  no_domain
};

/// Indexed by `Fault`. `why(e)` yields these.
inline constexpr std::array<std::string_view, 20> fault_messages{
    "",
    "wrong type: expected an integer",
    "wrong type: expected a boolean",
    "wrong type: expected a port",
    "wrong type: expected a behaviour",
    "integer overflow",
    "division by zero",
    "wrong type: expected a string, an integer or a boolean",
    "a joined string has more than 10000 bytes",
    "wrong type: expected a list",
    "wrong type: expected a set",
    "wrong type: expected a list or a set",
    "wrong type: expected a port, or a list and one integer",
    "index out of range",
    "this needs at least one element",
    "no pattern matches",
    "a set cannot hold a restricted port; use a list",
    "a port's index cannot hold a port or an agent",
    "the values of this type cannot be listed: it is recursive, or has a field without a domain",
    "the environment can reach this input, so it needs a domain: write one such as `x : 0..3`, or pass "
    "--ints "
    "LO..HI"};

/// Of a domain, and of a list or set that one operation makes. More is an error that `defined` does not
/// catch.
inline constexpr std::size_t most_members = 4'000'000;
inline constexpr std::string_view too_many_members = "this has more than 4,000,000 values";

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
