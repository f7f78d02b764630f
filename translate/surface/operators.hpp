#pragma once

#include <array>
#include <string_view>

namespace ccs::translate::surface {

enum Precedence : int {
  choice,
  disjunction,
  conjunction,
  comparison,
  stream,
  addition,
  product,
  unary,
  application
};

struct Infix {
  std::string_view symbol;
  int precedence;
  bool groups_right = false;
};

/// A symbol stands before those that it starts with.
inline constexpr std::array<Infix, 16> infix_operators{{
    {"?", choice, true},
    {"or", disjunction, true},
    {"and", conjunction, true},
    {"<=>", comparison},
    {"==", comparison},
    {"!=", comparison},
    {"<=", comparison},
    {">=", comparison},
    {"<", comparison},
    {">", comparison},
    {":", stream, true},
    {"+", addition},
    {"-", addition},
    {"*", product},
    {"/", product},
    {"%", product},
}};

}  // namespace ccs::translate::surface
