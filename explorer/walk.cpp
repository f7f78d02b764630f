#include "ccs/walk.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>

#include "ccs/support/budget.hpp"
#include "explorer/logic/labels.hpp"
#include "explorer/mobile/actions.hpp"
#include "explorer/mobile/mobile_system.hpp"
#include "explorer/mobile/snapshot.hpp"
#include "explorer/runs/scenes.hpp"
#include "explorer/spaces/engines.hpp"
#include "explorer/support/budgets.hpp"

namespace ccs {

using namespace explorer;

namespace {

struct Listing {
  std::unique_ptr<std::vector<std::vector<std::string>>> remarks =
      std::make_unique<std::vector<std::vector<std::string>>>();
  Successors successors{.remarks = remarks.get()};

  [[nodiscard]] std::vector<std::string> remarks_of(std::size_t index) const {
    return index < remarks->size() ? (*remarks)[index] : std::vector<std::string>{};
  }
};

}  // namespace

/// Lists the transitions of one state at a time, with their remarks.
class Lister {
 protected:
  Lister(const Target& target, Options options) : options_(std::move(options)) {
    if (const Agent* const agent = std::get_if<Agent>(&target)) {
      code_ = std::make_shared<const Code>(agent->tree());
      system_ =
          make_mobile_system(code_, {options_.reduce ? Keep::div_branching : Keep::everything}, options_);
    } else {
      system_ = make_system(target, Keep::everything, options_);
    }
    stepper_ = system_->stepper();
    teller_ = system_->teller();
  }

  Listing start() {
    Listing listing;
    guarded([&] { stepper_->start(listing.successors); });
    return listing;
  }

  Listing list(State state) {
    Listing listing;
    guarded([&] { stepper_->expand(state, listing.successors); });
    return listing;
  }

  /// One for each transition that is listed. Those of a stored system have only their labels and targets.
  std::vector<Episode> tell(const Scene* source, const Listing& listing) {
    std::vector<Episode> told;
    guarded([&] {
      if (teller_)
        told = source == nullptr ? std::vector{teller_->first_episode()} : teller_->episodes(*source);
    });
    std::vector<Episode> episodes;
    auto next = told.begin();
    for (std::size_t index = 0; index < listing.successors.labels.size(); ++index) {
      const LabelId label = listing.successors.labels[index];
      const State target = listing.successors.target(index, system_->width());
      next = std::find_if(next, told.end(), [&](const Episode& episode) {
        return episode.label == label && std::ranges::equal(episode.scene.state, target);
      });
      episodes.push_back(next != told.end() ? std::move(*next++)
                                            : Episode{label, label, {}, 0, {{target.begin(), target.end()}}});
    }
    return episodes;
  }

  std::string name_of(const Scene& scene) {
    return teller_ ? describe(*code_, scene) : stepper_->describe(scene.state);
  }

  Options options_;
  std::shared_ptr<const Code> code_;  ///< null for a stored system
  std::unique_ptr<System> system_;
  std::unique_ptr<Stepper> stepper_;
  std::unique_ptr<Teller> teller_;

 private:
  template <typename Work>
  void guarded(Work work) {
    const Limit limit = within_limits([&] {
      check(options_.limits);
      work();
    });
    if (limit != Limit::none) throw Error(fmt::format("stopped at the limit: {}", to_string(limit)));
  }
};

class Walk::Engine : Lister {
 public:
  Engine(const Target& target, const Options& options) : Lister(target, options) {
    const Listing listing = start();
    enter(std::move(tell(nullptr, listing)[0]), listing.remarks_of(0));
    history.back().label.clear();
  }

  std::vector<Step> choices() {
    const Listing listing = list_here();
    std::vector<Step> steps;
    for (const Episode& episode : tell(&scenes_.back(), listing))
      steps.push_back(step(episode, listing.remarks_of(steps.size())));
    return steps;
  }

