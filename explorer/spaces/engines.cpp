#include "explorer/spaces/engines.hpp"

#include "explorer/mobile/teller.hpp"
#include "explorer/network/choice_of_engine.hpp"

namespace ccs::explorer {
namespace {

/// A transition system that is already built, for those who walk it a step at a time.
class StoredSystem final : public System {
 public:
  StoredSystem(Lts lts, const Options& options) : System(options), lts_(std::move(lts)) {}

  [[nodiscard]] std::size_t width() const override { return 1; }
  std::unique_ptr<Stepper> stepper() override { return std::make_unique<Walker>(*this); }
  std::unique_ptr<Teller> teller() override { return nullptr; }

 private:
  class Walker final : public Stepper {
   public:
    explicit Walker(StoredSystem& system) : system_(system) {}

    void start(Successors& out) override { out.add(tau, std::array<Word, 1>{0}); }
    std::string describe(State state) override { return std::to_string(state[0]); }

    void expand(State state, Successors& out) override {
      const std::size_t first = out.labels.size();
      for (const Transition step : system_.lts_.successors(static_cast<StateId>(state[0]))) {
        out.add(system_.labels().intern(system_.lts_.actions()[step.label]),
                std::array<Word, 1>{step.target});
      }
      out.drop_repeats(first, 1);
    }

   private:
    StoredSystem& system_;
  };

  Lts lts_;
};

}  // namespace

Keep needed_for(Relation relation) {
  switch (relation) {
    case Relation::strong:
    case Relation::ready_sim:
    case Relation::sim:
    case Relation::trace: return Keep::everything;
    case Relation::congruence: return Keep::rooted_branching;
    case Relation::div_branching:
    case Relation::div_weak:
    case Relation::div_pre:
    case Relation::failures:
    case Relation::failures_div: return Keep::div_branching;
    default: return Keep::branching;
  }
}

SilentTime silent_time_for(Relation relation, const Target& left, const Target& right,
                           const Options& options) {
  if (!options.untimed || (!is_timed(left) && !is_timed(right))) return SilentTime::no;
  return needed_for(relation) == Keep::everything ? SilentTime::alone : SilentTime::like_tau;
}

std::unique_ptr<System> make_system(const Target& target, Keep keep, const Options& options,
                                    Permutations permutations) {
  if (const Lts* lts = std::get_if<Lts>(&target)) return std::make_unique<StoredSystem>(*lts, options);
  auto code = std::make_shared<const Code>(std::get<Agent>(target).tree());
  return make_model_system(code, keep, permutations, options);
}

}  // namespace ccs::explorer

bool ccs::is_timed(const Target& target) {
  const Lts* const lts = std::get_if<Lts>(&target);
  return lts == nullptr ? std::get<Agent>(target).tree()->timed
                        : std::ranges::find(lts->labels(), time_label) != lts->labels().end();
}
