#include "explorer/relations/workbench_orders.hpp"

#include <algorithm>

#include "explorer/relations/judge.hpp"
#include "explorer/spaces/space.hpp"
#include "explorer/support/threads.hpp"

namespace ccs::explorer {

Comparison is_below(const Target& left, const Target& right, WorkbenchOrder order,
                    std::string_view undefined_label, const Options& options) {
  if (silent_time_for(Relation::strong, left, right, options) != SilentTime::no)
    throw Error("`strongpre` and `contraction` have no form that skips time");
  const bool contracts = order == WorkbenchOrder::contraction;
  Comparison comparison{Verdict::unknown, contracts ? Relation::weak : Relation::strong};
  Space first(left, Keep::everything, options);
  Space second(right, Keep::everything, options);
  first.finish();
  second.finish();
  comparison.states = {first.state_count(), second.state_count()};
  comparison.limit = std::max(first.limit(), second.limit());
  if (comparison.limit != Limit::none) return comparison;
  const GameRules rules{
      .weak = contracts,
      .right_attacks = contracts ? RightAttacks::answered_in_one_step : RightAttacks::where_left_is_defined,
      .undefined_label = undefined_label};
  comparison.limit = within_options(options, [&] {
    Judge(first.lts(), second.lts(), Direction::both_ways, options.limits).decide_by(rules, comparison);
  });
  return comparison;
}

}  // namespace ccs::explorer
