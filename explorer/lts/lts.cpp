#include "ccs/lts.hpp"

#include <algorithm>
#include <atomic>
#include <mutex>
#include <stdexcept>

#include "explorer/lts/operations.hpp"
#include "explorer/support/threads.hpp"

namespace ccs {
namespace {

void require(bool condition) {
  if (!condition) throw std::invalid_argument("the parts of this transition system do not fit together");
}

void tidy_rows(Lts::Parts& parts, StateId state_count) {
  constexpr std::size_t rows_at_once = 1U << 14U;
  constexpr LabelId vacated = explorer::no_state;
  const auto row_of = [&](std::size_t state) {
    return std::span(parts.transitions)
        .subspan(parts.offsets[state], parts.offsets[state + 1] - parts.offsets[state]);
  };
  std::atomic<bool> has_gaps = false;
  explorer::for_each_range(parts.offsets.size() - 1, rows_at_once, [&](std::size_t begin, std::size_t end) {
    for (std::size_t state = begin; state < end; ++state) {
      const std::span<Transition> row = row_of(state);
      for (const Transition step : row)
        require(step.label < parts.labels.size() && step.target < state_count);
      for (Transition& gap : row.subspan(explorer::tidy_row(row))) {
        gap.label = vacated;
        has_gaps.store(true, std::memory_order_relaxed);
      }
    }
  });
  if (!has_gaps) return;
  std::uint32_t kept = 0;
  for (std::size_t state = 0; state + 1 < parts.offsets.size(); ++state) {
    const std::span<const Transition> row = row_of(state);
    parts.offsets[state] = kept;
    for (const Transition step : row) {
      if (step.label != vacated) parts.transitions[kept++] = step;
    }
  }
  parts.offsets.back() = kept;
  parts.transitions.resize(kept);
}

}  // namespace

/// Most systems that come without their actions are a step within an algorithm, and nobody asks for them.
struct Lts::ReadLabels {
  std::once_flag once;
  std::vector<Action> actions;
};

const std::vector<Action>& Lts::actions() const {
  if (parts_->actions) return *parts_->actions;
  std::call_once(read_labels_->once, [&] {
    for (const std::string& label : labels()) read_labels_->actions.push_back(read_action(label));
  });
  return read_labels_->actions;
}

Lts::Lts(Parts parts) : read_labels_(parts.actions ? nullptr : std::make_shared<ReadLabels>()) {
  require(!parts.actions || parts.actions->size() == parts.labels.size());
  require(!parts.labels.empty() && parts.labels[tau] == "tau" && !parts.offsets.empty() &&
          parts.offsets[0] == 0 && parts.offsets.back() == parts.transitions.size() &&
          std::is_sorted(parts.offsets.begin(), parts.offsets.end()));
  explored_count_ = static_cast<StateId>(parts.offsets.size() - 1);
  state_count_ = explored_count_ + parts.unexplored;
  require(state_count_ > 0);
  tidy_rows(parts, state_count_);
  parts.offsets.resize(std::size_t{state_count_} + 1, parts.offsets.back());
  parts_ = std::make_shared<const Parts>(std::move(parts));
  offsets_ = parts_->offsets.data();
  transitions_ = parts_->transitions.data();
}

}  // namespace ccs
