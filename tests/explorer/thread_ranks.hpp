// Ranks as threads of this process, so that the sanitizers see them and a test needs no MPI.
#pragma once

#include <barrier>
#include <deque>
#include <thread>

#include "explorer/cluster/cluster.hpp"

namespace ccs::test {

class ThreadCluster {
 public:
  explicit ThreadCluster(unsigned count,
                         explorer::Cluster::Settings settings = {.states_alone = 0, .threads = 1})
      : meeting_(count), headers_(count), bodies_(count), interrupts_(count) {
    for (unsigned own = 0; own < count; ++own) ranks_.emplace_back(*this, own);
    cluster_.emplace(ranks_[0], settings);
    for (unsigned own = 1; own < count; ++own) {
      servants_.emplace_back([this, own, threads = settings.threads] {
        explorer::serve(ranks_[own], {Limits::unlimited, threads, &interrupts_[own]});
      });
    }
  }
  ~ThreadCluster() { explorer::dismiss(ranks_[0]); }
  ThreadCluster(const ThreadCluster&) = delete;
  ThreadCluster& operator=(const ThreadCluster&) = delete;

  explorer::Cluster& cluster() { return cluster_.value(); }
  Options with(Options options = {}) {
    options.cluster = &cluster();
    return options;
  }
  void interrupt(unsigned rank) { interrupts_[rank] = true; }

  /// How often the ranks have met, and the most that one has been sent at once.
  std::size_t steps = 0;
  std::atomic<std::size_t> largest_delivery = 0;

 private:
  class Rank final : public explorer::Ranks {
   public:
    Rank(ThreadCluster& all, unsigned own) : all_(all), own_(own) {}

    [[nodiscard]] unsigned count() const override { return static_cast<unsigned>(all_.headers_.size()); }
    [[nodiscard]] unsigned own() const override { return own_; }

    void swap_headers(std::span<const Header> sent, std::span<Header> received) override {
      if (own_ == 0) ++all_.steps;
      all_.headers_[own_] = sent;
      all_.meeting_.arrive_and_wait();
      for (unsigned rank = 0; rank < count(); ++rank) received[rank] = all_.headers_[rank][own_];
      all_.meeting_.arrive_and_wait();
    }

    void swap_bodies(std::span<const std::span<const std::byte>> sent,
                     std::span<const std::span<std::byte>> received) override {
      all_.bodies_[own_] = sent;
      all_.meeting_.arrive_and_wait();
      std::size_t size = 0;
      for (unsigned rank = 0; rank < count(); ++rank) {
        std::ranges::copy(all_.bodies_[rank][own_], received[rank].begin());
        size += received[rank].size();
      }
      for (std::size_t most = all_.largest_delivery; most < size;)
        all_.largest_delivery.compare_exchange_weak(most, size);
      all_.meeting_.arrive_and_wait();
    }

   private:
    ThreadCluster& all_;
    unsigned own_;
  };

  std::barrier<> meeting_;
  std::vector<std::span<const explorer::Ranks::Header>> headers_;
  std::vector<std::span<const std::span<const std::byte>>> bodies_;
  std::vector<std::atomic<bool>> interrupts_;
  std::deque<Rank> ranks_;
  std::optional<explorer::Cluster> cluster_;
  std::vector<std::jthread> servants_;
};

}  // namespace ccs::test
