#include "explorer/network/multiset_stepper.hpp"

#include "explorer/local/switchboard.hpp"
#include "explorer/mobile/mobile_system.hpp"
#include "explorer/mobile/snapshot.hpp"
#include "explorer/network/lookalikes.hpp"
#include "explorer/network/multiset.hpp"

namespace ccs::explorer {
namespace {

/// What a step does to the local states, which says enough for a lean search. Agents have no places here. So
/// a step ranks by its movers' local states, and commutes with the last one if no mover can be a child of
/// that.
struct Effect {
  static constexpr unsigned mark_bits = 22;
  static constexpr Rank all_marks = (1U << mark_bits) - 1;

  Rank rank = 0;  ///< its low bits are the children's marks
  Rank mover_marks = 0;
  /// A hash of the change in those agents that no step can leave dead.
  std::uint32_t lasting = 0;

  /// The fixed channels in `firm` are held by a living agent after every step.
  [[gnu::always_inline]] void add(const Member& mover, Children children, Channels firm, LocalMoves& moves) {
    const auto mark_of = [](const Member& member) {
      return 1U << (static_cast<std::uint16_t>(member.hash) * mark_bits >> 16U);
    };
    const auto share_of = [&](const Member& unjoined) {
      const unsigned lasts = static_cast<unsigned>(unjoined.needs_nobody) |
                             static_cast<unsigned>(unjoined.awaited.overlaps(firm));
      return lasts * static_cast<std::uint32_t>(unjoined.hash >> 32U);
    };
    rank += static_cast<Rank>(mover.hash) & ~all_marks;
    mover_marks |= mark_of(mover);
    lasting -= share_of(*mover.row->member);
    for (const Child& child : children) {
      if (child.local == LocalId::ended) continue;
      const Member& member = *moves.row(child.local).member;
      rank |= mark_of(member);
      lasting += share_of(member);
    }
  }

  [[nodiscard]] bool can_wait(Rank arrival) const {
    return (rank | all_marks) < arrival && (mover_marks & arrival) == 0;
  }
};

class MultisetStepper final : public Stepper {
 public:
  MultisetStepper(LocalSpace& space, Keep keep, Census* census)
      : keep_(keep),
        census_(census),
        ledger_(census == nullptr ? nullptr : &census->new_ledger()),
        moves_(space),
        time_(space.code().tree->timed ? moves_.label_of_time() : none),
        source_(moves_),
        target_(moves_),
        pacer_(space.options().limits) {}

  void start(Successors& out) override {
    target_.start();
    finish(nullptr, keep_ > Keep::rooted_branching, out);
  }

  void foresee(std::span<const State> states) override {
    moves_.review_replies();
    if (!moves_.has_many_locals()) return;
    foreseen_.clear();
    for (const State state : states) {
      read_multiset(state, locals_);
      foreseen_.insert(foreseen_.end(), locals_.begin(), locals_.end());
    }
    moves_.foresee(foreseen_);
  }

  void expand(State state, Successors& out) override {
    const std::size_t first = out.labels.size();
    source_.read(state);
    list_steps();
    for (const Step& step : steps_) {
      take(step);
      finish(&step, keep_ != Keep::everything, out);
    }
    out.drop_repeats(first, 0);
    enter_in_census();
  }

  std::size_t expand_lean(State state, Rank arrival, Successors& out) override {
    const std::size_t first = out.labels.size();
    const std::size_t guesses = writer_.guesses();
    source_.read(state);
    list_steps();
    Lookalikes lookalikes;
    effects_.clear();
    for (const Step& step : steps_)
      lookalikes.add(label_of(step), effects_.emplace_back(effect_of(step)).lasting);
    std::size_t left_out = 0;
    bool may_repeat = false;
    for (std::size_t index = 0; index < steps_.size(); ++index) {
      const Step& step = steps_[index];
      const Effect& effect = effects_[index];
      const bool has_another = lookalikes.has_another(label_of(step), effect.lasting);
      may_repeat = may_repeat || has_another;
      if (!has_another && effect.can_wait(arrival)) {
        ++left_out;
        continue;
      }
      take(step);
      finish(&step, false, out);
      out.ranks.push_back(effect.rank);
    }
    // The count would otherwise depend on which ways to a state are taken.
    if (writer_.guesses() != guesses) throw Unsuited{};
    if (may_repeat) out.drop_repeats(first, 0);
    enter_in_census();
    return out.labels.size() - first + left_out;
  }

