#include "explorer/network/network_system.hpp"

#include <boost/unordered/unordered_flat_map.hpp>

#include "explorer/mobile/mobile_system.hpp"
#include "explorer/mobile/teller.hpp"
#include "explorer/network/composition.hpp"
#include "explorer/network/packed_network.hpp"
#include "explorer/search/search.hpp"

namespace ccs::explorer {
namespace {

std::string describe_parts(const LocalSpace& space, std::vector<LocalId> locals) {
  std::sort(locals.begin(), locals.end(),
            [&](LocalId left, LocalId right) { return space.component(left) < space.component(right); });
  std::string text;
  for (const LocalId local : locals) {
    if (const std::string part = space.describe(local); part != "0")
      text += (text.empty() ? "" : " | ") + part;
  }
  return text.empty() ? "0" : text;
}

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

  std::string describe(State state) override { return describe_parts(space_, locals_of(state)); }

  /// Precondition: no parts were minimised.
  std::optional<std::vector<Cue>> cues(State source, LabelId label, State target) override {
    std::vector<Cue> steps;
    if (source.empty() && keep_ == Keep::rooted_branching) return steps;
    std::vector<LocalId> before = source.empty() ? space_.initial() : locals_of(source);
    for (const std::vector<Word>& state : packed_.states_passed(source, label, target)) {
      const std::vector<LocalId> after = locals_of(state);
      steps.push_back(space_.cue(std::exchange(before, after), std::exchange(label, tau), after));
    }
    return steps;
  }

 private:
  [[nodiscard]] std::vector<LocalId> locals_of(State state) const {
    std::vector<LocalId> locals;
    for (std::uint32_t component = 0; component < network_.size(); ++component) {
      const std::vector<LocalId>& own = network_[component].locals[packed_.local(state.data(), component)];
      locals.insert(locals.end(), own.begin(), own.end());
    }
    return locals;
  }

  const PackedNetwork& packed_;
  const Network& network_;
  LocalSpace& space_;
  Keep keep_;
  PackedNetwork::Scratch scratch_;
};

/// For components that cannot be listed in advance: two local states to a word, worked out as they are met.
class OpenStepper final : public Stepper {
 public:
  OpenStepper(LocalSpace& space, std::size_t width) : space_(space), width_(width) {}

  void start(Successors& out) override {
    std::vector<Word> initial(width_);
    for (std::uint32_t component = 0; component < space_.initial().size(); ++component) {
      set(initial.data(), component, space_.initial()[component]);
    }
    out.add(tau, initial);
  }

  void expand(State state, Successors& out) override {
    const std::size_t first = out.labels.size();
    locals_.clear();
    for (std::uint32_t component = 0; component < space_.initial().size(); ++component)
      locals_.push_back(&space_.expand(get(state, component)));
    for (LocalSpace::Local* local : locals_) {
      for (const Transition solo : local->solos)
        set(add(solo.label, state, out), local->component, solo.target);
      for (LocalSpace::Send& send : local->sends) add_handshakes(state, local->component, send, out);
    }
    out.drop_repeats(first, width_);
  }

  std::string describe(State state) override { return describe_parts(space_, locals_of(state)); }

  std::optional<std::vector<Cue>> cues(State source, LabelId label, State target) override {
    if (source.empty()) return std::vector<Cue>{};
    return std::vector{space_.cue(locals_of(source), label, locals_of(target))};
  }

 private:
  [[nodiscard]] std::vector<LocalId> locals_of(State state) const {
    std::vector<LocalId> locals;
    for (std::uint32_t component = 0; component < space_.initial().size(); ++component)
      locals.push_back(get(state, component));
    return locals;
  }

  void add_handshakes(State state, std::uint32_t sender, LocalSpace::Send& send, Successors& out) {
    for (const LocalSpace::Local* other : locals_) {
      if (other->component == sender || other->listening_to(send).empty()) continue;
      const LocalId listener = get(state, other->component);
      auto known = replies_.find({listener, send.message});
      if (known == replies_.end())
        known = replies_.emplace(std::pair{listener, send.message}, space_.replies(listener, send)).first;
      for (const LocalId reply : known->second) {
        const LocalId after = space_.target(sender, send);
        Word* const target = add(tau, state, out);
        set(target, sender, after);
        set(target, other->component, reply);
      }
    }
  }

