#include "explorer/local/record_table.hpp"

#include <algorithm>
#include <cstddef>
#include <cstring>
#include <utility>

namespace ccs::explorer {

void RecordTable::clear() {
  cells_ = {};
  locals_ = {};
  rows_ = {};
  local_count_ = 0;
  for (Shard& shard : shards_) {
    shard.slots = std::vector<Slot>();
    shard.size = 0;
  }
  // A record without content comes first, so that `nothing` and `ended` can be read like any other.
  Page page;
  write({.node = 0}, {}, page);
}

RecordId RecordTable::intern(const Draft& draft, std::span<const Token> tokens, Page& page) {
  Shard& shard = shards_[draft.hash >> (64 - shard_bits)];
  const auto tag = static_cast<std::uint32_t>(draft.hash);
  const tbb::spin_mutex::scoped_lock lock(shard.mutex);
  if (shard.size * 4 >= shard.slots.size() * 3) {
    shard.grow();
    Places& places = places_[draft.hash >> (64 - shard_bits)];
    places.first.store(reinterpret_cast<std::uintptr_t>(shard.slots.data()), std::memory_order_relaxed);
    places.mask.store(shard.slots.size() - 1, std::memory_order_relaxed);
  }
  const std::size_t mask = shard.slots.size() - 1;
  std::size_t position = tag & mask;
  for (; shard.slots[position].record != RecordId::nothing; position = (position + 1) & mask) {
    const Slot slot = shard.slots[position];
    if (slot.tag != tag) continue;
    const Record& known = (*this)[slot.record];
    if (known.head == draft.head && std::ranges::equal(known.tokens(), tokens, std::equal_to()))
      return slot.record;
  }
  shard.slots[position] = {tag, write(draft, tokens, page)};
  ++shard.size;
  return shard.slots[position].record;
}

void RecordTable::Shard::grow() {
  std::vector<Slot> wider(std::max<std::size_t>(2 * slots.size(), 8));
  const std::size_t mask = wider.size() - 1;
  for (const Slot slot : slots) {
    if (slot.record == RecordId::nothing) continue;
    std::size_t position = slot.tag & mask;
    while (wider[position].record != RecordId::nothing) position = (position + 1) & mask;
    wider[position] = slot;
  }
  slots.swap(wider);
}

RecordId RecordTable::write(const Draft& draft, std::span<const Token> tokens, Page& page) {
  const auto cells =
      static_cast<std::uint32_t>((sizeof(Record) + tokens.size_bytes() + sizeof(Cell) - 1) / sizeof(Cell));
  if (page.end - page.next < cells) {
    // A record that is larger than a page gets a long one to itself.
    const tbb::spin_mutex::scoped_lock lock(pages_mutex_);
    page.next = cells_.add_page(std::max(cells, Directory<Cell>::page_size));
    page.end = page.next + Directory<Cell>::page_size;
  }
  const RecordId id{page.next};
  auto* const room = reinterpret_cast<std::byte*>(&cells_[page.next]);
  page.next = std::min(page.next + cells, page.end);
  new (room) Record{draft.hash,
                    draft.head,
                    draft.node ? number(id, page) : LocalId::ended,
                    draft.node.value_or(0),
                    static_cast<std::uint32_t>(tokens.size()) & Record::most_tokens,
                    draft.holds_fixed_channel,
                    static_cast<std::uint8_t>(std::min(draft.wires, Record::most_wires))};
  if (!tokens.empty()) std::memcpy(room + sizeof(Record), tokens.data(), tokens.size_bytes());
  return id;
}

LocalId RecordTable::number(RecordId id, Page& page) {
  constexpr std::uint32_t taken_at_once = 64;
  if (page.next_local % taken_at_once == 0) {
    const tbb::spin_mutex::scoped_lock lock(pages_mutex_);
    if (local_count_ % Directory<RecordId>::page_size == 0) {
      locals_.add_page();
      rows_.add_page();
    }
    page.next_local = std::exchange(local_count_, local_count_ + taken_at_once);
  }
  locals_[page.next_local] = id;
  return LocalId{page.next_local++};
}

}  // namespace ccs::explorer
