#include "ccs/lts.hpp"

#include <algorithm>
#include <stdexcept>

namespace ccs {
namespace {

void require(bool condition) {
  if (!condition) throw std::invalid_argument("the parts of this transition system do not fit together");
}

}  // namespace

Lts::Lts(Parts parts) {
  require(!parts.labels.empty() && parts.labels[tau] == "tau" && !parts.offsets.empty() &&
          parts.offsets[0] == 0 && parts.offsets.back() == parts.transitions.size() &&
          std::is_sorted(parts.offsets.begin(), parts.offsets.end()));
  explored_count_ = static_cast<StateId>(parts.offsets.size() - 1);
  state_count_ = explored_count_ + parts.unexplored;
  require(state_count_ > 0);
  Transition* const all = parts.transitions.data();
  std::uint32_t kept = 0;
  for (StateId state = 0; state < explored_count_; ++state) {
    Transition* const begin = all + parts.offsets[state];
    Transition* const end = all + parts.offsets[state + 1];
    if (!std::is_sorted(begin, end)) std::sort(begin, end);
    parts.offsets[state] = kept;
    for (const Transition* step = begin; step != end; ++step) {
      require(step->label < parts.labels.size() && step->target < state_count_);
      if (kept == parts.offsets[state] || *step != all[kept - 1]) all[kept++] = *step;
    }
  }
  parts.offsets.back() = kept;
  parts.offsets.resize(std::size_t{state_count_} + 1, kept);
  parts.transitions.resize(kept);
  parts_ = std::make_shared<const Parts>(std::move(parts));
  offsets_ = parts_->offsets.data();
  transitions_ = parts_->transitions.data();
}

}  // namespace ccs
