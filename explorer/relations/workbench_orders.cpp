#include "explorer/relations/workbench_orders.hpp"

#include <algorithm>

#include "explorer/relations/judge.hpp"
#include "explorer/support/threads.hpp"

namespace ccs::explorer {

Comparison is_below(const Target& left, const Target& right, WorkbenchOrder order,
                    std::string_view undefined_label, const Options& options) {
  const bool contracts = order == WorkbenchOrder::contraction;
  Comparison comparison{Verdict::unknown, contracts ? Relation::weak : Relation::strong};
  const Exploration first = explore(left, {.keep_lts = true}, options);
  const Exploration second = explore(right, {.keep_lts = true}, options);
  comparison.states = {first.states, second.states};
  comparison.limit = std::max(first.limit, second.limit);
  if (comparison.limit != Limit::none || !first.lts || !second.lts) return comparison;
  const GameRules rules{
      .weak = contracts,
      .right_attacks = contracts ? RightAttacks::answered_in_one_step : RightAttacks::where_left_is_defined,
      .undefined_label = undefined_label};
  comparison.limit = within_options(options, [&] {
    Judge(*first.lts, *second.lts, Direction::both_ways, options.limits).decide_by(rules, comparison);
  });
  return comparison;
}

}  // namespace ccs::explorer
