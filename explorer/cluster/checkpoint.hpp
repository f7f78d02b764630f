// A search as sections of a checkpoint: its progress, and then each shard. They pass through the first rank
// one at a time, so the others need no access to the folder, and any number of ranks can read them back.
#pragma once

#include "explorer/cluster/checkpoint_folder.hpp"
#include "explorer/cluster/crew.hpp"
#include "explorer/cluster/engine.hpp"
#include "explorer/cluster/shards.hpp"

namespace ccs::explorer {

/// Only the first rank has the folder. No limit cuts this short.
void save_checkpoint(Crew& crew, CheckpointFolder* folder, const std::string& key, Engine& engine,
                     const Shards& shards);

class SavedSearch {
 public:
  SavedSearch(Crew& crew, const CheckpointFolder* folder, const std::string& key);

  [[nodiscard]] bool exists() const { return summary_.has_value(); }
  /// These three need one that exists.
  [[nodiscard]] const Progress& progress() const { return summary_.value().progress; }
  [[nodiscard]] bool suits(const Engine& engine) const {
    return summary_.value().signature == engine.signature();
  }
  /// Into empty shards.
  void load(Engine& engine, Shards& shards);

  struct Summary {
    Progress progress;
    std::uint64_t signature = 0;
    std::vector<Action> actions;
  };

 private:
  Crew& crew_;
  std::optional<CheckpointFolder::Reader> reader_;
  std::optional<Summary> summary_;
};

}  // namespace ccs::explorer
