#include "explorer/cluster/trail.hpp"

#include "explorer/cluster/packing.hpp"
#include "explorer/support/threads.hpp"

namespace ccs::explorer {
namespace {

/// The ranks compare what they have found after this many sources of each shard.
constexpr std::uint32_t sources_between_looks = 32;

class TrailFinder {
 public:
  TrailFinder(Crew& crew, Engine& engine, const Shards& shards)
      : crew_(crew), engine_(engine), shards_(shards) {}

  Trail find(Address end) {
    Trail trail;
    trail.transcripts.push_back(from_owner<std::vector<Word>>(end, [&] { return copy_of(end); }));
    for (std::uint32_t distance = shards_.progress.distance; distance-- > 0;) {
      const State target = trail.transcripts.back();
      const Address source = first_source(distance, target);
      auto [transcript, action] = from_owner<std::pair<std::vector<Word>, Action>>(source, [&] {
        return std::pair(copy_of(source), engine_.system().labels().action(label_to(source, target).value()));
      });
      trail.transcripts.push_back(std::move(transcript));
      trail.actions.push_back(std::move(action));
    }
    std::ranges::reverse(trail.transcripts);
    std::ranges::reverse(trail.actions);
    return trail;
  }

 private:
  template <typename Value, typename Make>
  Value from_owner(Address address, Make make) {
    return unpack<Value>(crew_.broadcast(owner_of_shard(shard_in(address), crew_.size()),
                                         shards_.has(shard_in(address)) ? pack(make()) : ""));
  }

  [[nodiscard]] std::vector<Word> copy_of(Address address) const {
    return {shards_.transcript(address).begin(), shards_.transcript(address).end()};
  }

  std::optional<LabelId> label_to(Address source, State target) {
    Engine::Tools& tools = engine_.tools();
    Successors& next = tools.successors;
    next.clear();
    tools.stepper->expand(tools.state_of(shards_.transcript(source)), next);
    for (std::size_t index = 0; index < next.labels.size(); ++index) {
      if (std::ranges::equal(tools.transcript_of(tools.successor(index)), target)) return next.labels[index];
    }
    return std::nullopt;
  }

  /// A stretch of one shard's states.
  struct Candidates {
    std::uint32_t shard;
    std::uint32_t next;
    std::uint32_t end;
  };

  [[nodiscard]] std::vector<Candidates> level_at(std::uint32_t distance) const {
    std::vector<Candidates> found;
    for (std::uint32_t shard = shards_.first; shards_.has(shard); ++shard) {
      const std::vector<ShardContent::Level>& levels = shards_[shard].levels;
      const auto level = std::ranges::lower_bound(levels, distance, {}, &ShardContent::Level::distance);
      if (level != levels.end() && level->distance == distance)
        found.push_back(
            {shard, level->first, level + 1 == levels.end() ? shards_[shard].level_end : level[1].first});
    }
    return found;
  }

  Address first_source(std::uint32_t distance, State target) {
    std::vector<Candidates> level = level_at(distance);
    for (;;) {
      engine_.keep_cache_below(budgets::cache_of_a_rank(0, thread_count()));
      std::vector<Address> found(level.size() + 1, Address::nowhere);
      for_each_range(level.size(), 1, [&](std::size_t begin, std::size_t end) {
        for (; begin < end; ++begin) found[begin] = look_on(level[begin], target);
      });
      std::erase_if(level, [](const Candidates& left) { return left.next == left.end; });
      crew_.share({static_cast<std::uint64_t>(std::ranges::min(found)), level.size()});
      if (const Address first{crew_.least(0)}; first != Address::nowhere) return first;
      if (crew_.total(1) == 0) throw std::logic_error("a state has no source in the level before it");
    }
  }

  Address look_on(Candidates& left, State target) {
    check(crew_.limits());
    for (std::uint32_t count = 0; count < sources_between_looks && left.next < left.end; ++count) {
      const Address source = address_of(left.shard, left.next++);
      if (label_to(source, target)) return source;
    }
    return Address::nowhere;
  }

  Crew& crew_;
  Engine& engine_;
  const Shards& shards_;
};

}  // namespace

Trail find_trail(Crew& crew, Engine& engine, const Shards& shards, Address end) {
  return TrailFinder(crew, engine, shards).find(end);
}

}  // namespace ccs::explorer