  std::string describe(State state) override {
    LabelTable unused;
    return make_mobile_stepper(moves_.space().code(), moves_.space().options(), unused)
        ->describe(snapshot_of(state));
  }

  std::optional<std::vector<Cue>> cues(State source, LabelId label, State target) override {
    Successors passed;
    retrace(source, label, target, passed);
    return cues_along(passed);
  }

  std::vector<Cue> cues_to_failure(State source) override {
    Successors passed;
    try {
      retrace(source, std::nullopt, {}, passed);
      return {};
    } catch (const Error&) {
      return cues_along(passed);
    }
  }

 private:
  struct Step {
    Turn mover;  ///< nobody's, for a unit of time
    Turn receiver;
  };
  /// What a member of the source has to do with the lives of others.
  struct Stake {
    Channels held;
    Channels awaited;   ///< unless it needs nobody
    Channels anchored;  ///< what is held by those of its step among the `anchors_`
    bool is_anchored;
  };

  static constexpr Stake nobody{};

  /// Takes the transitions again, those with the label if there is one, until one ends in the target.
  void retrace(State source, std::optional<LabelId> label, State target, Successors& passed) {
    if (source.empty()) {
      target_.start();
      if (keep_ > Keep::rooted_branching) settle(nullptr, &passed);
      return;
    }
    Successors last;
    source_.read(source);
    list_steps();
    for (const Step& step : steps_) {
      if (label && label_of(step) != label) continue;
      passed.clear();
      last.clear();
      take(step);
      writer_.write(target_.members(), label_of(step), passed);
      finish(&step, keep_ != Keep::everything, last, &passed);
      if (std::ranges::equal(last.target(0, 0), target)) return;
    }
  }

  std::vector<Cue> cues_along(const Successors& passed) {
    std::vector<Cue> found;
    for (std::size_t index = 0; index < passed.labels.size(); ++index)
      found.push_back({.label = passed.labels[index], .snapshot = snapshot_of(passed.target(index, 0))});
    return found;
  }

  void enter_in_census() {
    if (census_ != nullptr)
      census_->enter(source_.members(), moves_.space().first_wire(), source_.wire_count(), *ledger_);
  }

  [[gnu::always_inline]] Effect effect_of(const Step& step) {
    Effect effect;
    effect.add(*source_.members()[step.mover.position], step.mover.children, anchors_.thrice, moves_);
    if (step.receiver.position != none)
      effect.add(*source_.members()[step.receiver.position], step.receiver.children, anchors_.thrice, moves_);
    return effect;
  }

  [[nodiscard]] LabelId label_of(const Step& step) const {
    return step.mover.position == none ? time_ : step.mover.children[0].label;
  }

  void take(const Step& step) {
    step.mover.position == none ? target_.age(source_) : target_.follow(source_, step.mover, step.receiver);
  }

  /// The agents of a step that is still on offer are alive. No agent is in two anchors, so a move spoils at
  /// most two.
  [[gnu::always_inline]] void add_step(const Step& step, Stake& mover, Stake& partner) {
    steps_.push_back(step);
    if (mover.is_anchored || partner.is_anchored) return;
    mover.is_anchored = partner.is_anchored = true;
    anchors_.add(mover.anchored = partner.anchored = mover.held | partner.held);
  }

  /// `step` has just been taken, unless it is null.
  [[gnu::always_inline]] bool drop_dead(const Step* step) {
    if (step == nullptr || step->mover.position == none) return target_.drop_dead();
    const Stake& mover = stakes_[step->mover.position];
    const Stake& partner = step->receiver.position == none ? nobody : stakes_[step->receiver.position];
    return target_.drop_dead_after_move(
        anchors_.without(mover.anchored, partner.anchored),
        (mover.held | partner.held) & waiters_.without(mover.awaited, partner.awaited));
  }

