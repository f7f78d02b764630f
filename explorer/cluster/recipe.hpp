// What a rank needs to build a state space. Only the first reads files, so the others get the syntax tree.
#pragma once

#include "ccs/syntax/tree.hpp"
#include "explorer/search/system.hpp"

namespace ccs::explorer {

enum class Goal : std::uint8_t { counts, nearest_deadlock, edges };

struct Recipe {
  struct Manner {
    Keep keep = Keep::everything;
    Permutations permutations = Permutations::merged;
    Goal goal = Goal::counts;
    std::optional<IntegerRange> ints{};
    std::vector<std::string> hidden{};
  };

  std::shared_ptr<const syntax::Tree> tree;
  Manner manner;

  /// Equal for recipes that give the same search, whatever their files are called.
  [[nodiscard]] std::string key() const;
  [[nodiscard]] std::string packed() const;
  static Recipe unpacked(std::string bytes);
};

}  // namespace ccs::explorer
