#include "translate/typing/positions.hpp"

#include "translate/core/stream_forms.hpp"

namespace ccs::translate::typing {

using core::Expr;
using Kind = Expr::Kind;

Positions::Positions(const core::Program& program) : program_(program), origins_(program.variables.size()) {
  for (const core::Function& function : program.functions) {
    core::for_each_within(function.body, [&](const Expr& expr) {
      for (std::size_t index = 0; index < expr.binds.size(); ++index) {
        if (expr.kind == Kind::let) origins_[expr.binds[index]] = {&expr.parts[index]};
        if (expr.kind == Kind::match && expr.index == core::cons)
          origins_[expr.binds[index]] = {expr.parts.data(), static_cast<std::int64_t>(index)};
      }
    });
  }
}

/// A name that a `let` gives is only sharing, as in a term graph. A cycle of names ends where the hops run
/// out.
const Expr& Positions::written_out(const Expr& expr) const {
  const Expr* meant = &expr;
  for (std::size_t hops = 0; meant->kind == Kind::variable && hops < origins_.size(); ++hops) {
    const Origin& origin = origins_[meant->index];
    if (origin.expr == nullptr || origin.field) break;
    meant = origin.expr;
  }
  return *meant;
}

std::optional<Positions::Position> Positions::position_of(const Expr& expr) const {
  Position position{0};
  std::optional<Position> named;
  const Expr* rest = &expr;
  for (std::size_t hops = 0; hops <= origins_.size();) {
    Origin origin{selected_by(*rest)};
    if (rest->kind == Kind::variable) {
      position.stream = rest->index;
      named = position;
      origin = origins_[rest->index];
      ++hops;
    } else if (rest->kind == Kind::select && rest->index == core::cons) {
      origin = {rest->parts.data(), rest->number};
    }
    // The stream is the last variable on the way. It may itself be the head of a list of streams.
    if (origin.expr == nullptr || (origin.field == 0 && (position.is_head || position.depth > 0)))
      return named;
    position.is_head = position.is_head || origin.field == 0;
    position.depth += origin.field == 1 ? 1 : 0;
    rest = origin.expr;
  }
  return std::nullopt;
}

bool Positions::builds_stream(const Expr& cons) const {
  // Bounds the walks below, which follow names and so may come round.
  std::size_t hops = origins_.size() + surface::max_nesting;
  const auto below = [&](const Expr* expr, std::size_t part, const auto& fits) {
    for (; hops > 0 && fits(written_out(*expr)); --hops) expr = &written_out(*expr).parts[part];
    return expr;
  };
  const auto is_constant = [&](const Expr& expr) { return written_out(expr).kind == Kind::boolean; };
  const Expr& head = *below(cons.parts.data(), 0, core::is_not);
  if (is_constant(head)) return true;
  const Expr* tail =
      below(&cons.parts[1], 1, [&](const Expr& expr) { return is_cons(expr) && is_constant(expr.parts[0]); });
  tail = below(tail, 0, [&](const Expr& expr) { return is_nh(program_, expr); });
  const std::optional<Position> first = position_of(head);
  const std::optional<Position> later = position_of(*tail);
  return first && later && first->is_head && !later->is_head && first->stream == later->stream &&
         first->depth < later->depth;
}

bool Positions::reads_two_heads(const Expr& gamb) const {
  const std::optional<Position> left = position_of(gamb_argument(gamb, 0));
  const std::optional<Position> right = position_of(gamb_argument(gamb, 1));
  return left && right && left->is_head && right->is_head && left->stream == right->stream &&
         left->depth + 1 == right->depth;
}

}  // namespace ccs::translate::typing
