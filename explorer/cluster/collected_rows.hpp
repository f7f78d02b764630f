#pragma once

#include <numeric>

#include "ccs/support/prefetch.hpp"
#include "explorer/cluster/slice.hpp"

namespace ccs::explorer {

/// Calls `visit` on each item, some items after `prefetch`.
template <typename Item, typename Prefetch, typename Visit>
void for_each_prefetched(std::span<const Item> items, Prefetch prefetch, Visit visit) {
  constexpr std::size_t distance = 16;
  for (std::size_t index = 0; index < items.size() + distance; ++index) {
    if (index < items.size()) prefetch(items[index]);
    if (index >= distance) visit(items[index - distance]);
  }
}

/// The rows of the owned states, from items that every rank has for them. `emit` is called twice with each
/// number below `sources` and with a function, to which it hands each of that source's items and its state.
/// The first time they are only counted, so that nothing is held twice.
template <typename Item, typename Emit>
Rows<Item> collect_rows(Crew& crew, const Ownership& ownership, std::uint32_t sources, Emit emit) {
  Rows<Item> rows{std::vector<std::uint64_t>(std::size_t{ownership.count_of(crew.own())} + 2), {}};
  const auto send_all = [&]<typename Letter>(auto letter_of, auto take) {
    std::uint32_t source = 0;
    crew.stream<Letter>(
        [&](Outbox<Letter>& out) {
          for (; source < sources && !out.is_full(); ++source) {
            emit(source, [&](std::uint64_t state, Item item) {
              const Ownership::Home home = ownership.home_of(state);
              out.add(home.rank, letter_of(home.index, item));
            });
          }
        },
        take);
  };
  send_all.template operator()<std::uint32_t>([](std::uint32_t row, Item) { return row; },
                                              [&](std::span<const std::uint32_t> letters) {
                                                for (const std::size_t row : letters) ++rows.offsets[row + 2];
                                              });
  std::partial_sum(rows.offsets.begin(), rows.offsets.end(), rows.offsets.begin());
  if (rows.offsets.back() * sizeof(Item) > crew.limits().max_memory) throw LimitReached{Limit::memory};
  rows.items.resize(rows.offsets.back());

  struct Placed {
    Item item;
    std::size_t row;
  };
  send_all.template operator()<Placed>(
      [](std::uint32_t row, Item item) {
        return Placed{item, row};
      },
      [&](std::span<const Placed> letters) {
        for_each_prefetched(
            letters, [&](const Placed& letter) { ccs::prefetch(&rows.offsets[letter.row + 1]); },
            [&](const Placed& letter) { rows.items[rows.offsets[letter.row + 1]++] = letter.item; });
      });
  rows.offsets.pop_back();
  return rows;
}

}  // namespace ccs::explorer
