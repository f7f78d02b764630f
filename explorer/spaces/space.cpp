#include "explorer/spaces/space.hpp"

#include <algorithm>

#include "ccs/support/budget.hpp"
#include "explorer/cluster/cluster.hpp"
#include "explorer/lts/operations.hpp"
#include "explorer/runs/narrator.hpp"
#include "explorer/support/budgets.hpp"

namespace ccs::explorer {

Space::Space(const Target& target, Keep keep, const Options& options, const MakeSearch& make_search,
             Permutations permutations)
    : options_(options),
      keep_(keep),
      permutations_(permutations),
      make_search_(make_search ? make_search : [&options](System& system) {
        return make_parallel_search(system, Edges::kept, options);
      }) {
  if (const Lts* stored = std::get_if<Lts>(&target)) {
    lts_ = options.hidden.empty() ? *stored : hide(*stored, options.hidden);
    if (!stored->is_complete()) limit_ = Limit::states;
    if (options.cluster != nullptr && options.cluster->should_scatter(*stored, options.limits))
      reduce_stored();
    return;
  }
  if (options.cluster != nullptr && !make_search) for_cluster_ = std::get<Agent>(target);
  limit_ = within_limits([&] {
    system_ = make_system(target, options.reduce ? keep : Keep::everything, options, permutations);
    search_ = make_search_(*system_);
  });
  if (!search_) lts_.emplace(Lts::Parts{.unexplored = 1});
}

void Space::grow() {
  const bool is_first = stage_size_ == 0;
  stage_size_ = std::max(budgets::first_stage, stage_size_ * budgets::stage_growth);
  if (is_over()) return;
  lts_.reset();
  // A run that never ends would otherwise use up the first stages before anything beside it is seen.
  if (is_first || has_short_runs_) start_over(is_first);
  advance(stage_size_);
}

void Space::advance(std::size_t until) {
  if (on_cluster_ == nullptr) {
    const std::size_t here =
        for_cluster_ ? std::max<std::size_t>(options_.cluster->states_alone(), 1) : until;
    advance_here(std::min(until, here));
    if (!for_cluster_ || (is_over() ? limit() != Limit::memory : until <= here)) return;
    search_.reset();
    system_.reset();
    lts_.reset();
    has_short_runs_ = false;
  }
  advance_on_cluster(until);
}

void Space::advance_here(std::size_t until) {
  try {
    search_->advance(until);
  } catch (const Error& error) {
    throw with_run(error, *system_, *search_);
  } catch (const Unsuited&) {
    search_.reset();
    limit_ = within_limits([&] {
      system_ = system_->replacement();
      has_short_runs_ = until == budgets::first_stage && system_->set_short_runs(true);
      search_ = make_search_(*system_);
    });
    search_ ? advance_here(until) : void(lts_.emplace(Lts::Parts{.unexplored = 1}));
  }
}

void Space::start_over(bool short_runs) {
  if (!system_->set_short_runs(short_runs)) return;
  has_short_runs_ = short_runs;
  search_ = make_search_(*system_);
}

void Space::finish() {
  if (is_over()) return;
  lts_.reset();
  advance(Limits::unlimited);
}

const Lts& Space::lts() {
  if (lts_) return *lts_;
  return lts_.emplace(is_over() ? search_->take_lts() : search_->copy_lts());
}

void Space::forget_states() {
  if (!is_over()) return;
  lts();
  limit_ = limit();
  search_.reset();
  system_.reset();
}

std::vector<std::string> Space::remarks_along(const Path& run) {
  std::vector<std::string> all;
  if (!search_ || search_->effort() == 0) return all;
  const std::unique_ptr<Stepper> stepper = system().stepper();
  std::vector<std::vector<std::string>> remarks;
  Successors successors{.remarks = &remarks};
  const auto append = [&](Transition step) {
    for (std::size_t index = 0; index < remarks.size(); ++index) {
      if (!std::ranges::equal(successors.target(index, system().width()), search_->state(step.target)) ||
          system().labels().name(successors.labels[index]) != lts().labels()[step.label]) {
        continue;
      }
      all.insert(all.end(), remarks[index].begin(), remarks[index].end());
      break;
    }
    remarks.clear();
    successors.clear();
  };
  stepper->start(successors);
  append({tau, 0});
  for (const auto& [source, step] : run) {
    stepper->expand(search_->state(source), successors);
    append(step);
  }
  return all;
}

std::optional<Run> Space::tell(const Path& way_in, const Path& cycle) {
  if (is_quotient_) return std::nullopt;
  if (search_) return tell_run(system(), *search_, lts(), way_in, cycle);
  Run run{.state = "0"};
  for (const Path* const part : {&way_in, &cycle}) {
    if (part == &cycle && !cycle.empty()) run.cycle_start = run.steps.size();
    for (const auto& [source, step] : *part) {
      run.steps.push_back({lts().labels()[step.label], lts().actions()[step.label]});
      run.state = std::to_string(step.target);
    }
  }
  return run;
}

std::vector<std::string> Space::state_names(Names wanted) {
  std::vector<std::string> names;
  if (!search_ || search_->effort() == 0 || state_count() > budgets::named_states) return names;
  const StateId count = lts().state_count();
  const std::unique_ptr<Stepper> stepper = system().stepper();
  if (wanted == Names::as_written) names = tell_states(system(), *search_, lts());
  names.resize(count);
  for (StateId state = 0; state < count; ++state) {
    if (names[state].empty()) names[state] = stepper->describe(search_->state(state));
  }
  return names;
}

}  // namespace ccs::explorer
