// A search on all ranks, as the first one sees it.
#pragma once

#include <map>

#include "explorer/cluster/recipe.hpp"
#include "explorer/search/search.hpp"

namespace ccs::explorer {

class Spread;

/// A whole transition system that lies on all ranks. All of this throws `LimitReached`.
class ClusterLts {
 public:
  explicit ClusterLts(std::shared_ptr<Spread> spread) : spread_(std::move(spread)) {}
  /// From the first rank's memory.
  ClusterLts(const Lts& lts, const Options& options);

  [[nodiscard]] Exploration counts() const;
  void make_time_silent();
  /// As far as a question allows that needs that much kept.
  void minimise(Keep keep);
  /// Onto the first rank. Nothing is left on the others.
  Lts take();
  void write(std::ostream& out, const std::string& silent_label) const;

 private:
  std::shared_ptr<Spread> spread_;
  bool is_quotient_ = false;
  /// If the initial state must keep its own steps.
  std::optional<std::vector<Transition>> initial_steps_;
};

class ClusterSearch final : public Search {
 public:
  /// Precondition: the options have a cluster.
  ClusterSearch(const Agent& agent, Keep keep, Permutations permutations, Goal goal, const Options& options);

  /// An `Error` of the model comes with the run that reaches it. It is never `Unsuited`.
  void advance(std::size_t until) override;
  [[nodiscard]] bool is_over() const override;
  [[nodiscard]] std::size_t effort() const override;
  [[nodiscard]] Exploration summary() const override;

  /// Without edges, it is a shortest run to the deadlock or the error that was found. Both throw
  /// `LimitReached`.
  Lts copy_lts() override;
  Lts take_lts() override { return copy_lts(); }
  [[nodiscard]] State state(StateId id) const override;
  [[nodiscard]] State failed_state() const override;

  /// The first rank's. Precondition: the search has a state.
  System& system();
  /// Nothing else may be asked afterwards. Precondition: the search is complete, and kept its edges.
  ClusterLts forget_states();

 private:
  [[noreturn]] void raise_failure();
  Lts trail();
  void remember(StateId id, State transcript) const;

  std::shared_ptr<Spread> spread_;
  Goal goal_;
  /// Of the states of the last transition system that was handed out.
  std::vector<std::uint64_t> addresses_;
  mutable std::map<StateId, std::vector<Word>> states_;
};

}  // namespace ccs::explorer
