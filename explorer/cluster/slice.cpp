#include "explorer/cluster/slice.hpp"

#include "explorer/cluster/alphabet.hpp"
#include "explorer/support/threads.hpp"

namespace ccs::explorer {

std::vector<std::uint64_t> shard_starts(Crew& crew, const Shards& shards) {
  std::vector<std::uint64_t> own;
  for (const StateShard& shard : shards.own) own.push_back(shard.states.size());
  Mail<std::uint64_t> sent(crew.size(), own);
  Mail<std::uint64_t> received;
  crew.exchange(sent, received);
  std::vector<std::uint64_t> starts{0};
  for (const std::vector<std::uint64_t>& sizes : received) {
    for (const std::uint64_t size : sizes) starts.push_back(starts.back() + size);
  }
  return starts;
}

Ownership::Ownership(std::vector<std::uint64_t> bounds) : bounds_(std::move(bounds)) {
  for (std::size_t rank = 0; rank + 1 < bounds_.size(); ++rank) {
    if (bounds_[rank + 1] - bounds_[rank] >= ~std::uint32_t{0}) throw std::bad_alloc();
  }
}

Ownership Ownership::even(std::uint64_t states, unsigned ranks) {
  std::vector<std::uint64_t> bounds;
  for (unsigned rank = 0; rank <= ranks; ++rank) bounds.push_back((states * rank + ranks - 1) / ranks);
  return Ownership(std::move(bounds));
}

void Slice::tidy() {
  constexpr std::size_t rows_at_once = 1U << 14U;
  for_each_range(rows.size(), rows_at_once, [&](std::size_t begin, std::size_t end) {
    for (auto row = static_cast<std::uint32_t>(begin); row < end; ++row) std::ranges::sort(rows[row]);
  });
  std::size_t kept = 0;
  for (std::uint32_t row = 0; row < rows.size(); ++row) {
    const std::span<const WideTransition> steps = rows[row];
    rows.offsets[row] = kept;
    for (const WideTransition step : steps) {
      if (kept == rows.offsets[row] || rows.items[kept - 1] != step) rows.items[kept++] = step;
    }
  }
  rows.offsets.back() = kept;
  rows.items.resize(kept);
}

Exploration Slice::counts(Crew& crew) const {
  std::uint64_t deadlocks = 0;
  for (std::uint32_t row = 0; row < rows.size(); ++row) deadlocks += rows[row].empty() ? 1 : 0;
  crew.share({rows.items.size(), deadlocks});
  return {ownership.state_count(), crew.total(0), crew.total(1)};
}

void Slice::make_silent(LabelId label) {
  for (WideTransition& step : rows.items) {
    if (step.label() == label) step = {tau, step.target()};
  }
  tidy();
}

Address address_of_state(const std::vector<std::uint64_t>& starts, std::uint64_t state) {
  const auto start = std::ranges::upper_bound(starts, state) - 1;
  return address_of(static_cast<std::uint32_t>(start - starts.begin()),
                    static_cast<std::uint32_t>(state - *start));
}

Slice slice_of(Crew& crew, const LabelTable& labels, Shards& shards, const std::vector<std::uint64_t>& starts,
               Shelving shelving) {
  SharedAlphabet shared = share_alphabet(crew, labels, shards);
  std::vector<std::uint64_t> bounds;
  for (unsigned rank = 0; rank <= crew.size(); ++rank)
    bounds.push_back(starts[first_shard_of(rank, crew.size())]);
  Slice slice{Ownership(std::move(bounds)), {}, std::move(shared.alphabet)};

  std::size_t count = 0;
  for (StateShard& shard : shards.own) {
    count += shard.transitions.size() + shard.states.size() - shard.expanded;
    if (shelving == Shelving::moved) shard.states = SequenceSet<Word>();
  }
  Rows<WideTransition>& rows = slice.rows;
  rows.offsets.reserve(slice.ownership.count_of(crew.own()) + 1);
  rows.items.reserve(count);
  for (std::uint32_t number = shards.first; shards.has(number); ++number) {
    check(crew.limits());
    StateShard& shard = shards[number];
    for (const std::uint32_t end : shard.row_ends) rows.offsets.push_back(rows.items.size() + end);
    for (const WideTransition step : shard.transitions) {
      const Address target{step.target()};
      rows.items.emplace_back(shared.numbers[step.label()], starts[shard_in(target)] + index_in(target));
    }
    for (std::uint64_t state = starts[number] + shard.expanded; state < starts[number + 1]; ++state) {
      rows.items.emplace_back(Slice::unexplored, state);
      rows.offsets.push_back(rows.items.size());
    }
    if (shelving == Shelving::moved) shard = StateShard(0);
    if (shelving == Shelving::moved && number % budgets::shards_between_trims == 0) return_freed_memory();
  }
  slice.tidy();
  return slice;
}

}  // namespace ccs::explorer
