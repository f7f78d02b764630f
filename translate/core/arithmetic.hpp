#pragma once

#include "ccs/semantics/arithmetic.hpp"
#include "translate/core/core.hpp"

namespace ccs::translate::core {

/// Precondition: the primitive works on integers. Negation is subtraction from 0.
inline syntax::Operator arithmetic_of(Primitive primitive) {
  using enum syntax::Operator;
  constexpr std::array operators{add, subtract, multiply, divide, modulo, less, at_most, greater, at_least};
  return primitive == Primitive::negate ? subtract : operators[static_cast<std::size_t>(primitive)];
}

}  // namespace ccs::translate::core
