#include <algorithm>
#include <array>
#include <boost/container/small_vector.hpp>

#include "ccs/support/sequence_set.hpp"
#include "explorer/search/system.hpp"

namespace ccs::explorer {
namespace {

using Positions = boost::container::small_vector<std::size_t, 8>;

/// Of a transition from `first` on. Few lists have a repeat, and most show that here.
bool hashes_may_repeat(const Successors& all, std::size_t first, std::size_t width) {
  std::array<std::uint64_t, 8> seen{};
  std::uint64_t again = 0;
  for (std::size_t index = first; index < all.labels.size(); ++index) {
    const std::uint64_t hash =
        all.fingerprints.empty() ? hash_of(all.target(index, width)) : all.fingerprints[index];
    const std::uint64_t place = hash + all.labels[index];
    const std::uint64_t bit = std::uint64_t{1} << place % 64;
    again |= seen[place / 64 % seen.size()] & bit;
    seen[place / 64 % seen.size()] |= bit;
  }
  return again != 0;
}

/// Those transitions that are equal to an earlier one, in order.
Positions find_repeats(const Successors& all, std::size_t first, std::size_t width) {
  const std::size_t count = all.labels.size() - first;
  thread_local std::vector<std::size_t> slots;
  slots.assign(std::bit_ceil(4 * count), 0);
  const auto same = [&](std::size_t left, std::size_t right) {
    return all.labels[left] == all.labels[right] &&
           (all.fingerprints.empty() || all.fingerprints[left] == all.fingerprints[right]) &&
           std::ranges::equal(all.target(left, width), all.target(right, width));
  };
  Positions repeats;
  for (std::size_t index = first; index < all.labels.size(); ++index) {
    if (all.limits != nullptr && (index - first) % 1024 == 1023) check(*all.limits);
    const std::uint64_t hash =
        all.fingerprints.empty() ? hash_of(all.target(index, width)) : all.fingerprints[index];
    std::size_t position = (hash + (all.labels[index] * 0x9E3779B97F4A7C15ULL >> 32U)) & (slots.size() - 1);
    while (slots[position] != 0 && !same(slots[position] - 1, index))
      position = (position + 1) & (slots.size() - 1);
    slots[position] == 0 ? void(slots[position] = index + 1) : repeats.push_back(index);
  }
  return repeats;
}

template <typename Item>
void erase_at(std::vector<Item>& items, const Positions& positions) {
  std::size_t kept = positions[0];
  for (std::size_t index = kept, next = 0; index < items.size(); ++index) {
    next < positions.size() && positions[next] == index ? void(++next)
                                                        : void(items[kept++] = std::move(items[index]));
  }
  items.resize(kept);
}

}  // namespace

void Successors::drop_repeats(std::size_t first, std::size_t width) {
  constexpr std::size_t short_list = 24;
  const std::size_t count = labels.size() - first;
  if (count < 2 || (count <= short_list && !hashes_may_repeat(*this, first, width))) return;
  const Positions repeats = find_repeats(*this, first, width);
  if (repeats.empty()) return;
  auto end = static_cast<std::size_t>(target(repeats[0], width).data() - words.data());
  for (std::size_t index = repeats[0], next = 0, from = end; index < labels.size(); ++index) {
    const std::size_t until = width == 0 ? ends[index] : from + width;
    if (next < repeats.size() && repeats[next] == index) {
      ++next;
    } else {
      while (from < until) words[end++] = words[from++];
    }
    from = until;
    if (width == 0) ends[index] = end;
  }
  words.resize(end);
  if (remarks != nullptr) {
    remarks->resize(labels.size());
    erase_at(*remarks, repeats);
  }
  erase_at(labels, repeats);
  if (width == 0) erase_at(ends, repeats);
  if (!ranks.empty()) erase_at(ranks, repeats);
  if (!fingerprints.empty()) erase_at(fingerprints, repeats);
}

}  // namespace ccs::explorer