  void take(std::size_t choice) {
    const Listing listing = list_here();
    if (choice >= listing.successors.labels.size()) throw Error("there is no such transition");
    enter(std::move(tell(&scenes_.back(), listing)[choice]), listing.remarks_of(choice));
  }

  std::vector<Run::Agent> agents() {
    if (!teller_) return {};
    LaneNames names(*code_);
    names.add(scenes_.back().memory);
    return agents_in(*code_, scenes_.back(), names);
  }

  bool follow(const std::vector<std::string>& trace) {
    std::vector<std::string> wanted;
    for (const std::string& label : trace)
      wanted.push_back(with_standard_spacing(key_of(read_action(label))));
    // A node is a state followed by how much of the trace is behind it.
    SequenceSet<Word> nodes;
    std::vector<std::pair<std::uint32_t, std::size_t>> arrivals{{0, 0}};
    std::vector<Word> key = scenes_.back().state;
    key.push_back(0);
    nodes.insert(key);
    std::uint32_t node = 0;
    for (; node < nodes.size() && nodes[node].back() < trace.size(); ++node) {
      if (node > std::min(budgets::states_for_a_replay, options_.limits.max_states))
        throw Error("the search for that run reached its limit of states");
      const std::size_t done = nodes[node].back();
      const Listing listing = list(nodes[node].first(nodes[node].size() - 1));
      for (std::size_t index = 0; index < listing.successors.labels.size(); ++index) {
        const LabelId label = listing.successors.labels[index];
        const bool matches = with_standard_spacing(key_of(system_->labels().action(label))) == wanted[done];
        if (!matches && label != tau) continue;
        const State target = listing.successors.target(index, system_->width());
        key.assign(target.begin(), target.end());
        key.push_back(done + (matches ? 1 : 0));
        if (nodes.insert(key).added) arrivals.emplace_back(node, index);
      }
    }
    if (node == nodes.size()) return false;
    // A trace does not say which of its runs is meant, and one that ends in a deadlock is the likeliest.
    for (std::uint32_t other = node; other < nodes.size(); ++other) {
      if (nodes[other].back() < trace.size() ||
          !list(nodes[other].first(nodes[other].size() - 1)).successors.labels.empty())
        continue;
      node = other;
      break;
    }
    std::vector<std::size_t> route;
    for (; node != 0; node = arrivals[node].first) route.push_back(arrivals[node].second);
    std::for_each(route.rbegin(), route.rend(), [&](std::size_t choice) { take(choice); });
    return true;
  }

  bool undo() {
    if (scenes_.size() == 1) return false;
    scenes_.pop_back();
    history.pop_back();
    return true;
  }

  std::vector<Step> history;

 private:
  /// The teller's report of an error has the names of the ports.
  Listing list_here() {
    try {
      return list(scenes_.back().state);
    } catch (const Error& error) {
      std::vector<Episode> told;
      if (teller_ && error.location().line > 0)
        within_limits([&] { told = teller_->episodes(scenes_.back()); });
      const auto failed =
          std::ranges::find_if(told, [](const Episode& episode) { return episode.failure.has_value(); });
      throw failed == told.end() ? error : failed->failure.value_or(error);
    }
  }

  Step step(const Episode& episode, std::vector<std::string> remarks) {
    Step step{system_->labels().name(episode.label), name_of(episode.scene), std::move(remarks)};
    if (episode.events.empty() || scenes_.empty()) return step;
    LaneNames names(*code_);
    names.add(scenes_.back().memory);
    names.add(episode.events[0]);
    step.move = step_of(*code_, episode.events[0], step.label, names);
    return step;
  }

  void enter(Episode episode, std::vector<std::string> remarks) {
    history.push_back(step(episode, std::move(remarks)));
    scenes_.push_back(std::move(episode.scene));
  }

