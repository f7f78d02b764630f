#include "explorer/network/vector_stepper.hpp"

#include <numeric>

#include "explorer/local/switchboard.hpp"
#include "explorer/network/lookalikes.hpp"
#include "explorer/network/ranks.hpp"
#include "explorer/support/budgets.hpp"

namespace ccs::explorer {
namespace {

/// Takes the steps that nothing can disturb: the one move of a component, or of two, whose ports no other
/// holds. Whoever holds a port is taken to have held it at the start, so passing one makes this unsuited.
class ConfluentSteps {
 public:
  using Passed = std::vector<std::vector<Word>>;

  ConfluentSteps(LocalMoves& moves, Fields fields)
      : moves_(moves), fields_(fields), holders_(moves.space().first_wire()) {
    const LocalSpace& space = moves.space();
    for (std::uint32_t component = 0; component < space.initial().size(); ++component) {
      for (const ChannelId channel : moves.fixed_channels(space.initial()[component].local)) {
        auto& [first, second] = holders_[channel];
        if (first == none) first = component;
        if (first != component && second != component) second = second == none ? component : many;
      }
    }
    for (const ChannelId channel : space.relabelled_channels()) holders_[channel].second = many;
  }

  /// If not, the component takes no step of its own accord. This is far quicker to see.
  [[gnu::always_inline]] bool may_start(std::uint32_t component, LocalId local) {
    return only_partner(component, moves_.row(local)) != none;
  }

  /// Starts from the components in `awake`. Returns how many steps it took.
  std::size_t take_all(std::span<Word> state, std::vector<std::uint32_t>& awake, Passed* passed = nullptr) {
    std::size_t steps = 0;
    while (!awake.empty()) {
      const std::uint32_t component = awake.back();
      const std::uint32_t partner = take_one(state.data(), component);
      if (partner == none) {
        awake.pop_back();
        continue;
      }
      if (++steps > budgets::confluent_steps_in_a_row) throw Unsuited{};
      if (partner != component) awake.push_back(partner);
      if (passed != nullptr) passed->emplace_back(state.begin(), state.end());
    }
    return steps;
  }

 private:
  static constexpr std::uint32_t many = none - 1;

  struct Holders {
    std::uint32_t first = none;
    std::uint32_t second = none;
  };

  /// Returns who took part: the component itself if it moved alone, and `none` if there was no such step.
  std::uint32_t take_one(Word* state, std::uint32_t component) {
    const LocalId local = fields_.get(state, component);
    const Row& row = moves_.row(local);
    const std::uint32_t partner = only_partner(component, row);
    if (partner == none || row.silent_moves != (partner == component ? 1 : 0)) return none;
    if (partner != component) return shake_hands(state, component, partner) ? partner : none;
    fields_.set(state, component, moves_.solos(local, row)[0].local);
    return component;
  }

  [[nodiscard, gnu::always_inline]] std::uint32_t only_partner(std::uint32_t component,
                                                               const Row& row) const {
    if (row.is_exposed) return none;
    std::uint32_t partner = component;
    for (const ChannelId channel : row.awaited) {
      const auto [first, second] = holders_[channel];
      const std::uint32_t other = first == component ? second : first;
      if (second == many || (other != none && partner != component && partner != other)) return none;
      if (other != none) partner = other;
    }
    return partner;
  }

  bool shake_hands(Word* state, std::uint32_t component, std::uint32_t partner) {
    const Row& other = moves_.row(fields_.get(state, partner));
    if (other.silent_moves != 0 || only_partner(partner, other) != component) return false;
    struct {
      std::uint32_t sender, listener;
      const Send* send;
      LocalId reply;
    } found{};
    std::size_t count = 0;
    for (const auto& [sender, listener] : {std::pair{component, partner}, std::pair{partner, component}}) {
      const std::span<const Port> listens = moves_.row(fields_.get(state, listener)).listens;
      for (const Send& send : moves_.row(fields_.get(state, sender)).sends) {
        if (!std::binary_search(listens.begin(), listens.end(), send.port)) continue;
        const Children replies = moves_.replies(fields_.get(state, listener), send.message);
        count += replies.size();
        if (!replies.empty()) found = {sender, listener, &send, replies[0].local};
      }
    }
    if (count != 1) return false;
    if (found.send->passes_channel != 0) throw Unsuited{};
    fields_.set(state, found.sender, moves_.after(fields_.get(state, found.sender), *found.send)[0].local);
    fields_.set(state, found.listener, found.reply);
    return true;
  }

  LocalMoves& moves_;
  Fields fields_;
  std::vector<Holders> holders_;
};

class VectorStepper final : public Stepper {
 public:
  VectorStepper(LocalSpace& space, Fields fields, Keep keep)
      : space_(space),
        keep_(keep),
        fields_(fields),
        size_(fields.count()),
        width_(fields.width()),
        moves_(space),
        confluent_(moves_, fields),
        pacer_(space.options().limits),
        parts_(size_) {
    for (std::uint32_t component = 0; component < size_; ++component)
      weights_.push_back(mix(component + 1) | 1U);
  }

