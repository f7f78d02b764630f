#include "explorer/cluster/first_rank.hpp"

#include "explorer/formats/aut_writer.hpp"
#include "explorer/lts/operations.hpp"

namespace ccs::explorer {
namespace {

/// Moves the rows `first` to `end` from one rank to another, where `take` gets each stretch and its first
/// number.
template <typename RowAt, typename Take>
void pass_rows(Crew& crew, unsigned from, unsigned to, std::uint64_t first, std::uint64_t end, RowAt row_at,
               Take take) {
  Mail<std::uint64_t> offsets(crew.size());
  Mail<WideTransition> items(crew.size());
  Mail<std::uint64_t> offsets_received;
  Mail<WideTransition> items_received;
  for (; first < end; first += crew.figure(from, 0)) {
    check(crew.limits());
    std::uint64_t next = first;
    if (crew.own() == from) {
      for (offsets[to] = {0}; next < end && items[to].size() + next - first < budgets::items_in_a_ranks_step;
           ++next) {
        row_at(next, items[to]);
        offsets[to].push_back(items[to].size());
      }
    }
    crew.exchange(offsets, offsets_received);
    crew.exchange(items, items_received, {next - first});
    if (crew.own() != to) continue;
    Rows<WideTransition> stretch{std::move(offsets_received[from]), std::move(items_received[from])};
    take(first, stretch);
    offsets_received[from] = std::move(stretch.offsets);
    items_received[from] = std::move(stretch.items);
  }
}

template <typename Take>
void pass_to_first(Crew& crew, const Slice& slice, Take take) {
  for (unsigned rank = 0; rank < crew.size(); ++rank) {
    const std::uint64_t first = slice.ownership.first_of(rank);
    const auto row_at = [&](std::uint64_t state, std::vector<WideTransition>& out) {
      const auto row = slice.rows[static_cast<std::uint32_t>(state - first)];
      out.insert(out.end(), row.begin(), row.end());
    };
    pass_rows(crew, rank, 0, first, first + slice.ownership.count_of(rank), row_at, take);
  }
}

/// As an `AutWriter` wants them.
struct NumberedRows {
  std::uint64_t first;
  const Rows<WideTransition>& rows;

  [[nodiscard]] StateId size() const { return rows.size(); }
  [[nodiscard]] std::uint64_t number(StateId row) const { return first + row; }
  [[nodiscard]] std::span<const WideTransition> operator[](StateId row) const { return rows[row]; }
  static LabelId label(WideTransition step) { return step.label(); }
  static std::uint64_t target(WideTransition step) { return step.target(); }
};

}  // namespace

Slice scatter(Crew& crew, const Lts* lts) {
  if (lts != nullptr && lts->labels().size() > WideTransition::most_labels) throw std::bad_alloc();
  Slice slice{Ownership::even(crew.total_of(lts == nullptr ? 0 : lts->state_count()), crew.size()), {}, {}};
  if (lts != nullptr) slice.alphabet = lts->alphabet();
  const auto row_at = [&](std::uint64_t state, std::vector<WideTransition>& out) {
    for (const Transition step : lts->successors(static_cast<StateId>(state)))
      out.emplace_back(step.label, step.target);
  };
  const auto take = [&](std::uint64_t, const Rows<WideTransition>& stretch) {
    for (const std::uint64_t end : std::span(stretch.offsets).subspan(1))
      slice.rows.offsets.push_back(slice.rows.items.size() + end);
    slice.rows.items.insert(slice.rows.items.end(), stretch.items.begin(), stretch.items.end());
  };
  for (unsigned rank = 0; rank < crew.size(); ++rank) {
    const std::uint64_t first = slice.ownership.first_of(rank);
    pass_rows(crew, 0, rank, first, first + slice.ownership.count_of(rank), row_at, take);
  }
  return slice;
}

Lts::Parts gather(Crew& crew, const Slice& slice) {
  const Exploration counts = slice.counts(crew);
  if (std::max(counts.states, counts.transitions) >= no_state - 1) throw std::bad_alloc();
  Lts::Parts parts = slice.alphabet;
  if (crew.is_first()) {
    parts.offsets.reserve(counts.states + 1);
    parts.transitions.reserve(counts.transitions);
  }
  pass_to_first(crew, slice, [&](std::uint64_t, const Rows<WideTransition>& stretch) {
    for (const std::uint64_t end : std::span(stretch.offsets).subspan(1))
      parts.offsets.push_back(static_cast<std::uint32_t>(parts.transitions.size() + end));
    for (const WideTransition step : stretch.items)
      parts.transitions.push_back({step.label(), static_cast<StateId>(step.target())});
  });
  return parts;
}

void write_slices(Crew& crew, const Slice& slice, std::ostream* out, const std::string& silent_label) {
  const Exploration counts = slice.counts(crew);
  std::optional<AutWriter> writer;
  if (out != nullptr)
    writer.emplace(slice.alphabet.labels, silent_label, *out).write_header(counts.transitions, counts.states);
  pass_to_first(crew, slice, [&](std::uint64_t first, const Rows<WideTransition>& stretch) {
    writer.value().write(NumberedRows{first, stretch});
  });
}

}  // namespace ccs::explorer
