#include "explorer/cluster/split_search.hpp"

#include <fmt/format.h>

#include "explorer/cluster/checkpoint.hpp"

namespace ccs::explorer {

SplitSearch::SplitSearch(Crew& crew, Recipe recipe, Saving saving, const Options& options)
    : crew_(crew), recipe_(std::move(recipe)), saving_(saving), options_(options) {}

bool SplitSearch::has_goal() const {
  const Progress& progress = shards_.progress;
  return (progress.states > 0 && progress.expanded == progress.states) ||
         (recipe_.manner.goal == Goal::nearest_deadlock && progress.deadlocks > 0);
}

bool SplitSearch::is_over() const {
  return limit_ != Limit::none || failed_ != Address::nowhere || has_goal();
}

Exploration SplitSearch::summary() const {
  const Progress& shown = limit_ == Limit::states ? within_limit_ : shards_.progress;
  return {std::max<std::size_t>(shown.states, 1), shown.transitions, shown.deadlocks, limit_};
}

void SplitSearch::advance(std::uint64_t until) {
  while (!is_over() && shards_.progress.effort() < until) {
    try {
      limit_ = within_limits([&] { crew_.together([&] { go_on(until); }); });
      if (is_over() && failed_ == Address::nowhere && limit_ <= Limit::states && rounds_)
        limit_ = std::max(limit_, within_limits([&] { crew_.together([&] { review(true); }); }));
    } catch (const Unsuited&) {
      ++replacements_;
      limit_ = Limit::none;
      rounds_.reset();
      shards_ = {};
    }
  }
  if (saving_.is_wanted && is_over() && failed_ == Address::nowhere) crew_.together([&] { save(); });
}

void SplitSearch::go_on(std::uint64_t until) {
  if (!rounds_) begin();
  const Progress& progress = shards_.progress;
  while (!has_goal() && progress.effort() < until) {
    if (progress.states <= options_.limits.max_states || within_limit_.states == 0) within_limit_ = progress;
    if (progress.effort() > options_.limits.max_states) throw LimitReached{Limit::states};
    review(false);
    failed_ = rounds_.value().take_round();
    if (failed_ != Address::nowhere) return;
    if (options_.on_progress) options_.on_progress(progress.states);
    if (saving_.is_wanted && crew_.total_of(crew_.is_first() && saving_.folder->is_due() ? 1 : 0) > 0) save();
  }
}

void SplitSearch::begin() {
  within_limit_ = {};
  reviewed_states_ = saved_sources_ = 0;
  if (replacements_ == 0 && saving_.is_wanted && resume()) return;
  make_engine(replacements_);
  rounds_.emplace(crew_, *engine_, shards_, recipe_.manner.goal).start();
}

bool SplitSearch::resume() {
  const std::string key = recipe_.key();
  SavedSearch saved(crew_, saving_.folder, key);
  if (!saved.exists()) return false;
  const auto note = [&](const std::string& text) {
    if (crew_.is_first()) saving_.folder->on_note(saving_.folder->path_of(key).string() + ": " + text);
  };
  make_engine(saved.progress().replacements);
  if (!saved.suits(*engine_)) {
    note("another release wrote its states, so the search starts again");
    return false;
  }
  saved.load(*engine_, shards_);
  note("resuming with " + counted(shards_.progress.states, "state"));
  replacements_ = shards_.progress.replacements;
  saved_sources_ = shards_.progress.expanded;
  rounds_.emplace(crew_, *engine_, shards_, recipe_.manner.goal);
  return true;
}

void SplitSearch::make_engine(unsigned replacements) {
  engine_.reset();
  engine_ = std::make_unique<Engine>(recipe_, replacements, options_);
  crew_.share({engine_->signature()});
  if (crew_.least(0) != crew_.greatest(0))
    throw Error("the ranks do not agree on this model's states; run the same build of the program on each");
  shards_ = {{.replacements = replacements}, first_shard_of(crew_.own(), crew_.size()), {}};
  shards_.own.assign(first_shard_of(crew_.own() + 1, crew_.size()) - shards_.first,
                     StateShard(engine_->width()));
}

void SplitSearch::review(bool is_last) {
  const std::uint64_t states = shards_.progress.states;
  engine_->system().review(states, is_last);
  if (!is_last && states < budgets::growth_between_censuses * reviewed_states_) return;
  reviewed_states_ = states;
  rounds_.value().compare_marks();
}

/// A rank that ran out of memory within a round has left the search in a state that no later run could go on
/// from.
void SplitSearch::save() {
  const bool is_sound = rounds_ && !rounds_->is_torn();
  if (crew_.total_of(is_sound && shards_.progress.expanded > saved_sources_ ? 0 : 1) > 0) return;
  save_checkpoint(crew_, saving_.folder, crew_.is_first() ? recipe_.key() : "", *engine_, shards_);
  saved_sources_ = shards_.progress.expanded;
}

}  // namespace ccs::explorer
