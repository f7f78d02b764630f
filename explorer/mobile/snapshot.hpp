// A configuration as a string of bytes: the living agents in a canonical order, with channels numbered as
// they first appear. Writing one and reading it back is the garbage collector.
#pragma once

#include <vector>

#include "explorer/mobile/live_scopes.hpp"
#include "explorer/search/system.hpp"

namespace ccs::explorer {

enum class Order : std::uint8_t {
  canonical,
  /// Canonical, but agents that queue at a confluent port keep their turn, so that none is starved.
  queues_kept,
  /// Agents that can move keep their order too, the longest waiting first.
  ages_kept
};

class SnapshotWriter {
 public:
  /// Precondition: `survey` was taken of `state` as it is. `mark` is kept for the reader.
  void write(const Configuration& state, const Survey& survey, Order order, bool mark,
             std::vector<Word>& out);
  /// What the last snapshot leaves out. Precondition: its state has a cast, and has not changed.
  [[nodiscard]] Memory remember(const Cast& cast) const {
    return cast.remember(*state_, survey_->offers(), queue_, channel_numbers_);
  }

 private:
  void write_agents();
  void sort(std::vector<std::uint32_t>& owners, std::size_t first);
  void write_agent(std::uint32_t owner);
  void write_scope(ScopeId scope);
  void write_tuples(std::span<const Value> values);
  void write_value(Value value);
  void write_channel(Value value);
  void put(std::uint64_t number);

  const Configuration* state_ = nullptr;
  const Survey* survey_ = nullptr;
  Order order_ = Order::canonical;
  bool mark_ = false;
  bool tied_ = false;
  LiveScopes scopes_;
  std::vector<std::uint64_t> colours_;  ///< empty unless refined
  std::vector<std::uint8_t> bytes_;
  std::vector<std::uint32_t> roots_;
  std::vector<std::uint32_t> queue_;
  std::vector<std::pair<std::uint64_t, std::uint32_t>> keyed_;
  std::vector<std::uint8_t> written_;
  std::vector<std::uint32_t> channel_numbers_;
  std::vector<std::uint32_t> tuple_numbers_;
  std::vector<std::uint32_t> scope_numbers_;
  std::vector<TupleId> pending_tuples_;
  std::uint32_t channel_count_ = 0;
  std::uint32_t tuple_count_ = 0;
  std::uint32_t scope_count_ = 0;
};

/// Replaces `state`, with every agent unqueued in the order written. Returns the writer's mark.
bool read_snapshot(std::span<const Word> snapshot, Configuration& state);

/// Whether colours cannot tell two snapshots apart. Equal states may differ in how a tie was broken.
bool look_alike(const Code& code, std::span<const Word> left, std::span<const Word> right);

}  // namespace ccs::explorer
