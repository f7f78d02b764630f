#include "explorer/cluster/checkpoint.hpp"

#include "explorer/cluster/alphabet.hpp"
#include "explorer/cluster/packing.hpp"

namespace ccs::explorer {
namespace {

struct SavedShard {
  ShardContent content;
  std::vector<Word> words;
  std::vector<std::uint32_t> lengths;  ///< of the transcripts
};

void relabel(std::vector<WideTransition>& transitions, const std::vector<LabelId>& labels) {
  for (WideTransition& step : transitions) step = {labels.at(step.label()), step.target()};
}

std::string packed_shard(const StateShard& shard, const std::vector<LabelId>& labels) {
  SavedShard saved{shard, {}, {}};
  relabel(saved.content.transitions, labels);
  saved.words.reserve(shard.states.total_length());
  for (std::uint32_t index = 0; index < shard.states.size(); ++index) {
    saved.words.insert(saved.words.end(), shard.states[index].begin(), shard.states[index].end());
    saved.lengths.push_back(static_cast<std::uint32_t>(shard.states[index].size()));
  }
  return pack(saved);
}

void unpack_shard(std::string bytes, const std::vector<LabelId>& labels, StateShard& shard) {
  auto saved = unpack<SavedShard>(std::move(bytes));
  relabel(saved.content.transitions, labels);
  static_cast<ShardContent&>(shard) = std::move(saved.content);
  State rest = saved.words;
  for (const std::uint32_t length : saved.lengths) {
    shard.states.insert(rest.first(length));
    rest = rest.subspan(length);
  }
}

}  // namespace

void save_checkpoint(Crew& crew, CheckpointFolder* folder, const std::string& key, Engine& engine,
                     const Shards& shards) {
  std::optional<CheckpointFolder::Writer> writer;
  if (crew.is_first()) writer.emplace(*folder, key);
  const SharedAlphabet labels = share_alphabet(crew, engine.system().labels(), shards);
  if (writer)
    writer->add_section(
        pack(SavedSearch::Summary{shards.progress, engine.signature(), *labels.alphabet.actions}));
  for (std::uint32_t shard = 0; shard < all_shards; ++shard) {
    const std::string bytes = crew.pass(owner_of_shard(shard, crew.size()), 0,
                                        shards.has(shard) ? packed_shard(shards[shard], labels.numbers) : "");
    if (writer) writer->add_section(bytes);
  }
  if (writer) writer->finish();
}

SavedSearch::SavedSearch(Crew& crew, const CheckpointFolder* folder, const std::string& key) : crew_(crew) {
  if (crew.is_first()) reader_ = folder->open(key);
  std::string summary = crew.broadcast(0, reader_ ? reader_->section() : "");
  if (!summary.empty()) summary_ = unpack<Summary>(std::move(summary));
}

void SavedSearch::load(Engine& engine, Shards& shards) {
  std::vector<LabelId> labels;
  for (const Action& action : summary_.value().actions)
    labels.push_back(engine.system().labels().intern(action));
  for (std::uint32_t shard = 0; shard < all_shards; ++shard) {
    check(crew_.limits());
    std::string bytes = crew_.pass(0, owner_of_shard(shard, crew_.size()), reader_ ? reader_->section() : "");
    if (shards.has(shard)) unpack_shard(std::move(bytes), labels, shards[shard]);
  }
  if (reader_) reader_->expect_end();
  // Only now that all of it is known to be sound.
  crew_.share({});
  shards.progress = progress();
}

}  // namespace ccs::explorer
