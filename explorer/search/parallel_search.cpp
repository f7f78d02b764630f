// States are owned by shards, by their hash. A batch of sources is expanded in parallel, then each shard
// takes in its own share of the successors, in the order of their sources. So no lock is needed, and nothing
// depends on how the threads are scheduled.
//
// When edges are only counted, most need not be followed (Bosnacki, Elkind, Genest and Peled, "On
// commutativity based edge lean search"). A state remembers the highest rank that led to it from the level
// before, and leaves out the lower ones that commute with that. The highest transition into a state is never
// left out: the one that it commutes with would be a higher one.
#include <tbb/enumerable_thread_specific.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <array>
#include <numeric>

#include "ccs/support/budget.hpp"
#include "ccs/support/sequence_set.hpp"
#include "explorer/search/search.hpp"

namespace ccs::explorer {
namespace {

constexpr unsigned shard_bits = 6;
constexpr std::size_t shard_count = std::size_t{1} << shard_bits;
constexpr std::size_t prefetch_distance = 12;
constexpr std::size_t least_parallel_insertions = 2048;
/// For each thread, so that one that is done early finds more to do.
constexpr std::size_t blocks_in_a_small_batch = 4;
constexpr std::size_t most_ids = std::numeric_limits<StateId>::max() - 1;

std::size_t shard_of(std::uint64_t hash) { return hash >> (64 - shard_bits); }

struct alignas(64) Shard {
  explicit Shard(std::size_t width) : states(width) {}

  SequenceSet<Word> states;
  std::uint32_t numbered = 0;    ///< how many of its states have their number
  std::vector<StateId> numbers;  ///< kept only with the edges

  /// The ranks that led to the states of the level that is being expanded, and to those of the next.
  std::vector<Rank> arrivals;
  std::vector<Rank> next_arrivals;
  std::uint32_t next_level = 0;  ///< the id of its first state

  [[nodiscard]] Rank arrival(std::uint32_t id) const { return arrivals[id + arrivals.size() - next_level]; }

  void note_arrival(SequenceSet<Word>::Entry entry, Rank rank) {
    if (entry.added) {
      next_arrivals.push_back(rank);
    } else if (entry.id >= next_level) {
      next_arrivals[entry.id - next_level] = std::max(next_arrivals[entry.id - next_level], rank);
    }
  }

  void begin_level() {
    arrivals.swap(next_arrivals);
    next_arrivals.clear();
    next_level = states.size();
  }
};

/// States that follow one another both in number and within one shard.
struct Segment {
  StateId first;
  std::uint32_t shard;
  std::uint32_t first_in_shard;
};

/// The successors of a few sources, sorted by shard.
struct alignas(64) Block {
  struct Arrival {
    std::uint64_t hash;
    std::uint32_t index;
    std::uint32_t id_in_shard;
  };

  Successors successors;
  std::vector<std::uint32_t> row_ends;
  std::vector<Arrival> arrivals;
  std::array<std::uint32_t, shard_count + 1> shard_starts{};
  std::size_t transitions = 0;
  std::size_t deadlocks = 0;
  std::exception_ptr failure;
  StateId last_source = 0;

  [[nodiscard]] std::span<Arrival> arrivals_at(std::size_t shard) {
    return {arrivals.data() + shard_starts[shard], arrivals.data() + shard_starts[shard + 1]};
  }

  void sort_by_shard(std::size_t width) {
    const std::size_t count = successors.labels.size();
    const std::vector<std::uint32_t>& fingerprints = successors.fingerprints;
    thread_local std::vector<std::uint64_t> hashes;
    const auto shard = [&](std::size_t index) {
      return shard_of(fingerprints.empty() ? hashes[index] : std::uint64_t{fingerprints[index]} << 32U);
    };
    hashes.resize(count);
    arrivals.resize(count);
    std::array<std::uint32_t, shard_count + 1> next{};
    for (std::size_t index = 0; index < count; ++index) {
      hashes[index] = hash_of(successors.target(index, width));
      ++next[shard(index) + 1];
    }
    std::partial_sum(next.begin(), next.end(), next.begin());
    shard_starts = next;
    for (std::uint32_t index = 0; index < count; ++index)
      arrivals[next[shard(index)]++] = {hashes[index], index, 0};
  }
};

class ParallelSearch final : public Search {
 public:
  ParallelSearch(System& system, Edges wanted, const Options& options)
      : system_(system),
        options_(options),
        width_(system.width()),
        keeps_edges_(wanted == Edges::kept),
        is_lean_(!keeps_edges_ && system.has_ranks()),
        grain_(system.grain()),
        arena_(options.threads == 0 ? tbb::task_arena::automatic : static_cast<int>(options.threads)),
        steppers_([&system] { return system.stepper(); }),
        shards_(shard_count, Shard(width_)),
        blocks_(grain_.blocks) {}

  void advance(std::size_t until) override {
    if (is_over()) return;
    limit_ = within_limits([&] {
      if (count_ == 0) start();
      while (expanded_ < count_ && effort() < until) {
        if (effort() > options_.limits.max_states) throw LimitReached{Limit::states};
        system_.review(count_, false);
        check(options_.limits);
        expand_batch();
        if (options_.on_progress) options_.on_progress(count_);
      }
    });
    if (is_over() && (limit_ == Limit::none || limit_ == Limit::states)) system_.review(count_, true);
  }

