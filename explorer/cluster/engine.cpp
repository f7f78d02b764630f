#include "explorer/cluster/engine.hpp"

#include <numeric>
#include <utility>

#include "explorer/network/choice_of_engine.hpp"
#include "explorer/support/budgets.hpp"

namespace ccs::explorer {
namespace {

/// Random runs that are the same on every rank. They show which parts of states are common.
class Sample {
 public:
  Sample(System& system, Engine::Tools& tools) : system_(system), tools_(tools) {}

  void take() {
    while (!is_enough()) {
      work_ += budgets::sampled_words_to_a_start;
      // The search will meet whatever goes wrong here, if it goes that far.
      try {
        run();
      } catch (const Error&) {
        signature = mix(signature, 1);
      } catch (const Unsuited&) {
        return;
      }
    }
  }

  /// The commonest get the lowest numbers, which are the shortest.
  [[nodiscard]] Glossary glossary() const {
    std::vector<std::uint32_t> order(counts_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater(), [&](std::uint32_t part) { return counts_[part]; });
    Glossary listed;
    for (const std::uint32_t part : order) listed.insert(parts_[part]);
    return listed;
  }

  std::uint64_t signature = 0;

 private:
  /// It goes on for as long as it keeps meeting new parts.
  [[nodiscard]] bool is_enough() const {
    return work_ >=
           std::min(budgets::least_sampled_words + 2 * work_at_last_news_, budgets::most_sampled_words);
  }

  void run() {
    Successors& next = tools_.successors;
    next.clear();
    tools_.stepper->start(next);
    for (std::size_t step = 0; step < budgets::steps_in_a_sampled_run && !next.labels.empty(); ++step) {
      const std::size_t choice = mix(++steps_) % next.labels.size();
      const State chosen = tools_.successor(choice);
      const std::vector<Word> state(chosen.begin(), chosen.end());
      const State transcript = tools_.transcript_of(state);
      const std::string label = system_.labels().name(next.labels[choice]);
      signature = mix(mix(signature, hash_of(transcript)), hash_of<char>(label) + next.labels.size());
      work_ += transcript.size() * next.labels.size() + next.skipped_steps;
      if (tools_.transcriber) tools_.transcriber->for_each_part(state, [&](auto part) { count(part); });
      if (is_enough()) return;
      next.clear();
      tools_.stepper->expand(state, next);
    }
  }

  void count(std::span<const std::uint8_t> part) {
    const auto [id, added] = parts_.insert(part);
    if (added) work_at_last_news_ = work_;
    added ? counts_.push_back(1) : void(++counts_[id]);
  }

  System& system_;
  Engine::Tools& tools_;
  Glossary parts_;
  std::vector<std::uint32_t> counts_;
  std::size_t work_ = 0;
  std::size_t work_at_last_news_ = 0;
  std::uint64_t steps_ = 0;
};

/// Transcripts name nodes and symbols by their numbers.
std::uint64_t numbering_of(const Code& code) {
  std::uint64_t hash = 0;
  for (const NodeId first : code.first_nodes) {
    const Node& node = code.nodes[first];
    if (node.waits()) hash = mix(mix(hash, node.identity), std::uint64_t{node.origin} << 32U | node.width);
  }
  for (Symbol symbol = 0; symbol < code.symbols.size(); ++symbol)
    hash = mix(hash, hash_of<char>(code.symbols[symbol]));
  return hash;
}

}  // namespace

Engine::Engine(const Recipe& recipe, unsigned replacements, Options options)
    : options_(std::move(options)), tools_([this] {
        return Tools{system_->stepper(),
                     system_->transcriber(glossary_),
                     {.limits = &options_.limits},
                     system_->width()};
      }) {
  // A small limit makes an engine spare itself work, but a search may be resumed under another.
  const std::size_t max_states = std::exchange(options_.limits.max_states, Limits::unlimited);
  const auto code = std::make_shared<const Code>(recipe.tree);
  system_ = make_model_system(code, recipe.manner.keep, recipe.manner.permutations, options_);
  for (; replacements > 0 && system_->replacement; --replacements) system_ = system_->replacement();
  forget();
  signature_ = mix(mix(numbering_of(*code), system_->layout()), system_->has_ranks() ? 1 : 0);
  take_sample();
  options_.limits.max_states = max_states;
}

void Engine::take_sample() {
  width_ = tools().transcriber ? 0 : system_->width();
  Sample sample(*system_, tools());
  sample.take();
  forget();
  glossary_ = sample.glossary();
  signature_ = mix(signature_, sample.signature);
}

void Engine::keep_cache_below(std::size_t bytes) {
  if (width_ == 0 && system_->remembered_bytes() > bytes) forget();
}

void Engine::forget() {
  tools_.clear();
  system_->forget();
}

}  // namespace ccs::explorer
