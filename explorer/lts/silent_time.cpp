#include "explorer/lts/silent_time.hpp"

#include <algorithm>

#include "explorer/lts/backlinks.hpp"
#include "explorer/lts/label_table.hpp"
#include "explorer/lts/weak_moves.hpp"

namespace ccs::explorer {
namespace {

Lts with_silence_moved(const Lts& lts, std::string_view from, std::string_view to) {
  LabelTable table;
  std::vector<LabelId> labels;
  for (LabelId label = 0; label < lts.labels().size(); ++label) {
    labels.push_back(label == tau                ? table.intern(read_action(from))
                     : lts.labels()[label] == to ? tau
                                                 : table.intern(lts.actions()[label]));
  }
  return relabelled(lts, table, labels);
}

}  // namespace

Lts with_silent_time(const Lts& lts, SilentTime time) {
  if (time == SilentTime::no) return lts;
  return with_silence_moved(lts, time == SilentTime::alone ? visible_tau : "tau", time_label);
}

Lts with_time_visible(const Lts& lts) { return with_silence_moved(lts, time_label, visible_tau); }

std::vector<bool> only_waiting(const Lts& lts) {
  const auto unit = static_cast<LabelId>(std::ranges::find(lts.labels(), time_label) - lts.labels().begin());
  StateSet active(lts.state_count());
  for (StateId state = 0; state < lts.state_count(); ++state) {
    if (!lts.is_explored(state) ||
        std::ranges::any_of(lts.successors(state), [&](Transition step) { return step.label != unit; }))
      active.insert(state);
  }
  const Predecessors into(lts, Steps::all);
  active.saturate([&](StateId state) {
    for (const StateId source : into[state]) active.insert(source);
  });
  std::vector<bool> waits(lts.state_count(), true);
  for (const StateId state : active.members()) waits[state] = false;
  return waits;
}

}  // namespace ccs::explorer
