#include "explorer/network/packed_stepper.hpp"

#include "explorer/network/vector_stepper.hpp"

namespace ccs::explorer {
namespace {

class PackedStepper final : public Stepper {
 public:
  PackedStepper(const PackedNetwork& packed, const Network& network, LocalSpace& space, Keep keep)
      : packed_(packed), network_(network), space_(space), keep_(keep) {}

  void start(Successors& out) override {
    std::vector<Word> initial(packed_.width());
    if (keep_ != Keep::rooted_branching) packed_.settle(initial.data(), scratch_);
    out.add(tau, initial);
  }

  void expand(State state, Successors& out) override { packed_.expand(state, out, scratch_); }
  std::size_t expand_lean(State state, Rank arrival, Successors& out) override {
    return packed_.expand_lean(state, arrival, out, scratch_);
  }

  std::string describe(State state) override { return describe_components(moves(), locals_of(state)); }

  std::optional<std::vector<Cue>> cues(State source, LabelId label, State target) override {
    std::vector<Cue> steps;
    if (source.empty() && keep_ == Keep::rooted_branching) return steps;
    std::vector<LocalId> before = source.empty() ? initial_locals(space_) : locals_of(source);
    for (const std::vector<Word>& state : packed_.states_passed(source, label, target)) {
      const std::vector<LocalId> after = locals_of(state);
      steps.push_back(cue_between(moves(), std::exchange(before, after), std::exchange(label, tau), after));
    }
    return steps;
  }

 private:
  [[nodiscard]] std::vector<LocalId> locals_of(State state) const {
    std::vector<LocalId> locals(space_.initial().size());
    for (std::uint32_t component = 0; component < network_.size(); ++component) {
      for (const Placed own : network_[component].locals[packed_.local(state.data(), component)])
        locals[own.component] = own.local;
    }
    return locals;
  }

  /// The search itself needs none.
  LocalMoves& moves() { return moves_ ? *moves_ : moves_.emplace(space_); }

  const PackedNetwork& packed_;
  const Network& network_;
  LocalSpace& space_;
  Keep keep_;
  PackedNetwork::Scratch scratch_;
  std::optional<LocalMoves> moves_;
};

}  // namespace

std::unique_ptr<Stepper> make_packed_stepper(const PackedNetwork& packed, const Network& network,
                                             LocalSpace& space, Keep keep) {
  return std::make_unique<PackedStepper>(packed, network, space, keep);
}

}  // namespace ccs::explorer
