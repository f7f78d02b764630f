// The local states of a model, numbered as the search meets them, each with its moves. This is the transition
// caching of Blom, van de Pol and Weber, "Bridging the gap between enumerative and symbolic model checkers",
// for agents that may fork and pass ports.
#pragma once

#include <deque>
#include <memory_resource>
#include <mutex>

#include "explorer/local/row.hpp"
#include "explorer/mobile/configuration.hpp"
#include "explorer/search/system.hpp"

namespace ccs::explorer {

/// What the threads share. Each works through a `LocalMoves` of its own.
class LocalSpace {
 public:
  struct Agent {
    LocalId local;
    std::vector<ChannelId> channels;  ///< of the initial configuration, for each wire
  };

  /// What a row has beside its moves. Each includes the one before.
  enum class Detail : std::uint8_t { moves, member, outline };

  /// `start` is the initial configuration, with every agent unqueued. The channels that its relabellings name
  /// are fixed, whatever `is_fixed` says.
  LocalSpace(const Configuration& start, std::vector<bool> is_fixed, Detail detail, const Options& options,
             LabelTable& labels);

  [[nodiscard]] const std::vector<Agent>& initial() const { return initial_; }
  [[nodiscard]] const Record& record(LocalId local) const { return records_[records_.id_of(local)]; }
  [[nodiscard]] const Code& code() const { return start_.code(); }
  [[nodiscard]] const Options& options() const { return options_; }
  [[nodiscard]] ChannelId first_wire() const { return static_cast<ChannelId>(is_fixed_.size()); }
  [[nodiscard]] const std::vector<bool>& fixed_channels() const { return is_fixed_; }
  /// How many wires a state has room for.
  [[nodiscard]] std::size_t wire_limit() const {
    const bool fixes_any = std::ranges::find(is_fixed_, true) != is_fixed_.end();
    return most_wires - (fixes_any ? std::min(is_fixed_.size(), Channels::most_fixed) : 0);
  }
  /// An agent may reach these without holding them.
  [[nodiscard]] const std::vector<ChannelId>& relabelled_channels() const { return relabelled_; }

  /// As in a `System`.
  [[nodiscard]] std::size_t remembered_bytes() const;
  void forget();

 private:
  friend class LocalMoves;
  friend class LocalTranscripts;

  void enter_initial_agents();

  /// For one thread's rows, which the others go on reading after that thread is done.
  std::pmr::memory_resource& new_arena();

  Configuration start_;
  std::vector<bool> is_fixed_;
  std::vector<bool> is_relabelled_;
  Detail detail_;
  const Options& options_;
  LabelTable& labels_;
  RecordTable records_;
  const Row no_moves_{};
  std::vector<ChannelId> relabelled_;
  std::vector<Agent> initial_;
  std::mutex arenas_mutex_;
  std::deque<std::pmr::monotonic_buffer_resource> arenas_;
};

}  // namespace ccs::explorer