  void start(Successors& out) override {
    std::vector<Word> state = initial_state();
    out.skipped_steps += settle_start(state, nullptr);
    out.add(tau, state);
    out.fingerprints.push_back(fingerprint_of(state.data()));
  }

  void foresee(std::span<const State> states) override {
    moves_.review_replies();
    if (!moves_.has_many_locals()) return;
    foreseen_.clear();
    for (const State state : states) {
      for (std::uint32_t component = 0; component < size_; ++component)
        foreseen_.push_back(fields_.get(state.data(), component));
    }
    moves_.foresee(foreseen_);
  }

  void expand(State state, Successors& out) override {
    const std::size_t first = out.labels.size();
    list_steps(state);
    for (const Step& step : steps_) {
      const std::span<Word> target = add(state, step, out);
      if (keep_ == Keep::everything || !(confluent_.may_start(step.mover, step.moved_to) ||
                                         confluent_.may_start(step.partner, step.partner_moved_to)))
        continue;
      const std::size_t steps = settle(step, target, nullptr);
      if (steps > 0) out.fingerprints.back() = fingerprint_of(target.data());
      out.skipped_steps += steps;
    }
    out.drop_repeats(first, width_);
  }

  std::size_t expand_lean(State state, Rank arrival, Successors& out) override {
    const std::size_t first = out.labels.size();
    list_steps(state);
    Lookalikes lookalikes;
    for (const Step& step : steps_) lookalikes.add(step.label, step.fingerprint);
    std::size_t left_out = 0;
    bool may_repeat = false;
    for (const Step& step : steps_) {
      const bool has_another = lookalikes.has_another(step.label, step.fingerprint);
      may_repeat = may_repeat || has_another;
      if (!has_another && can_wait(step.mover, step.partner, arrival)) {
        ++left_out;
        continue;
      }
      add(state, step, out);
      out.ranks.push_back(rank_of(step.mover, step.partner));
    }
    if (may_repeat) out.drop_repeats(first, width_);
    return out.labels.size() - first + left_out;
  }

  std::string describe(State state) override { return describe_components(moves_, locals_of(state)); }

  std::optional<std::vector<Cue>> cues(State source, LabelId label, State target) override {
    Retraced way;
    retrace(source, label, target, way);
    return cues_along(source, way);
  }

  std::vector<Cue> cues_to_failure(State source) override {
    Retraced way;
    try {
      retrace(source, std::nullopt, {}, way);
      return {};
    } catch (const Error&) {
      return cues_along(source, way);
    }
  }

 private:
  /// A solo's partner is its mover.
  struct Step {
    std::uint32_t mover;
    LocalId moved_to;
    std::uint32_t partner;
    LocalId partner_moved_to;
    LabelId label;
    std::uint32_t fingerprint;  ///< of the target
  };
  struct Part {
    const Row* row;
    LocalId local;
    std::uint32_t share;  ///< of the fingerprint
  };
  struct Retraced {
    LabelId label = tau;
    ConfluentSteps::Passed passed;
  };

  /// Takes the transitions again, those with the label if there is one, until one ends in the target.
  void retrace(State source, std::optional<LabelId> label, State target, Retraced& way) {
    std::vector<Word> state = initial_state();
    if (source.empty()) {
      settle_start(state, &way.passed);
      return;
    }
    list_steps(source);
    for (const Step& step : steps_) {
      if (label && step.label != label) continue;
      state.assign(source.begin(), source.end());
      take(step, state.data());
      way = {step.label, {state}};
      if (keep_ != Keep::everything) settle(step, state, &way.passed);
      if (std::ranges::equal(state, target)) return;
    }
  }

  std::vector<Cue> cues_along(State source, const Retraced& way) {
    std::vector<LocalId> before = source.empty() ? initial_locals(space_) : locals_of(source);
    std::vector<Cue> found;
    for (const std::vector<Word>& state : way.passed) {
      const std::vector<LocalId> after = locals_of(state);
      found.push_back(
          cue_between(moves_, std::exchange(before, after), found.empty() ? way.label : tau, after));
    }
    return found;
  }

  [[nodiscard]] std::vector<Word> initial_state() const {
    std::vector<Word> state(width_);
    for (std::uint32_t component = 0; component < size_; ++component)
      fields_.set(state.data(), component, space_.initial()[component].local);
    return state;
  }

  std::size_t settle_start(std::span<Word> state, ConfluentSteps::Passed* passed) {
    awake_.resize(keep_ > Keep::rooted_branching ? size_ : 0);
    std::iota(awake_.rbegin(), awake_.rend(), 0);
    return confluent_.take_all(state, awake_, passed);
  }