  Word* add(LabelId label, State state, Successors& out) const {
    out.add(label, state);
    return &out.words[out.words.size() - width_];
  }

  static LocalId get(State state, std::uint32_t component) {
    return static_cast<LocalId>(state[component / 2] >> (component % 2 * 32));
  }

  static void set(Word* state, std::uint32_t component, LocalId local) {
    state[component / 2] ^= Word{get({state, component / 2 + 1}, component) ^ local} << (component % 2 * 32);
  }

  LocalSpace& space_;
  std::size_t width_;
  std::vector<LocalSpace::Local*> locals_;
  boost::unordered_flat_map<std::pair<LocalId, MessageId>, std::vector<LocalId>> replies_;
};

class NetworkSystem final : public System {
 public:
  NetworkSystem(std::shared_ptr<const Code> code, Keep keep, const Options& options)
      : System(options), keep_(keep), options_(options), space_(std::move(code), options, labels()) {}

  /// Returns whether this engine suits the model.
  bool prepare() {
    if (!space_.has_fixed_shape()) return false;
    network_ = close_network(space_, options_.limits);
    // Which steps are confluent depends on who listens, and that is known only of a closed network.
    if (!network_) return keep_ == Keep::everything;
    Network& network = *network_;
    if (keep_ >= Keep::div_branching) {
      is_minimised_ = minimise_parts(
          network, keep_ == Keep::branching ? Relation::branching : Relation::div_branching, options_.limits,
          [&](std::size_t most_states) { return fits(network, most_states); });
    }
    packed_.emplace(network, keep_ != Keep::everything, options_.limits);
    return true;
  }

  [[nodiscard]] std::size_t width() const override {
    return packed_ ? packed_->width() : space_.initial().size() / 2 + 1;
  }
  [[nodiscard]] bool is_concurrent() const override { return packed_.has_value(); }
  [[nodiscard]] bool has_ranks() const override { return packed_ && packed_->has_ranks(); }

  std::unique_ptr<Stepper> stepper() override {
    if (packed_ && network_) return std::make_unique<PackedStepper>(*packed_, *network_, space_, keep_);
    return std::make_unique<OpenStepper>(space_, width());
  }

  std::unique_ptr<Teller> teller() override {
    return is_minimised_ ? nullptr : make_teller(space_.code(), {}, options_, labels());
  }

 private:
  bool fits(const Network& network, std::size_t most_states) {
    packed_.emplace(network, true, options_.limits);
    Options bounded{options_.limits, options_.threads};
    bounded.limits.max_states = most_states;
    const std::unique_ptr<Search> search = make_parallel_search(*this, Edges::counted, bounded);
    search->advance(Limits::unlimited);
    return search->summary().limit == Limit::none;
  }

  Keep keep_;
  const Options& options_;
  LocalSpace space_;
  std::optional<Network> network_;
  std::optional<PackedNetwork> packed_;
  bool is_minimised_ = false;
};

}  // namespace

bool is_network(const Agent& agent) {
  const Options options;
  LabelTable labels;
  return LocalSpace(std::make_shared<const Code>(agent.tree()), options, labels).has_fixed_shape();
}

bool is_closed_network(const Agent& agent, const Options& options) {
  LabelTable labels;
  LocalSpace space(std::make_shared<const Code>(agent.tree()), options, labels);
  return space.has_fixed_shape() && close_network(space, options.limits);
}

std::unique_ptr<System> make_network_system(std::shared_ptr<const Code> code, Keep keep,
                                            const Options& options) {
  auto system = std::make_unique<NetworkSystem>(std::move(code), keep, options);
  if (!system->prepare()) return nullptr;
  return system;
}

}  // namespace ccs::explorer
