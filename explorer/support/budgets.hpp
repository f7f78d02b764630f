// How much work the explorer spends on one way to an answer before it takes another, and on what only adorns
// an answer. No verdict depends on these: they decide how soon it comes, and how much is said with it.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include "ccs/explore.hpp"

namespace ccs::explorer {

inline Options with_at_most(std::size_t states, Options options) {
  options.limits.max_states = std::min(options.limits.max_states, states);
  return options;
}

namespace budgets {

// Stages. A question is tried on each, so that a fault near the start of an infinite system is found.

/// Most models that people type in are whole after one stage.
inline constexpr std::size_t first_stage = 2048;
/// The tries on earlier stages then add a seventh to the cost of the last.
inline constexpr std::size_t stage_growth = 8;

/// The work of a search for a difference between partial systems of that many transitions. It keeps in step
/// with the exploration, unless that has stopped and this is the last chance.
constexpr std::size_t refutation_work(std::size_t transitions, bool is_last_stage) {
  constexpr std::size_t for_small_systems = 100'000;
  return for_small_systems + (is_last_stage ? 16 * transitions : transitions / 4);
}

// Traces. After a "no" on a reduced system, the full one is searched for a run with every silent step.

/// The full system may be astronomically larger, and the verdict is already known.
inline constexpr std::size_t states_for_a_trace = 200'000;
/// A network's states cost far less than others.
inline constexpr std::size_t network_states_for_a_trace = 4'000'000;
/// A verdict that took long earns its trace this many times the reduced system's states.
inline constexpr std::size_t full_states_per_reduced = 8;
/// A trace to a divergence is at hand already, and only a shorter one is sought.
inline constexpr std::size_t states_for_a_nearer_divergence = states_for_a_trace / 4;
/// A network's ports are hidden beyond this. That shrinks its parts, but loses the labels of the trace.
inline constexpr std::size_t states_before_hiding_ports = states_for_a_trace / 10;
/// A trace that leaves out silent steps is replayed by a search, which an endless silent run must not hang.
inline constexpr std::size_t states_for_a_replay = 1'000'000;

// Compiling.

/// Enough for a sum of a dozen calls that each test a few things.
inline constexpr std::size_t nodes_inlined_in_a_frame = 64;
/// These take a few milliseconds to make, which a short run of a large program would notice.
inline constexpr std::size_t inlined_nodes = 8192;

// Networks.

/// Listing the components in advance is given up here. An open-ended one, such as a counter, gets that far
/// within milliseconds.
inline constexpr std::size_t listed_local_states = 20'000;
inline constexpr std::size_t listed_moves = 2'000'000;
/// An open-ended queue has few moves, but each goes through all of it.
inline constexpr std::size_t listed_evaluation_work = 10'000'000;
/// Narrow fields mean starting again once they are full, which saving one word a state does not repay.
inline constexpr std::size_t components_of_a_short_vector = 4;
/// One round tells most states apart, and eight do for chains of like cells. Each try costs a new start.
inline constexpr std::array<unsigned, 2> census_rounds{1, 8};
/// Fewer channels than this cost less as wires than the later rounds would.
inline constexpr std::size_t channels_worth_a_long_census = 4;
/// The earlier ones then add a third to the cost of the last, and a repeat shows before much is lost.
inline constexpr std::size_t growth_between_censuses = 4;
/// A longer run of confluent steps is a computation or a loop, which the mobile engine runs in place.
inline constexpr std::size_t confluent_steps_in_a_row = 4096;
/// A thread's heap also keeps the values that it passed through on the way, so it starts afresh before it
/// outgrows the processor's cache.
inline constexpr std::size_t values_in_a_threads_heap = 100'000;
/// With their moves, these take about a megabyte. More are asked for before they are needed.
inline constexpr std::size_t rows_that_stay_cached = 4096;
/// A thread drops what its agents do on hearing messages, if that takes some megabytes and is seldom used
/// twice.
inline constexpr std::size_t replies_kept_in_any_case = 32'768;
/// Enough to meet each component of most models, and the constants that they use.
inline constexpr std::size_t loads_that_refill_a_heap = 32;
/// Merging the permutations of equal components is tried for about a tenth of a second, and then minimising
/// the parts gets its turn. A state costs about the square of the number of components.
constexpr std::size_t merged_states_before_parts(std::size_t components) {
  return std::min<std::size_t>(150'000, 50'000'000 / (components * components + 1));
}
/// Minimising the parts has paid if no more than these are left. Otherwise merging goes on.
inline constexpr std::size_t states_after_minimising_parts = 240'000;
/// Colours spread one link a round. Components that are alike that far around count as interchangeable, which
/// at worst picks the slower engine.
inline constexpr unsigned colouring_rounds = 128;

// Formulas and outcomes.

/// A system this small is built whole even where the formula needs little of it, to draw it and to notice
/// misspelt actions.
inline constexpr std::size_t small_system = 2000;
/// Naming takes every step again, and no larger picture can be read.
inline constexpr std::size_t named_states = 5000;
/// After the time is up, only a system that takes a moment is still judged for divergence and failure.
inline constexpr std::size_t states_judged_late = 200'000;

// The spectrum.

/// Up to these sizes one unreduced exploration serves every relation, which is quicker than three reduced
/// ones.
inline constexpr std::size_t moderate_network = 500'000;
inline constexpr std::size_t moderate_mobile_system = 10'000;
/// In moderate sizes. Interleavings may be very many, and a row that nobody asked for should not hold up the
/// table.
inline constexpr std::size_t size_of_an_unasked_row = 8;

// Reasons.

/// A part of a reason is left out if an earlier part does its work. Only the first few are tried, and only
/// shallow ones, since each try is a walk of that depth.
inline constexpr unsigned reused_formula_depth = 6;
inline constexpr std::size_t reused_formulas_tried = 32;

// Refinement.

/// States whose only step is silent are merged away first if they are more than one in this many. That costs
/// about one of the dozen sweeps that it shortens.
inline constexpr std::size_t states_per_lone_step = 4;
/// Each round of fingerprints sweeps the whole system, so a slowly splitting one is left to the exact
/// methods.
inline constexpr unsigned fingerprint_rounds = 12;
/// A round that adds fewer than one block in this many has stopped paying. And where fewer than one state in
/// this many shares a block, looking at them all is cheaper than finding which to look at.
inline constexpr std::size_t negligible_share = 64;
/// Signatures beat counters until they have passed over the system this often, which is near the logarithm
/// in the counters' bound.
inline constexpr std::size_t signature_passes = 16;

// Clusters. No count or verdict depends on these, but the numbering of states does on those of rounds and
// samples, and a checkpoint on those of samples.

/// Two stages take the first rank a few milliseconds, and a round over a network costs a tenth of one.
inline constexpr std::size_t states_alone = first_stage * stage_growth;
/// A system up to this many times as large is refined sooner on one rank, which can also tell its runs.
inline constexpr std::size_t whole_per_state_alone = 64;
/// The bytes that judging takes: several times those of the system, for its links back and its quotients.
constexpr std::size_t room_on_the_first_rank(std::size_t states, std::size_t transitions) {
  return 64 * (2 * states + transitions);
}
/// What all ranks send together. A small round stays in the processor's cache, a large one repays the
/// network's delay, and the buffers stay a few percent of what is stored.
constexpr std::size_t words_in_a_round(std::size_t stored_words) {
  return std::clamp<std::size_t>(stored_words / 256, std::size_t{1} << 17U, std::size_t{1} << 25U);
}
/// The bytes that an engine may remember. Most models need far less, and one whose local states are each met
/// once must not outweigh the states.
constexpr std::size_t cache_of_a_rank(std::size_t stored_bytes, std::size_t threads) {
  return stored_bytes / 8 + (threads + 5) * (std::size_t{4} << 20U);
}
/// About a megabyte from each rank, outside generation.
inline constexpr std::size_t items_in_a_ranks_step = std::size_t{1} << 15U;
/// The tables for this many states or transitions take about ten megabytes.
inline constexpr std::size_t items_in_a_share = std::size_t{1} << 17U;
inline constexpr std::size_t states_hashed_at_once = 4096;
/// Asking the allocator to hand memory back walks its whole heap.
inline constexpr std::size_t shards_between_trims = 16;
/// Random runs of about ten milliseconds meet the local states that most states are made of.
inline constexpr std::size_t most_sampled_words = 200'000;
inline constexpr std::size_t least_sampled_words = 4000;
inline constexpr std::size_t steps_in_a_sampled_run = 1000;
/// So that the sample of a model whose runs are all short soon ends.
inline constexpr std::size_t sampled_words_to_a_start = 500;

}  // namespace budgets
}  // namespace ccs::explorer
