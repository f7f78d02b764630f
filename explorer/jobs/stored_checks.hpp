// The checks that a model stores: assertions, the commands of a CWB script, a CAAL project's properties.
#pragma once

#include <variant>

#include "ccs/check.hpp"
#include "ccs/compare.hpp"

namespace ccs::explorer {

/// What a report needs to know of a check.
struct StoredCheck {
  enum class Kind : std::uint8_t {
    equivalence,
    refinement,
    /// The second half of `testpre` is a refinement of the first agent by the second.
    testing_preorder,
    /// These two are no `Relation`. The formula of the first speaks of a system in which `@` is a mark.
    strong_preorder,
    contraction,
    written_formula,
    made_formula,  ///< one that stands for a command
    inactivity,    ///< the workbench's `deadlocks`
    deadlock_free,
    divergence_free,
    size
  };

  Kind kind;
  std::string key;   ///< its name, or else its number
  std::string text;  ///< as its author would recognise it
  std::size_t line;  ///< 0 unless it stands in the main file
  std::string left;
  std::string right;
};

/// A check with its agents read, as they stand at its place in the file.
struct ReadyCheck {
  Agent left;
  std::optional<Agent> right{};
  std::string formula{};
  std::vector<std::string> warnings{};  ///< whole reports
};

using Answer = std::variant<Comparison, CheckResult, Exploration>;

class StoredChecks {
 public:
  explicit StoredChecks(const Model& model) : whole_(model), current_(model) {}

  /// In the file's order, which the indices below follow.
  [[nodiscard]] std::vector<StoredCheck> list() const;

  /// Throws if there is no check, and a script's mistakes, which are its author's to mend before any check
  /// runs. A project keeps properties whose agents are long gone, so for each of those this returns the
  /// reason, and the others can still be checked.
  std::vector<std::string> problems(const Limits& limits);

  /// Throws what is wrong with the check's own text, and `LimitReached` if a `min` that it needs does not
  /// end.
  ReadyCheck read(std::size_t index, const Limits& limits);
  [[nodiscard]] Answer answer(std::size_t index, const ReadyCheck& ready, const Options& options) const;

 private:
  Model whole_;
  Model current_;  ///< as it stands at the last check that was read
};

}  // namespace ccs::explorer
