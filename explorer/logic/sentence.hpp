// Reasons in plain words.
#pragma once

#include <string>
#include <vector>

#include "explorer/logic/formula.hpp"

namespace ccs::explorer {

/// How to speak of the two targets: at first mention, and afterwards.
struct Sides {
  std::string_view first = "the left side";
  std::string_view first_again = "the left";
  std::string_view second = "the right side";
  std::string_view second_again = "the right";

  [[nodiscard]] Sides swapped() const { return {second, second_again, first, first_again}; }
};

/// "do a, then b 3 times, then answer 1". Precondition: there is a label.
std::string describe_actions(const std::vector<std::string>& labels);

struct Reading {
  std::string sentence;
  bool second_leads;
};

/// Reads out a formula that is true of the first side and false of the second.
Reading read_out(const Formulas& formulas, FormulaId formula, const Sides& sides);

}  // namespace ccs::explorer
