// A plain count takes two states to be one if they differ only in the names of private ports. Fixing the
// channels of the initial state is much quicker, and gives that count unless it makes two states of one. The
// census sees to that: it takes a hash of each state that ignores the names, and no hash may come twice.
#pragma once

#include <boost/unordered/unordered_flat_set.hpp>

#include "explorer/network/multiset_writer.hpp"

namespace ccs::explorer {

class Census {
 public:
  /// A hash sees so many links around each agent. Too few can only make it give up without need.
  explicit Census(unsigned rounds) : rounds_(rounds) {}

  /// From any thread, once for each state. Throws `Unsuited` if it may be one with an earlier state.
  void enter(const Members& members, ChannelId first_wire);

 private:
  struct alignas(64) Shard {
    tbb::spin_mutex mutex;
    boost::unordered_flat_set<std::uint64_t> hashes;
  };

  unsigned rounds_;
  std::array<Shard, 64> shards_;
};

}  // namespace ccs::explorer
