// The successor interface. A system knows what a state's transitions are; a search knows nothing else about
// it.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include "ccs/explore.hpp"
#include "ccs/support/budget.hpp"
#include "ccs/support/effort.hpp"
#include "explorer/lts/label_table.hpp"
#include "explorer/search/transcriber.hpp"

namespace ccs::explorer {

/// A state is a string of words, and equal strings are equal states.
using Word = std::uint64_t;
using State = std::span<const Word>;

/// Orders the transitions of a system in which some commute. Nothing is below 0.
using Rank = std::uint32_t;

/// Transitions, as labels and targets.
struct Successors {
  std::vector<LabelId> labels{};
  std::vector<Word> words{};
  std::vector<std::size_t> ends{};  ///< of each target in `words`; unused when the system has a fixed width
  std::vector<Rank> ranks{};        ///< only from `expand_lean`
  /// From a system whose words depend on which thread met something first: a hash of each target that does
  /// not. It decides where the target is stored, and so its number.
  std::vector<std::uint32_t> fingerprints{};
  std::size_t skipped_steps = 0;
  /// If asked for: the remarks of the prefixes that each transition passes. Only the mobile engine has any.
  std::vector<std::vector<std::string>>* remarks = nullptr;
  /// If set, they are checked as the list grows: one state of a wide system can have millions of transitions.
  const Limits* limits = nullptr;
  std::size_t next_check = words_between_checks;

  static constexpr std::size_t words_between_checks = std::size_t{1} << 17U;

  void pace() {
    if (words.size() < next_check || limits == nullptr) return;
    next_check = words.size() + words_between_checks;
    check(*limits);
  }

  void add(LabelId label, State target) {
    pace();
    labels.push_back(label);
    for (const Word word : target) words.push_back(word);
    ends.push_back(words.size());
  }

  [[nodiscard]] State target(std::size_t index, std::size_t width) const {
    if (width != 0) return {words.data() + index * width, width};
    return {words.data() + (index == 0 ? 0 : ends[index - 1]), words.data() + ends[index]};
  }

  /// Makes the transitions from `first` on distinct.
  void drop_repeats(std::size_t first, std::size_t width);

  void clear() {
    labels.clear();
    words.clear();
    ends.clear();
    ranks.clear();
    fingerprints.clear();
    skipped_steps = 0;
    next_check = words_between_checks;
  }
};

/// One step of a network, for a `Teller` to take too.
struct Cue {
  LabelId label;
  /// Where components keep their places: those that the step changes, and a `Sketcher`'s sum after it.
  std::vector<std::uint32_t> movers{};
  std::uint64_t sketch = 0;
  /// Otherwise: the state after it, as the mobile engine writes one.
  std::vector<Word> snapshot{};
};

/// The engine cannot go on with this model, or not at its usual speed. The search must start again with the
/// system's `replacement`.
struct Unsuited {};

class Teller;

/// One thread's access to a system. Its steps throw `Error` when the model goes wrong, `LimitReached`, and
/// `Unsuited`.
class Stepper {
 public:
  virtual ~Stepper() = default;
  /// Appends the initial state as a silent successor.
  virtual void start(Successors& out) = 0;
  /// A hint that these are about to be expanded. A long search should give one now and then, if only an empty
  /// one.
  virtual void foresee(std::span<const State> /*states*/) {}
  /// Appends each transition once.
  virtual void expand(State state, Successors& out) = 0;
  /// Leaves out each transition that commutes with the one of rank `arrival` and ranks below it, and returns
  /// how many there are in all. Precondition: the system `has_ranks`.
  virtual std::size_t expand_lean(State /*state*/, Rank /*arrival*/, Successors& /*out*/) {
    throw std::logic_error("this system does not rank its transitions");
  }
  /// A name for people.
  virtual std::string describe(State state) = 0;
  /// The single steps of a transition or, without a source, those up to the initial state. Nothing if the
  /// states are the teller's own.
  virtual std::optional<std::vector<Cue>> cues(State /*source*/, LabelId /*label*/, State /*target*/) {
    return std::nullopt;
  }
  /// The single steps from a state, or from the start, that come before the one in which the model goes
  /// wrong.
  virtual std::vector<Cue> cues_to_failure(State /*source*/) { return {}; }
};

/// How a batch of states is shared out among threads.
struct Grain {
  std::size_t least_states;  ///< that are worth a thread's while
  std::size_t most_states;   ///< whose successors still fit the processor's cache
  std::size_t blocks;        ///< in a batch
};

class System {
 public:
  explicit System(const Options& options) : labels_(options.hidden) {}
  virtual ~System() = default;

  /// The length of every state, or 0 if it varies.
  [[nodiscard]] virtual std::size_t width() const = 0;
  /// Whether each component has its own place in a state, so that `describe` lists them as they were written.
  [[nodiscard]] virtual bool keeps_places() const { return width() != 0; }
  [[nodiscard]] virtual Grain grain() const { return {4, 4, 512}; }
  [[nodiscard]] virtual bool has_ranks() const { return false; }
  virtual std::unique_ptr<Stepper> stepper() = 0;
  /// Null if the states are not those of a model.
  virtual std::unique_ptr<Teller> teller() = 0;
  /// Steppers that are made for short runs cut long silent runs into more states, and so see sooner what lies
  /// beside them. Returns whether that makes any difference to this system.
  virtual bool set_short_runs(bool /*short_runs*/) { return false; }

  LabelTable& labels() { return labels_; }

  /// A breadth-first search calls this between batches, with the states found so far. It may throw
  /// `Unsuited`.
  virtual void review(std::size_t /*states*/, bool /*is_last*/) {}
  /// Moves out a hash for each state that was expanded since the last call, if the system is `Unsuited` when
  /// two states have the same. It is for a search that shows each process only some of the states.
  virtual bool take_marks(std::vector<std::uint64_t>& /*marks*/) { return false; }

  /// Systems of one model that agree here read each other's transcripts alike, and treat them alike.
  [[nodiscard]] virtual std::uint64_t layout() const { return 0; }
  /// Null if a state's words already mean the same in every process. The glossary must outlive it.
  virtual std::unique_ptr<Transcriber> transcriber(const Glossary& /*glossary*/) { return nullptr; }
  /// Roughly, what `forget` would free.
  [[nodiscard]] virtual std::size_t remembered_bytes() const { return 0; }
  /// For a search that stores transcripts. Every stepper and transcriber must be gone, and no state means
  /// anything afterwards. The width may change.
  virtual void forget() {}

  /// Set if it can be `Unsuited`.
  std::function<std::unique_ptr<System>()> replacement;

 private:
  LabelTable labels_;
};

/// What a question needs of a state space, from most to least.
enum class Keep : std::uint8_t {
  everything,
  /// `div_branching`, and the initial state's own steps.
  rooted_branching,
  div_branching,
  branching
};

/// Whether states that differ only in which of several equal components is where are one state.
enum class Permutations : std::uint8_t {
  merged,
  /// For a plain count: apart in a network of fixed shape, and merged in any other.
  as_counted
};

}  // namespace ccs::explorer
