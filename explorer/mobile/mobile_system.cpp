#include "explorer/mobile/mobile_system.hpp"

#include "explorer/mobile/mobile_stepper.hpp"
#include "explorer/mobile/teller.hpp"

namespace ccs::explorer {
namespace {

/// No port can be called this.
constexpr std::string_view waiting_mark = "~";

class MobileSystem final : public System {
 public:
  MobileSystem(std::shared_ptr<const Code> code, MobileSettings settings, const Options& options)
      : System(options), code_(std::move(code)), settings_(settings), options_(options) {}

  [[nodiscard]] std::size_t width() const override { return 0; }
  std::unique_ptr<Stepper> stepper() override {
    return make_mobile_stepper(*code_, settings_, options_, labels(), nullptr);
  }
  std::unique_ptr<Teller> teller() override { return make_teller(*code_, settings_, options_, labels()); }
  bool set_short_runs(bool short_runs) override {
    settings_.short_runs = short_runs;
    return settings_.keep != Keep::everything;
  }

 private:
  std::shared_ptr<const Code> code_;
  MobileSettings settings_;
  const Options& options_;
};

}  // namespace

Action marked_waiting(const Action& action) {
  // A multi-action has no silent part, so the mark stands in for one.
  const Action mark{Action::Direction::input, std::string(waiting_mark)};
  return {.direction = Action::Direction::joint, .parts = {mark, action.is_silent() ? mark : action}};
}

bool is_marked_waiting(const Action& action) {
  return !action.parts.empty() && action.parts[0].port == waiting_mark;
}

std::unique_ptr<Stepper> make_mobile_stepper(const Code& code, const Options& options, LabelTable& labels) {
  return make_mobile_stepper(code, {}, options, labels, nullptr);
}

std::unique_ptr<System> make_mobile_system(std::shared_ptr<const Code> code, MobileSettings settings,
                                           const Options& options) {
  return std::make_unique<MobileSystem>(std::move(code), settings, options);
}

}  // namespace ccs::explorer
