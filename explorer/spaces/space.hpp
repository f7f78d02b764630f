#pragma once

#include <memory>
#include <optional>

#include "ccs/run.hpp"
#include "explorer/cluster/cluster_search.hpp"
#include "explorer/lts/searches.hpp"
#include "explorer/search/search.hpp"
#include "explorer/spaces/engines.hpp"

namespace ccs::explorer {

/// A target's state space, built in stages so that a question can be tried on each. If the options have a
/// cluster, the later stages are built there, and a large whole arrives as its quotient by what the question
/// keeps.
class Space {
 public:
  using MakeSearch = std::function<std::unique_ptr<Search>(System&)>;

  /// `options` must outlive the space. Its `reduce` overrides `keep`.
  Space(const Target& target, Keep keep, const Options& options, const MakeSearch& make_search = {},
        Permutations permutations = Permutations::merged);

  /// A cluster then keeps no edges. What arrives is a shortest run to a deadlock, or one state with a silent
  /// loop.
  void serve_only_to_find_a_deadlock() { goal_ = Goal::nearest_deadlock; }

  /// Builds several times as much as there is so far. States may be numbered anew.
  void grow();
  void finish();
  [[nodiscard]] bool is_over() const {
    return !search_ || (search_->is_over() && !(has_short_runs_ && limit() == Limit::states));
  }
  [[nodiscard]] Limit limit() const { return search_ ? search_->summary().limit : limit_; }
  /// Whether there is time and memory to work on what was built.
  [[nodiscard]] bool is_usable() const { return limit() == Limit::none || limit() == Limit::states; }
  [[nodiscard]] std::size_t state_count() const {
    return search_ ? search_->summary().states : states_on_cluster_.value_or(lts_->state_count());
  }

  /// Whether the states of `lts` stand for many of the model's.
  [[nodiscard]] bool is_quotient() const { return is_quotient_; }
  /// What is built so far.
  const Lts& lts();
  /// Frees the states of a finished search. Names and remarks are then not to be had.
  void forget_states();
  /// The remarks of the prefixes that the run passes.
  std::vector<std::string> remarks_along(const Path& run);
  /// Nothing if it passes states that stand for more than one of the model's. `cycle` may be empty.
  std::optional<Run> tell(const Path& way_in, const Path& cycle);

  enum class Names : std::uint8_t { quick, as_written };
  /// Empty for a space too large to draw.
  std::vector<std::string> state_names(Names wanted);

 private:
  void start_over(bool short_runs);
  /// An `Error` of the model comes with the run that reaches it.
  void advance(std::size_t until);
  void advance_here(std::size_t until);
  void advance_on_cluster(std::size_t until);
  void search_on_cluster(std::size_t until);
  void fetch_from_cluster(const Exploration& found);
  void reduce_stored();
  System& system() { return on_cluster_ != nullptr ? on_cluster_->system() : *system_; }

  const Options& options_;
  Keep keep_;
  Permutations permutations_;
  Goal goal_ = Goal::edges;
  std::optional<Agent> for_cluster_;     ///< if it may go there
  ClusterSearch* on_cluster_ = nullptr;  ///< the search, once it has
  std::optional<std::size_t> states_on_cluster_;
  bool is_quotient_ = false;
  MakeSearch make_search_;
  bool has_short_runs_ = false;
  std::unique_ptr<System> system_;
  std::unique_ptr<Search> search_;
  std::optional<Lts> lts_;
  Limit limit_ = Limit::none;
  std::size_t stage_size_ = 0;
};

}  // namespace ccs::explorer
