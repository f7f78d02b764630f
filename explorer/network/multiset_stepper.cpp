#include "explorer/network/multiset_stepper.hpp"

#include "explorer/local/switchboard.hpp"
#include "explorer/mobile/mobile_system.hpp"
#include "explorer/mobile/snapshot.hpp"
#include "explorer/network/multiset.hpp"

namespace ccs::explorer {
namespace {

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
    held_ = {};
    finish(tau, keep_ > Keep::rooted_branching, out);
  }

  void expand(State state, Successors& out) override {
    const std::size_t first = out.labels.size();
    source_.read(state);
    list_steps();
    for (const Step& step : steps_) {
      take(step);
      finish(label_of(step), keep_ != Keep::everything, out);
    }
    out.drop_repeats(first, 0);
    if (census_ != nullptr) census_->enter(source_.members(), moves_.space().first_wire(), *ledger_);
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
    std::uint32_t partner;  ///< the receiver's position, or the mover's if it is alone
    Channels held;          ///< by both

    [[nodiscard]] bool disturbs(const Step& other) const {
      const auto involves = [&](std::uint32_t position) {
        return static_cast<unsigned>(position == mover.position) | static_cast<unsigned>(position == partner);
      };
      return (involves(other.mover.position) | involves(other.partner)) != 0;
    }
  };

  /// Takes the transitions again, those with the label if there is one, until one ends in the target.
  void retrace(State source, std::optional<LabelId> label, State target, Successors& passed) {
    if (source.empty()) {
      target_.start();
      held_ = {};
      if (keep_ > Keep::rooted_branching) settle(&passed);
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
      finish(label_of(step), keep_ != Keep::everything, last, &passed);
      if (std::ranges::equal(last.target(0, 0), target)) return;
    }
  }

  std::vector<Cue> cues_along(const Successors& passed) {
    std::vector<Cue> found;
    for (std::size_t index = 0; index < passed.labels.size(); ++index)
      found.push_back({.label = passed.labels[index], .snapshot = snapshot_of(passed.target(index, 0))});
    return found;
  }

  [[nodiscard]] LabelId label_of(const Step& step) const {
    return step.mover.position == none ? time_ : step.mover.children[0].label;
  }

  void take(const Step& step) {
    if (step.mover.position == none) {
      target_.age(source_);
      held_ = {};
      return;
    }
    target_.follow(source_, step.mover, step.receiver);
    // An agent whose step is still on offer is alive, which saves looking for one.
    Channels held;
    for (const Step& other : steps_) held |= other.held.only_if(!step.disturbs(other));
    held_ = held;
  }

  /// Of twins, only the first moves.
  void list_steps() {
    const Members& members = source_.members();
    const auto repeats = [&](std::uint32_t position) {
      return position > 0 && members[position]->is_twin_of(*members[position - 1]);
    };
    switchboard_.clear();
    for (std::uint32_t position = 0; position < members.size(); ++position)
      switchboard_.add(position, *members[position]->row, members[position]->wires);
    switchboard_.connect();
    steps_.clear();
    for (std::uint32_t position = 0; position < members.size(); ++position) {
      const Member& member = *members[position];
      if (repeats(position)) continue;
      if (member.row->has_solos())
        for_each_move(moves_.solos(member.local, *member.row), [&](Children children) {
          steps_.push_back({{position, children}, {}, position, member.held});
        });
      for (const Send& send : member.row->sends) {
        switchboard_.for_each_listener(send.port, member.wires, [&](std::uint32_t listener) {
          if (listener == position || (repeats(listener) && listener != position + 1)) return;
          for_each_move(source_.replies(member, send, *members[listener]), [&](Children reply) {
            steps_.push_back({{position, moves_.after(member.local, send)},
                              {listener, reply, send.wires},
                              listener,
                              member.held | members[listener]->held});
          });
        });
      }
    }
    const auto is_silent = [&](const Step& step) { return label_of(step) == tau; };
    if (time_ != none && std::ranges::none_of(steps_, is_silent)) steps_.push_back({{}, {}, none, {}});
  }

  void finish(LabelId label, bool reduces, Successors& out, Successors* passed = nullptr) {
    pacer_.tick(target_.members().size());
    reduces ? void(out.skipped_steps += settle(passed)) : void(target_.drop_dead(held_));
    writer_.write(target_.members(), label, out);
  }

  /// An agent that is dropped lets go of its ports, which may leave a step to two others.
  std::size_t settle(Successors* passed) {
    std::size_t steps = 0;
    do {
      while (target_.take_confluent_step()) {
        if (++steps > budgets::confluent_steps_in_a_row) throw Unsuited{};
        pacer_.tick(target_.members().size());
        if (passed != nullptr) writer_.write(target_.members(), tau, *passed);
      }
    } while (target_.drop_dead(steps == 0 ? held_ : Channels()));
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
  Channels held_;  ///< by agents of `target_` that are known to be alive
  std::vector<Step> steps_;
  Switchboard switchboard_;
  MultisetWriter writer_;
  Pacer pacer_;
};

}  // namespace

std::unique_ptr<Stepper> make_multiset_stepper(LocalSpace& space, Keep keep, Census* census) {
  return std::make_unique<MultisetStepper>(space, keep, census);
}

}  // namespace ccs::explorer
