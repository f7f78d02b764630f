#include "explorer/cluster/split_partition.hpp"

#include <numeric>

namespace ccs::explorer {
namespace {

using Question = Questions::Question;

constexpr std::uint64_t no_name = ~std::uint64_t{0};

/// The listed states of one block that have one key.
struct BlockPart {
  std::uint64_t size = 0;
  std::uint64_t name = no_name;
};

struct SplittingBlock {
  std::uint64_t listed = 0;
  std::uint64_t largest_size = 0;
  std::uint64_t largest_key = 0;
};

struct BlockSize {
  std::uint64_t name;
  std::uint64_t size;
};

}  // namespace

SplitPartition::SplitPartition(Crew& crew, const Ownership& ownership)
    : crew_(crew), ownership_(ownership), members_(ownership.count_of(crew.own())), questions_(crew) {
  if (keeper_of(0) == crew.own()) sizes_[0] = ownership.state_count();
}

std::uint64_t SplitPartition::new_name() {
  const std::uint64_t name = ++names_made_ * crew_.size() + crew_.own();
  if (name >= WideTransition::most_targets) throw std::bad_alloc();
  return name;
}

Rows<std::uint32_t> SplitPartition::in_shares(const States& states, std::size_t count) const {
  const auto share_of = [&](std::uint32_t state) {
    return std::uint64_t{static_cast<std::uint32_t>(mix(members_[state].block + 1))} * count >> 32U;
  };
  Rows<std::uint32_t> shares{std::vector<std::uint64_t>(count + 2), States(states.size())};
  for (const std::uint32_t state : states) ++shares.offsets[share_of(state) + 2];
  std::partial_sum(shares.offsets.begin(), shares.offsets.end(), shares.offsets.begin());
  for (const std::uint32_t state : states) shares.items[shares.offsets[share_of(state) + 1]++] = state;
  shares.offsets.pop_back();
  return shares;
}

SplitPartition::States SplitPartition::states_with_company() const {
  States states;
  for (std::uint32_t state = 0; state < members_.size(); ++state) {
    if (members_[state].is_alone == 0) states.push_back(state);
  }
  return states;
}

void SplitPartition::split(const States& listed, States& moved) {
  for_each_share(listed, listed.size(),
                 [&](std::span<const std::uint32_t> share) { split_share(share, moved); });
}

void SplitPartition::split_share(std::span<const std::uint32_t> listed, States& moved) {
  tickets_.clear();
  for (const std::uint32_t state : listed) {
    const Member& member = members_[state];
    ++questions_.figure(
        tickets_.emplace_back(questions_.add(keeper_of(member.block), member.block, member.key)));
  }

  ByWordPair<BlockPart> parts;
  boost::unordered_flat_map<std::uint64_t, SplittingBlock> blocks;
  Mail<BlockSize> new_sizes(crew_.size());
  const auto count = [&](const Question& question) {
    const std::uint64_t size = parts[{question.subject, question.detail}].size += question.figure;
    SplittingBlock& block = blocks[question.subject];
    block = {block.listed + question.figure, std::max(block.largest_size, size),
             size > block.largest_size ? question.detail : block.largest_key};
  };
  const auto name = [&](const Question& question) {
    BlockPart& part = parts[{question.subject, question.detail}];
    if (part.name == no_name) {
      const SplittingBlock& block = blocks[question.subject];
      const bool stays = question.detail == block.largest_key && block.listed == sizes_.at(question.subject);
      part.name = stays ? question.subject : new_name();
      if (!stays && part.size > 1) new_sizes[keeper_of(part.name)].push_back({part.name, part.size});
    }
    return part.name << 1U | (part.size == 1 ? 1U : 0U);
  };
  questions_.ask(count, name);

  for (const auto& [old_name, block] : blocks) {
    const auto size = sizes_.find(old_name);
    const bool keeps_unlisted = size->second > block.listed;
    size->second = keeps_unlisted ? size->second - block.listed : block.largest_size;
    // A lone state that was not listed does not know that it is alone, and may ask.
    if (size->second == 1 && !keeps_unlisted) sizes_.erase(size);
  }
  Mail<BlockSize> received;
  crew_.exchange(new_sizes, received);
  for (const std::vector<BlockSize>& sizes : received) {
    for (const BlockSize made : sizes) sizes_.emplace(made.name, made.size);
  }
  for (std::size_t index = 0; index < listed.size(); ++index) {
    Member& member = members_[listed[index]];
    const std::uint64_t answer = questions_.answer(tickets_[index]);
    if (answer >> 1U != member.block) moved.push_back(listed[index]);
    member.move_to(answer >> 1U);
    member.is_alone = answer & 1U;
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
  States others = states_with_company();
  for_each_share(others, others.size(),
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
