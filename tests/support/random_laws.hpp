#pragma once

#include "ccs/inputs.hpp"
#include "ccs/prove.hpp"
#include "tests/support/random.hpp"

namespace ccs::test {

/// A law that is true or nearly so, in pieces of source text.
struct RandomLaw {
  Inputs mark = Inputs::any;
  Question question{};
  std::string left{};
  std::string right{};
  std::string condition{};        ///< empty if there is none
  std::string condition_right{};  ///< empty if the condition is a boolean
  std::string parameters{};       ///< one letter for each

  /// With `integers` as the domain of the parameters that are integers.
  [[nodiscard]] std::string text(const std::string& integers = "int") const;
};

/// The definitions that such laws use.
extern const char* const law_library;

/// A flat one has no parameter that is a list or a function.
RandomLaw random_law(Random& random, bool is_flat = false);

/// The source of a value for the parameter.
std::string random_input(Random& random, char parameter, Inputs mark);

}  // namespace ccs::test
