#pragma once

#include <memory>

#include "translate/prover/checker/logic.hpp"

namespace ccs::prover::checker {

/// Z3, for what follows from arithmetic and equality alone. It starts at the first question.
class Solver {
 public:
  /// In Z3's own units of work, so that answers do not depend on the machine.
  static constexpr unsigned searching = 60'000;
  static constexpr unsigned checking = 100 * searching;

  Solver();
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;
  ~Solver();

  /// Whether the sequent is true whatever its calls stand for. False if that takes more than `effort`.
  bool proves(Logic& logic, const Sequent& sequent);

  unsigned effort = checking;

 private:
  struct Z3;
  std::unique_ptr<Z3> z3_;
};

}  // namespace ccs::prover::checker
