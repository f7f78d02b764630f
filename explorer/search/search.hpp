#pragma once

#include <memory>

#include "explorer/search/system.hpp"

namespace ccs::explorer {

/// A search of a system that can pause and go on. The system and the options must outlive it.
class Search {
 public:
  virtual ~Search() = default;

  /// Goes on until the search is over or about `until` states' worth of work is done.
  virtual void advance(std::size_t until) = 0;
  /// Whether it has found all that it looks for, or reached a limit.
  [[nodiscard]] virtual bool is_over() const = 0;
  [[nodiscard]] virtual std::size_t effort() const = 0;

  /// The counts so far, and the limit that stopped the search.
  [[nodiscard]] virtual Exploration summary() const = 0;
  /// Precondition for these two: the edges are kept, and have not been taken.
  virtual Lts copy_lts() = 0;
  virtual Lts take_lts() = 0;
  /// By its number in the last transition system that was handed out.
  [[nodiscard]] virtual State state(StateId id) const = 0;
  /// The state whose transitions raised the `Error` that ended the search. Empty if there was no state yet.
  [[nodiscard]] virtual State failed_state() const = 0;
};

enum class Edges : std::uint8_t { counted, kept };

/// Breadth first, on every core. States get the same numbers on any number of threads.
std::unique_ptr<Search> make_parallel_search(System& system, Edges edges, const Options& options);

}  // namespace ccs::explorer
