#include "explorer/network/lone_stepper.hpp"

#include "explorer/network/vector_stepper.hpp"
#include "explorer/support/budgets.hpp"

namespace ccs::explorer {
namespace {

constexpr unsigned half_word = 32;

class LoneStepper final : public Stepper {
 public:
  LoneStepper(LocalSpace& space, Keep keep) : keep_(keep), moves_(space) {}

  void start(Successors& out) override { start(out, nullptr); }

  void expand(State state, Successors& out) override {
    const std::size_t first = out.labels.size();
    if (keep_ == Keep::everything) {
      add_single_steps(state, out);
    } else {
      steps_.clear();
      add_single_steps(state, steps_);
      for (std::size_t index = 0; index < steps_.labels.size(); ++index) pass_on(steps_, index, true, out);
    }
    out.drop_repeats(first, 0);
  }

  std::string describe(State state) override { return moves_.describe(number_of(state)); }

  std::optional<std::vector<Cue>> cues(State source, LabelId label, State target) override {
    Way way;
    retrace(source, label, target, way);
    return cues_along(way);
  }

  std::vector<Cue> cues_to_failure(State source) override {
    Way way;
    try {
      retrace(source, std::nullopt, {}, way);
      return {};
    } catch (const Error&) {
      return cues_along(way);
    }
  }

 private:
  /// The single steps of one transition.
  struct Way {
    LabelId label = tau;
    std::vector<LocalId> locals{};  ///< from its source on
  };

  static void add(LabelId label, std::uint32_t hash, LooseLocal target, Successors& out) {
    out.pace();
    out.labels.push_back(label);
    append_lone(target, out.words);
    out.ends.push_back(out.words.size());
    out.fingerprints.push_back(hash);
  }

  void add_single_steps(State state, Successors& out) {
    moves_.for_each_loose_solo(read_lone(state, tokens_), [&](const Child& child, LooseLocal target) {
      add(child.label, child.hash, target, out);
    });
  }

  /// Only a silent prefix counts as confluent. Whether a sum is would show only after unfolding it.
  [[nodiscard]] bool is_silent(State state) const {
    const auto head = static_cast<std::uint32_t>(state[0]);
    const Code& code = moves_.space().code();
    return head != 0 && code.nodes[code.first_nodes[head & ~local_mark]].kind == Node::Kind::silent;
  }

  /// Appends one of the steps to `out`.
  void pass_on(const Successors& steps, std::size_t index, bool reduces, Successors& out,
               Way* way = nullptr) {
    State target = steps.target(index, 0);
    std::uint32_t fingerprint = steps.fingerprints[index];
    for (std::size_t count = 0; reduces && is_silent(target); ++out.skipped_steps) {
      if (++count > budgets::confluent_steps_in_a_row) throw Unsuited{};
      Successors& next = passed_[count % 2];
      next.clear();
      add_single_steps(target, next);
      target = next.target(0, 0);
      fingerprint = next.fingerprints[0];
      if (way != nullptr) way->locals.push_back(number_of(target));
    }
    out.add(steps.labels[index], target);
    out.fingerprints.push_back(fingerprint);
  }

  void start(Successors& out, Way* way) {
    Successors initial;
    const Record& record = moves_.space().record(moves_.space().initial()[0].local);
    add(tau, static_cast<std::uint32_t>(record.hash), {record.head, record.tokens()}, initial);
    pass_on(initial, 0, keep_ > Keep::rooted_branching, out, way);
  }

  /// Takes the transitions again, those with the label if there is one, until one ends in the target.
  void retrace(State source, std::optional<LabelId> label, State target, Way& way) {
    Successors steps;
    Successors last;
    const LocalId before = source.empty() ? moves_.space().initial()[0].local : number_of(source);
    if (source.empty()) {
      way = {tau, {before}};
      start(last, &way);
      return;
    }
    add_single_steps(source, steps);
    for (std::size_t index = 0; index < steps.labels.size(); ++index) {
      if (label && steps.labels[index] != label) continue;
      way = {steps.labels[index], {before, number_of(steps.target(index, 0))}};
      last.clear();
      pass_on(steps, index, keep_ != Keep::everything, last, &way);
      if (std::ranges::equal(last.target(0, 0), target)) return;
    }
  }

  std::vector<Cue> cues_along(const Way& way) {
    std::vector<Cue> found;
    for (std::size_t index = 1; index < way.locals.size(); ++index)
      found.push_back(cue_between(moves_, {&way.locals[index - 1], 1}, index == 1 ? way.label : tau,
                                  {&way.locals[index], 1}));
    return found;
  }

  LocalId number_of(State state) { return moves_.number_of(read_lone(state, tokens_)); }

  Keep keep_;
  LocalMoves moves_;
  std::vector<Token> tokens_;
  Successors steps_;
  std::array<Successors, 2> passed_;
};

}  // namespace

std::unique_ptr<Stepper> make_lone_stepper(LocalSpace& space, Keep keep) {
  return std::make_unique<LoneStepper>(space, keep);
}

/// Two to a word. No token is zero, so that fills the last.
void append_lone(LooseLocal local, std::vector<Word>& words) {
  Word low = local.head;
  std::span<const Token> rest = local.tokens;
  for (; rest.size() >= 2; rest = rest.subspan(2))
    words.push_back(static_cast<Word>(rest[0]) << half_word | std::exchange(low, static_cast<Word>(rest[1])));
  words.push_back(rest.empty() ? low : static_cast<Word>(rest[0]) << half_word | low);
}

LooseLocal read_lone(State state, std::vector<Token>& room) {
  if (room.size() < 2 * state.size()) room.resize(2 * state.size());
  Token* next = room.data();
  for (const Word word : state) {
    *next++ = static_cast<Token>(word);
    *next++ = static_cast<Token>(word >> half_word);
  }
  return {static_cast<std::uint32_t>(state[0]), {room.data() + 1, next[-1] == Token{} ? next - 1 : next}};
}

}  // namespace ccs::explorer
