#include "explorer/cluster/rounds.hpp"

#include "explorer/support/threads.hpp"

namespace ccs::explorer {
namespace {

/// The word before a transcript.
struct Envelope {
  static constexpr std::size_t most_words = (1U << (32 - shard_number_bits)) - 1;

  std::uint32_t shard : shard_number_bits;
  std::uint32_t words : 32 - shard_number_bits;
  Rank rank;
};

/// A lookup would miss the cache at its slot and at the state that is there, so each is asked for this many
/// at once.
constexpr std::size_t lookups_at_once = 96;
/// For each thread, so that one that is done early finds more to do.
constexpr std::size_t stretches_for_a_thread = 4;
constexpr std::size_t least_words_for_threads = 4096;
constexpr std::size_t least_sources_for_threads = 16;

enum RoundFigure : std::uint8_t {
  states_figure,
  stored_words_figure,
  sources_figure,
  transitions_figure,
  deadlocks_figure,
  skipped_steps_figure,
  first_deadlock_figure
};

template <typename Visit>
void for_each_envelope(std::span<const Word> words, Visit visit) {
  for (const Word* next = words.data(); next != words.data() + words.size();) {
    const auto envelope = std::bit_cast<Envelope>(*next++);
    visit(envelope, State(next, envelope.words));
    next += envelope.words;
  }
}

void note_arrival(StateShard& shard, SequenceSet<Word>::Entry entry, Rank rank) {
  if (entry.added) {
    shard.next_arrivals.push_back(rank);
  } else if (entry.id >= shard.level_end) {
    Rank& arrival = shard.next_arrivals[entry.id - shard.level_end];
    arrival = std::max(arrival, rank);
  }
}

void prefetch_next_source(const StateShard& shard) {
  if (shard.expanded < shard.level_end) prefetch(shard.states[shard.expanded].data());
}

/// In one thread, unless it is worth sharing.
template <typename Body>
void for_each_index(std::size_t count, bool is_worth_sharing, const Body& body) {
  for_each_range(count, is_worth_sharing ? 1 : count, [&](std::size_t begin, std::size_t end) {
    for (; begin < end; ++begin) body(begin);
  });
}

}  // namespace

Rounds::Rounds(Crew& crew, Engine& engine, Shards& shards, Goal goal)
    : crew_(crew),
      engine_(engine),
      shards_(shards),
      keeps_edges_(goal == Goal::edges),
      is_lean_(!keeps_edges_ && engine.system().has_ranks()),
      sent_(crew.size()),
      answers_(crew.size()) {
  const std::size_t size = shards.own.size();
  const std::size_t count = thread_count() == 1 ? 1 : std::min(size, stretches_for_a_thread * thread_count());
  for (std::size_t index = 0; index < count; ++index) {
    const std::size_t first = index * size / count;
    stretches_.push_back({std::span(shards.own).subspan(first, (index + 1) * size / count - first),
                          static_cast<std::uint32_t>(shards.first + first), Mail<Word>(crew.size())});
  }
}

void Rounds::start() {
  Engine::Tools& tools = engine_.tools();
  tools.successors.clear();
  tools.stepper->start(tools.successors);
  const State initial = tools.transcript_of(tools.successor(0));
  // A rank that has failed so far must not find that the others have begun.
  crew_.share({});
  shards_.progress.initial_shard = shard_by_hash(hash_of(initial));
  shards_.progress.skipped_steps = tools.successors.skipped_steps;
  shards_.progress.states = 1;
  if (!shards_.has(0)) return;
  const auto entry = shards_[0].states.insert(initial);
  if (is_lean_) note_arrival(shards_[0], entry, 0);
}

void Rounds::begin_level() {
  Progress& progress = shards_.progress;
  progress.distance += progress.expanded == 0 ? 0 : 1;
  progress.level_end = progress.states;
  for (StateShard& shard : shards_.own) {
    if (shard.level_end == shard.states.size()) continue;
    shard.levels.push_back({progress.distance, std::exchange(shard.level_end, shard.states.size())});
    shard.arrivals.swap(shard.next_arrivals);
    shard.next_arrivals.clear();
  }
}

Address Rounds::take_round() {
  const Progress& progress = shards_.progress;
  if (progress.expanded == progress.level_end) begin_level();
  engine_.keep_cache_below(
      budgets::cache_of_a_rank(progress.stored_words * sizeof(Word) / crew_.size(), thread_count()));
  for_each_index(stretches_.size(),
                 progress.level_end - progress.expanded >= least_sources_for_threads * crew_.size(),
                 [&](std::size_t index) { expand(stretches_[index]); });
  const std::uint64_t words_sent = send_successors();
  // Ranks have their shards in order, so the first that has failed has the first such source.
  for (unsigned rank = 0; rank < crew_.size(); ++rank) {
    if (crew_.figure(rank, 1) != 0) throw Unsuited{};
    if (const Address failed{crew_.figure(rank, 0)}; failed != Address::nowhere) return failed;
  }
  is_torn_ = true;
  for (unsigned rank = 0; keeps_edges_ && rank < crew_.size(); ++rank) {
    std::size_t count = 0;
    for_each_envelope(received_[rank], [&](Envelope, State) { ++count; });
    answers_[rank].resize(count);
  }
  const std::size_t size = shards_.own.size();
  const std::size_t lanes = words_sent < least_words_for_threads ? 1 : std::min(size, thread_count());
  for_each_index(lanes, true, [&](std::size_t lane) {
    take_in(static_cast<std::uint32_t>(shards_.first + lane * size / lanes),
            static_cast<std::uint32_t>(shards_.first + (lane + 1) * size / lanes));
  });
  if (keeps_edges_) record_edges();
  send_marks();
  close_round();
  is_torn_ = false;
  return Address::nowhere;
}

/// A failure is kept for later, so that the one reported does not depend on the threads.
[[gnu::flatten]] void Rounds::expand(Stretch& stretch) {
  stretch.tally = {};
  stretch.steps.clear();
  stretch.row_ends.clear();
  Engine::Tools& tools = engine_.tools();
  // No source is known before its transcript is read, but this is when a stepper drops what it seldom uses.
  tools.stepper->foresee({});
  Pacer pacer(crew_.limits());
  check(crew_.limits());
  const std::size_t quota = budgets::words_in_a_round(shards_.progress.stored_words) / all_shards;
  Address source = Address::nowhere;
  try {
    for (std::uint32_t offset = 0; offset < stretch.shards.size(); ++offset) {
      StateShard& shard = stretch.shards[offset];
      if (offset + 2 < stretch.shards.size()) prefetch_next_source(stretch.shards[offset + 2]);
      shard.round_end = shard.expanded;
      for (std::size_t words = 0; shard.round_end < shard.level_end && words < quota; ++shard.round_end) {
        const std::size_t made =
            1 + expand(stretch, tools, source = address_of(stretch.first_shard + offset, shard.round_end));
        words += made;
        pacer.tick(made);
      }
    }
  } catch (const Error&) {
    stretch.tally.failed = source;
  } catch (const Unsuited&) {
    stretch.tally.failed = source;
    stretch.tally.is_unsuited = true;
  }
}

inline std::size_t Rounds::expand(Stretch& stretch, Engine::Tools& tools, Address source) {
  const StateShard& shard = shards_[shard_in(source)];
  const State state = tools.state_of(shard.states[index_in(source)]);
  Successors& next = tools.successors;
  next.clear();
  const std::size_t count =
      is_lean_ ? tools.stepper->expand_lean(
                     state, shard.arrivals[index_in(source) + shard.arrivals.size() - shard.level_end], next)
               : (tools.stepper->expand(state, next), next.labels.size());
  Stretch::Tally& tally = stretch.tally;
  ++tally.sources;
  tally.transitions += count;
  tally.skipped_steps += next.skipped_steps;
  if (count == 0 && tally.deadlocks++ == 0) tally.first_deadlock = source;
  std::size_t made = 0;
  for (std::size_t index = 0; index < next.labels.size(); ++index) {
    const State transcript = tools.transcript_of(tools.successor(index));
    if (transcript.size() > Envelope::most_words) throw std::bad_alloc();
    const std::uint32_t home = shard_by_hash(hash_of(transcript));
    std::vector<Word>& words = stretch.mail[owner_of_shard(home, crew_.size())];
    words.push_back(std::bit_cast<Word>(
        Envelope{home % all_shards, static_cast<std::uint32_t>(transcript.size() & Envelope::most_words),
                 is_lean_ ? next.ranks[index] : 0}));
    for (const Word word : transcript) words.push_back(word);
    made += 1 + transcript.size();
    if (keeps_edges_) stretch.steps.push_back({next.labels[index], home});
  }
  if (keeps_edges_) stretch.row_ends.push_back(static_cast<std::uint32_t>(stretch.steps.size()));
  return made;
}

/// Returns how many words it sent. The figures say which source failed first, and whether as unsuited.
std::uint64_t Rounds::send_successors() {
  Crew::Figures failure{static_cast<std::uint64_t>(Address::nowhere)};
  const auto failed = std::ranges::find_if(
      stretches_, [](const Stretch& stretch) { return stretch.tally.failed != Address::nowhere; });
  if (failed != stretches_.end())
    failure = {static_cast<std::uint64_t>(failed->tally.failed), failed->tally.is_unsuited ? 1U : 0U};
  Mail<Word>& sent = stretches_.size() == 1 ? stretches_[0].mail : sent_;
  std::uint64_t words = 0;
  for (unsigned rank = 0; rank < crew_.size(); ++rank) {
    for (Stretch& stretch : stretches_) {
      if (&stretch.mail == &sent) continue;
      sent[rank].insert(sent[rank].end(), stretch.mail[rank].begin(), stretch.mail[rank].end());
      stretch.mail[rank].clear();
    }
    words += sent[rank].size();
  }
  crew_.exchange(sent, received_, failure);
  return words;
}

[[gnu::flatten]] void Rounds::take_in(std::uint32_t first_shard, std::uint32_t end_shard) {
  struct Lookup {
    StateShard* shard;
    State transcript;
    std::uint64_t hash;
    Rank rank;
    std::uint32_t position;
  };
  std::array<Lookup, lookups_at_once> waiting;
  std::size_t count = 0;
  const auto look_up = [&](unsigned rank) {
    const std::span<const Lookup> lookups(waiting.data(), std::exchange(count, 0));
    for (const Lookup& lookup : lookups) lookup.shard->states.prefetch_match(lookup.hash);
    for (const Lookup& lookup : lookups) {
      const auto entry = lookup.shard->states.insert(lookup.transcript, lookup.hash);
      if (is_lean_) note_arrival(*lookup.shard, entry, lookup.rank);
      if (keeps_edges_) answers_[rank][lookup.position] = entry.id;
    }
  };
  for (unsigned rank = 0; rank < crew_.size(); ++rank) {
    std::uint32_t position = 0;
    for_each_envelope(received_[rank], [&](Envelope envelope, State transcript) {
      ++position;
      if (envelope.shard - first_shard >= end_shard - first_shard) return;
      const Lookup& lookup = waiting[count++] = {&shards_[envelope.shard], transcript, hash_of(transcript),
                                                 envelope.rank, position - 1};
      lookup.shard->states.prefetch(lookup.hash);
      if (count == waiting.size()) look_up(rank);
    });
    look_up(rank);
  }
}

void Rounds::record_edges() {
  crew_.exchange(answers_, answers_received_);
  if (engine_.system().labels().size() > WideTransition::most_labels) throw std::bad_alloc();
  std::vector<std::size_t> next(crew_.size());
  std::size_t count = 0;
  for (Stretch& stretch : stretches_) {
    stretch.first_answers = next;
    count += stretch.steps.size();
    if (&stretch == &stretches_.back()) break;
    for (const Transition step : stretch.steps) ++next[owner_of_shard(step.target, crew_.size())];
  }
  for_each_index(stretches_.size(), count >= least_words_for_threads,
                 [&](std::size_t index) { record_edges(stretches_[index]); });
}

void Rounds::record_edges(Stretch& stretch) {
  auto row_end = stretch.row_ends.begin();
  std::uint32_t position = 0;
  for (StateShard& shard : stretch.shards) {
    for (std::uint32_t index = shard.expanded; index < shard.round_end; ++index, ++row_end) {
      for (; position < *row_end; ++position) {
        const auto [label, home] = stretch.steps[position];
        const unsigned rank = owner_of_shard(home, crew_.size());
        const Address target = address_of(home, answers_received_[rank][stretch.first_answers[rank]++]);
        shard.transitions.emplace_back(label, static_cast<std::uint64_t>(target));
      }
      if (shard.transitions.size() > ~std::uint32_t{0}) throw std::bad_alloc();
      shard.row_ends.push_back(static_cast<std::uint32_t>(shard.transitions.size()));
    }
  }
}

void Rounds::send_marks() {
  std::vector<std::uint64_t> marks;
  if (!engine_.system().take_marks(marks)) return;
  for (const std::uint64_t mark : marks)
    sent_[owner_of_shard(shard_by_hash(mix(mark)), crew_.size())].push_back(mark);
  Mail<Word> received;
  crew_.exchange(sent_, received);
  for (const std::vector<Word>& own : received) {
    for (const std::uint64_t mark : own) shards_[shard_by_hash(mix(mark))].marks.push_back(mark);
  }
}

void Rounds::compare_marks() {
  for_each_index(shards_.own.size(), !shards_.own[0].marks.empty(), [&](std::size_t index) {
    std::vector<std::uint64_t>& marks = shards_.own[index].marks;
    std::ranges::sort(marks);
    if (std::ranges::adjacent_find(marks) != marks.end()) throw Unsuited{};
  });
}

void Rounds::close_round() {
  Crew::Figures figures{};
  for (StateShard& shard : shards_.own) {
    shard.expanded = shard.round_end;
    figures[states_figure] += shard.states.size();
    figures[stored_words_figure] += shard.states.total_length() + shard.transitions.size();
  }
  Address first_deadlock = Address::nowhere;
  for (const Stretch& stretch : stretches_) {
    figures[sources_figure] += stretch.tally.sources;
    figures[transitions_figure] += stretch.tally.transitions;
    figures[deadlocks_figure] += stretch.tally.deadlocks;
    figures[skipped_steps_figure] += stretch.tally.skipped_steps;
    first_deadlock = std::min(first_deadlock, stretch.tally.first_deadlock);
  }
  figures[first_deadlock_figure] = static_cast<std::uint64_t>(first_deadlock);
  crew_.share(figures);

  Progress& progress = shards_.progress;
  progress.states = crew_.total(states_figure);
  progress.stored_words = crew_.total(stored_words_figure);
  progress.expanded += crew_.total(sources_figure);
  progress.transitions += crew_.total(transitions_figure);
  progress.deadlocks += crew_.total(deadlocks_figure);
  progress.skipped_steps += crew_.total(skipped_steps_figure);
  if (progress.first_deadlock == Address::nowhere)
    progress.first_deadlock = Address{crew_.least(first_deadlock_figure)};
}

}  // namespace ccs::explorer
