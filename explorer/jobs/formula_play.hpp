// A formula's game, played against a person. The defender claims that the formula holds.
#pragma once

#include "ccs/explore.hpp"

namespace ccs::explorer {

enum class Contestant : std::uint8_t { defender, attacker };

/// A position: the defender's claim about a state.
struct FormulaTurn {
  /// After any `not` around it is taken into account. The attacker moves at the first and the third.
  enum class Kind : std::uint8_t { conjunction, disjunction, box, diamond, unfolding };

  std::uint32_t position;
  StateId state;
  std::string claim;
  Kind kind;
  std::optional<std::string> label;  ///< of the move that led here, if it took one
  bool holds;
};

struct FormulaPlay {
  std::vector<FormulaTurn> turns{};
  std::vector<FormulaTurn> choices{};  ///< the person's, unless the play is over
  std::optional<Contestant> winner{};
  /// The last position has come up before. Otherwise the loser is stuck.
  bool repeats = false;
  std::string fixed_point{};  ///< the outermost on that cycle
};

/// Plays until the person must choose again. `chosen` holds the indices of their choices so far. The tool
/// wins if it can. Throws `Error` and `LimitReached`. Precondition: `lts` is all of the target.
FormulaPlay play_formula(std::string_view formula, const Target& target, const Lts& lts, Contestant person,
                         const std::vector<std::uint32_t>& chosen, const Options& options);

}  // namespace ccs::explorer
