#include "explorer/cluster/split_quotient.hpp"

#include <deque>

#include "explorer/cluster/collected_rows.hpp"
#include "explorer/cluster/split_partition.hpp"
#include "explorer/support/threads.hpp"

namespace ccs::explorer {
namespace {

using States = SplitPartition::States;

/// A transition, as its target knows it.
class Backlink {
 public:
  static constexpr std::uint32_t most_positions = 1U << (31 - shard_number_bits);

  Backlink() = default;
  /// `position` is in the source's row.
  Backlink(Ownership::Home source, std::uint32_t position, LabelId label)
      : source_(source.index),
        rest_((position * all_shards + source.rank) << 1U | (label == tau ? 1U : 0U)) {}

  [[nodiscard]] std::uint32_t source() const { return source_; }
  [[nodiscard]] unsigned rank() const { return (rest_ >> 1U) % all_shards; }
  [[nodiscard]] std::uint32_t position() const { return (rest_ >> 1U) / all_shards; }
  [[nodiscard]] bool is_silent() const { return (rest_ & 1U) != 0; }

 private:
  std::uint32_t source_ = 0;
  std::uint32_t rest_ = 0;
};

/// A transition's target has changed block.
struct NewBlock {
  std::uint32_t source;
  std::uint32_t position;
  std::uint64_t block;
};

/// A silent transition's target is in that block, and has that key.
struct SilentNews {
  std::uint64_t source;
  std::uint64_t block;
  std::uint64_t key;
};

/// A state has the step with that number among those of its block.
struct NumberedStep {
  std::uint32_t number;
  std::uint32_t state;

  friend auto operator<=>(NumberedStep, NumberedStep) = default;
};

class SplitRefiner {
 public:
  SplitRefiner(Crew& crew, Slice system, Relation relation)
      : crew_(crew),
        system_(std::move(system)),
        rows_(system_.rows),
        relation_(relation),
        partition_(crew, system_.ownership),
        questions_(crew) {
    find_backlinks();
    for (WideTransition& step : rows_.items) step = {step.label(), 0};
  }

  SplitQuotient refine() {
    for (bool has_split = true; has_split;) {
      for (list_all(); split_by_hashes();) {
        tell_moves();
        while (split_by_hashes()) tell_moves();
        // A hash of steps hardly ever misses a difference, but their bits often do.
        if (relation_ == Relation::strong) break;
        list_all();
      }
      has_split = split_exactly() || (relation_ == Relation::div_branching && split_by_divergence());
      tell_moves();
    }
    return quotient();
  }

 private:
  enum class Links : std::uint8_t { all, silent };

  void find_backlinks() {
    backlinks_ =
        collect_rows<Backlink>(crew_, system_.ownership, rows_.size(), [&](std::uint32_t source, auto add) {
          if (rows_[source].size() > Backlink::most_positions) throw std::bad_alloc();
          std::uint32_t position = 0;
          for (const WideTransition step : rows_[source])
            add(step.target(), Backlink({crew_.own(), source}, position++, step.label()));
        });
  }

  [[nodiscard]] bool is_inert(std::uint32_t state, WideTransition step) {
    return relation_ != Relation::strong && step == WideTransition(tau, partition_[state].block);
  }

  /// Returns whether it was not listed before.
  bool list(std::uint32_t state) {
    SplitPartition::Member& member = partition_[state];
    if (member.is_listed != 0 || member.is_alone != 0) return false;
    member.is_listed = 1;
    listed_.push_back(state);
    return true;
  }

  void list_all() {
    for (std::uint32_t state = 0; state < rows_.size(); ++state) list(state);
  }

  void enqueue(std::uint32_t state) {
    if (partition_[state].is_queued == 0) queue_.push_back(state);
    partition_[state].is_queued = 1;
  }

  /// Sends a letter along each link into each state of the queue, which `take` may add to.
  template <typename Letter, typename Write, typename Take>
  void tell_sources(Links links, Write write, Take take) {
    std::uint32_t state = 0;
    std::span<const Backlink> left;
    const auto fill = [&](Outbox<Letter>& out) {
      while (!out.is_full() && !(left.empty() && queue_.empty())) {
        if (left.empty()) {
          partition_[state = queue_.front()].is_queued = 0;
          queue_.pop_front();
          left = backlinks_[state];
        }
        const std::span<const Backlink> some =
            left.first(std::min(left.size(), budgets::items_in_a_ranks_step));
        for (const Backlink link : some) {
          if (links == Links::all || link.is_silent()) out.add(link.rank(), write(state, link));
        }
        left = left.subspan(some.size());
      }
    };
    const auto prefetch = [&](const Letter& letter) {
      ccs::prefetch(&partition_[static_cast<std::uint32_t>(letter.source)]);
      ccs::prefetch(&rows_.offsets[letter.source]);
    };
    crew_.stream<Letter>(
        fill, [&](std::span<const Letter> letters) { for_each_prefetched(letters, prefetch, take); });
  }

