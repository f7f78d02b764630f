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
#include "ccs/support/prefetch.hpp"
#include "ccs/support/sequence_set.hpp"
#include "explorer/search/search.hpp"

namespace ccs::explorer {
namespace {

constexpr unsigned shard_bits = 6;
constexpr std::size_t shard_count = std::size_t{1} << shard_bits;
constexpr std::size_t least_parallel_insertions = 1024;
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

/// A successor on its way to its shard, as some words: this header, the state's length if that varies, and
/// the state.
class Arrival {
 public:
  Arrival(Word* words, std::size_t width) : words_(words), width_(width) {}

  static std::size_t header_size(std::size_t width) { return width == 0 ? 3 : 2; }

  /// A lookup does not use the bits of the hash that name the shard.
  void write(std::uint64_t hash, std::uint32_t index, std::uint32_t note, State state) {
    words_[0] = hash;
    words_[1] = Word{note} << 32U | index;
    words_[2] = state.size();
    Word* into = words_ + header_size(width_);
    for (const Word word : state) *into++ = word;
  }
  /// Takes the place of the hash, but for the shard.
  void set_id_in_shard(std::uint32_t id) { words_[0] = (words_[0] & ~Word{0} << 32U) | id; }

  [[nodiscard]] std::uint64_t hash() const { return words_[0]; }
  [[nodiscard]] std::size_t shard() const { return shard_of(words_[0]); }
  [[nodiscard]] std::uint32_t id_in_shard() const { return static_cast<std::uint32_t>(words_[0]); }
  /// Among its block's transitions.
  [[nodiscard]] std::uint32_t index() const { return static_cast<std::uint32_t>(words_[1]); }
  /// Its rank in a lean search, and otherwise its label.
  [[nodiscard]] std::uint32_t note() const { return static_cast<std::uint32_t>(words_[1] >> 32U); }
  [[nodiscard]] State state() const {
    return width_ == 0 ? State(words_ + 3, words_[2]) : State(words_ + 2, width_);
  }

 private:
  Word* words_;
  std::size_t width_;
};

template <typename Visit>
[[gnu::always_inline]] inline void for_each_arrival(std::span<Word> words, std::size_t width, Visit visit) {
  for (Word *next = words.data(), *const end = next + words.size(); next != end;) {
    const Arrival arrival(next, width);
    next += width == 0 ? 3 + next[2] : 2 + width;
    visit(arrival);
  }
}

/// The successors of a few sources. Whoever takes in a shard's share reads it from end to end.
struct alignas(64) Block {
  std::vector<Word> arrivals;
  std::array<std::size_t, shard_count + 1> share_starts{};
  std::vector<std::uint32_t> row_ends;
  std::size_t transitions = 0;
  std::size_t deadlocks = 0;
  std::size_t skipped_steps = 0;
  std::exception_ptr failure;
  StateId last_source = 0;

  [[nodiscard]] std::span<Word> shares(std::size_t first, std::size_t last) {
    return {arrivals.data() + share_starts[first], arrivals.data() + share_starts[last]};
  }

  /// There is a share for each shard, or one for all.
  [[gnu::flatten]] void pack(const Successors& successors, std::size_t width, std::size_t share_count) {
    const std::size_t count = successors.labels.size();
    const std::size_t header = Arrival::header_size(width);
    thread_local std::vector<std::uint64_t> own_hashes;
    if (own_hashes.size() < count) own_hashes.resize(count);
    std::uint64_t* const hashes = own_hashes.data();
    const std::uint32_t* const fingerprints =
        successors.fingerprints.empty() ? nullptr : successors.fingerprints.data();
    constexpr std::uint64_t shard_mask = ~std::uint64_t{0} << (64 - shard_bits);
    std::array<std::size_t, shard_count + 1> next{};
    for (std::size_t index = 0; index < count; ++index) {
      const State target = successors.target(index, width);
      std::uint64_t hash = hash_of(target);
      if (fingerprints != nullptr) hash ^= (hash ^ std::uint64_t{fingerprints[index]} << 32U) & shard_mask;
      hashes[index] = hash;
      next[(shard_of(hash) & (share_count - 1)) + 1] += header + target.size();
    }
    std::partial_sum(next.begin(), next.begin() + share_count + 1, next.begin());
    std::copy_n(next.begin(), share_count + 1, share_starts.begin());
    if (arrivals.size() <= next[share_count]) arrivals.resize(next[share_count] + 1);
    const std::uint32_t* const notes =
        successors.ranks.empty() ? successors.labels.data() : successors.ranks.data();
    for (std::uint32_t index = 0; index < count; ++index) {
      const State target = successors.target(index, width);
      std::size_t& place = next[shard_of(hashes[index]) & (share_count - 1)];
      Arrival(&arrivals[std::exchange(place, place + header + target.size())], width)
          .write(hashes[index], index, notes[index], target);
    }
    skipped_steps = successors.skipped_steps;
  }
};

struct Worker {
  std::unique_ptr<Stepper> stepper;
  Successors successors{};
  std::vector<State> sources{};
  std::vector<Rank> ranks{};  ///< that led to them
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
        workers_([&system] { return Worker{system.stepper()}; }),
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
    Successors initial;
    workers_.local().stepper->start(initial);
    blocks_[0].pack(initial, width_, share_count_ = 1);
    skipped_steps_ = initial.skipped_steps;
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
    const std::size_t expected = sources * transition_count_ / (expanded_ + 1);
    share_count_ = expected >= least_parallel_insertions ? shard_count : 1;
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
      skipped_steps_ += block.skipped_steps;
      deadlocks_ += block.deadlocks;
    }
    transition_count_ += found;
    expanded_ += static_cast<StateId>(sources);
  }

