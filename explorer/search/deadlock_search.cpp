#include "explorer/search/deadlock_search.hpp"

#include <queue>

#include "explorer/search/selective_search.hpp"

namespace ccs::explorer {
namespace {

class DeadlockSearch final : public SelectiveSearch {
 public:
  using SelectiveSearch::SelectiveSearch;

 private:
  /// Of two with as many transitions, the one that was found later is the deeper.
  using Candidate = std::pair<std::ptrdiff_t, StateId>;

  void begin() override { weigh(0); }
  [[nodiscard]] bool is_done() const override { return candidates_.empty() || candidates_.top().first == 0; }

  void take_step() override {
    const std::span<const Transition> own = row(candidates_.top().second);
    candidates_.pop();
    for (const Transition step : std::vector(own.begin(), own.end())) {
      if (!is_expanded(step.target)) weigh(step.target);
    }
  }

  void weigh(StateId state) { candidates_.emplace(-std::ssize(row(state)), state); }

  std::priority_queue<Candidate> candidates_;
};

}  // namespace

std::unique_ptr<Search> make_deadlock_search(System& system, const Options& options) {
  return std::make_unique<DeadlockSearch>(system, options);
}

}  // namespace ccs::explorer
