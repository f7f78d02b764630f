// The search for proofs about values. It evaluates both sides, splits on what blocks them, and uses each goal
// that it has opened as a hypothesis, as in Jones, Ong and Ramsay, "CycleQ: an efficient basis for cyclic
// equational reasoning". A goal that is stuck becomes a lemma, as general as the tests allow.
#pragma once

#include "ccs/limits.hpp"
#include "translate/prover/proof/blockers.hpp"
#include "translate/prover/proof/exploration.hpp"
#include "translate/prover/proof/lemma_uses.hpp"

namespace ccs::prover::search {

struct Effort {
  int depth = 0;         ///< of lemmas within lemmas
  std::size_t work = 0;  ///< in goals
  bool explores = false;
  bool distributes = false;  ///< calls over what joins their arguments, where it explores
};

class Induction {
 public:
  /// `roots` are the terms of the law.
  Induction(Logic& logic, Tester& tester, Notebook& notebook, std::vector<Term> roots, const Limits& limits);

  std::optional<Steps> prove(const Obligation& goal, const Effort& effort);

  /// The first lemma that seemed true and got no proof, in the last search that had one. Or else the first
  /// such goal.
  std::optional<Sequent> stuck_on;

 private:
  /// What has been done on the way from a lemma to the goal at hand.
  struct Path {
    int depth = 0;
    int splits = 0;  ///< that start an induction
    int steps = 0;   ///< of any kind that could go on for ever
    bool is_fertilised = false;
    bool is_explored = false;
    bool is_condition = false;  ///< of a lemma that is being used
    bool is_needed = true;      ///< the lemma is false if this goal is
  };

  bool solve(Obligation goal, Path path);
  bool solve_after(const Obligation& goal, const Step& step, const Path& path);
  bool discharge(const Obligation& condition);
  bool tidies_away(Obligation& goal);
  bool is_worth_solving(const Sequent& sequent);
  bool start(const Obligation& goal, const std::vector<Blocker>& blockers, Path path);
  bool go_on(const Obligation& goal, const std::vector<Blocker>& blockers, const Path& path);
  bool split_again(const Obligation& goal, const std::vector<Blocker>& blockers, Path path,
                   bool is_last_resort);
  bool by_instances(const Obligation& goal);
  bool by_hypotheses(const Obligation& goal, Path path);
  bool by_congruence(const Obligation& goal, Path path);
  bool by_exploring(const Obligation& goal, Path path);
  bool learns_about(Term call, int depth);
  bool by_signs(const Obligation& goal);
  bool by_equating(const Obligation& goal, const Path& path);
  bool by_aligning(const Obligation& goal, const Path& path);
  bool uses_aside(Obligation& goal, const Sequent& guess, Step step);
  bool by_lemma(const Obligation& goal, const Sequent& wanted, const Path& path);
  Sequent balanced(const Sequent& sequent);
  bool establish(std::uint32_t lemma, int depth, bool stands_alone);
  [[nodiscard]] bool is_given_up(const Obligation& goal) const;
  [[nodiscard]] bool is_refuting(const Obligation& goal) const;

  Logic& logic_;
  Terms& terms_;
  Tester& tester_;
  Notebook& notebook_;
  std::vector<Term> roots_;
  const Limits& limits_;
  LemmaUses uses_;
  std::optional<Exploration> exploration_;
  Effort effort_;
  std::size_t work_ = 0;
  int conditions_ = 0;  ///< that are being proved, one within another
  bool is_stuck_ = false;
  std::map<std::uint32_t, int>
      failed_at_;  ///< the greatest depth with which each lemma failed in this search
  std::map<Sequent, std::vector<Conjecture>> generalisations_;
};

}  // namespace ccs::prover::search
