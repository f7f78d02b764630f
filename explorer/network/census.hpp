// A plain count takes two states to be one if they differ only in the names of private ports. Fixing the
// channels of the initial state is much quicker, and gives that count unless it makes two states of one. The
// census sees to that: it takes a hash of each state that ignores the names, and no hash may come twice.
#pragma once

#include <deque>
#include <mutex>

#include "explorer/network/multiset_writer.hpp"

namespace ccs::explorer {

class Census {
 public:
  /// One thread's hashes, in pages by their last bits, so that looking for a repeat stays within the cache.
  using Ledger = std::array<std::deque<std::uint64_t>, 64>;

  /// A hash sees so many links around each agent. Too few can only make it give up without need.
  explicit Census(unsigned rounds) : rounds_(rounds) {}

  Ledger& new_ledger();
  /// Once for each state.
  void enter(const Members& members, ChannelId first_wire, std::size_t wire_count, Ledger& ledger) const;
  /// Precondition: no thread is entering a state.
  [[nodiscard]] bool has_repeat() const;

  /// Moves the hashes out. Precondition: as above.
  void take(std::vector<std::uint64_t>& hashes);
  /// Precondition: nobody has a ledger.
  void clear() { ledgers_.clear(); }

 private:
  unsigned rounds_;
  std::mutex mutex_;
  std::deque<Ledger> ledgers_;
};

}  // namespace ccs::explorer