  std::size_t settle(const Step& step, std::span<Word> target, ConfluentSteps::Passed* passed) {
    awake_.assign(1, step.mover);
    if (step.partner != step.mover) awake_.push_back(step.partner);
    return confluent_.take_all(target, awake_, passed);
  }

  void list_steps(State state) {
    steps_.clear();
    switchboard_.clear();
    Part* const parts = parts_.data();
    std::uint32_t fingerprint = 0;
    const Fields fields = fields_;
    for (std::uint32_t component = size_; component-- > 0;) {
      const LocalId local = fields.get(state.data(), component);
      const Row& row = moves_.row(local);
      parts[component] = {&row, local, share_of(component, row.hash)};
      fingerprint += parts[component].share;
      switchboard_.add(component, row);
    }
    for (std::uint32_t component = 0; component < size_; ++component) {
      const auto [row, local, share] = parts[component];
      if (row->has_solos()) {
        for (const Child& child : moves_.solos(local, *row))
          steps_.push_back({component, child.local, component, child.local, child.label,
                            fingerprint - share + share_of(component, child.hash)});
      }
      for (const Send& send : row->sends) list_handshakes(component, send, fingerprint - share);
    }
  }

  /// The fingerprint is without the sender's share.
  [[gnu::always_inline]] void list_handshakes(std::uint32_t sender, const Send& send,
                                              std::uint32_t fingerprint) {
    switchboard_.for_each_listener(send.port, nullptr, [&](std::uint32_t listener) {
      if (listener == sender) return;
      for (const Child& reply : moves_.replies(parts_[listener].local, send.message)) {
        if (send.passes_channel != 0 && keep_ != Keep::everything) throw Unsuited{};
        const Child& after = moves_.after(parts_[sender].local, send)[0];
        pacer_.tick();
        steps_.push_back({listener, reply.local, sender, after.local, reply.label,
                          fingerprint - parts_[listener].share + share_of(listener, reply.hash) +
                              share_of(sender, after.hash)});
      }
    });
  }

  [[gnu::always_inline]] void take(const Step& step, Word* state) const {
    fields_.set(state, step.mover, step.moved_to);
    fields_.set(state, step.partner, step.partner_moved_to);
  }

  [[gnu::always_inline]] std::span<Word> add(State state, const Step& step, Successors& out) {
    out.pace();
    out.labels.push_back(step.label);
    out.fingerprints.push_back(step.fingerprint);
    for (const Word word : state) out.words.push_back(word);
    const std::span<Word> target = std::span(out.words).last(width_);
    take(step, target.data());
    return target;
  }

  [[nodiscard]] std::uint32_t share_of(std::uint32_t component, std::uint32_t hash) const {
    return static_cast<std::uint32_t>(hash * weights_[component] >> 32U);
  }

  [[nodiscard]] std::uint32_t fingerprint_of(const Word* state) const {
    std::uint32_t sum = 0;
    for (std::uint32_t component = 0; component < size_; ++component)
      sum +=
          share_of(component, static_cast<std::uint32_t>(space_.record(fields_.get(state, component)).hash));
    return sum;
  }

  [[nodiscard]] std::vector<LocalId> locals_of(State state) const {
    std::vector<LocalId> locals;
    for (std::uint32_t component = 0; component < size_; ++component)
      locals.push_back(fields_.get(state.data(), component));
    return locals;
  }

  const LocalSpace& space_;
  Keep keep_;
  Fields fields_;
  std::uint32_t size_;
  std::size_t width_;
  LocalMoves moves_;
  ConfluentSteps confluent_;
  Switchboard switchboard_;
  Pacer pacer_;
  std::vector<std::uint64_t> weights_;  ///< of the components, in a fingerprint
  /// Of the state that is being expanded.
  std::vector<Part> parts_;
  std::vector<Step> steps_;
  std::vector<std::uint32_t> awake_;
  std::vector<LocalId> foreseen_;
};

}  // namespace

std::unique_ptr<Stepper> make_vector_stepper(LocalSpace& space, Fields fields, Keep keep) {
  return std::make_unique<VectorStepper>(space, fields, keep);
}

std::string describe_components(LocalMoves& moves, std::span<const LocalId> locals) {
  std::string text;
  for (const LocalId local : locals) {
    if (local != LocalId::ended) text += (text.empty() ? "" : " | ") + moves.describe(local);
  }
  return text.empty() ? "0" : text;
}

Cue cue_between(LocalMoves& moves, std::span<const LocalId> before, LabelId label,
                std::span<const LocalId> after) {
  Cue step{label};
  for (std::uint32_t component = 0; component < after.size(); ++component) {
    if (after[component] != before[component]) step.movers.push_back(component);
    step.sketch += moves.sketch(component, after[component]);
  }
  return step;
}

std::vector<LocalId> initial_locals(const LocalSpace& space) {
  std::vector<LocalId> locals;
  for (const LocalSpace::Agent& agent : space.initial()) locals.push_back(agent.local);
  return locals;
}

}  // namespace ccs::explorer
