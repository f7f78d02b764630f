// What `gamb`, `head`, `tail` and `nh` of Tsuiki and Sugihara, "Streams with a bottom in functional
// languages", look like in the core.
#pragma once

#include "translate/core/core.hpp"

namespace ccs::translate::core {

inline bool is_gamb(const Expr& expr) { return expr.kind == Expr::Kind::amb && expr.index == tagged_race; }

/// Argument 0 or 1 of a `gamb`, as it was written.
inline const Expr& gamb_argument(const Expr& gamb, std::size_t side) { return gamb.parts[side].parts[0]; }

/// The `Left(...)` or `Right(...)` that answers for that argument.
inline const Expr& gamb_tag(const Expr& gamb, std::size_t side) {
  const Expr& tagged = gamb.parts[side];
  return (tagged.kind == Expr::Kind::let ? tagged.parts[1] : tagged).parts[1];
}

inline bool is_not(const Expr& expr) {
  return expr.kind == Expr::Kind::primitive && expr.primitive() == Primitive::invert;
}

inline bool is_cons(const Expr& expr) { return expr.kind == Expr::Kind::construct && expr.index == cons; }

/// For tests that only pick out a part, as those of a pattern binding do, the variable that they end in.
inline const Expr* selected_by(const Expr& expr) {
  const Expr* rest = &expr;
  while (rest->kind == Expr::Kind::match && rest->parts[2].kind == Expr::Kind::fail) rest = &rest->parts[1];
  return rest != &expr && rest->kind == Expr::Kind::variable ? rest : nullptr;
}

/// `case s of { h : t -> not(h) : t }`
inline bool inverts_head(const Expr& expr) {
  if (expr.kind != Expr::Kind::match || expr.index != cons || expr.parts[2].kind != Expr::Kind::fail)
    return false;
  const auto is_field = [&](const Expr& part, std::size_t field) {
    return part.kind == Expr::Kind::variable && part.index == expr.binds[field];
  };
  const Expr& made = expr.parts[1];
  return is_cons(made) && is_not(made.parts[0]) && is_field(made.parts[0].parts[0], 0) &&
         is_field(made.parts[1], 1);
}

/// A call of the prelude's `nh`, or of a function that is defined like it.
inline bool is_nh(const Program& program, const Expr& expr) {
  return expr.kind == Expr::Kind::call && expr.parts.size() == 1 &&
         inverts_head(program.functions[expr.index].body);
}

}  // namespace ccs::translate::core
