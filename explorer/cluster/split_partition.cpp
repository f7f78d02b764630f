#include "explorer/cluster/split_partition.hpp"

#include <numeric>

namespace ccs::explorer {
namespace {

/// A question's figure counts states in its low bits, and has the highest of their lots above those.
constexpr std::uint64_t most_counted = WideTransition::most_targets;

/// The detail is the key of the state with the highest lot.
void join_candidate(Question& all, std::uint64_t key, std::uint64_t figure) {
  const std::uint64_t count = all.figure % most_counted + figure % most_counted;
  if (figure >= all.figure) all = {all.subject, key, figure};
  all.figure += count - all.figure % most_counted;
}

struct SizeChange {
  std::uint64_t block;
  std::uint64_t added;  ///< it wraps around for a loss
};

}  // namespace

SplitPartition::SplitPartition(Crew& crew, const Ownership& ownership)
    : crew_(crew),
      ownership_(ownership),
      members_(ownership.count_of(crew.own())),
      rulings_(crew),
      questions_(crew) {
  if (keeper_of(0) == crew.own()) sizes_[0] = ownership.state_count();
}

std::uint64_t SplitPartition::new_name() {
  const std::uint64_t name = ++names_made_ * crew_.size() + crew_.own();
  if (name >= WideTransition::most_targets) throw std::bad_alloc();
  return name;
}

Rows<std::uint32_t> SplitPartition::in_shares(const States& states, std::size_t count,
                                              Sharing sharing) const {
  const auto share_of = [&](std::uint32_t state) {
    const std::uint64_t hash =
        mix(members_[state].block + 1, sharing == Sharing::by_block ? 0 : members_[state].key);
    return std::uint64_t{static_cast<std::uint32_t>(hash)} * count >> 32U;
  };
  Rows<std::uint32_t> shares{std::vector<std::uint64_t>(count + 2), States(states.size())};
  for (const std::uint32_t state : states) ++shares.offsets[share_of(state) + 2];
  std::partial_sum(shares.offsets.begin(), shares.offsets.end(), shares.offsets.begin());
  for (const std::uint32_t state : states) shares.items[shares.offsets[share_of(state) + 1]++] = state;
  shares.offsets.pop_back();
  return shares;
}

void SplitPartition::split(const States& listed, States& moved) {
  States leavers;
  for_each_share(listed, listed.size(), Sharing::by_block, [&](auto share) { find_leavers(share, leavers); });
  for_each_share(leavers, leavers.size(), Sharing::by_block_and_key, [&](auto share) { name_parts(share); });
  moved.insert(moved.end(), leavers.begin(), leavers.end());
}

void SplitPartition::find_leavers(std::span<const std::uint32_t> listed, States& leavers) {
  tickets_.clear();
  for (const std::uint32_t state : listed) {
    const Member& member = members_[state];
    const std::uint64_t lot = mix(++lots_drawn_, crew_.own()) / most_counted * most_counted;
    tickets_.push_back(rulings_.add(keeper_of(member.block), member.block));
    join_candidate(rulings_.question(tickets_.back()), member.key, lot + 1);
  }
  boost::unordered_flat_map<std::uint64_t, Question> blocks;
  rulings_.ask(
      [&](const Question& question) {
        join_candidate(blocks[question.subject], question.detail, question.figure);
      },
      [&](const Question& question) -> Ruling {
        const Question& all = blocks[question.subject];
        const auto size = sizes_.find(question.subject);
        if (size == sizes_.end()) return {Ruling::Kind::is_alone, 0};
        return {size->second == all.figure % most_counted ? Ruling::Kind::key_stays : Ruling::Kind::all_leave,
                all.detail};
      });
  for (std::size_t index = 0; index < listed.size(); ++index) {
    Member& member = members_[listed[index]];
    const Ruling ruling = rulings_.answer(tickets_[index]);
    if (ruling.kind == Ruling::Kind::is_alone) {
      member.is_alone = 1;
    } else if (ruling.kind == Ruling::Kind::all_leave || ruling.key != member.key) {
      leavers.push_back(listed[index]);
    }
  }
}

/// A block may fall into millions of parts at once, so each is named by the rank that it hashes to.
void SplitPartition::name_parts(std::span<const std::uint32_t> leavers) {
  tickets_.clear();
  for (const std::uint32_t state : leavers) {
    const Member& member = members_[state];
    tickets_.push_back(questions_.add(rank_by(mix(member.block + 1, member.key)), member.block, member.key));
    ++questions_.question(tickets_.back()).figure;
  }
  struct Part {
    std::uint64_t size = 0;
    std::uint64_t name = 0;
  };
  ByWordPair<Part> parts;
  const auto count = [&](const Question& question) {
    Part& part = parts[{question.subject, question.detail}];
    part = {part.size + question.figure, part.size == 0 ? new_name() : part.name};
  };
  questions_.ask(count, [&](const Question& question) {
    const Part part = parts[{question.subject, question.detail}];
    return part.name << 1U | (part.size == 1 ? 1U : 0U);
  });
  for (std::size_t index = 0; index < leavers.size(); ++index) {
    const std::uint64_t answer = questions_.answer(tickets_[index]);
    members_[leavers[index]].move_to(answer >> 1U);
    members_[leavers[index]].is_alone = answer & 1U;
  }

  Mail<SizeChange> changes(crew_.size());
  boost::unordered_flat_map<std::uint64_t, std::uint64_t> losses;
  for (const auto& [block_and_key, part] : parts) {
    losses[block_and_key.first] += part.size;
    if (part.size > 1) changes[keeper_of(part.name)].push_back({part.name, part.size});
  }
  for (const auto& [block, loss] : losses) changes[keeper_of(block)].push_back({block, 0 - loss});
  Mail<SizeChange> received;
  crew_.exchange(changes, received);
  for (const std::vector<SizeChange>& from_rank : received) {
    for (const SizeChange change : from_rank) {
      if ((sizes_[change.block] += change.added) == 1) sizes_.erase(change.block);
    }
  }
}

void SplitPartition::find_least_members(std::span<const std::uint32_t> states) {
  tickets_.clear();
  for (const std::uint32_t state : states) {
    const Member& member = members_[state];
    tickets_.push_back(questions_.add(keeper_of(member.block), member.block, 0, member.key));
  }
  // The states are in order, and so are the ranks.
  boost::unordered_flat_map<std::uint64_t, std::uint64_t> least;
  questions_.ask([&](const Question& question) { least.try_emplace(question.subject, question.figure); },
                 [&](const Question& question) { return least[question.subject]; });
  for (std::size_t index = 0; index < states.size(); ++index)
    members_[states[index]].key = questions_.answer(tickets_[index]);
}

std::uint64_t SplitPartition::number_blocks() {
  sizes_ = {};
  const std::uint64_t first = ownership_.first_of(crew_.own());
  for (std::uint32_t state = 0; state < members_.size(); ++state) members_[state].key = first + state;
  States others;
  for (std::uint32_t state = 0; state < members_.size(); ++state) {
    if (members_[state].is_alone == 0) others.push_back(state);
  }
  for_each_share(others, others.size(), Sharing::by_block,
                 [&](std::span<const std::uint32_t> share) { find_least_members(share); });
  std::erase_if(others, [&](std::uint32_t state) { return members_[state].key == first + state; });

  const std::vector<std::uint64_t> bounds = crew_.bounds_of(members_.size() - others.size());
  std::uint64_t next = bounds[crew_.own()];
  for (std::uint32_t state = 0; state < members_.size(); ++state) {
    if (members_[state].key == first + state) members_[state].move_to(next++);
  }
  std::span<const std::uint32_t> left = others;
  for (bool any_has_more = true; any_has_more;) {
    tickets_.clear();
    for (const std::uint32_t state : left.first(std::min(left.size(), budgets::items_in_a_ranks_step))) {
      const std::uint64_t least = members_[state].key;
      tickets_.push_back(questions_.add(ownership_.home_of(least).rank, least));
    }
    any_has_more = questions_.ask(
        [](const Question&) {},
        [&](const Question& question) -> std::uint64_t { return members_[question.subject - first].block; },
        tickets_.size() < left.size());
    for (std::size_t index = 0; index < tickets_.size(); ++index)
      members_[left[index]].move_to(questions_.answer(tickets_[index]));
    left = left.subspan(tickets_.size());
  }
  return bounds.back();
}

}  // namespace ccs::explorer