  /// A failure is kept for later, so that the one reported does not depend on the threads.
  void expand(Block& block, StateId first, std::size_t count) {
    block.row_ends.clear();
    block.transitions = block.deadlocks = 0;
    try {
      check(options_.limits);
      auto& [own, successors, sources, ranks] = workers_.local();
      successors.clear();
      successors.limits = &options_.limits;
      gather_sources(first, count, sources, ranks);
      own->foresee(sources);
      for (std::uint32_t index = 0; index < count; ++index) {
        block.last_source = first + index;
        const std::size_t before = block.transitions;
        if (is_lean_) {
          block.transitions += own->expand_lean(sources[index], ranks[index], successors);
        } else {
          own->expand(sources[index], successors);
          block.transitions = successors.labels.size();
          block.row_ends.push_back(static_cast<std::uint32_t>(block.transitions));
        }
        block.deadlocks += block.transitions == before ? 1 : 0;
      }
      block.pack(successors, width_, share_count_);
    } catch (...) {
      block.failure = std::current_exception();
    }
  }

  /// Another thread may have written them, and they come much sooner if all are asked for at once.
  void gather_sources(StateId first, std::size_t count, std::vector<State>& sources,
                      std::vector<Rank>& ranks) const {
    sources.resize(count);
    ranks.resize(count);
    auto segment = segment_of(first);
    for (std::uint32_t index = 0; index < count; ++index) {
      if (segment + 1 != segments_.end() && segment[1].first == first + index) ++segment;
      const Shard& shard = shards_[segment->shard];
      const std::uint32_t id_in_shard = segment->first_in_shard + (first + index - segment->first);
      prefetch((sources[index] = shard.states[id_in_shard]).data());
      if (is_lean_) ranks[index] = shard.arrival(id_in_shard);
    }
  }

  void take_in(std::span<Block> batch) {
    const auto take_share = [&](std::size_t share) {
      if (share_count_ > 1) check(options_.limits);
      width_ == 0 ? insert(batch, share, 0) : insert(batch, share, width_);
    };
    if (share_count_ == 1) {
      take_share(0);
    } else {
      arena_.execute(
          [&] { tbb::parallel_for(std::size_t{0}, share_count_, take_share, shards_of_threads_); });
    }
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

  /// A lookup would miss the cache at the arrival, at its slot and at the state that is there. So each of
  /// those is asked for one block before the next.
  [[gnu::flatten]] void insert(std::span<Block> batch, std::size_t share, std::size_t width) {
    const auto share_of = [&](std::size_t index) {
      return index < batch.size() ? batch[index].shares(share, share + 1) : std::span<Word>();
    };
    Shard* const shards = shards_.data();
    for (std::size_t index = 0; index < batch.size() + 3; ++index) {
      const std::span<Word> coming = share_of(index);
      for (std::size_t word = 0; word < coming.size(); word += 8) prefetch(&coming[word]);
      for_each_arrival(share_of(index - 1), width,
                       [&](Arrival arrival) { shards[arrival.shard()].states.prefetch(arrival.hash()); });
      for_each_arrival(share_of(index - 2), width, [&](Arrival arrival) {
        shards[arrival.shard()].states.prefetch_match(arrival.hash());
      });
      for_each_arrival(share_of(index - 3), width, [&](Arrival arrival) {
        Shard& shard = shards[arrival.shard()];
        const auto entry = shard.states.insert(arrival.state(), arrival.hash());
        if (keeps_edges_) arrival.set_id_in_shard(entry.id);
        if (is_lean_) shard.note_arrival(entry, arrival.note());
      });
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
      for_each_arrival(batch[index].shares(0, share_count_), width_, [&](Arrival arrival) {
        edges_.transitions[starts[index] + arrival.index()] = {
            arrival.note(), shards_[arrival.shard()].numbers[arrival.id_in_shard()]};
      });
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

  System& system_;
  const Options& options_;
  std::size_t width_;
  bool keeps_edges_;
  bool is_lean_;
  Grain grain_;
  tbb::task_arena arena_;
  tbb::enumerable_thread_specific<Worker> workers_;
  /// A shard mostly stays with one thread, and so in one cache.
  tbb::affinity_partitioner shards_of_threads_;
  std::vector<Shard> shards_;
  std::vector<Block> blocks_;
  std::size_t share_count_ = 1;  ///< of each block of the batch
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
