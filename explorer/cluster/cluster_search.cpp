#include "explorer/cluster/cluster_search.hpp"

#include "explorer/cluster/spread.hpp"
#include "explorer/lts/operations.hpp"
#include "explorer/runs/narrator.hpp"

namespace ccs::explorer {
namespace {

/// Breadth first, with the unexplored states last. `order` gets each one's old number.
Lts numbered_as_found(const Lts::Parts& parts, std::vector<StateId>& order) {
  const auto row_of = [&](StateId state) {
    return std::span(parts.transitions)
        .subspan(parts.offsets[state], parts.offsets[state + 1] - parts.offsets[state]);
  };
  const auto is_explored = [&](StateId state) {
    return row_of(state).empty() || row_of(state)[0].label != Slice::unexplored;
  };
  std::vector<StateId> numbers(parts.offsets.size() - 1, no_state);
  order = {numbers[0] = 0};
  for (std::size_t done = 0; done < order.size(); ++done) {
    for (const Transition step : row_of(order[done])) {
      if (std::exchange(numbers[step.target], 0) == no_state) order.push_back(step.target);
    }
  }
  const auto unexplored = std::stable_partition(order.begin(), order.end(), is_explored);
  for (StateId state = 0; state < order.size(); ++state) numbers[order[state]] = state;
  Lts::Parts found{.labels = parts.labels,
                   .unexplored = static_cast<StateId>(order.end() - unexplored),
                   .actions = parts.actions};
  found.transitions.reserve(parts.transitions.size());
  for (const StateId state : std::span(order.begin(), unexplored)) {
    for (const Transition step : row_of(state))
      found.transitions.push_back({step.label, numbers[step.target]});
    found.offsets.push_back(static_cast<std::uint32_t>(found.transitions.size()));
  }
  return Lts(std::move(found));
}

}  // namespace

ClusterLts::ClusterLts(const Lts& lts, const Options& options) : spread_(std::make_shared<Spread>(options)) {
  spread_->give(orders::Scatter{&lts});
}

Exploration ClusterLts::counts() const { return spread_->give(orders::Count{}); }

void ClusterLts::make_time_silent() {
  const std::vector<std::string>& labels = spread_->own().alphabet().labels;
  const auto time = std::ranges::find(labels, time_label);
  if (time != labels.end()) spread_->give(orders::MakeSilent{static_cast<LabelId>(time - labels.begin())});
}

void ClusterLts::minimise(Keep keep) {
  const Relation relation = keep == Keep::everything  ? Relation::strong
                            : keep == Keep::branching ? Relation::branching
                                                      : Relation::div_branching;
  const std::vector<WideTransition> steps = spread_->give(orders::Minimise{relation});
  is_quotient_ = true;
  if (keep != Keep::rooted_branching) return;
  initial_steps_.emplace();
  for (const WideTransition step : steps)
    initial_steps_->push_back({step.label(), static_cast<StateId>(step.target())});
}

Lts ClusterLts::take() {
  const Exploration size = counts();
  std::optional<Lts::Parts> parts;
  const Limit limit = within_limits([&] { parts = spread_->give(orders::MoveToFirst{}); });
  if (is_quotient_) spread_->cluster().note_quotient(size);
  if (!parts) throw LimitReached{limit};
  if (!initial_steps_) return Lts(std::move(*parts));
  parts->transitions.insert(parts->transitions.end(), initial_steps_->begin(), initial_steps_->end());
  parts->offsets.push_back(static_cast<std::uint32_t>(parts->transitions.size()));
  return reachable_part(Lts(std::move(*parts)), static_cast<StateId>(size.states));
}

void ClusterLts::write(std::ostream& out, const std::string& silent_label) const {
  spread_->give(orders::Write{&out, silent_label});
}

ClusterSearch::ClusterSearch(const Agent& agent, Keep keep, Permutations permutations, Goal goal,
                             const Options& options)
    : spread_(std::make_shared<Spread>(options)), goal_(goal) {
  const Recipe recipe{agent.tree(), {keep, permutations, goal, options.ints, options.hidden}};
  CheckpointFolder* const folder = options.cluster->checkpoints.get();
  spread_->give(orders::Generate{recipe.packed(), &recipe, folder != nullptr, folder});
}

void ClusterSearch::advance(std::size_t until) {
  if (is_over()) return;
  states_.clear();
  spread_->give(orders::Advance{until});
  if (spread_->own().search().failed() != Address::nowhere) raise_failure();
}

bool ClusterSearch::is_over() const { return spread_->own().search().is_over(); }
std::size_t ClusterSearch::effort() const { return spread_->own().search().shards().progress.effort(); }
Exploration ClusterSearch::summary() const { return spread_->own().search().summary(); }
System& ClusterSearch::system() { return spread_->own().search().engine()->system(); }

/// The first rank meets the error again, since only it has the files that the report names.
void ClusterSearch::raise_failure() {
  remember(0, spread_->give(orders::ShowState{spread_->own().search().failed()}));
  try {
    Successors unused;
    system().stepper()->expand(states_[0], unused);
  } catch (const Error& error) {
    throw with_run(error, system(), *this);
  }
  throw Error(
      "the ranks do not agree on where this model goes wrong; run the same build of the program on each");
}

Lts ClusterSearch::copy_lts() {
  if (goal_ != Goal::edges || spread_->own().search().failed() != Address::nowhere) return trail();
  const Job::Copy copy = spread_->give(orders::CopyToFirst{});
  std::vector<StateId> order;
  Lts lts = numbered_as_found(copy.parts, order);
  states_.clear();
  addresses_.clear();
  for (const StateId state : order)
    addresses_.push_back(static_cast<std::uint64_t>(address_of_state(copy.shard_starts, state)));
  return lts;
}

Lts ClusterSearch::trail() {
  const Trail found = spread_->give(orders::FindTrail{});
  states_.clear();
  for (StateId state = 0; state < found.transcripts.size(); ++state)
    remember(state, found.transcripts[state]);
  LabelTable labels;
  std::vector<Transition> steps;
  for (const Action& action : found.actions)
    steps.push_back({labels.intern(action), static_cast<StateId>(steps.size() + 1)});
  Lts::Parts parts = labels.alphabet();
  for (std::uint32_t end = 1; end <= steps.size(); ++end) parts.offsets.push_back(end);
  parts.offsets.push_back(parts.offsets.back());
  parts.transitions = std::move(steps);
  return Lts(std::move(parts));
}

void ClusterSearch::remember(StateId id, State transcript) const {
  const State own = spread_->own().search().engine()->tools().state_of(transcript);
  states_[id].assign(own.begin(), own.end());
}

State ClusterSearch::state(StateId id) const {
  if (!states_.contains(id)) remember(id, spread_->give(orders::ShowState{Address{addresses_[id]}}));
  return states_[id];
}

State ClusterSearch::failed_state() const { return states_.rbegin()->second; }

ClusterLts ClusterSearch::forget_states() {
  spread_->give(orders::ForgetStates{});
  return ClusterLts(std::move(spread_));
}

}  // namespace ccs::explorer
