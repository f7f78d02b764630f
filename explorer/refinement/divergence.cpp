#include "explorer/refinement/divergence.hpp"

#include "explorer/lts/backlinks.hpp"
#include "explorer/lts/searches.hpp"

namespace ccs::explorer {
namespace {

void mark_silent_sources(const Predecessors& into, std::vector<bool>& marked) {
  std::vector<StateId> pending;
  for (StateId state = 0; state < marked.size(); ++state) {
    if (marked[state]) pending.push_back(state);
  }
  while (!pending.empty()) {
    const StateId state = pending.back();
    pending.pop_back();
    for (const StateId source : into[state]) {
      if (!marked[source]) pending.push_back(source);
      marked[source] = true;
    }
  }
}

}  // namespace

Divergence::Divergence(const Lts& lts) : diverges(on_silent_cycle(lts)) {
  const Predecessors into(lts, Steps::silent);
  mark_silent_sources(into, diverges);
  std::vector<bool> may_diverge = diverges;
  for (StateId state = 0; state < lts.state_count(); ++state) {
    if (!lts.is_explored(state)) may_diverge[state] = true;
  }
  mark_silent_sources(into, may_diverge);
  converges = std::move(may_diverge);
  converges.flip();
}

Lts with_divergence_marked(const Lts& lts) {
  const Divergence divergence(lts);
  Lts::Parts parts{lts.labels()};
  const auto mark = static_cast<LabelId>(parts.labels.size());
  // No label that is read has a line break.
  parts.labels.emplace_back("\n");
  for (StateId state = 0; state < lts.state_count(); ++state) {
    const std::span<const Transition> row = lts.successors(state);
    parts.transitions.insert(parts.transitions.end(), row.begin(), row.end());
    if (divergence.diverges[state]) parts.transitions.push_back({mark, state});
    parts.offsets.push_back(static_cast<std::uint32_t>(parts.transitions.size()));
  }
  return Lts(std::move(parts));
}

Lts with_marks_made_silent(const Lts& marked) {
  Lts::Parts parts{marked.labels()};
  parts.labels.pop_back();
  for (StateId state = 0; state < marked.state_count(); ++state) {
    for (const Transition step : marked.successors(state))
      parts.transitions.push_back({step.label == parts.labels.size() ? tau : step.label, step.target});
    parts.offsets.push_back(static_cast<std::uint32_t>(parts.transitions.size()));
  }
  return Lts(std::move(parts));
}

}  // namespace ccs::explorer
