#include "explorer/games/levels.hpp"

#include <algorithm>
#include <stdexcept>

#include "ccs/support/sequence_set.hpp"
#include "explorer/refinement/divergence.hpp"

namespace ccs::explorer {

Levels::Levels(const Lts& lts, Relation relation, const Limits& limits)
    : lts_(lts),
      relation_(relation),
      moves_(lts, relation == Relation::weak || relation == Relation::div_weak ? Steps::visible : Steps::all,
             limits),
      diverges_(relation == Relation::div_weak ? Divergence(lts).diverges : std::vector<bool>()),
      partition_(lts.state_count()),
      into_(lts, Steps::all),
      silent_into_(lts, Steps::silent),
      reached_(lts.state_count()),
      pacer_(limits),
      moved_(partition_.members(0).begin(), partition_.members(0).end()) {}

std::uint32_t Levels::separation(StateId left, StateId right) {
  while (partition_.block_of(left) == partition_.block_of(right)) add_level();
  std::uint32_t level = 0;
  for (BlockId younger = partition_.block_of(left), older = partition_.block_of(right); younger != older;) {
    if (younger < older) std::swap(younger, older);
    level = origins_[younger].level;
    younger = origins_[younger].parent;
  }
  return level;
}

BlockId Levels::block_at(std::uint32_t level, StateId state) const {
  BlockId block = partition_.block_of(state);
  while (origins_[block].level > level) block = origins_[block].parent;
  return block;
}

std::vector<Levels::Option> Levels::options(std::uint32_t level, StateId state) {
  std::vector<Option> found;
  if (is_branching()) {
    const BlockId own = block_at(level, state);
    reached_.clear();
    reached_.insert(state);
    reached_.saturate([&](StateId inside) {
      for (const Transition step : lts_.successors(inside)) {
        const BlockId block = block_at(level, step.target);
        if (step.label != tau || block != own) found.push_back({step.label, block, step.target});
        if (step.label == tau && block == own) reached_.insert(step.target);
        if (step == Transition{tau, inside} && relation_ == Relation::div_branching)
          found.push_back({divergence, own, inside});
      }
    });
    pacer_.tick(reached_.members().size());
  } else {
    for (const Transition move : moves_.from(state))
      found.push_back({move.label, block_at(level, move.target), move.target});
    if (relation_ == Relation::div_weak && diverges_[state]) found.push_back({divergence, 0, state});
  }
  pacer_.tick(found.size() + 1);
  const auto key = [](const Option& option) { return std::pair{option.label, option.block}; };
  std::stable_sort(found.begin(), found.end(),
                   [&](const Option& left, const Option& right) { return key(left) < key(right); });
  found.erase(std::unique(found.begin(), found.end(),
                          [&](const Option& left, const Option& right) { return key(left) == key(right); }),
              found.end());
  return found;
}

/// Options are read at the old level throughout, so blocks may split as they are visited.
void Levels::add_level() {
  if (moved_.empty()) throw std::logic_error("a reason was asked for two bisimilar states");
  mark_affected();
  moved_.clear();
  SequenceSet<std::uint64_t> signatures;
  std::vector<std::uint64_t> signature;
  for (const BlockId block : touched_) {
    const std::vector<StateId> states(partition_.marked(block).begin(), partition_.marked(block).end());
    std::vector<std::uint32_t> classes;
    signatures.clear();
    for (const StateId state : states) {
      signature.clear();
      for (const Option& option : options(level_, state))
        signature.push_back(std::uint64_t{option.label} << 32U | option.block);
      classes.push_back(signatures.insert(signature).id);
    }
    partition_.split(block, states, classes, signatures.size());
    for (auto part = static_cast<BlockId>(origins_.size()); part < partition_.count(); ++part) {
      origins_.push_back({block, level_ + 1});
      moved_.insert(moved_.end(), partition_.members(part).begin(), partition_.members(part).end());
    }
  }
  ++level_;
}

/// Marks the states that have an option into a new block, or whose own block is new. Just these can change.
void Levels::mark_affected() {
  const auto close_backwards = [&] {
    reached_.saturate([&](StateId state) {
      for (const StateId source : silent_into_[state]) {
        if (moves_.is_weak() || partition_.block_of(source) == partition_.block_of(state))
          reached_.insert(source);
      }
    });
  };
  reached_.clear();
  for (const StateId state : moved_) reached_.insert(state);
  if (moves_.is_weak()) close_backwards();
  const std::vector<StateId> targets = reached_.members();
  if (relation_ == Relation::strong && level_ > 0) reached_.clear();
  for (const StateId target : targets) {
    for (const StateId source : into_[target]) reached_.insert(source);
  }
  if (relation_ != Relation::strong) close_backwards();
  touched_.clear();
  for (const StateId state : reached_.members()) {
    if (partition_.can_mark(state) && partition_.mark(state)) touched_.push_back(partition_.block_of(state));
  }
}

}  // namespace ccs::explorer
