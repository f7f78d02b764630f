#pragma once

#include <span>
#include <string>

#include "ccs/syntax/notation.hpp"

namespace ccs::syntax {

/// Writes expressions, patterns and domains. The printer of terms builds on it.
class ExprPrinter {
 public:
  /// With a `trial_width`, it prints on one line and gives up once that is too long.
  explicit ExprPrinter(const Tree& tree, std::size_t trial_width = 0)
      : tree_(tree), trial_width_(trial_width) {}

  std::string take() { return std::move(out_); }
  void expr(ExprId id, int context = open_ended);

 protected:
  void expr(std::string_view before, ExprId id, int context = open_ended);
  void domain(std::string_view before, ExprId id);
  void generator(ExprId members, ExprId pattern);
  /// Nothing for a guard that is `none` or `true`.
  void filter(ExprId guard);
  void arm_head(ExprId pattern, ExprId guard);
  /// Whether a `case` with this one arm is better written as `let`.
  [[nodiscard]] bool is_let(ExprId pattern, ExprId guard) const;
  void let_head(ExprId pattern, ExprId value);
  void call(Symbol callee, std::span<const ExprId> arguments);
  void name(Symbol symbol);
  void exprs(std::string_view open, std::span<const ExprId> items, std::string_view close);

  template <typename Items, typename Print>
  void listed(std::string_view open, const Items& items, std::string_view close, Print print) {
    out_ += open;
    for (std::size_t index = 0; index < items.size() && !given_up(); ++index) {
      if (index > 0) out_ += ", ";
      print(items[index]);
    }
    out_ += close;
  }

  [[nodiscard]] bool given_up() const { return trial_width_ > 0 && out_.size() >= trial_width_; }

  const Tree& tree_;
  std::size_t trial_width_;
  std::string out_;

 private:
  void operation(ExprId id, int context);
  void notated(const Expr& node, int context);
  void cases(const Expr& node, int context);
  void loop(const Expr& node, int context);
  [[nodiscard]] bool is_cons(ExprId id) const;
  void cons(ExprId id, int context);

  template <typename Print>
  void bracketed(bool needed, Print print) {
    if (needed) out_ += '(';
    print();
    if (needed) out_ += ')';
  }
};

}  // namespace ccs::syntax
