// The breadth-first search of Stern and Dill, "Parallelizing the Murφ verifier", in rounds. Every shard
// expands states until it has made its quota of successors, and takes in its share of the successors in the
// order of their sources. So states get the same numbers on any number of ranks and threads. A count is lean,
// as in search/parallel_search.cpp.
#pragma once

#include "explorer/cluster/crew.hpp"
#include "explorer/cluster/engine.hpp"
#include "explorer/cluster/shards.hpp"

namespace ccs::explorer {

class Rounds {
 public:
  /// All must outlive it.
  Rounds(Crew& crew, Engine& engine, Shards& shards, Goal goal);

  /// Enters the initial state.
  void start();
  /// Returns the first source in which the model goes wrong, if there is one. The shards are then unchanged,
  /// as they are after a limit, unless `is_torn`.
  Address take_round();
  [[nodiscard]] bool is_torn() const { return is_torn_; }
  /// Throws `Unsuited` if two states have the same mark.
  void compare_marks();

 private:
  /// One thread's work in a round: a stretch of shards.
  struct alignas(64) Stretch {
    std::span<StateShard> shards;
    std::uint32_t first_shard;
    /// Each successor is a word that says where it goes, and then its transcript.
    Mail<Word> mail;
    /// If edges are kept: each one's label and shard, and where each source's end.
    std::vector<Transition> steps{};
    std::vector<std::uint32_t> row_ends{};
    std::vector<std::size_t> first_answers{};
    struct Tally {
      std::uint64_t sources = 0;
      std::uint64_t transitions = 0;
      std::uint64_t deadlocks = 0;
      std::uint64_t skipped_steps = 0;
      Address first_deadlock = Address::nowhere;
      Address failed = Address::nowhere;
      bool is_unsuited = false;
    } tally{};
  };

  [[nodiscard]] std::uint32_t shard_by_hash(std::uint64_t hash) const {
    return static_cast<std::uint32_t>(hash >> (64 - shard_number_bits)) ^ shards_.progress.initial_shard;
  }
  void begin_level();
  void expand(Stretch& stretch);
  /// Returns how many words that makes.
  std::size_t expand(Stretch& stretch, Engine::Tools& tools, Address source);
  std::uint64_t send_successors();
  void take_in(std::uint32_t first_shard, std::uint32_t end_shard);
  void record_edges();
  void record_edges(Stretch& stretch);
  void send_marks();
  void close_round();

  Crew& crew_;
  Engine& engine_;
  Shards& shards_;
  bool keeps_edges_;
  bool is_lean_;
  bool is_torn_ = false;
  std::vector<Stretch> stretches_;
  Mail<Word> sent_;
  Mail<Word> received_;
  Mail<std::uint32_t> answers_;  ///< the number in its shard of each state that was received
  Mail<std::uint32_t> answers_received_;
};

}  // namespace ccs::explorer
