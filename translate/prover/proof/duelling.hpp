// The search for proofs about behaviour. It runs both sides until they wait, answers what they wait for, and
// stops where a goal comes back, as a supercompiler does for one term.
#pragma once

#include "translate/prover/checker/opening.hpp"
#include "translate/prover/proof/induction.hpp"

namespace ccs::prover::search {

class Duelling {
 public:
  Duelling(Logic& logic, const Opening& opening, Tester& tester, Induction& induction, const Limits& limits)
      : logic_(logic),
        terms_(logic.terms),
        opening_(opening),
        rules_(logic, opening.sight),
        tester_(tester),
        induction_(induction),
        limits_(limits) {}

  /// `effort` is for each goal that comes down to values. With no `rounds`, the law itself must.
  std::optional<Steps> prove(const Effort& effort, int rounds);
  /// Whether the law's conditions contradict each other in some plain way.
  bool is_vacuous();

 private:
  bool attempt(const std::function<bool()>& work);
  std::vector<Task> take(const Duel& goal, const Step& step);
  bool solve_after(const Duel& goal, const Step& step, int rounds);
  bool by_values(const Duel& goal, const Step& step, const Effort& effort);
  bool comes_down_to_values(const Duel& goal, const Effort& effort);
  bool solve(Duel goal, int rounds);
  bool ends_here(const Duel& goal, int rounds);
  bool repeats(const Duel& goal, std::uint32_t number, int rounds);
  bool holds_a_repeat(const Duel& goal, int rounds);
  bool run(Duel& goal, bool side, bool stops_at_a_fork);
  std::vector<Term> strands_of(Term side);
  bool by_strands(const Duel& goal, int rounds);
  bool answer(const Duel& goal, int rounds);
  bool by_demand(const Duel& goal, std::span<const Term> cells, int rounds);
  bool by_pairing(const Duel& goal, int rounds);
  bool by_sharing(const Duel& goal, Equation parts, int rounds);
  bool by_choosing(const Duel& goal, Equation choices, int rounds);
  bool by_cases(const Duel& goal, Term total, int rounds);
  Term first_shared(Term whole, Term part);

  Logic& logic_;
  Terms& terms_;
  const Opening& opening_;
  Lockstep rules_;
  Tester& tester_;
  Induction& induction_;
  const Limits& limits_;
  Effort effort_;
  Steps steps_;
  std::size_t work_ = 0;
};

}  // namespace ccs::prover::search
