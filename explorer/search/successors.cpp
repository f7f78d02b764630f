#include <algorithm>
#include <boost/container/small_vector.hpp>

#include "ccs/support/sequence_set.hpp"
#include "explorer/search/system.hpp"

namespace ccs::explorer {

void Successors::drop_repeats(std::size_t first, std::size_t width) {
  const std::size_t count = labels.size() - first;
  if (count < 2) return;
  boost::container::small_vector<std::pair<std::uint64_t, std::size_t>, 32> keyed;
  for (std::size_t index = first; index < labels.size(); ++index)
    keyed.emplace_back(hash_of(target(index, width)) + labels[index], index);
  std::sort(keyed.begin(), keyed.end());
  const auto same_key = [](const auto& left, const auto& right) { return left.first == right.first; };
  if (std::adjacent_find(keyed.begin(), keyed.end(), same_key) == keyed.end()) return;

  if (remarks != nullptr) remarks->resize(labels.size());
  SequenceSet<Word> seen;
  std::vector<Word> key;
  std::vector<std::vector<std::string>> kept_remarks;
  for (std::size_t index = first; index < labels.size(); ++index) {
    if (limits != nullptr && index % 1024 == 1023) check(*limits);
    key.assign(target(index, width).begin(), target(index, width).end());
    key.push_back(labels[index]);
    if (seen.insert(key).added && remarks != nullptr) kept_remarks.push_back(std::move((*remarks)[index]));
  }
  words.resize(static_cast<std::size_t>(target(first, width).data() - words.data()));
  labels.resize(first);
  ends.resize(std::min(ends.size(), first));
  for (std::uint32_t id = 0; id < seen.size(); ++id)
    add(static_cast<LabelId>(seen[id].back()), seen[id].first(seen[id].size() - 1));
  if (remarks == nullptr) return;
  remarks->resize(first);
  remarks->insert(remarks->end(), kept_remarks.begin(), kept_remarks.end());
}

}  // namespace ccs::explorer
