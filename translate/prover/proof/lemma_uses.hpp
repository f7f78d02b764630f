// Finds the instances of lemmas that fit a goal, and puts them to use.
#pragma once

#include "translate/prover/proof/notebook.hpp"

namespace ccs::prover::search {

class LemmaUses {
 public:
  /// `discharge` proves a lemma's condition where it is used.
  LemmaUses(Logic& logic, Notebook& notebook, std::function<bool(const Obligation&)> discharge)
      : logic_(logic), terms_(logic.terms), notebook_(notebook), discharge_(std::move(discharge)) {}

  /// Takes a `simplify` step, and says whether that ended the proof. Otherwise the goal is what is left.
  bool simplifies_away(Obligation& goal);
  bool follows_by_arithmetic(const Obligation& goal);

  /// Takes a `use` step, and proves the lemma's conditions.
  bool apply(Obligation& goal, const Step& step);
  /// Whether the goal is an instance of a lemma that may be used.
  bool close(const Obligation& goal);
  /// Ends the proof by that instance of that lemma, if it can.
  bool close_by(const Obligation& goal, std::uint32_t lemma, const Binding& values, bool is_reversed);
  /// From now on, `rewrite` uses that proved lemma from left to right, even if it makes a term heavier.
  void prefer(std::uint32_t lemma);
  /// Makes some part of the goal simpler by a proved lemma.
  bool rewrite(Obligation& goal);
  /// Rewrites each part of a side that the lemma fits, from left to right or else in reverse.
  bool fertilise(Obligation& goal, std::uint32_t lemma, bool is_reversed, Where where);
  /// Adds as facts the instances of the lemma that have calls in common with the goal.
  bool assume(Obligation& goal, std::uint32_t lemma);

 private:
  struct RewriteRule {
    std::uint32_t lemma;
    bool is_reversed;
    bool always_simplifies;
  };

  void learn_rules();

  bool holds_at_once(const Obligation& goal, const Sequent& statement, const Binding& binding);
  [[nodiscard]] Binding unbound(std::uint32_t lemma);
  bool complete(const Obligation& goal, std::uint32_t lemma, Binding& binding);

  Logic& logic_;
  Terms& terms_;
  Notebook& notebook_;
  std::function<bool(const Obligation&)> discharge_;
  std::vector<RewriteRule> rules_;
  std::size_t learnt_ = 0;  ///< how many of the proved lemmas have been looked at for rules
  std::vector<std::vector<Type>> variable_types_;
  std::map<Sequent, bool> by_arithmetic_;
};

}  // namespace ccs::prover::search
