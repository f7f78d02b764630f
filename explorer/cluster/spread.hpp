#pragma once

#include "explorer/cluster/cluster.hpp"
#include "explorer/cluster/job.hpp"

namespace ccs::explorer {

/// The first rank's hold on a job, which every rank keeps for as long as this lives.
class Spread {
 public:
  /// Precondition: the options have a cluster.
  explicit Spread(const Options& options);
  ~Spread();  // NOLINT(bugprone-exception-escape): a rank that cannot send has to end
  Spread(const Spread&) = delete;
  Spread& operator=(const Spread&) = delete;

  template <typename Order>
  auto give(const Order& order) {
    const std::scoped_lock lock(cluster_.mutex_);
    announce(order);
    return own_.obey(order);
  }

  Job& own() { return own_; }
  Cluster& cluster() { return cluster_; }

 private:
  void announce(const orders::Any& order);

  Cluster& cluster_;
  std::uint32_t number_ = 0;
  Job own_;
};

}  // namespace ccs::explorer