  /// Lists the states whose steps now differ.
  void tell_moves() {
    for (const std::uint32_t state : moved_) {
      enqueue(state);
      if (relation_ != Relation::strong) list(state);
    }
    moved_.clear();
    tell_sources<NewBlock>(
        Links::all,
        [&](std::uint32_t state, Backlink link) {
          return NewBlock{link.source(), link.position(), partition_[state].block};
        },
        [&](const NewBlock& news) {
          WideTransition& step = rows_[news.source][news.position];
          step = {step.label(), news.block};
          list(news.source);
        });
  }

  /// `take` gets each inert transition into a state of the queue: its source, and its target's key.
  template <typename Take>
  void tell_inert_sources(Take take) {
    tell_sources<SilentNews>(
        Links::silent,
        [&](std::uint32_t state, Backlink link) {
          return SilentNews{link.source(), partition_[state].block, partition_[state].key};
        },
        [&](const SilentNews& news) {
          const auto source = static_cast<std::uint32_t>(news.source);
          if (partition_[source].block == news.block) take(source, news.key);
        });
  }

  /// Lists each state that reaches a listed one by inert steps, and gives it the bits of all that it reaches.
  template <typename OwnKey>
  void join_keys(OwnKey own_key) {
    if (relation_ == Relation::strong) return;
    for (const std::uint32_t state : listed_) enqueue(state);
    tell_inert_sources([&](std::uint32_t source, std::uint64_t key) {
      const bool is_new = list(source);
      std::uint64_t& own = partition_[source].key;
      if (is_new) own = own_key(source);
      if (is_new || (key & ~own) != 0) enqueue(source);
      own |= key;
    });
  }

  /// Returns whether any state on any rank has moved since the last were told.
  bool split_listed() {
    partition_.split(listed_, moved_);
    for (const std::uint32_t state : listed_) partition_[state].is_listed = 0;
    listed_.clear();
    return crew_.total_of(moved_.size()) > 0;
  }

  std::uint64_t hash_of_steps(std::uint32_t state) {
    const std::span<const WideTransition> row = rows_[state];
    std::uint64_t key = 0;
    if (relation_ != Relation::strong) {
      for (const WideTransition step : row) {
        const std::uint64_t hash = mix(round_, step.bits());
        if (!is_inert(state, step)) key |= std::uint64_t{1} << hash % 64 | std::uint64_t{1} << (hash >> 58U);
      }
      return key;
    }
    thread_local std::vector<WideTransition> distinct;
    distinct.assign(row.begin(), row.end());
    sort_unique(distinct);
    for (const WideTransition step : distinct) key += mix(round_, step.bits());
    return key;
  }

  bool split_by_hashes() {
    ++round_;
    if (listed_.size() > rows_.size() / budgets::negligible_share) list_in_order();
    for_each_range(listed_.size(), budgets::states_hashed_at_once, [&](std::size_t begin, std::size_t end) {
      for (; begin < end; ++begin) partition_[listed_[begin]].key = hash_of_steps(listed_[begin]);
    });
    join_keys([&](std::uint32_t state) { return hash_of_steps(state); });
    return split_listed();
  }

  /// Their rows are then read from front to back.
  void list_in_order() {
    listed_.clear();
    for (std::uint32_t state = 0; state < rows_.size(); ++state) {
      if (partition_[state].is_listed != 0) listed_.push_back(state);
    }
  }

  /// A block is stable just if each of its states reaches each of its steps. That is tried for 64 steps at a
  /// time.
  bool split_exactly() {
    std::vector<NumberedStep> later = number_steps();
    std::ranges::sort(later, std::greater());
    for (;;) {
      join_keys([](std::uint32_t) { return std::uint64_t{0}; });
      const bool has_split = split_listed();
      const std::uint64_t word = crew_.least_of(later.empty() ? ~std::uint64_t{0} : later.back().number / 64);
      if (word == ~std::uint64_t{0}) return has_split;
      for (; !later.empty() && later.back().number / 64 == word; later.pop_back()) {
        const auto [number, state] = later.back();
        if (list(state)) partition_[state].key = 0;
        partition_[state].key |= std::uint64_t{1} << number % 64;
      }
    }
  }

  /// Lists every state with the bits of its block's first 64 steps, and returns its others.
  std::vector<NumberedStep> number_steps() {
    list_all();
    list_in_order();
    stands_for_step_.assign(rows_.items.size(), false);
    std::size_t weight = 0;
    for (const std::uint32_t state : listed_) {
      partition_[state].key = 0;
      weight += rows_[state].size();
    }
    std::vector<NumberedStep> later;
    partition_.for_each_share(listed_, weight, SplitPartition::Sharing::by_block,
                              [&](std::span<const std::uint32_t> share) { number_steps(share, later); });
    return later;
  }

