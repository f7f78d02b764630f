#include "explorer/lts/operations.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>
#include <utility>

#include "explorer/lts/label_table.hpp"

namespace ccs::explorer {
namespace {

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

/// Whether each state but the first has a transition from an earlier one, as in most files.
bool is_numbered_as_found(const Lts& lts) {
  std::vector<bool> found(lts.state_count());
  for (StateId state = 0; state < lts.state_count(); ++state) {
    if (state > 0 && !found[state]) return false;
    for (const Transition step : lts.successors(state)) found[step.target] = true;
  }
  return true;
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
  assert(of_blocks.block_of.size() == count);
  for (BlockId& block : block_of) block = of_blocks.block_of[block];
  count = of_blocks.count;
}

/// A short row is sorted by counting the smaller entries, which has no branch to mispredict.
std::size_t tidy_row(std::span<Transition> row) {
  constexpr std::size_t short_row = 24;
  const auto key = [](Transition step) { return std::uint64_t{step.label} << 32U | step.target; };
  const auto is_out_of_order = [&](Transition left, Transition right) { return key(left) >= key(right); };
  if (std::adjacent_find(row.begin(), row.end(), is_out_of_order) == row.end()) return row.size();
  if (row.size() > short_row) {
    std::sort(row.begin(), row.end(),
              [&](Transition left, Transition right) { return key(left) < key(right); });
    return static_cast<std::size_t>(std::unique(row.begin(), row.end()) - row.begin());
  }
  std::array<std::uint64_t, short_row> keys;
  std::transform(row.begin(), row.end(), keys.begin(), key);
  // Repeats land on one place, and leave gaps after it.
  std::uint32_t filled = 0;
  for (const std::uint64_t own : std::span(keys).first(row.size())) {
    unsigned place = 0;
    for (const std::uint64_t other : std::span(keys).first(row.size())) place += other < own ? 1 : 0;
    row[place] = {static_cast<LabelId>(own >> 32U), static_cast<StateId>(own)};
    filled |= 1U << place;
  }
  std::size_t kept = 0;
  for (; filled != 0; filled &= filled - 1) row[kept++] = row[std::countr_zero(filled)];
  return kept;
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
  assert(lts.is_complete() && partition.block_of.size() == lts.state_count() && partition.block_of[0] == 0);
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
  Lts::Parts parts = lts.alphabet();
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
      row.resize(distinct = tidy_row(row));
    }
    row.resize(tidy_row(row));
    parts.transitions.insert(parts.transitions.end(), row.begin(), row.end());
    parts.offsets.push_back(static_cast<std::uint32_t>(parts.transitions.size()));
  }
  return Lts(std::move(parts));
}

Lts reachable_part(const Lts& lts, StateId initial) {
  if (initial == 0 && is_numbered_as_found(lts)) return lts;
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
  Lts::Parts parts = lts.alphabet();
  for (const StateId state : order) {
    for (const Transition step : lts.successors(state))
      parts.transitions.push_back({step.label, numbers[step.target]});
    parts.offsets.push_back(static_cast<std::uint32_t>(parts.transitions.size()));
  }
  return Lts(std::move(parts));
}

Lts relabelled(const Lts& lts, const LabelTable& table, const std::vector<LabelId>& labels) {
  assert(labels.size() == lts.labels().size());
  Lts::Parts parts = table.alphabet();
  append_rows(lts, parts, [&](Transition step) { return Transition{labels[step.label], step.target}; });
  return Lts(std::move(parts));
}

Lts hide(const Lts& lts, const std::vector<std::string>& ports) {
  LabelTable table(ports);
  const std::vector<LabelId> labels = table.intern_all(lts);
  return relabelled(lts, table, labels);
}

/// Unexplored states must come last: the left's rows, the right's rows, the left's rest, the right's rest.
Pair side_by_side(const Lts& left, const Lts& right) {
  if (left.transition_count() + right.transition_count() >= no_state ||
      left.state_count() >= no_state - right.state_count()) {
    throw std::bad_alloc();
  }
  LabelTable table;
  const std::vector<LabelId> left_labels = table.intern_all(left);
  const std::vector<LabelId> right_labels = table.intern_all(right);
  const StateId left_rows = explored_count(left);
  const StateId right_rows = explored_count(right);
  const auto from_left = [&](StateId state) { return state < left_rows ? state : state + right_rows; };
  const auto from_right = [&](StateId state) {
    return state + (state < right_rows ? left_rows : left.state_count());
  };
  Lts::Parts parts = table.alphabet();
  parts.transitions.reserve(left.transition_count() + right.transition_count());
  append_rows(left, parts, [&](Transition step) {
    return Transition{left_labels[step.label], from_left(step.target)};
  });
  append_rows(right, parts, [&](Transition step) {
    return Transition{right_labels[step.label], from_right(step.target)};
  });
  return {Lts(std::move(parts)), from_left(0), from_right(0)};
}

}  // namespace ccs::explorer
