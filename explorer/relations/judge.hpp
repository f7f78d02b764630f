// Verdicts and reasons for one pair of transition systems.
#pragma once

#include <map>
#include <optional>

#include "ccs/compare.hpp"
#include "explorer/games/antichain.hpp"
#include "explorer/games/pair_game.hpp"
#include "explorer/logic/sentence.hpp"
#include "explorer/refinement/minimise.hpp"

namespace ccs::explorer {

enum class Direction : std::uint8_t { both_ways, left_within_right };

class Judge {
 public:
  /// With `time`, it is made silent for the verdict, and a formula is still one about these systems.
  Judge(Lts left, Lts right, Direction direction, const Limits& limits, SilentTime time = SilentTime::no);

  [[nodiscard]] SilentTime time() const { return time_; }

  /// The one path to a verdict on complete systems.
  bool holds(Relation relation);
  /// Adds a reason to `comparison`. Precondition: its relation does not hold.
  void explain(Comparison& comparison);
  /// For systems that are only partly explored: makes `comparison` a "no" if what is known proves it.
  void refute(Comparison& comparison, std::size_t most_work);
  /// Verdict and reason by one game on complete systems, for a preorder that is no `Relation`.
  void decide_by(const GameRules& rules, Comparison& comparison);

  /// The classes of a bisimilarity, over the left system's states and then the right one's.
  const Partition& classes(Relation relation) { return reduced(relation).partition; }

 private:
  struct Reduced {
    Pair pair;
    Partition partition;
  };

  struct Finding {
    FormulaId formula;
    /// With a violation, `swapped` says that it is the right side's.
    std::optional<Violation> violation{};
    bool swapped = false;
  };

  const Reduced& reduced(Relation relation);
  const Pair& reduced_for(Relation relation);
  bool stays_silently(StateId root);
  FormulaId separate_roots();
  std::optional<Finding> search(const Pair& pair, Relation relation, std::size_t most_work, bool least_depth);
  std::optional<Finding> play(const Pair& pair, Relation relation, std::size_t most_work, bool least_depth);
  FormulaId as_formula(const Violation& violation, Relation relation, bool swapped);
  bool report(const Finding& finding, Comparison& comparison);
  [[nodiscard]] std::string sentence(const Violation& violation, const std::vector<std::string>& trace,
                                     const Sides& sides) const;

  Lts left_;
  Lts right_;
  SilentTime time_;
  Pair whole_;
  Direction direction_;
  const Limits& limits_;
  std::map<Relation, Reduced> reductions_;
  Formulas formulas_;
};

}  // namespace ccs::explorer
