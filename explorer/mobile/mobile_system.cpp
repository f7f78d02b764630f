#include "explorer/mobile/mobile_system.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "ccs/support/budget.hpp"
#include "explorer/mobile/actions.hpp"
#include "explorer/mobile/settler.hpp"
#include "explorer/mobile/teller.hpp"

namespace ccs::explorer {
namespace {

/// No port can be called this.
constexpr std::string_view waiting_mark = "~";

/// No snapshot starts like this, since it would have revealed more ports than can be numbered.
constexpr std::array<Word, 1> after_result{~Word{0}};

/// Each cut-off leaves a state whose other moves start runs of their own, so a bisimilarity wants few of
/// them. A search for outcomes has no such moves, and wants to turn to other branches soon.
std::size_t steps_before_cut_off(const MobileSettings& settings, const Limits& limits) {
  const std::size_t wanted = std::size_t{1} << (settings.short_runs      ? 12U
                                                : settings.outcomes_only ? 15U
                                                                         : 21U);
  return std::min(wanted / steps_per_state, limits.max_states / 16 + 1) * steps_per_state;
}

class MobileStepper final : public Stepper, public Teller {
 public:
  MobileStepper(const Code& code, MobileSettings settings, const Options& options, LabelTable& labels)
      : settings_(settings),
        reduces_(settings.keep != Keep::everything),
        options_(options),
        labels_(labels),
        result_(Value::of(Value::Kind::public_port, settings.result_port)),
        source_(code, reduces_, options.limits),
        settler_(code,
                 {reduces_, settings.track_fairness, steps_before_cut_off(settings, options.limits),
                  settings.outcomes_only, settings.short_runs, settings.random_runs != nullptr},
                 options.limits),
        pacer_(options.limits) {}

  void start(Successors& out) override {
    source_.clear();
    skipped_before_ = out.skipped_steps;
    begin(source_, {}, {}, out);
    settler_.state().start();
    finish(
        tau,
        settings_.keep == Keep::rooted_branching ? settler_.unsettled() : settler_.settle(out.skipped_steps),
        out);
  }

  void expand(State state, Successors& out) override {
    if (state[0] == after_result[0]) return;
    const std::size_t first = out.labels.size();
    skipped_before_ = out.skipped_steps;
    const bool in_full = read_snapshot(state, source_) || !reduces_;
    if (source_.cast) source_.cast->recall(*memory_, source_);
    survey_.take(source_);
    offers().list_moves(source_, moves_,
                        movers_.empty() ? Offers::Twins::first_moves : Offers::Twins::all_move);
    if (!movers_.empty()) std::erase_if(moves_, [&](Move move) { return !has_the_movers(move); });
    has_silent_step_ =
        source_.code().tree->timed && std::ranges::any_of(moves_, [&](Move move) { return is_silent(move); });
    forced_.clear();
    bool carries_on = !in_full && drop_confluent_moves();
    if (settings_.random_runs != nullptr) {
      carries_on = join_silent_moves(*settings_.random_runs) || carries_on;
    } else if (settings_.outcomes_only && !in_full && keep_what_outcomes_need()) {
      carries_on = false;
    }
    oldest_ = none;
    for (const Move move : moves_) oldest_ = std::min(oldest_, elder(move));
    for (const Move move : moves_) attempt([&] { add(move, out); });
    if (carries_on) {
      attempt([&] {
        begin(source_, forced_, {}, out);
        settle(!moves_.empty(), out);
      });
    }
    // Maximal progress. A confluent step is silent too, so taking it early never gets ahead of time.
    if (source_.code().tree->timed && !has_silent_step_) attempt([&] { add_time(out); });
    out.drop_repeats(first, 0);
  }

