// The first rank runs the command, and the others serve it. Small systems it builds and judges alone, as
// `ccs` does.
#pragma once

#include <memory>
#include <mutex>

#include "ccs/explore.hpp"
#include "explorer/cluster/checkpoint_folder.hpp"
#include "explorer/cluster/ranks.hpp"

namespace ccs::explorer {

/// What a rank may use, unless the command says otherwise.
struct Means {
  std::size_t max_memory = Limits::unlimited;
  unsigned threads = 0;
  const std::atomic<bool>* interrupt = nullptr;
};

class Cluster {
 public:
  struct Settings {
    /// The first rank builds this many states alone. By default as many as it can in the time of a few
    /// rounds.
    std::optional<std::size_t> states_alone{};
    /// For each rank.
    std::optional<std::size_t> max_memory{};
    /// The first rank's, where the options name no number.
    unsigned threads = 0;
    /// For one process that is a cluster only to keep checkpoints.
    bool refines_alone = false;
  };

  struct Use {
    std::uint64_t bytes_sent = 0;
    std::uint64_t peak_resident_bytes = 0;
  };

  /// On the first rank. The others must be serving.
  Cluster(Ranks& ranks, Settings settings) : ranks_(ranks), settings_(settings) {}

  [[nodiscard]] std::size_t states_alone() const;
  /// Whether the first rank had better take in a whole system than a quotient of it.
  [[nodiscard]] bool prefers_whole(const Exploration& counts, const Limits& limits) const;
  /// For a system that was read from a file.
  [[nodiscard]] bool should_scatter(const Lts& lts, const Limits& limits) const {
    return lts.is_complete() && !prefers_whole({lts.state_count(), lts.transition_count()}, limits);
  }
  /// Whether it has room to work on a system beside its share of the search.
  [[nodiscard]] static bool has_room_for(const Exploration& counts, const Limits& limits);

  /// The size of the last quotient that went to the first rank, or was to, unless the ranks have worked
  /// together since. Safe from any thread.
  [[nodiscard]] std::optional<Exploration> quotient_on_first() const;
  void note_quotient(std::optional<Exploration> size);

  /// By rank.
  std::vector<Use> use();

  /// If set, each search resumes from it and is saved to it.
  std::unique_ptr<CheckpointFolder> checkpoints;

 private:
  friend class Spread;

  Ranks& ranks_;
  Settings settings_;
  std::mutex mutex_;  ///< one order at a time
  std::uint32_t jobs_opened_ = 0;
  mutable std::mutex quotient_mutex_;
  std::optional<Exploration> quotient_;
};

/// On every other rank. It returns once the first has called `dismiss`.
void serve(Ranks& ranks, const Means& means);
void dismiss(Ranks& ranks);

}  // namespace ccs::explorer