  [[nodiscard]] bool is_over() const override {
    return limit_ != Limit::none || (count_ > 0 && expanded_ == count_);
  }
  [[nodiscard]] std::size_t effort() const override { return count_ + skipped_steps_ / steps_per_state; }
  [[nodiscard]] Exploration summary() const override {
    return {std::max<StateId>(count_, 1), transition_count_, deadlocks_, limit_};
  }

  [[nodiscard]] State state(StateId id) const override {
    const Segment& segment = *segment_of(id);
    return shards_[segment.shard].states[segment.first_in_shard + (id - segment.first)];
  }

  [[nodiscard]] State failed_state() const override { return count_ == 0 ? State() : state(failed_); }

  Lts copy_lts() override { return finish(edges_); }
  Lts take_lts() override { return finish(std::move(edges_)); }

 private:
  /// Threads number labels as they come, so they are put in alphabetical order here.
  [[nodiscard]] Lts finish(Lts::Parts parts) const {
    parts.offsets.resize(expanded_ + 1);
    parts.transitions.resize(transition_count_);
    parts.unexplored = std::max<StateId>(count_, 1) - expanded_;
    const std::vector<std::string> names = system_.labels().names();
    std::vector<LabelId> renumbered(names.size());
    for (const Transition step : parts.transitions) renumbered[step.label] = 1;
    std::vector<LabelId> used{tau};
    for (LabelId label = 1; label < names.size(); ++label) {
      if (renumbered[label] != 0) used.push_back(label);
    }
    std::sort(used.begin() + 1, used.end(),
              [&](LabelId left, LabelId right) { return names[left] < names[right]; });
    for (LabelId label = 0; label < used.size(); ++label) renumbered[used[label]] = label;
    Lts::Parts alphabet = system_.labels().alphabet(used);
    parts.labels = std::move(alphabet.labels);
    parts.actions = std::move(alphabet.actions);
    for (Transition& step : parts.transitions) step.label = renumbered[step.label];
    return Lts(std::move(parts));
  }

  void start() {
    blocks_[0].successors.clear();
    stepper().start(blocks_[0].successors);
    blocks_[0].successors.ranks = {0};
    blocks_[0].sort_by_shard(width_);
    skipped_steps_ = blocks_[0].successors.skipped_steps;
    take_in({blocks_.data(), 1});
  }

  void begin_level() {
    level_end_ = count_;
    if (!is_lean_) return;
    for (Shard& shard : shards_) shard.begin_level();
  }

  /// A batch stays within one level, so that states are numbered by their distance from the start.
  void expand_batch() {
    if (expanded_ == level_end_) begin_level();
    const std::size_t within_limit = (options_.limits.max_states - effort()) / 16 + 1;
    const std::size_t sources =
        std::min({std::size_t{level_end_ - expanded_}, grain_.most_states * blocks_.size(), within_limit});
    const std::size_t block_size = std::clamp(
        (sources - 1) / std::min(blocks_.size(), blocks_in_a_small_batch * arena_.max_concurrency()) + 1,
        grain_.least_states, grain_.most_states);
    const std::span<Block> batch(blocks_.data(), (sources + block_size - 1) / block_size);
    for_each(batch.size(), true, [&](std::size_t index) {
      const std::size_t first = index * block_size;
      expand(batch[index], static_cast<StateId>(expanded_ + first), std::min(block_size, sources - first));
    });
    std::size_t found = 0;
    for (const Block& block : batch) {
      failed_ = block.last_source;
      if (block.failure) std::rethrow_exception(block.failure);
      found += block.transitions;
    }
    if (keeps_edges_ && transition_count_ + found > most_ids) throw LimitReached{Limit::memory};
    take_in(batch);
    if (keeps_edges_) record_edges(batch, found);
    for (const Block& block : batch) {
      skipped_steps_ += block.successors.skipped_steps;
      deadlocks_ += block.deadlocks;
    }
    transition_count_ += found;
    expanded_ += static_cast<StateId>(sources);
  }

  /// A failure is kept for later, so that the one reported does not depend on the threads.
  void expand(Block& block, StateId first, std::size_t count) {
    block.successors.clear();
    block.successors.limits = &options_.limits;
    block.row_ends.clear();
    block.transitions = block.deadlocks = 0;
    try {
      check(options_.limits);
      Stepper& own = stepper();
      auto segment = segment_of(first);
      for (StateId id = first; id < first + count; ++id) {
        if (segment + 1 != segments_.end() && segment[1].first == id) ++segment;
        block.last_source = id;
        const Shard& shard = shards_[segment->shard];
        const std::uint32_t id_in_shard = segment->first_in_shard + (id - segment->first);
        const std::size_t before = block.transitions;
        if (is_lean_) {
          block.transitions +=
              own.expand_lean(shard.states[id_in_shard], shard.arrival(id_in_shard), block.successors);
        } else {
          own.expand(shard.states[id_in_shard], block.successors);
          block.transitions = block.successors.labels.size();
          block.row_ends.push_back(static_cast<std::uint32_t>(block.transitions));
        }
        block.deadlocks += block.transitions == before ? 1 : 0;
      }
      block.sort_by_shard(width_);
    } catch (...) {
      block.failure = std::current_exception();
    }
  }

