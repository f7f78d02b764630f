#include "explorer/search/system.hpp"

#include <algorithm>
#include <boost/container/small_vector.hpp>

#include "explorer/mobile/mobile_system.hpp"
#include "explorer/mobile/teller.hpp"
#include "explorer/network/network_system.hpp"

namespace ccs::explorer {
namespace {

/// A transition system that is already built, for those who walk it a step at a time.
class StoredSystem final : public System {
 public:
  StoredSystem(Lts lts, const Options& options) : System(options), lts_(std::move(lts)) {}

  [[nodiscard]] std::size_t width() const override { return 1; }
  [[nodiscard]] bool is_concurrent() const override { return true; }
  std::unique_ptr<Stepper> stepper() override { return std::make_unique<Walker>(*this); }
  std::unique_ptr<Teller> teller() override { return nullptr; }

 private:
  class Walker final : public Stepper {
   public:
    explicit Walker(StoredSystem& system) : system_(system) {}

    void start(Successors& out) override { out.add(tau, std::array<Word, 1>{0}); }
    std::string describe(State state) override { return std::to_string(state[0]); }

    void expand(State state, Successors& out) override {
      const std::size_t first = out.labels.size();
      for (const Transition step : system_.lts_.successors(static_cast<StateId>(state[0]))) {
        out.add(system_.labels().intern(system_.lts_.actions()[step.label]),
                std::array<Word, 1>{step.target});
      }
      out.drop_repeats(first, 1);
    }

   private:
    StoredSystem& system_;
  };

  Lts lts_;
};

}  // namespace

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

std::unique_ptr<System> make_system(const Target& target, Keep keep, const Options& options) {
  if (const Lts* lts = std::get_if<Lts>(&target)) return std::make_unique<StoredSystem>(*lts, options);
  auto code = std::make_shared<const Code>(std::get<Agent>(target).tree());
  if (auto network = make_network_system(code, keep, options)) return network;
  return make_mobile_system(std::move(code), {keep}, options);
}

}  // namespace ccs::explorer
