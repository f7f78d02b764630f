#include "explorer/runs/narrator.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <utility>

#include "ccs/source/traces.hpp"
#include "ccs/support/budget.hpp"
#include "explorer/mobile/snapshot.hpp"
#include "explorer/runs/scenes.hpp"

namespace ccs::explorer {
namespace {

constexpr std::size_t most_steps_told = 200'000;

/// The episode that the cue asks for, or the end. A snapshot that only looks alike is the second choice.
template <typename Episodes>
auto find_cued(const Code& code, Episodes& episodes, const Cue& cue) {
  const auto find = [&](auto fits) {
    return std::ranges::find_if(episodes, [&](const Episode& episode) {
      return !episode.failure && episode.label == cue.label && fits(episode.scene);
    });
  };
  if (cue.snapshot.empty())
    return find([&](const Scene& scene) { return scene.memory.sketch == cue.sketch; });
  const auto same = find([&](const Scene& scene) { return scene.state == cue.snapshot; });
  return same != episodes.end()
             ? same
             : find([&](const Scene& scene) { return look_alike(code, scene.state, cue.snapshot); });
}

/// The scene after the cues, if the teller can follow them. `first` are the episodes of `scene`.
std::optional<Scene> scene_after(Teller& teller, Scene scene, const std::vector<Episode>& first,
                                 const std::vector<Cue>& cues) {
  for (const Cue& cue : cues) {
    const std::vector<Episode> later = &cue == cues.data() ? std::vector<Episode>() : teller.episodes(scene);
    const std::vector<Episode>& episodes = &cue == cues.data() ? first : later;
    const auto taken = find_cued(teller.code(), episodes, cue);
    if (taken == episodes.end()) return std::nullopt;
    scene = taken->scene;
  }
  return scene;
}

class Narrator {
 public:
  Narrator(System& system, const Search& search, const Lts& lts)
      : system_(system), search_(search), lts_(lts), teller_(system.teller()), stepper_(system.stepper()) {}

  bool start() {
    if (!teller_) return false;
    Episode first = teller_->first_episode();
    if (first.failure) {
      failures_ = {std::move(first)};
      return false;
    }
    take(std::move(first));
    if (search_.effort() == 0) return true;
    const std::optional<std::vector<Cue>> cues = stepper_->cues({}, tau, search_.state(0));
    return !cues || follow(*cues);
  }

  bool follow(const Path& path) {
    return std::all_of(path.begin(), path.end(), [&](const auto& step) {
      const LabelId label = system_.labels().intern(lts_.actions()[step.second.label]);
      const State target = search_.state(step.second.target);
      const std::optional<std::vector<Cue>> cues = stepper_->cues(search_.state(step.first), label, target);
      return cues ? follow(*cues) : take_cued({.label = label, .snapshot = {target.begin(), target.end()}});
    });
  }

  /// Takes the step in which the model goes wrong with that error. One engine may meet it a step before the
  /// other.
  bool go_wrong(const Error& error) {
    if (failures_.empty() && teller_) follow(stepper_->cues_to_failure(search_.failed_state()));
    if (failures_.empty() && teller_) note_failures(teller_->episodes(scene_));
    const auto same = std::ranges::find_if(failures_, [&](const Episode& episode) {
      return to_string(episode.failure->location()) == to_string(error.location());
    });
    if (same == failures_.end()) return false;
    failure = same->failure;
    same->scene = scene_;
    take(std::move(*same));
    return true;
  }

  [[nodiscard]] std::size_t step_count() const { return events_.size(); }

  [[nodiscard]] Run run() const {
    const Code& code = teller_->code();
    LaneNames names(code);
    for (const auto& [event, label] : events_) names.add(event);
    names.add(scene_.memory);
    Run run{code.tree->sources[0]->name(), names.in_order()};
    for (const auto& [event, label] : events_)
      run.steps.push_back(step_of(code, event, system_.labels().name(label), names));
    run.untold_steps = untold_;
    if (failure) return run;
    run.state = describe(code, scene_);
    run.agents = agents_in(code, scene_, names);
    run.untold_agents = scene_.memory.untold_departed;
    return run;
  }

  std::optional<Error> failure;

 private:
  bool follow(const std::vector<Cue>& cues) {
    return std::all_of(cues.begin(), cues.end(), [&](const Cue& cue) { return take_cued(cue); });
  }

