#include "explorer/mobile/mobile_stepper.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "ccs/support/budget.hpp"
#include "explorer/mobile/actions.hpp"

namespace ccs::explorer {
namespace {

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

class MobileStepper final : public Stepper {
 public:
  MobileStepper(const Code& code, MobileSettings settings, const Options& options, LabelTable& labels,
                StepObserver* observer)
      : settings_(settings),
        observer_(observer),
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
    attempt([&] { add_start(out); });
  }

  void expand(State state, Successors& out) override {
    if (state[0] != after_result[0]) attempt([&] { add_all(state, out); });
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
          source_.code(), portrait_of(source_, source_.node_id(agent), source_.captured(agent), {})));
    }
    return agents.empty() ? "0" : fmt::format("{}", fmt::join(agents, " | "));
  }

 private:
  [[nodiscard]] const Offers& offers() const { return survey_.offers(); }

  void add_start(Successors& out) {
    source_.clear();
    if (observer_ != nullptr) observer_->enter(source_);
    skipped_before_ = out.skipped_steps;
    begin(source_, {}, {}, out);
    settler_.state().start();
    finish(
        tau,
        settings_.keep == Keep::rooted_branching ? settler_.unsettled() : settler_.settle(out.skipped_steps),
        out);
  }

  void add_all(State state, Successors& out) {
    const std::size_t first = out.labels.size();
    skipped_before_ = out.skipped_steps;
    const bool in_full = read_snapshot(state, source_) || !reduces_;
    if (observer_ != nullptr) observer_->enter(source_);
    survey_.take(source_);
    observer_ != nullptr ? observer_->list_moves(source_, offers(), moves_)
                         : offers().list_moves(source_, moves_);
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

  /// With an observer, an error ends only this much of the work.
  template <typename Work>
  void attempt(Work work) {
    try {
      settler_.state().cast.reset();
      shown_label_ = tau;
      work();
    } catch (const Error& error) {
      if (observer_ == nullptr) throw;
      observer_->fail(error, shown_label_, settler_);
    }
  }

  [[nodiscard]] std::uint32_t elder(Move move) const {
    return std::min(offers()[move.offer].owner, move.receiver == none ? none : offers()[move.receiver].owner);
  }

  [[nodiscard]] const Node& mover(Move move) const {
    return source_.node(offers().agents()[offers()[move.offer].owner]);
  }

  /// A hidden input may accept no value, so it counts only once it has taken one.
  [[nodiscard]] bool is_silent(Move move) const {
    const Offer& offer = offers()[move.offer];
    return move.receiver != none || (offer.outer_port.is(Value::Kind::silence) && !offer.receives());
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
    if (observer_ != nullptr) observer_->reach(label, shown_label_, target, settler_);
    if (out.remarks == nullptr) return;
    std::vector<std::string>& texts = out.remarks->emplace_back();
    for (const Symbol remark : remarks_) texts.push_back(source_.code().symbols[remark]);
  }

  MobileSettings settings_;
  StepObserver* observer_;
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
};

}  // namespace

std::unique_ptr<Stepper> make_mobile_stepper(const Code& code, MobileSettings settings,
                                             const Options& options, LabelTable& labels,
                                             StepObserver* observer) {
  return std::make_unique<MobileStepper>(code, settings, options, labels, observer);
}

}  // namespace ccs::explorer