  std::string describe(State state) override {
    if (state[0] == after_result[0]) return "0";
    read_snapshot(state, source_);
    constexpr std::size_t most_shown = 12;
    std::vector<std::string> agents;
    for (const AgentId agent : source_.unqueued()) {
      if (agents.size() == most_shown) {
        agents.push_back(fmt::format("{} more", source_.unqueued().size() - most_shown));
        break;
      }
      agents.push_back(explorer::describe(
          code(), portrait_of(source_, source_.node_id(agent), source_.captured(agent), {})));
    }
    return agents.empty() ? "0" : fmt::format("{}", fmt::join(agents, " | "));
  }

  [[nodiscard]] const Code& code() const override { return source_.code(); }

  Episode first_episode() override {
    return std::move(tell({}, {}, [&](Successors& out) { start(out); })[0]);
  }

  std::vector<Episode> episodes(const Scene& scene, std::span<const std::uint32_t> movers) override {
    if (scene.state.empty()) return {};
    return tell(scene.memory, movers, [&](Successors& out) { expand(scene.state, out); });
  }

 private:
  [[nodiscard]] const Offers& offers() const { return survey_.offers(); }

  template <typename Work>
  std::vector<Episode> tell(const Memory& memory, std::span<const std::uint32_t> movers, Work work) {
    source_.names_ports = true;
    source_.cast.emplace();
    memory_ = &memory;
    movers_ = movers;
    episodes_.clear();
    Successors out;
    attempt([&] { work(out); });
    return std::move(episodes_);
  }

  /// A teller goes on past a move that fails, and tells what it did up to then.
  template <typename Work>
  void attempt(Work work) {
    try {
      settler_.state().cast.reset();
      shown_label_ = tau;
      work();
    } catch (const Error& error) {
      if (!source_.cast) throw;
      add_episode(tau).failure = error;
    }
  }

  Episode& add_episode(LabelId label) {
    Episode& episode = episodes_.emplace_back(Episode{label, shown_label_});
    if (std::optional<Cast>& cast = settler_.state().cast) {
      episode.events = std::move(cast->events);
      episode.untold_events = cast->untold_events;
      cast.reset();
    }
    return episode;
  }

  [[nodiscard]] bool has_the_movers(Move move) const {
    const auto lane_of = [&](OfferId offer) {
      return offer == none ? none : source_.cast->role(offers().agents()[offers()[offer].owner]).lane->number;
    };
    return std::all_of(movers_.begin(), movers_.end(), [&](std::uint32_t lane) {
      return lane == lane_of(move.offer) || lane == lane_of(move.receiver);
    });
  }

  [[nodiscard]] std::uint32_t elder(Move move) const {
    return std::min(offers()[move.offer].owner, move.receiver == none ? none : offers()[move.receiver].owner);
  }

  [[nodiscard]] const Node& mover(Move move) const {
    return source_.node(offers().agents()[offers()[move.offer].owner]);
  }

  [[nodiscard]] bool is_silent(Move move) const {
    return move.receiver != none || offers()[move.offer].outer_port.is(Value::Kind::silence);
  }

  [[nodiscard]] bool is_result(Move move) const {
    return move.receiver == none && offers()[move.offer].sends() &&
           offers()[move.offer].outer_port == result_;
  }

  /// Returns whether there were any. One silent step then stands for them all.
  bool drop_confluent_moves() {
    survey_.find_forced_moves(source_, forced_);
    const auto by_offer = [](Move left, Move right) { return left.offer < right.offer; };
    return std::erase_if(moves_, [&](Move move) {
             return survey_.is_eager(source_, move) ||
                    std::binary_search(forced_.begin(), forced_.end(), move, by_offer);
           }) > 0;
  }