  std::vector<Scene> scenes_;
};

Walk::Walk(const Target& target, const Options& options)
    : engine_(std::make_unique<Engine>(target, options)) {}
Walk::~Walk() = default;

std::string Walk::state() const { return engine_->history.back().target; }
std::vector<Walk::Step> Walk::choices() const { return engine_->choices(); }
std::vector<Run::Agent> Walk::agents() const { return engine_->agents(); }
void Walk::take(std::size_t choice) { engine_->take(choice); }
bool Walk::follow(const std::vector<std::string>& trace) { return engine_->follow(trace); }
bool Walk::undo() { return engine_->undo(); }
const std::vector<Walk::Step>& Walk::history() const { return engine_->history; }

class Chart::Engine : Lister {
 public:
  Engine(const Target& target, const Options& options) : Lister(target, options) {
    const Listing listing = start();
    states.insert(listing.successors.target(0, system_->width()));
    scenes_[0] = std::move(tell(nullptr, listing)[0].scene);
  }

  const std::vector<Move>& moves(StateId state) {
    if (const auto known = moves_.find(state); known != moves_.end()) return known->second;
    const Listing listing = list(words_of(state));
    std::vector<Move> found;
    for (std::size_t index = 0; index < listing.successors.labels.size(); ++index) {
      found.push_back({system_->labels().name(listing.successors.labels[index]),
                       states.insert(listing.successors.target(index, system_->width())).id,
                       listing.remarks_of(index)});
    }
    parents_.resize(states.size(), state);
    if (options_.on_progress) options_.on_progress(states.size());
    return moves_[state] = std::move(found);
  }

  /// As the way by which it was first met leaves it.
  std::string name(StateId state) {
    words_of(state);
    std::vector<StateId> way;
    for (StateId at = state; !scenes_.contains(at); at = parents_[at]) way.push_back(parents_[at]);
    for (; !way.empty(); way.pop_back()) {
      for (Episode& episode : tell(&scenes_[way.back()], list(words_of(way.back()))))
        scenes_.try_emplace(states.insert(episode.scene.state).id, std::move(episode.scene));
    }
    return name_of(scenes_[state]);
  }

  std::vector<Component> components(StateId state) {
    std::vector<Component> found;
    if (!code_) return found;
    Configuration configuration(*code_, options_.reduce);
    read_snapshot(words_of(state), configuration);
    for (const AgentId agent : configuration.unqueued()) found.push_back(component_of(configuration, agent));
    return found;
  }

  SequenceSet<Word> states;

 private:
  State words_of(StateId state) {
    if (state >= states.size()) throw Error("there is no such state");
    return states[state];
  }

  std::unordered_map<StateId, std::vector<Move>> moves_;
  std::vector<StateId> parents_;
  std::unordered_map<StateId, Scene> scenes_;
};

Chart::Chart(const Target& target, const Options& options)
    : engine_(std::make_unique<Engine>(target, options)) {}
Chart::~Chart() = default;

StateId Chart::state_count() const { return engine_->states.size(); }
const std::vector<Chart::Move>& Chart::moves(StateId state) { return engine_->moves(state); }
std::string Chart::name(StateId state) const { return engine_->name(state); }
std::vector<Component> Chart::components(StateId state) const { return engine_->components(state); }

Lts Chart::first_states(StateId count) {
  Lts::Parts parts;
  std::unordered_map<std::string, LabelId> labels{{parts.labels[tau], tau}};
  StateId state = 0;
  for (; state < std::min(count, state_count()); ++state) {
    for (const Move& move : moves(state)) {
      const auto [entry, added] = labels.try_emplace(move.label, static_cast<LabelId>(labels.size()));
      if (added) parts.labels.push_back(move.label);
      parts.transitions.push_back({entry->second, move.target});
    }
    parts.offsets.push_back(static_cast<std::uint32_t>(parts.transitions.size()));
  }
  parts.unexplored = state_count() - state;
  return Lts(std::move(parts));
}

}  // namespace ccs
