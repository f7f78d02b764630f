#pragma once

#include "translate/prover/refute/decisions.hpp"

namespace z3 {
class context;
class solver;
}  // namespace z3

namespace ccs::prover::refute {

/// Finds integers, with Z3. It has a limit on its work and no clock, so its answers repeat.
class Solver {
 public:
  Solver();
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;
  ~Solver();

  /// Gives the symbols small values for which each comparison of `path` has its truth, if it finds any.
  bool solve(std::span<const Term> terms, std::span<const std::pair<TermId, bool>> path,
             std::span<Symbol> symbols);

 private:
  std::unique_ptr<z3::context> context_;
  std::unique_ptr<z3::solver> solver_;
};

}  // namespace ccs::prover::refute
