#include "ccs/explore.hpp"

#include <fmt/format.h>

#include "ccs/support/budget.hpp"
#include "explorer/cluster/cluster.hpp"
#include "explorer/cluster/cluster_search.hpp"
#include "explorer/jobs/exploring.hpp"
#include "explorer/refinement/minimise.hpp"
#include "explorer/refinement/spare_transitions.hpp"
#include "explorer/spaces/space.hpp"
#include "explorer/support/budgets.hpp"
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

class Explorer {
 public:
  Explorer(const Target& target, const Request& request, const Options& options)
      : target_(target),
        agent_(std::get_if<Agent>(&target)),
        request_(request),
        options_(options),
        keep_(!options.reduce    ? Keep::everything
              : request.minimize ? needed_for(*request.minimize)
              : request.reduce   ? Keep::div_branching
                                 : Keep::everything),
        permutations_(request.minimize || request.reduce ? Permutations::merged : Permutations::as_counted) {
    if (!request.minimize || has_quotient(*request.minimize)) return;
    throw Error(fmt::format(
        "`{}` has no least system here; minimise by strong, div-branching, branching, div-weak or weak",
        to_string(*request.minimize)));
  }

  /// A system that is to be kept may be left in `on_cluster`.
  Exploration explore() {
    Cluster* const cluster = options_.cluster;
    Options alone = options_;
    alone.cluster = nullptr;
    if (cluster == nullptr || (agent_ == nullptr && !is_worth_scattering())) return explore_here(alone);
    if (agent_ != nullptr && (!cluster->checkpoints || request_.name_states)) {
      const std::size_t states =
          std::max(cluster->states_alone(), request_.name_states ? budgets::named_states : 1);
      Exploration found = explore_here(with_at_most(states, alone));
      if (found.limit != Limit::memory &&
          (found.limit != Limit::states || options_.limits.max_states <= states))
        return found;
    }
    Exploration found{1};
    const Limit limit = within_options(options_, [&] { explore_on_cluster(found); });
    if (limit != Limit::none) found.limit = limit;
    if (!request_.keep_lts || found.limit != Limit::none) on_cluster.reset();
    if (!request_.keep_lts || found.limit > Limit::states) found.lts.reset();
    return found;
  }

  std::optional<ClusterLts> on_cluster;

 private:
  [[nodiscard]] bool only_counts() const {
    return !request_.keep_lts && !request_.minimize && agent_ != nullptr;
  }

  [[nodiscard]] SilentTime silent_time(bool minimises) const {
    return silent_time_for(minimises ? request_.minimize.value() : Relation::weak, target_, target_,
                           options_);
  }

  [[nodiscard]] bool is_worth_scattering() const {
    return request_.minimize && !request_.name_states &&
           options_.cluster->should_scatter(std::get<Lts>(target_), options_.limits);
  }

  [[nodiscard]] Exploration count_here(const Options& options) const {
    Exploration found{1};
    try {
      const Limit limit = within_limits(
          [&] { found = count_on(*make_system(target_, keep_, options, permutations_), options); });
      if (limit != Limit::none) found.limit = limit;
    } catch (const Error&) {
      // Only a search that keeps its edges can say how the error is reached.
      Space(target_, keep_, options, {}, permutations_).finish();
      throw;
    }
    return found;
  }

  [[nodiscard]] Exploration explore_here(const Options& options) const {
    if (only_counts()) return count_here(options);
    Space space(target_, keep_, options, {}, permutations_);
    space.finish();
    Exploration found{space.state_count(), 0, 0, space.limit()};
    const Limit limit = within_options(options, [&] {
      if (request_.name_states) found.state_names = space.state_names(Space::Names::as_written);
      space.forget_states();
      finish_with(space.lts(), found);
    });
    if (limit != Limit::none) found.limit = limit;
    if (!request_.keep_lts) found.lts.reset();
    return found;
  }

  void finish_with(const Lts& built, Exploration& found) const {
    const bool minimises = request_.minimize && found.limit == Limit::none;
    const SilentTime time = silent_time(minimises);
    const Lts lts = with_silent_time(built, time);
    describe(lts, found);
    if (minimises) {
      replace_by_quotient(lts, time == SilentTime::alone ? Relation::weak : request_.minimize.value(),
                          options_.limits, found);
    }
    if (time == SilentTime::alone) found.lts = with_time_visible(found.lts.value());
  }

  void explore_on_cluster(Exploration& found) {
    if (agent_ == nullptr) {
      const Lts& stored = std::get<Lts>(target_);
      on_cluster.emplace(options_.hidden.empty() ? stored : hide(stored, options_.hidden), options_);
    } else {
      ClusterSearch search(*agent_, keep_, permutations_, only_counts() ? Goal::counts : Goal::edges,
                           options_);
      search.advance(Limits::unlimited);
      found = search.summary();
      if (request_.keep_lts && found.limit == Limit::states && search.effort() > 0 &&
          Cluster::has_room_for(found, options_.limits))
        finish_with(search.copy_lts(), found);
      if (only_counts() || found.limit != Limit::none) return;
      on_cluster = search.forget_states();
    }
    ClusterLts& system = on_cluster.value();
    const SilentTime time = silent_time(request_.minimize.has_value());
    if (time == SilentTime::like_tau) system.make_time_silent();
    found = system.counts();
    if (!request_.minimize) return;
    const Relation relation = *request_.minimize;
    if (!options_.cluster->prefers_whole(found, options_.limits)) {
      system.minimise(needed_for(relation));
      found = system.counts();
      if (time != SilentTime::alone && relation != Relation::weak && relation != Relation::div_weak) return;
    }
    const Lts gathered = system.take();
    on_cluster.reset();
    finish_with(gathered, found);
  }

  const Target& target_;
  const Agent* agent_;
  const Request& request_;
  const Options& options_;
  Keep keep_;
  Permutations permutations_;
};

}  // namespace

Exploration explore(const Target& target, const Request& request, const Options& options) {
  Explorer explorer(target, request, options);
  Exploration found = explorer.explore();
  if (explorer.on_cluster) found.limit = within_limits([&] { found.lts = explorer.on_cluster->take(); });
  return found;
}

Explored explorer::explore_for_aut(const Target& target, const Request& request, const Options& options) {
  Explorer explorer(target, request, options);
  Explored explored{explorer.explore()};
  if (explorer.on_cluster) {
    explored.write_aut = [system = *explorer.on_cluster](std::ostream& out, const std::string& silent_label) {
      system.write(out, silent_label);
    };
  } else if (explored.found.lts && explored.found.limit == Limit::none) {
    explored.write_aut = [lts = *explored.found.lts](std::ostream& out, const std::string& silent_label) {
      write_aut(lts, out, silent_label);
    };
  }
  return explored;
}

}  // namespace ccs