  void take_in(std::span<Block> batch) {
    const bool is_large =
        batch.size() > 1 && batch.size() * batch[0].arrivals.size() >= least_parallel_insertions;
    for_each(shard_count, is_large, [&](std::size_t shard) {
      if (is_large) check(options_.limits);
      insert(batch, shard);
    });
    std::size_t total = 0;
    for (const Shard& shard : shards_) total += shard.states.size();
    if (total > std::min(options_.limits.max_states, most_ids)) throw LimitReached{Limit::states};
    for (std::uint32_t index = 0; index < shard_count; ++index) {
      Shard& shard = shards_[index];
      if (shard.numbered == shard.states.size()) continue;
      segments_.push_back({count_, index, shard.numbered});
      if (keeps_edges_) {
        shard.numbers.resize(shard.states.size());
        std::iota(shard.numbers.begin() + shard.numbered, shard.numbers.end(), count_);
      }
      count_ += shard.states.size() - std::exchange(shard.numbered, shard.states.size());
    }
  }

  /// A lookup would miss the cache at the successor and at its slot, so those are asked for some lookups
  /// ahead.
  void insert(std::span<Block> batch, std::size_t shard) {
    struct Lookup {
      Block::Arrival* arrival;
      State state;
      Rank rank;
    };
    thread_local std::vector<Lookup> own_lookups;
    std::vector<Lookup>& lookups = own_lookups;
    lookups.clear();
    for (Block& block : batch) {
      for (Block::Arrival& arrival : block.arrivals_at(shard)) {
        lookups.push_back({&arrival, block.successors.target(arrival.index, width_),
                           is_lean_ ? block.successors.ranks[arrival.index] : 0});
      }
    }
    SequenceSet<Word>& states = shards_[shard].states;
    for (std::size_t index = 0; index < lookups.size() + prefetch_distance; ++index) {
      if (index < lookups.size()) {
        states.prefetch(lookups[index].arrival->hash);
        __builtin_prefetch(lookups[index].state.data());
      }
      if (index < prefetch_distance) continue;
      const Lookup& lookup = lookups[index - prefetch_distance];
      const auto entry = states.insert(lookup.state, lookup.arrival->hash);
      lookup.arrival->id_in_shard = entry.id;
      if (is_lean_) shards_[shard].note_arrival(entry, lookup.rank);
    }
  }

  void record_edges(std::span<Block> batch, std::size_t found) {
    std::vector<std::size_t> starts;
    for (const Block& block : batch) {
      const std::uint32_t start = edges_.offsets.back();
      starts.push_back(start);
      for (const std::uint32_t end : block.row_ends) edges_.offsets.push_back(start + end);
    }
    edges_.transitions.resize(transition_count_ + found);
    for_each(batch.size(), found >= least_parallel_insertions, [&](std::size_t index) {
      Block& block = batch[index];
      for (std::size_t shard = 0; shard < shard_count; ++shard) {
        for (const Block::Arrival& arrival : block.arrivals_at(shard)) {
          edges_.transitions[starts[index] + arrival.index] = {block.successors.labels[arrival.index],
                                                               shards_[shard].numbers[arrival.id_in_shard]};
        }
      }
    });
  }

  template <typename Body>
  void for_each(std::size_t count, bool worth_sharing, const Body& body) {
    if (count > 1 && worth_sharing) {
      arena_.execute([&] { tbb::parallel_for(std::size_t{0}, count, body); });
    } else {
      for (std::size_t index = 0; index < count; ++index) body(index);
    }
  }

  [[nodiscard]] std::vector<Segment>::const_iterator segment_of(StateId id) const {
    return std::partition_point(segments_.begin(), segments_.end(),
                                [&](const Segment& segment) { return segment.first <= id; }) -
           1;
  }

  Stepper& stepper() { return *steppers_.local(); }

  System& system_;
  const Options& options_;
  std::size_t width_;
  bool keeps_edges_;
  bool is_lean_;
  Grain grain_;
  tbb::task_arena arena_;
  tbb::enumerable_thread_specific<std::unique_ptr<Stepper>> steppers_;
  std::vector<Shard> shards_;
  std::vector<Block> blocks_;
  std::vector<Segment> segments_;
  Lts::Parts edges_;
  StateId count_ = 0;
  StateId expanded_ = 0;
  StateId level_end_ = 0;
  StateId failed_ = 0;
  std::size_t transition_count_ = 0;
  std::size_t deadlocks_ = 0;
  std::size_t skipped_steps_ = 0;
  Limit limit_ = Limit::none;
};

}  // namespace

std::unique_ptr<Search> make_parallel_search(System& system, Edges edges, const Options& options) {
  return std::make_unique<ParallelSearch>(system, edges, options);
}

}  // namespace ccs::explorer
