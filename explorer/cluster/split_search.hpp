// One rank's part in a search: its engine, its shards, its limits and its checkpoints.
#pragma once

#include "explorer/cluster/checkpoint_folder.hpp"
#include "explorer/cluster/rounds.hpp"

namespace ccs::explorer {

/// What talks to the other ranks must be called by all.
class SplitSearch {
 public:
  struct Saving {
    bool is_wanted = false;
    CheckpointFolder* folder = nullptr;  ///< only on the first rank
  };

  /// The crew and the options must outlive it.
  SplitSearch(Crew& crew, Recipe recipe, Saving saving, const Options& options);

  /// As for any `Search`, but it takes the next engine itself, and a model that goes wrong just ends it.
  void advance(std::uint64_t until);
  [[nodiscard]] bool is_over() const;
  /// Within the limit on states, even where the last round passed it.
  [[nodiscard]] Exploration summary() const;
  /// Where the model went wrong.
  [[nodiscard]] Address failed() const { return failed_; }

  /// Null until the search has begun.
  Engine* engine() { return engine_.get(); }
  Shards& shards() { return shards_; }

 private:
  void go_on(std::uint64_t until);
  void begin();
  bool resume();
  void make_engine(unsigned replacements);
  void review(bool is_last);
  void save();
  [[nodiscard]] bool has_goal() const;

  Crew& crew_;
  Recipe recipe_;
  Saving saving_;
  const Options& options_;
  std::unique_ptr<Engine> engine_;
  Shards shards_;
  std::optional<Rounds> rounds_;
  Progress within_limit_;
  unsigned replacements_ = 0;
  std::uint64_t reviewed_states_ = 0;
  std::uint64_t saved_sources_ = 0;
  Address failed_ = Address::nowhere;
  Limit limit_ = Limit::none;
};

}  // namespace ccs::explorer
