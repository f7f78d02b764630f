// The rules for terms that may choose, or whose failures count. A goal says that no context can tell its
// sides apart under the law's relation. A variable is a cell of the caller's, and a demand on it is an action
// that both sides must make together: an open bisimulation, up to evaluation and up to contexts.
#pragma once

#include <array>
#include <memory>
#include <variant>

#include "ccs/explore.hpp"
#include "translate/prover/checker/equational.hpp"
#include "translate/prover/checker/simplifier.hpp"

namespace ccs::prover::checker {

/// What a relation sees. The rules know it by nothing else.
struct Sight {
  /// Throws `Refusal` for one that counts silent steps.
  static Sight of(Relation relation);

  bool sees_failure = false;  ///< it tells `fail` from `bottom`
  bool is_preorder = false;   ///< its equivalence is refinement both ways, and making a choice refines
  bool sees_only_traces = false;
};

struct Duel {
  /// An earlier goal on the way here, which `repeat` may appeal to.
  struct Mark {
    Sequent sequent;
    std::array<std::size_t, 2> unfoldings;
    bool is_guarded = false;  ///< both sides have since shown a constructor
    bool is_direct = true;    ///< and the way here has entered nothing but constructors
  };

  Sequent sequent;
  std::uint32_t next_variable = 0;
  /// How many calls each side has entered while it was doing nothing else.
  std::array<std::size_t, 2> unfoldings{};
  std::vector<Mark> marks{};
  std::uint32_t next_label = 0;

  [[nodiscard]] bool has_moved_since(const Mark& mark) const {
    return (mark.is_guarded && mark.is_direct) ||
           (unfoldings[0] > mark.unfoldings[0] && unfoldings[1] > mark.unfoldings[1]);
  }
};

using Task = std::variant<Duel, Obligation>;

/// What a side does next.
struct Outlook {
  Term redex = no_term;
  Term reduct = no_term;   ///< for a call, `no_term`
  bool is_alone = true;    ///< nothing runs beside the redex
  bool is_halted = false;  ///< some part of it will never go on
  /// Cells, calls of unknown functions and choices that it waits for, and total terms whose value it needs.
  std::vector<Term> awaited{};
};

class Lockstep {
 public:
  Lockstep(Logic& logic, Sight sight) : logic_(logic), terms_(logic.terms), sight_(sight) {}

  /// What is left after the step. Throws `Refusal`.
  std::vector<Task> apply(Duel goal, const Step& step);
  Outlook outlook(const Sequent& sequent, Term side);
  /// With its labels numbered in order.
  Term canonical(Term term);
  /// Whether its value depends on no choice.
  bool is_pure(Term term);
  /// Whether it is like a call that does nothing but call itself.
  [[nodiscard]] bool runs_for_ever(Term term) const {
    return term == terms_.bottom || (term == terms_.fail && !sight_.sees_failure);
  }
  /// Without labels, if it is pure: all copies of a part then behave alike.
  Term plain(Term side);
  /// Whether some label is in both.
  bool overlap(Term one, Term other);

 private:
  void survey(Term term, bool is_alone, Simplifier& simplifier, Outlook& outlook);
  void look_at_root(Term term, bool is_alone, Simplifier& simplifier, Outlook& outlook);
  bool is_ready(Term term, Simplifier& simplifier);
  bool is_open_test(Term term, Simplifier& simplifier);
  Duel evaluate(Duel goal, bool side);
  std::vector<Task> cases(Duel goal, Term subject);
  std::vector<Task> demand(Duel goal, bool needs_cases);
  std::vector<Task> pair(const Duel& goal);
  Duel call_both(Duel goal);
  std::vector<Task> share(Duel goal, const Step& step);
  Term next_choice(const Duel& goal, bool side);
  Duel chosen(Duel goal, bool side, Term choice, std::size_t branch);
  void repeat(const Duel& goal, const Step& step);
  Obligation about_values(const Duel& goal, Equation claim, bool is_inclusion);
  Obligation settle(const Duel& goal);
  Obligation purify(Duel goal, const Step& step);

  Logic& logic_;
  Terms& terms_;
  Sight sight_;
};

}  // namespace ccs::prover::checker
