// Numbers short records by their content, for all threads at once. A record never moves, so it is read
// without a lock. TBB's concurrent maps take several times the memory, and most of a model's may be here.
#pragma once

#include <tbb/spin_mutex.h>

#include <array>
#include <atomic>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "ccs/support/prefetch.hpp"
#include "explorer/local/directory.hpp"

namespace ccs::explorer {

/// Which thread came first decides a record's number, so nothing that a user sees may depend on it.
enum class RecordId : std::uint32_t { nothing };

/// A value in one half word: itself if it is small, and otherwise its record.
enum class Token : std::uint32_t {};

inline bool is_record(Token token) { return (static_cast<std::uint32_t>(token) & 1U) == 0; }
inline Token token_of(RecordId record) { return Token{static_cast<std::uint32_t>(record) << 1U}; }
inline RecordId record_of(Token token) { return RecordId{static_cast<std::uint32_t>(token) >> 1U}; }

/// A waiting agent, up to which private ports it holds: a node, a scope and the values captured. They are
/// numbered without gaps, so that a state has room for many.
enum class LocalId : std::uint32_t { ended };

/// The head of a local state is this plus its node's identity. That of a value or a message is below it.
inline constexpr std::uint32_t local_mark = 1U << 31U;

struct Row;

/// A compound value, a message or a local state. Its tokens follow it in memory.
struct Record {
  static constexpr std::uint32_t most_tokens = (1U << 23U) - 1;
  static constexpr std::uint32_t most_wires = 255;

  /// Of the content alone, and so the same in every run.
  std::uint64_t hash;
  std::uint32_t head;
  /// If it is a local state: its number, and the first that was met of the nodes that are equal to its own.
  LocalId local;
  std::uint32_t node;
  std::uint32_t size : 23;
  std::uint32_t holds_fixed_channel : 1;
  /// One more than the highest wire within it, or `most_wires` if that is less.
  std::uint32_t wires : 8;

  [[nodiscard]] std::span<const Token> tokens() const {
    return {reinterpret_cast<const Token*>(this + 1), size};
  }
};

/// A local state that has no number. Its head is 0 if it has ended.
struct LooseLocal {
  std::uint32_t head = 0;
  std::span<const Token> tokens{};
};

class RecordTable {
 public:
  struct Draft {
    std::uint64_t hash = 0;
    std::uint32_t head = 0;
    std::optional<std::uint32_t> node{};  ///< of a local state
    std::uint32_t wires = 0;
    bool holds_fixed_channel = false;
  };

  /// What is left of the cells and the numbers that one thread has taken.
  struct Page {
    std::uint32_t next = 0;
    std::uint32_t end = 0;
    std::uint32_t next_local = 0;
  };

  RecordTable() { clear(); }
  void clear();

  /// Precondition: there are at most `Record::most_tokens`.
  RecordId intern(const Draft& draft, std::span<const Token> tokens, Page& page);
  /// For one that is about to be interned.
  void prefetch(std::uint64_t hash) const {
    const Places& places = places_[hash >> (64 - shard_bits)];
    ccs::prefetch(reinterpret_cast<const void*>(  // NOLINT(performance-no-int-to-ptr): it may be stale
        places.first.load(std::memory_order_relaxed) +
        sizeof(Slot) * (hash & places.mask.load(std::memory_order_relaxed))));
  }
  /// For its row and its record's number.
  void prefetch(LocalId local) const {
    ccs::prefetch(&rows_[static_cast<std::uint32_t>(local)]);
    ccs::prefetch(&locals_[static_cast<std::uint32_t>(local)]);
  }
  const Record& operator[](RecordId id) const {
    return *std::launder(reinterpret_cast<const Record*>(&cells_[static_cast<std::uint32_t>(id)]));
  }
  [[nodiscard]] RecordId id_of(LocalId local) const { return locals_[static_cast<std::uint32_t>(local)]; }
  /// Null until a thread has worked it out.
  [[nodiscard]] std::atomic_ref<const Row*> row(LocalId local) const {
    return std::atomic_ref(rows_[static_cast<std::uint32_t>(local)]);
  }

  /// Precondition: no thread is adding a record.
  [[nodiscard]] std::size_t local_count() const { return local_count_; }
  [[nodiscard]] std::size_t cell_bytes() const { return cells_.capacity() * sizeof(Cell); }

 private:
  using Cell = std::uint64_t;
  static constexpr unsigned shard_bits = 6;

  struct Slot {
    std::uint32_t tag = 0;
    RecordId record = RecordId::nothing;
  };
  struct alignas(64) Shard {
    tbb::spin_mutex mutex;
    std::vector<Slot> slots;
    std::size_t size = 0;

    void grow();
  };

  /// Where a shard's slots are, for those who do not hold its lock.
  struct Places {
    std::atomic<std::uintptr_t> first;
    std::atomic<std::size_t> mask;
  };

  RecordId write(const Draft& draft, std::span<const Token> tokens, Page& page);
  LocalId number(RecordId id, Page& page);

  Directory<Cell> cells_;
  Directory<RecordId> locals_;
  Directory<const Row*> rows_;
  std::array<Places, std::size_t{1} << shard_bits> places_{};
  alignas(64) tbb::spin_mutex pages_mutex_;
  std::uint32_t local_count_ = 0;
  std::array<Shard, std::size_t{1} << shard_bits> shards_;
};

}  // namespace ccs::explorer