  void number_steps(std::span<const std::uint32_t> states, std::vector<NumberedStep>& later) {
    ByWordPair<std::uint32_t> numbers;
    boost::unordered_flat_map<std::uint64_t, std::uint32_t> counts;
    const auto number_of = [&](const Question& question) {
      const auto [entry, added] = numbers.try_emplace({question.subject, question.detail});
      if (added) entry->second = counts[question.subject]++;
      return std::uint64_t{entry->second} << 1U | (added ? 1U : 0U);
    };
    std::vector<Ticket> tickets;
    for (bool any_has_more = true; any_has_more;) {
      tickets.clear();
      std::size_t count = 0;
      for (; count < states.size() && tickets.size() < budgets::items_in_a_ranks_step; ++count) {
        const std::uint64_t block = partition_[states[count]].block;
        for (const WideTransition step : rows_[states[count]]) {
          if (!is_inert(states[count], step))
            tickets.push_back(questions_.add(partition_.keeper_of(block), block, step.bits()));
        }
      }
      any_has_more = questions_.ask([](const Question&) {}, number_of, count < states.size());
      const Ticket* ticket = tickets.data();
      for (const std::uint32_t state : states.first(count)) take_numbers(state, ticket, later);
      states = states.subspan(count);
    }
  }

  void take_numbers(std::uint32_t state, const Ticket*& ticket, std::vector<NumberedStep>& later) {
    for (std::uint64_t position = rows_.offsets[state]; position < rows_.offsets[state + 1]; ++position) {
      if (is_inert(state, rows_.items[position])) continue;
      std::uint64_t& answer = questions_.answer(*ticket++);
      const auto number = static_cast<std::uint32_t>(answer >> 1U);
      stands_for_step_[position] = (std::exchange(answer, std::uint64_t{number} << 1U) & 1U) != 0;
      number < 64 ? void(partition_[state].key |= std::uint64_t{1} << number)
                  : later.push_back({number, state});
    }
  }

  /// A state's key counts its inert steps to states that are not yet known to come to rest.
  bool split_by_divergence() {
    for (std::uint32_t state = 0; state < rows_.size(); ++state) {
      partition_[state].key = std::ranges::count(rows_[state], WideTransition(tau, partition_[state].block));
      if (partition_[state].key == 0) enqueue(state);
    }
    tell_inert_sources([&](std::uint32_t source, std::uint64_t) {
      if (--partition_[source].key == 0) enqueue(source);
    });
    diverges_.assign(rows_.size(), false);
    for (std::uint32_t state = 0; state < rows_.size(); ++state) {
      diverges_[state] = partition_[state].key != 0;
      partition_[state].key = 0;
      if (diverges_[state]) list(state);
    }
    return split_listed();
  }

  SplitQuotient quotient() {
    const Ownership classes = Ownership::even(partition_.number_blocks(), crew_.size());
    for (std::uint32_t state = 0; state < rows_.size(); ++state) enqueue(state);
    tell_moves();
    backlinks_ = {};
    listed_ = States();
    const std::uint64_t first = system_.ownership.first_of(crew_.own());
    const auto emit = [&](std::uint32_t state, auto add) {
      const SplitPartition::Member& member = partition_[state];
      for (std::uint64_t position = rows_.offsets[state]; position < rows_.offsets[state + 1]; ++position) {
        const WideTransition step = rows_.items[position];
        if (member.is_alone != 0 ? !is_inert(state, step) : stands_for_step_[position])
          add(member.block, step);
      }
      if (!diverges_.empty() && diverges_[state] && member.key == first + state)
        add(member.block, WideTransition(tau, member.block));
    };
    SplitQuotient result{{classes, collect_rows<WideTransition>(crew_, classes, rows_.size(), emit),
                          std::move(system_.alphabet)},
                         {}};
    if (crew_.is_first()) result.initial_steps.assign(rows_[0].begin(), rows_[0].end());
    result.slice.tidy();
    return result;
  }

  Crew& crew_;
  Slice system_;
  /// Each transition has its target's block in the place of its target.
  Rows<WideTransition>& rows_;
  Relation relation_;
  Rows<Backlink> backlinks_;
  SplitPartition partition_;
  Questions<std::uint64_t> questions_;
  States listed_;
  States moved_;
  std::deque<std::uint32_t> queue_;
  std::uint64_t round_ = 0;
  /// For each step of a block, one of the transitions that make it.
  std::vector<bool> stands_for_step_;
  std::vector<bool> diverges_;
};

}  // namespace

SplitQuotient split_quotient(Crew& crew, Slice system, Relation relation) {
  return SplitRefiner(crew, std::move(system), relation).refine();
}

}  // namespace ccs::explorer
