// The side conditions of the stream rules, which ask where in a stream a value comes from.
#pragma once

#include <optional>

#include "translate/core/core.hpp"

namespace ccs::translate::typing {

class Positions {
 public:
  explicit Positions(const core::Program& program);

  /// T-cons, `not^n c : L`, or T-b01, `not^l y : c1 : ... : cm : nh^n x where y : z1 : ... : zk : x = L`.
  [[nodiscard]] bool builds_stream(const core::Expr& cons) const;
  /// `gamb(a, b) where a : b : x = L`
  [[nodiscard]] bool reads_two_heads(const core::Expr& gamb) const;

 private:
  /// What is left of the variable `stream` after `depth` tails, or the head of that.
  struct Position {
    core::VariableId stream;
    std::size_t depth = 0;
    bool is_head = false;
  };

  /// Where a variable's value comes from: an expression, or a field of one.
  struct Origin {
    const core::Expr* expr = nullptr;
    std::optional<std::int64_t> field{};
  };

  [[nodiscard]] std::optional<Position> position_of(const core::Expr& expr) const;
  [[nodiscard]] const core::Expr& written_out(const core::Expr& expr) const;

  const core::Program& program_;
  std::vector<Origin> origins_;
};

}  // namespace ccs::translate::typing
