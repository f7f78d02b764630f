// Breadth-first search of a system, on every core, that can pause and go on.
//
// States are owned by shards, by their hash. A batch of sources is expanded in parallel, then each shard takes
// in its own share of the successors, in the order of their sources. So no lock is needed, and states get the
// same numbers on any number of threads.
#pragma once

#include <memory>

#include "explorer/search/system.hpp"

namespace ccs::explorer {

class Search {
 public:
  enum class Edges : std::uint8_t { counted, kept };

  /// The system and the options must outlive the search.
  Search(System& system, Edges edges, const Options& options);
  ~Search();
  Search(const Search&) = delete;
  Search& operator=(const Search&) = delete;

  /// Goes on until the search is over or about `until` states' worth of work is done.
  void advance(std::size_t until = Limits::unlimited);
  /// Whether it has found everything, or reached a limit.
  [[nodiscard]] bool is_over() const;
  [[nodiscard]] std::size_t effort() const;

  /// The counts so far, and the limit that stopped the search.
  [[nodiscard]] Exploration summary() const;
  /// Precondition for these two: the edges are kept, and have not been taken.
  [[nodiscard]] Lts copy_lts() const;
  Lts take_lts();
  [[nodiscard]] State state(StateId id) const;

 private:
  class Engine;
  std::unique_ptr<Engine> engine_;
};

}  // namespace ccs::explorer
