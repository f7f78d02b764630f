#include "explorer/local/local_space.hpp"

#include "explorer/local/local_moves.hpp"

namespace ccs::explorer {

LocalSpace::LocalSpace(const Configuration& start, std::vector<bool> is_fixed, Detail detail,
                       const Options& options, LabelTable& labels)
    : start_(start),
      is_fixed_(std::move(is_fixed)),
      is_relabelled_(is_fixed_.size()),
      detail_(detail),
      options_(options),
      labels_(labels) {
  std::vector<Value> pending;
  for (const Scope& scope : start_.scopes) {
    for (const auto& [from, to] : scope.renamings) pending.insert(pending.end(), {from, to});
  }
  while (!pending.empty()) {
    const Value value = pending.back();
    pending.pop_back();
    if (value.is(Value::Kind::channel)) relabelled_.push_back(value.index());
    if (value.has_fields())
      pending.insert(pending.end(), start_.heap[value.tuple()].begin(), start_.heap[value.tuple()].end());
  }
  sort_unique(relabelled_);
  for (const ChannelId channel : relabelled_) is_fixed_[channel] = is_relabelled_[channel] = true;
  enter_initial_agents();
}

void LocalSpace::enter_initial_agents() {
  records_.row(LocalId::ended) = &no_moves_;
  initial_ = LocalMoves(*this).initial_agents();
}

std::size_t LocalSpace::remembered_bytes() const {
  // A row, a few moves, and its entries in the tables.
  constexpr std::size_t beside_a_local_state = 256;
  return 2 * records_.cell_bytes() + beside_a_local_state * records_.local_count();
}

void LocalSpace::forget() {
  arenas_.clear();
  records_.clear();
  enter_initial_agents();
}

std::pmr::memory_resource& LocalSpace::new_arena() {
  const std::scoped_lock lock(arenas_mutex_);
  return arenas_.emplace_back();
}

}  // namespace ccs::explorer