  bool take_cued(const Cue& cue) {
    std::vector<Episode> episodes = teller_->episodes(scene_, cue.movers);
    const auto cued = find_cued(teller_->code(), episodes, cue);
    if (cued == episodes.end()) {
      note_failures(std::move(episodes));
      return false;
    }
    failures_.clear();
    take(std::move(*cued));
    return true;
  }

  void note_failures(std::vector<Episode> episodes) {
    std::erase_if(episodes, [](const Episode& episode) { return !episode.failure; });
    failures_ = std::move(episodes);
  }

  void take(Episode episode) {
    LabelId label = episode.shown_label;
    for (Event& event : episode.events) {
      if (label == tau && events_.size() >= most_steps_told) {
        ++untold_;
      } else {
        events_.emplace_back(std::move(event), std::exchange(label, tau));
      }
    }
    untold_ += episode.untold_events;
    scene_ = std::move(episode.scene);
  }

  System& system_;
  const Search& search_;
  const Lts& lts_;
  std::unique_ptr<Teller> teller_;
  std::unique_ptr<Stepper> stepper_;
  Scene scene_;
  std::vector<std::pair<Event, LabelId>> events_;
  std::size_t untold_ = 0;
  std::vector<Episode> failures_;  ///< of the steps from the present scene
};

std::string note_on(const Run& run) {
  if (run.steps.empty()) return "  this is in the initial state";
  std::vector<std::string> trace;
  for (const Run::Step& step : run.steps) {
    if (run.untold_steps == 0 || step.label != "tau") trace.emplace_back(step.label);
  }
  return fmt::format("  trace: {}{}\n{}", trace_text(trace),
                     run.untold_steps == 0 ? "" : fmt::format("   {}", silent_steps_left_out),
                     fmt::join(describe_steps(run), "\n"));
}

}  // namespace

std::optional<Run> tell_run(System& system, const Search& search, const Lts& lts, const Path& way_in,
                            const Path& cycle) {
  Narrator narrator(system, search, lts);
  if (!narrator.start() || !narrator.follow(way_in)) return std::nullopt;
  const std::size_t cycle_start = narrator.step_count();
  if (!narrator.follow(cycle)) return std::nullopt;
  Run run = narrator.run();
  if (!cycle.empty()) run.cycle_start = cycle_start;
  return run;
}

std::vector<std::string> tell_states(System& system, const Search& search, const Lts& lts) {
  const std::unique_ptr<Teller> teller = system.keeps_places() ? nullptr : system.teller();
  if (!teller) return {};
  const std::unique_ptr<Stepper> stepper = system.stepper();
  std::vector<std::string> names(lts.state_count());
  std::deque<std::pair<StateId, Scene>> pending;
  const auto reach = [&](State source, const Scene& from, const std::vector<Episode>& episodes,
                         Transition step) {
    const State target = search.state(step.target);
    const LabelId label = system.labels().intern(lts.actions()[step.label]);
    const std::vector<Cue> own(source.empty() ? 0 : 1,
                               {.label = label, .snapshot = {target.begin(), target.end()}});
    std::optional<Scene> scene =
        scene_after(*teller, from, episodes, stepper->cues(source, label, target).value_or(own));
    if (!scene) return;
    names[step.target] = describe(teller->code(), *scene);
    pending.emplace_back(step.target, std::move(*scene));
  };
  const Episode first = teller->first_episode();
  if (!first.failure) reach({}, first.scene, teller->episodes(first.scene), {tau, 0});
  for (; !pending.empty(); pending.pop_front()) {
    const auto& [state, scene] = pending.front();
    if (!lts.is_explored(state)) continue;
    const std::vector<Episode> episodes = teller->episodes(scene);
    for (const Transition step : lts.successors(state)) {
      if (names[step.target].empty()) reach(search.state(state), scene, episodes, step);
    }
  }
  return names;
}

Error with_run(const Error& error, System& system, Search& search) {
  Error told = error;
  within_limits([&] {
    const Lts lts = search.copy_lts();
    Narrator narrator(system, search, lts);
    const auto is_failed = [&](StateId state) {
      return std::ranges::equal(search.state(state), search.failed_state());
    };
    if (narrator.start() && search.effort() > 0)
      narrator.follow(shortest_path(lts, is_failed).value_or(Path()));
    if (narrator.go_wrong(error)) told = narrator.failure.value_or(error).with_note(note_on(narrator.run()));
  });
  return told;
}

}  // namespace ccs::explorer
