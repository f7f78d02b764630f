#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "ccs/support/prefetch.hpp"

namespace ccs {

/// A bijection that spreads every bit over the whole word.
inline std::uint64_t mix(std::uint64_t word) {
  word = (word ^ (word >> 32U)) * 0xD6E8FEB86659FD93ULL;
  word = (word ^ (word >> 32U)) * 0xD6E8FEB86659FD93ULL;
  return word ^ (word >> 32U);
}

inline std::uint64_t mix(std::uint64_t seed, std::uint64_t word) {
  return mix(seed * 0x9E3779B97F4A7C15ULL + word);
}

template <typename Item>
[[gnu::always_inline]] inline std::uint64_t hash_of(std::span<const Item> items) {
  std::uint64_t hash = items.size();
  for (const Item item : items) {
    if constexpr (sizeof(Item) == sizeof(std::uint64_t)) {
      hash = std::rotl(hash * 0x9E3779B97F4A7C15ULL, 29) ^ std::bit_cast<std::uint64_t>(item);
    } else {
      hash = std::rotl(hash * 0x9E3779B97F4A7C15ULL, 29) ^ item;
    }
  }
  return mix(hash);
}

/// Numbers sequences in the order they first appear, and keeps them back to back.
///
/// States, tuples and signatures are interned by the million. A set of vectors would allocate for each,
/// and no library table lets its caller prefetch the slot that a hash will probe.
template <typename Item>
class SequenceSet {
 public:
  using Id = std::uint32_t;
  struct Entry {
    Id id;
    bool added;
  };

  /// With a `width`, every sequence has that length and no offsets are kept.
  explicit SequenceSet(std::size_t width = 0) : width_(width) { clear(); }

  /// Precondition: `items` does not point into this set.
  Entry insert(std::span<const Item> items) { return insert(items, hash_of(items)); }

  /// Precondition: `hash` is `hash_of(items)`.
  Entry insert(std::span<const Item> items, std::uint64_t hash) {
    const Slot tag = tag_of(hash);
    std::size_t position = hash & mask_;
    for (; slots_[position] != vacant; position = (position + 1) & mask_) {
      const Slot number = slots_[position] ^ tag;
      if (number <= mask_ && same((*this)[number - 1], items)) return {number - 1, false};
    }
    if (width_ == 0 && items_.size() + items.size() > ~Offset{0}) throw std::bad_alloc();
    for (const Item item : items) items_.push_back(item);
    if (width_ == 0) offsets_.push_back(static_cast<Offset>(items_.size()));
    slots_[position] = tag | ++size_;
    if (std::size_t{size_} * 4 > slots_.size() * 3) grow();
    return {size_ - 1, true};
  }

  [[nodiscard]] std::optional<Id> find(std::span<const Item> items) const {
    const std::uint64_t hash = hash_of(items);
    for (std::size_t position = hash & mask_; slots_[position] != vacant; position = (position + 1) & mask_) {
      const Slot number = slots_[position] ^ tag_of(hash);
      if (number <= mask_ && same((*this)[number - 1], items)) return number - 1;
    }
    return std::nullopt;
  }

  void prefetch(std::uint64_t hash) const { __builtin_prefetch(&slots_[hash & mask_]); }

  /// Asks for the sequence that a lookup will most likely compare. Its slot should be in the cache by now.
  void prefetch_match(std::uint64_t hash) const {
    const Slot tag = tag_of(hash);
    const Slot first = slots_[hash & mask_] ^ tag;
    const Slot second = slots_[(hash + 1) & mask_] ^ tag;
    // Nothing here may branch on what it reads. The first sequence stands in if neither slot has the tag.
    const std::size_t nearest = std::min<Slot>(first - 1, second - 1);
    const std::size_t id = nearest & -static_cast<std::size_t>(nearest < size_);
    const Item* const items = items_.data();
    if (width_ != 0) return ccs::prefetch(items + id * width_);
    ccs::prefetch(items + offsets_[id]);
    ccs::prefetch(items + offsets_[std::min<std::size_t>(id + 1, size_)]);
  }

  [[gnu::always_inline]] std::span<const Item> operator[](Id id) const {
    if (width_ != 0) return {items_.data() + id * width_, width_};
    return {items_.data() + offsets_[id], offsets_[id + 1] - offsets_[id]};
  }

  [[nodiscard]] Id size() const { return size_; }
  [[nodiscard]] std::size_t total_length() const { return items_.size(); }

  void clear() {
    slots_.assign(first_capacity, vacant);
    mask_ = first_capacity - 1;
    items_.clear();
    offsets_.assign(1, 0);
    size_ = 0;
  }

 private:
  /// One more than an id, and in the bits that this leaves free, some of the sequence's hash.
  using Slot = std::uint32_t;
  using Offset = std::uint32_t;
  static constexpr Slot vacant = 0;
  static constexpr std::size_t first_capacity = 16;

  [[nodiscard]] Slot tag_of(std::uint64_t hash) const { return static_cast<Slot>(hash >> 24U & ~mask_); }

  /// Most sequences are a word or two, where a call of `memcmp` costs more than the comparison.
  static bool same(std::span<const Item> left, std::span<const Item> right) {
    if (left.size() != right.size()) return false;
    for (std::size_t index = 0; index < left.size(); ++index) {
      if (left[index] != right[index]) return false;
    }
    return true;
  }

  [[gnu::noinline]] void grow() {
    if (mask_ == ~Slot{0}) throw std::bad_alloc();
    slots_.assign(slots_.size() * 2, vacant);
    mask_ = slots_.size() - 1;
    for (Id id = 0; id < size_; ++id) {
      const std::uint64_t hash = hash_of((*this)[id]);
      std::size_t position = hash & mask_;
      while (slots_[position] != vacant) position = (position + 1) & mask_;
      slots_[position] = tag_of(hash) | (id + 1);
    }
  }

  std::size_t width_;
  std::vector<Slot> slots_;
  std::size_t mask_ = 0;
  std::vector<Item> items_;
  std::vector<Offset> offsets_;
  Id size_ = 0;
};

template <typename Item>
void sort_unique(std::vector<Item>& items) {
  std::sort(items.begin(), items.end());
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

}  // namespace ccs
