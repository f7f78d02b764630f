#include "explorer/mobile/teller.hpp"

#include <algorithm>

#include "explorer/mobile/mobile_stepper.hpp"

namespace ccs::explorer {
namespace {

/// It goes on past a move that fails, and tells what that did up to then.
class MobileTeller final : public Teller, private StepObserver {
 public:
  MobileTeller(const Code& code, MobileSettings settings, const Options& options, LabelTable& labels)
      : code_(code), stepper_(make_mobile_stepper(code, settings, options, labels, this)) {}

  [[nodiscard]] const Code& code() const override { return code_; }

  Episode first_episode() override {
    return std::move(tell(nullptr, {}, [&](Successors& out) { stepper_->start(out); })[0]);
  }

  std::vector<Episode> episodes(const Scene& scene, std::span<const std::uint32_t> movers) override {
    if (scene.state.empty()) return {};
    return tell(&scene.memory, movers, [&](Successors& out) { stepper_->expand(scene.state, out); });
  }

 private:
  template <typename Work>
  std::vector<Episode> tell(const Memory* memory, std::span<const std::uint32_t> movers, Work work) {
    memory_ = memory;
    movers_ = movers;
    episodes_.clear();
    Successors out;
    work(out);
    return std::move(episodes_);
  }

  void enter(Configuration& source) override {
    source.names_ports = true;
    source.cast.emplace();
    if (memory_ != nullptr) source.cast->recall(*memory_, source);
  }

  void list_moves(const Configuration& source, const Offers& offers, std::vector<Move>& moves) override {
    offers.list_moves(source, moves, movers_.empty() ? Offers::Twins::first_moves : Offers::Twins::all_move);
    const auto lane_of = [&](OfferId offer) {
      return offer == none ? none : source.cast->role(offers.agents()[offers[offer].owner]).lane->number;
    };
    std::erase_if(moves, [&](Move move) {
      return std::ranges::any_of(movers_, [&](std::uint32_t lane) {
        return lane != lane_of(move.offer) && lane != lane_of(move.receiver);
      });
    });
  }

  void reach(LabelId label, LabelId shown, State target, Settler& settler) override {
    add_episode(label, shown, settler).scene = {{target.begin(), target.end()}, std::move(settler.memory())};
  }

  void fail(const Error& error, LabelId shown, Settler& settler) override {
    add_episode(tau, shown, settler).failure = error;
  }

  Episode& add_episode(LabelId label, LabelId shown, Settler& settler) {
    Episode& episode = episodes_.emplace_back(Episode{label, shown});
    if (std::optional<Cast>& cast = settler.state().cast) {
      episode.events = std::move(cast->events);
      episode.untold_events = cast->untold_events;
      cast.reset();
    }
    return episode;
  }

  const Code& code_;
  std::unique_ptr<Stepper> stepper_;
  const Memory* memory_ = nullptr;  ///< null at the start
  std::span<const std::uint32_t> movers_;
  std::vector<Episode> episodes_;
};

}  // namespace

std::unique_ptr<Teller> make_teller(const Code& code, MobileSettings settings, const Options& options,
                                    LabelTable& labels) {
  return std::make_unique<MobileTeller>(code, settings, options, labels);
}

}  // namespace ccs::explorer
