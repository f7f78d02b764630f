// Modalities over regular expressions, as fixed points. After Fischer and Ladner, "Propositional dynamic
// logic of regular programs".
#pragma once

#include "explorer/logic/formula.hpp"

namespace ccs::explorer {

struct Regular {
  enum class Kind : std::uint8_t { step, time, sequence, choice, star, plus };

  Kind kind = Kind::step;
  ActionSet actions{};
  std::size_t least = 0;  ///< units of time
  std::size_t most = 0;
  std::vector<Regular> parts{};

  /// How many modalities it makes, at the least.
  [[nodiscard]] std::size_t size() const;
};

struct Modality {
  FormulaNode::Kind kind = FormulaNode::Kind::diamond;
  bool weak = false;        ///< each step is
  bool skips_time = false;  ///< any time may pass around each step
  std::size_t rank = 0;     ///< of its fixed points
  Regular runs{};
};

/// `<R>next` or `[R]next`.
FormulaId apply(const Modality& modality, FormulaId next, Formulas& formulas);

/// `always`, `possibly` or `inevitably`.
FormulaId apply(Spelling::Form word, FormulaId operand, std::size_t rank, Formulas& formulas);

}  // namespace ccs::explorer
