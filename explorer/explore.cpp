#include "ccs/explore.hpp"

#include <fmt/format.h>

#include "ccs/support/budget.hpp"
#include "explorer/refinement/minimise.hpp"
#include "explorer/refinement/spare_transitions.hpp"
#include "explorer/spaces/space.hpp"
#include "explorer/support/threads.hpp"

namespace ccs {

using namespace explorer;

namespace {

Exploration count_on(System& system, const Options& options) {
  try {
    const std::unique_ptr<Search> search = make_parallel_search(system, Edges::counted, options);
    search->advance(Limits::unlimited);
    return search->summary();
  } catch (const Unsuited&) {
    return count_on(*system.replacement(), options);
  }
}

Exploration count_only(const Target& target, Keep keep, Permutations permutations, const Options& options) {
  Exploration found{1};
  const Limit limit = within_limits([&] {
    found = count_on(*make_system(target, options.reduce ? keep : Keep::everything, options, permutations),
                     options);
  });
  if (limit != Limit::none) found.limit = limit;
  return found;
}

void describe(const Lts& lts, Exploration& found) {
  found.lts = lts;
  found.states = lts.state_count();
  found.transitions = lts.transition_count();
  found.deadlocks = 0;
  for (StateId state = 0; state < lts.state_count(); ++state)
    found.deadlocks += is_deadlock(lts, state) ? 1 : 0;
}

/// A class takes the name of its first member.
void replace_by_quotient(const Lts& lts, Relation relation, const Limits& limits, Exploration& found) {
  const Quotient quotient = minimise(lts, relation, limits);
  describe(relation == Relation::weak ? without_spare_transitions(quotient.lts, limits).lts : quotient.lts,
           found);
  std::vector<std::string> names;
  for (StateId state = 0; state < found.state_names.size(); ++state) {
    if (quotient.partition.block_of[state] == names.size())
      names.push_back(std::move(found.state_names[state]));
  }
  found.state_names = std::move(names);
}

}  // namespace

Exploration explore(const Target& target, const Request& request, const Options& options) {
  if (request.minimize && !has_quotient(*request.minimize)) {
    throw Error(fmt::format(
        "`{}` has no least system here; minimise by strong, div-branching, branching, div-weak or weak",
        to_string(*request.minimize)));
  }
  const Keep keep = request.minimize ? needed_for(*request.minimize)
                    : request.reduce ? Keep::div_branching
                                     : Keep::everything;
  const Permutations permutations =
      request.minimize || request.reduce ? Permutations::merged : Permutations::as_counted;
  if (!request.keep_lts && !request.minimize && std::holds_alternative<Agent>(target)) {
    try {
      return count_only(target, keep, permutations, options);
    } catch (const Error&) {
      // Only a search that keeps its edges can say how the error is reached.
      Space(target, keep, options, {}, permutations).finish();
      throw;
    }
  }

  Space space(target, keep, options, {}, permutations);
  space.finish();
  Exploration found{space.state_count(), 0, 0, space.limit()};
  const Limit limit = within_options(options, [&] {
    if (request.name_states) found.state_names = space.state_names(Space::Names::as_written);
    space.forget_states();
    const bool minimises = request.minimize && found.limit == Limit::none;
    const SilentTime time =
        silent_time_for(minimises ? *request.minimize : Relation::weak, target, target, options);
    const Lts lts = with_silent_time(space.lts(), time);
    describe(lts, found);
    if (minimises)
      replace_by_quotient(lts, time == SilentTime::alone ? Relation::weak : *request.minimize, options.limits,
                          found);
    if (time == SilentTime::alone) found.lts = with_time_visible(found.lts.value());
  });
  if (limit != Limit::none) found.limit = limit;
  if (!request.keep_lts) found.lts.reset();
  return found;
}

}  // namespace ccs