  /// Takes them out of `moves_`, and adds to `forced_` some that share no agent. Returns whether there were
  /// any.
  bool join_silent_moves(RandomRuns& random_runs) {
    for (std::size_t count = moves_.size(); count > 1; --count)
      std::swap(moves_[count - 1], moves_[random_runs.pick(count)]);
    const auto is_internal = [&](Move move) {
      return move.receiver != none || offers()[move.offer].prefix->kind == Node::Kind::silent;
    };
    std::vector<bool> is_busy(offers().agents().size());
    for (const Move move : moves_) {
      const std::uint32_t mover = offers()[move.offer].owner;
      const std::uint32_t partner = move.receiver == none ? mover : offers()[move.receiver].owner;
      if (!is_internal(move) || is_busy[mover] || is_busy[partner]) continue;
      is_busy[mover] = is_busy[partner] = true;
      forced_.push_back(move);
    }
    return std::erase_if(moves_, is_internal) > 0;
  }

  /// Nothing can disturb a pure choice, so younger agents may as well wait for the oldest one. Agents take
  /// turns by age, so none waits for ever. Returns whether the moves that are left carry the confluent work
  /// on.
  bool keep_what_outcomes_need() {
    if (settings_.single_result &&
        std::any_of(moves_.begin(), moves_.end(), [&](Move move) { return is_result(move); })) {
      std::erase_if(moves_,
                    [&](Move move) { return move.receiver != none || !offers()[move.offer].sends(); });
      return true;
    }
    const auto choice =
        std::find_if(moves_.begin(), moves_.end(), [&](Move move) { return mover(move).is_pure_choice; });
    if (choice == moves_.end()) return false;
    const std::uint32_t chooser = elder(*choice);
    std::erase_if(moves_, [&](Move move) { return elder(move) > chooser; });
    return true;
  }

  /// An agent that loses a race can no longer move, and that ends its wait as a step of its own would.
  /// Precondition: the move has just begun.
  bool leaves_oldest_waiting(Move move) {
    if (!settings_.track_fairness || elder(move) == oldest_) return false;
    const auto takes_part = [&](OfferId offer) {
      return offer != none &&
             (offers()[offer].owner == offers()[move.offer].owner ||
              (move.receiver != none && offers()[offer].owner == offers()[move.receiver].owner));
    };
    const auto survives = [&](Move other) {
      return elder(other) == oldest_ && !takes_part(other.offer) && !takes_part(other.receiver);
    };
    return std::any_of(moves_.begin(), moves_.end(), survives) ||
           !settler_.ends_wait_if_blocked(offers().agents()[oldest_]);
  }

  void add(Move move, Successors& out) {
    if (move.receiver != none) {
      begin(source_, {&move, 1}, {}, out);
      settle(leaves_oldest_waiting(move), out);
      return;
    }
    for_each_reception(source_, offers()[move.offer], options_, [&](std::span<const Value> received) {
      attempt([&] { add_alone(move, received, out); });
    });
  }

  void add_alone(Move move, std::span<const Value> received, Successors& out) {
    const Offer& offer = offers()[move.offer];
    if (!offer.sends() || offer.outer_port.is(Value::Kind::silence)) {
      shown_label_ = labels_.intern(action_of(source_, offer, received));
      begin(source_, {&move, 1}, received, out);
      settle(leaves_oldest_waiting(move), out);
      return;
    }
    Configuration revealed = source_;
    const std::vector<Value> sent = Offers::values_sent(revealed, offer);
    reveal_ports(revealed, sent);
    shown_label_ = labels_.intern(action_of(revealed, offer, sent));
    if (settings_.outcomes_only && is_result(move)) {
      remarks_.clear();
      finish(shown_label_, after_result, out);
    } else {
      begin(revealed, {&move, 1}, {}, out);
      settle(leaves_oldest_waiting(move), out);
    }
  }

  void add_time(Successors& out) {
    shown_label_ = labels_.intern({Action::Direction::input, std::string(time_label)});
    pacer_.tick(64 + offers().agents().size());
    remarks_.clear();
    settler_.state().remarks = out.remarks == nullptr ? nullptr : &remarks_;
    settler_.begin_with_time(source_, offers());
    settle(false, out);
  }

