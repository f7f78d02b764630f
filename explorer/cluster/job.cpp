#include "explorer/cluster/job.hpp"

#include "explorer/cluster/first_rank.hpp"
#include "explorer/cluster/packing.hpp"
#include "explorer/cluster/split_quotient.hpp"

namespace ccs::explorer {

Job::Job(Ranks& ranks, Options options)
    : options_(std::move(options)),
      crew_(ranks, options_.limits),
      arena_(options_.threads == 0 ? tbb::task_arena::automatic : static_cast<int>(options_.threads)) {}

void Job::together(const std::function<void()>& work) {
  try {
    arena_.execute([&] { crew_.together(work); });
  } catch (const Unsuited&) {
    throw Error("the ranks cannot take a step again that they have taken before; please report this");
  }
}

Job::Done Job::carry_out(const orders::Generate& order) {
  Recipe recipe = order.original != nullptr ? *order.original : Recipe::unpacked(order.recipe);
  options_.ints = recipe.manner.ints;
  options_.hidden = recipe.manner.hidden;
  search_.emplace(crew_, std::move(recipe), SplitSearch::Saving{order.is_saved, order.folder}, options_);
  return {};
}

Job::Done Job::carry_out(orders::Advance order) {
  search().advance(order.until);
  return {};
}

Trail Job::carry_out(orders::FindTrail /*order*/) {
  const Shards& shards = search().shards();
  const Address failed = search().failed();
  return find_trail(crew_, *search().engine(), shards,
                    failed != Address::nowhere ? failed : shards.progress.first_deadlock);
}

std::vector<Word> Job::carry_out(orders::ShowState order) {
  const Shards& shards = search().shards();
  const std::uint32_t shard = shard_in(order.address);
  const State own = shards.has(shard) ? shards.transcript(order.address) : State();
  const std::string bytes =
      crew_.pass(owner_of_shard(shard, crew_.size()), 0, pack(std::vector(own.begin(), own.end())));
  return crew_.is_first() ? unpack<std::vector<Word>>(bytes) : std::vector<Word>();
}

Job::Copy Job::carry_out(orders::CopyToFirst /*order*/) {
  const std::vector<std::uint64_t> starts = shard_starts(crew_, search().shards());
  const Slice copy =
      slice_of(crew_, search().engine()->system().labels(), search().shards(), starts, Shelving::copied);
  return {gather(crew_, copy), starts};
}

Job::Done Job::carry_out(orders::ForgetStates /*order*/) {
  slice_ = slice_of(crew_, search().engine()->system().labels(), search().shards(),
                    shard_starts(crew_, search().shards()), Shelving::moved);
  search_.reset();
  return_freed_memory();
  return {};
}

Job::Done Job::carry_out(orders::Scatter order) {
  slice_ = scatter(crew_, order.lts);
  return {};
}

Job::Done Job::carry_out(orders::MakeSilent order) {
  slice_.make_silent(order.label);
  return {};
}

std::vector<WideTransition> Job::carry_out(orders::Minimise order) {
  SplitQuotient least = split_quotient(crew_, std::move(slice_), order.relation);
  slice_ = std::move(least.slice);
  return_freed_memory();
  return std::move(least.initial_steps);
}

Exploration Job::carry_out(orders::Count /*order*/) { return slice_.counts(crew_); }

Lts::Parts Job::carry_out(orders::MoveToFirst /*order*/) { return gather(crew_, std::exchange(slice_, {})); }

Job::Done Job::carry_out(const orders::Write& order) {
  write_slices(crew_, slice_, order.out, order.silent_label);
  return {};
}

}  // namespace ccs::explorer
