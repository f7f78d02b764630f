#include "explorer/cluster/alphabet.hpp"

#include <numeric>

#include "explorer/cluster/packing.hpp"

namespace ccs::explorer {

SharedAlphabet share_alphabet(Crew& crew, const LabelTable& labels, const Shards& shards) {
  std::vector<bool> is_used(labels.size());
  for (const StateShard& shard : shards.own) {
    for (const WideTransition step : shard.transitions) is_used[step.label()] = true;
  }
  std::vector<LabelId> used;
  for (LabelId label = 0; label < is_used.size(); ++label) {
    if (is_used[label]) used.push_back(label);
  }

  const std::string own_actions = pack(*labels.alphabet(used).actions);
  LabelTable all;
  Mail<LabelId> numbers(crew.size());
  for (unsigned rank = 0; rank < crew.size(); ++rank) {
    std::string actions = crew.pass(rank, 0, own_actions);
    if (!crew.is_first()) continue;
    for (Action& action : unpack<std::vector<Action>>(std::move(actions)))
      numbers[rank].push_back(all.intern(std::move(action)));
  }
  if (all.size() > WideTransition::most_labels) throw std::bad_alloc();

  const std::vector<std::string> names = all.names();
  std::vector<LabelId> in_order(names.size());
  std::iota(in_order.begin(), in_order.end(), tau);
  std::sort(in_order.begin() + 1, in_order.end(),
            [&](LabelId left, LabelId right) { return names[left] < names[right]; });
  std::vector<LabelId> places(names.size());
  for (LabelId place = 0; place < names.size(); ++place) places[in_order[place]] = place;
  for (std::vector<LabelId>& of_rank : numbers) {
    for (LabelId& label : of_rank) label = places[label];
  }
  Mail<LabelId> received;
  crew.exchange(numbers, received);

  SharedAlphabet shared{all.alphabet(in_order), std::vector<LabelId>(is_used.size())};
  for (std::size_t index = 0; index < used.size(); ++index) shared.numbers[used[index]] = received[0][index];
  return shared;
}

}  // namespace ccs::explorer