  void settle(bool waiting, Successors& out) {
    // It may be silent because its port is hidden.
    has_silent_step_ = has_silent_step_ || shown_label_ == tau;
    const bool is_marked = waiting && settings_.track_fairness;
    const LabelId label =
        is_marked ? labels_.intern(marked_waiting(labels_.action(shown_label_))) : shown_label_;
    finish(label, settler_.settle(out.skipped_steps), out);
  }

  void begin(const Configuration& from, std::span<const Move> moves, std::span<const Value> received,
             const Successors& out) {
    // The search counts only between states, and one state may have a great many long runs.
    if ((out.skipped_steps - skipped_before_) / steps_per_state > options_.limits.max_states)
      throw LimitReached{Limit::states};
    pacer_.tick(64 + offers().agents().size());
    remarks_.clear();
    settler_.state().remarks = out.remarks == nullptr ? nullptr : &remarks_;
    settler_.begin(from, offers(), moves, received);
  }

  void finish(LabelId label, State target, Successors& out) {
    out.add(label, target);
    if (source_.cast)
      add_episode(label).scene = {{target.begin(), target.end()}, std::move(settler_.memory())};
    if (out.remarks == nullptr) return;
    std::vector<std::string>& texts = out.remarks->emplace_back();
    for (const Symbol remark : remarks_) texts.push_back(source_.code().symbols[remark]);
  }

  MobileSettings settings_;
  bool reduces_;
  const Options& options_;
  LabelTable& labels_;
  Value result_;
  Configuration source_;
  Survey survey_;
  Settler settler_;
  Pacer pacer_;
  std::vector<Move> moves_;
  std::vector<Move> forced_;
  std::uint32_t oldest_ = none;
  bool has_silent_step_ = false;  ///< the state at hand, as far as time is concerned
  std::size_t skipped_before_ = 0;
  std::vector<Symbol> remarks_;
  LabelId shown_label_ = tau;  ///< of the move at hand
  const Memory* memory_ = nullptr;
  std::span<const std::uint32_t> movers_;
  std::vector<Episode> episodes_;
};

class MobileSystem final : public System {
 public:
  MobileSystem(std::shared_ptr<const Code> code, MobileSettings settings, const Options& options)
      : System(options), code_(std::move(code)), settings_(settings), options_(options) {}

  [[nodiscard]] std::size_t width() const override { return 0; }
  std::unique_ptr<Stepper> stepper() override {
    return std::make_unique<MobileStepper>(*code_, settings_, options_, labels());
  }
  std::unique_ptr<Teller> teller() override { return make_teller(*code_, settings_, options_, labels()); }
  bool set_short_runs(bool short_runs) override {
    settings_.short_runs = short_runs;
    return settings_.keep != Keep::everything;
  }

 private:
  std::shared_ptr<const Code> code_;
  MobileSettings settings_;
  const Options& options_;
};

}  // namespace

Action marked_waiting(const Action& action) {
  // A multi-action has no silent part, so the mark stands in for one.
  const Action mark{Action::Direction::input, std::string(waiting_mark)};
  return {.direction = Action::Direction::joint, .parts = {mark, action.is_silent() ? mark : action}};
}

bool is_marked_waiting(const Action& action) {
  return !action.parts.empty() && action.parts[0].port == waiting_mark;
}

std::unique_ptr<Stepper> make_mobile_stepper(const Code& code, const Options& options, LabelTable& labels) {
  return std::make_unique<MobileStepper>(code, MobileSettings(), options, labels);
}

std::unique_ptr<Teller> make_teller(const Code& code, MobileSettings settings, const Options& options,
                                    LabelTable& labels) {
  return std::make_unique<MobileStepper>(code, settings, options, labels);
}

std::unique_ptr<System> make_mobile_system(std::shared_ptr<const Code> code, MobileSettings settings,
                                           const Options& options) {
  return std::make_unique<MobileSystem>(std::move(code), settings, options);
}

}  // namespace ccs::explorer
