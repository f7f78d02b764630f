#include "ccs/compare.hpp"

#include <fmt/format.h>

#include "ccs/support/budget.hpp"
#include "explorer/relations/order.hpp"
#include "explorer/relations/trial.hpp"
#include "explorer/witness/witness.hpp"

namespace ccs {

using namespace explorer;

Comparison equivalent(const Target& left, const Target& right, Relation relation, const Options& options) {
  return Trial(left, right, needed_for(relation), Direction::both_ways, options)
      .decide(relation, Trial::Reason::wanted);
}

Comparison refines(const Target& implementation, const Target& specification, Relation relation,
                   const Options& options) {
  if (is_bisimilarity(relation)) {
    throw Error(fmt::format("`{}` is an equivalence and no preorder: use `ccs equiv`, or refine by {}",
                            to_string(relation),
                            relation_names([](Relation other) { return !is_bisimilarity(other); }, "or")));
  }
  return Trial(implementation, specification, needed_for(relation), Direction::left_within_right, options)
      .decide(relation, Trial::Reason::wanted);
}

Comparison equivalent_with_witness(const Target& left, const Target& right, Relation relation,
                                   std::ostream& witness, const Options& options) {
  if (!is_bisimilarity(relation)) {
    throw Error(fmt::format("`{}` is no bisimilarity; a witness is written for {}", to_string(relation),
                            relation_names(is_bisimilarity, "and")));
  }
  if (silent_time_for(relation, left, right, options) == SilentTime::alone)
    throw Error("no witness is written for `strong` with time skipped; one is for each weak bisimilarity");
  Trial trial(left, right, needed_for(relation), Direction::both_ways, options);
  Comparison comparison = trial.decide(relation, Trial::Reason::wanted);
  if (comparison.verdict != Verdict::yes) return comparison;
  const auto [left_lts, right_lts] = trial.systems();
  const Partition& classes =
      trial.judge().classes(relation == Relation::congruence ? Relation::weak : relation);
  write_witness(make_witness(relation, left_lts, right_lts, classes.block_of), witness);
  return comparison;
}

WitnessCheck check_witness(const std::filesystem::path& path,
                           const std::optional<std::pair<Target, Target>>& targets, const Options& options) {
  const Witness witness = read_witness(path);
  WitnessCheck check{Verdict::unknown, witness.relation};
  check.limit = within_limits([&] {
    check.flaw = find_flaw(witness, options.limits);
    for (std::size_t side = 0; side < 2 && targets && check.flaw.empty(); ++side) {
      // Another release may number or reduce states differently, so the systems are compared by behaviour.
      const auto& [first, second] = *targets;
      const Comparison same = equivalent(side == 0 ? beside(first, second) : beside(second, first),
                                         witness.system(side), witness.relation, options);
      if (same.verdict == Verdict::unknown) throw LimitReached{same.limit};
      if (same.verdict == Verdict::no)
        check.flaw =
            fmt::format("the {} target is not the system in the witness", side == 0 ? "first" : "second");
    }
    check.verdict = check.flaw.empty() ? Verdict::yes : Verdict::no;
  });
  return check;
}

}  // namespace ccs