  /// Of twins, only the first moves.
  void list_steps() {
    const Members& members = source_.members();
    const auto repeats = [&](std::uint32_t position) {
      return position > 0 && members[position]->is_twin_of(*members[position - 1]);
    };
    switchboard_.clear();
    if (stakes_.size() < members.size()) stakes_.resize(members.size());
    Tally waiters;
    for (auto position = static_cast<std::uint32_t>(members.size()); position-- > 0;) {
      const Member& member = *members[position];
      switchboard_.add(position, *member.row, member.wires);
      stakes_[position] = {member.held, member.awaited.only_if(!member.needs_nobody), {}, false};
      waiters.add(stakes_[position].awaited);
    }
    waiters_ = waiters;
    anchors_ = {};
    steps_.clear();
    for (std::uint32_t position = 0; position < members.size(); ++position) {
      const Member& member = *members[position];
      if (repeats(position)) continue;
      Stake& own = stakes_[position];
      if (member.row->has_solos())
        for_each_move(moves_.solos(member.local, *member.row), [&](Children children) {
          add_step({{position, children}, {}}, own, own);
        });
      for (const Send& send : member.row->sends) {
        switchboard_.for_each_listener(send.port, member.wires, [&](std::uint32_t listener) {
          if (listener == position || (repeats(listener) && listener != position + 1)) return;
          for_each_move(source_.replies(member, send, *members[listener]), [&](Children reply) {
            add_step({{position, moves_.after(member.local, send)}, {listener, reply, send.wires}}, own,
                     stakes_[listener]);
          });
        });
      }
    }
    const auto is_silent = [&](const Step& step) { return label_of(step) == tau; };
    if (time_ != none && std::ranges::none_of(steps_, is_silent)) steps_.push_back({});
  }

  /// Without a step, it is the initial state.
  [[gnu::always_inline]] void finish(const Step* step, bool reduces, Successors& out,
                                     Successors* passed = nullptr) {
    pacer_.tick(target_.members().size());
    reduces ? void(out.skipped_steps += settle(step, passed)) : void(drop_dead(step));
    writer_.write(target_.members(), step == nullptr ? tau : label_of(*step), out);
  }

  /// An agent that is dropped lets go of its ports, which may leave a step to two others.
  std::size_t settle(const Step* step, Successors* passed) {
    std::size_t steps = 0;
    do {
      while (target_.take_confluent_step()) {
        if (++steps > budgets::confluent_steps_in_a_row) throw Unsuited{};
        step = nullptr;
        pacer_.tick(target_.members().size());
        if (passed != nullptr) writer_.write(target_.members(), tau, *passed);
      }
    } while (drop_dead(std::exchange(step, nullptr)));
    return steps;
  }

  std::vector<Word> snapshot_of(State state) {
    moves_.clear();
    std::vector<LocalId> locals;
    std::span<const Wire> wires = read_multiset(state, locals);
    for (const LocalId local : locals) {
      const std::size_t count = moves_.space().record(local).wires;
      moves_.add(local, wires.first(count));
      wires = wires.subspan(count);
    }
    Survey survey;
    survey.take(moves_.configuration());
    std::vector<Word> snapshot;
    SnapshotWriter().write(moves_.configuration(), survey, Order::canonical, false, snapshot);
    return snapshot;
  }

  Keep keep_;
  const Census* census_;
  Census::Ledger* ledger_;
  LocalMoves moves_;
  LabelId time_;  ///< `none` unless the model is timed
  Multiset source_;
  Multiset target_;
  // Of the source.
  std::vector<Stake> stakes_;
  Tally anchors_;
  Tally waiters_;
  std::vector<Step> steps_;
  std::vector<Effect> effects_;
  std::vector<LocalId> locals_;
  std::vector<LocalId> foreseen_;
  Switchboard switchboard_;
  MultisetWriter writer_;
  Pacer pacer_;
};

}  // namespace

std::unique_ptr<Stepper> make_multiset_stepper(LocalSpace& space, Keep keep, Census* census) {
  return std::make_unique<MultisetStepper>(space, keep, census);
}

}  // namespace ccs::explorer
