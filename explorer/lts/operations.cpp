#include "explorer/lts/operations.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "ccs/support/sequence_set.hpp"
#include "explorer/search/label_table.hpp"

namespace ccs::explorer {
namespace {

std::vector<LabelId> intern_all(const Lts& lts, LabelTable& table) {
  std::vector<LabelId> labels;
  for (const std::string& label : lts.labels()) labels.push_back(table.intern(label));
  return labels;
}

StateId explored_count(const Lts& lts) {
  StateId count = lts.state_count();
  while (count > 0 && !lts.is_explored(count - 1)) --count;
  return count;
}

template <typename Rename>
void append_rows(const Lts& lts, Lts::Parts& parts, Rename rename) {
  for (StateId state = 0; state < lts.state_count() && lts.is_explored(state); ++state) {
    for (const Transition step : lts.successors(state)) parts.transitions.push_back(rename(step));
    parts.offsets.push_back(static_cast<std::uint32_t>(parts.transitions.size()));
  }
  parts.unexplored += lts.state_count() - explored_count(lts);
}

}  // namespace

void Partition::normalise() {
  std::vector<BlockId> numbers(count, no_state);
  count = 0;
  for (BlockId& block : block_of) {
    if (numbers[block] == no_state) numbers[block] = count++;
    block = numbers[block];
  }
}

void Partition::coarsen(const Partition& of_blocks) {
  for (BlockId& block : block_of) block = of_blocks.block_of[block];
  count = of_blocks.count;
}

std::span<const Transition> successors_by(const Lts& lts, StateId state, LabelId label) {
  const std::span<const Transition> row = lts.successors(state);
  return {std::lower_bound(row.begin(), row.end(), Transition{label, 0}),
          std::lower_bound(row.begin(), row.end(), Transition{label, no_state})};
}

bool has_silent_step(const Lts& lts) {
  for (StateId state = 0; state < lts.state_count(); ++state) {
    if (!silent_successors(lts, state).empty()) return true;
  }
  return false;
}

Lts quotient(const Lts& lts, const Partition& partition, InertSteps inert) {
  const auto has_loop = [&](StateId state) {
    const std::span<const Transition> silent = silent_successors(lts, state);
    return std::binary_search(silent.begin(), silent.end(), Transition{tau, state});
  };
  if (partition.count == lts.state_count()) {
    StateId state = 0;
    while (inert == InertSteps::dropped && state < partition.count && !has_loop(state)) ++state;
    if (inert != InertSteps::dropped || state == partition.count) return lts;
  }
  std::vector<StateId> first_member(partition.count, no_state);
  std::vector<StateId> next_member(lts.state_count());
  for (StateId state = lts.state_count(); state-- > 0;) {
    next_member[state] = std::exchange(first_member[partition.block_of[state]], state);
  }
  Lts::Parts parts{lts.labels()};
  std::vector<Transition> row;
  for (BlockId block = 0; block < partition.count; ++block) {
    row.clear();
    std::size_t distinct = 0;
    for (StateId state = first_member[block]; state != no_state; state = next_member[state]) {
      for (const Transition step : lts.successors(state)) {
        const Transition mapped{step.label, partition.block_of[step.target]};
        const bool stays =
            inert == InertSteps::kept || (inert == InertSteps::loops_kept && step.target == state);
        if (stays || mapped != Transition{tau, block}) row.push_back(mapped);
      }
      if (row.size() <= 2 * distinct + 64) continue;
      sort_unique(row);
      distinct = row.size();
    }
    sort_unique(row);
    parts.transitions.insert(parts.transitions.end(), row.begin(), row.end());
    parts.offsets.push_back(static_cast<std::uint32_t>(parts.transitions.size()));
  }
  return Lts(std::move(parts));
}

Lts reachable_part(const Lts& lts, StateId initial) {
  std::vector<StateId> numbers(lts.state_count(), no_state);
  std::vector<StateId> order{initial};
  numbers[initial] = 0;
  for (std::size_t done = 0; done < order.size(); ++done) {
    for (const Transition step : lts.successors(order[done])) {
      if (numbers[step.target] != no_state) continue;
      numbers[step.target] = static_cast<StateId>(order.size());
      order.push_back(step.target);
    }
  }
  if (initial == 0 && order.size() == lts.state_count()) return lts;
  Lts::Parts parts{lts.labels()};
  for (const StateId state : order) {
    for (const Transition step : lts.successors(state))
      parts.transitions.push_back({step.label, numbers[step.target]});
    parts.offsets.push_back(static_cast<std::uint32_t>(parts.transitions.size()));
  }
  return Lts(std::move(parts));
}

Lts hide(const Lts& lts, const std::vector<std::string>& ports) {
  LabelTable table(ports);
  const std::vector<LabelId> labels = intern_all(lts, table);
  Lts::Parts parts{table.names()};
  append_rows(lts, parts, [&](Transition step) { return Transition{labels[step.label], step.target}; });
  return Lts(std::move(parts));
}

/// Unexplored states must come last: the left's rows, the right's rows, the left's rest, the right's rest.
Pair side_by_side(const Lts& left, const Lts& right) {
  if (left.transition_count() + right.transition_count() >= no_state ||
      left.state_count() >= no_state - right.state_count()) {
    throw std::bad_alloc();
  }
  LabelTable table;
  const std::vector<LabelId> left_labels = intern_all(left, table);
  const std::vector<LabelId> right_labels = intern_all(right, table);
  const StateId left_rows = explored_count(left);
  const StateId right_rows = explored_count(right);
  const auto from_left = [&](StateId state) { return state < left_rows ? state : state + right_rows; };
  const auto from_right = [&](StateId state) {
    return state + (state < right_rows ? left_rows : left.state_count());
  };
  Lts::Parts parts{table.names()};
  parts.transitions.reserve(left.transition_count() + right.transition_count());
  append_rows(left, parts, [&](Transition step) {
    return Transition{left_labels[step.label], from_left(step.target)};
  });
  append_rows(right, parts, [&](Transition step) {
    return Transition{right_labels[step.label], from_right(step.target)};
  });
  return {Lts(std::move(parts)), from_left(0), from_right(0)};
}

template <typename Entry>
ReverseIndex<Entry>::ReverseIndex(const Lts& lts, Steps steps)
    : offsets_(std::size_t{lts.state_count()} + 2) {
  const auto row = [&](StateId state) {
    if (steps == Steps::all) return lts.successors(state);
    const std::span<const Transition> silent = silent_successors(lts, state);
    return steps == Steps::silent ? silent : lts.successors(state).subspan(silent.size());
  };
  for (StateId state = 0; state < lts.state_count(); ++state) {
    for (const Transition step : row(state)) ++offsets_[step.target + 2];
  }
  std::partial_sum(offsets_.begin(), offsets_.end(), offsets_.begin());
  entries_.resize(offsets_.back());
  for (StateId state = 0; state < lts.state_count(); ++state) {
    for (const Transition step : row(state)) {
      if constexpr (std::is_same_v<Entry, StateId>) {
        entries_[offsets_[step.target + 1]++] = state;
      } else {
        entries_[offsets_[step.target + 1]++] = {step.label, state};
      }
    }
  }
}

template class ReverseIndex<StateId>;
template class ReverseIndex<Transition>;

}  // namespace ccs::explorer
