#pragma once

#include "ccs/prove.hpp"

namespace ccs::prover {

/// The definitions that both have, and whose texts differ.
std::vector<std::string> changed_definitions(const Program& before, const Program& after);

struct LeftAlone {
  std::string place;
  std::string rule;
  /// What the rewrite was not shown to keep: a definition, or the main expression.
  LawResult result;
};

/// As `Program::rewrite`, but one place at a time, and only where the meaning is proved to stay.
Program::Rewritten rewrite_safely(const Program& program, const std::string& rule, Relation relation,
                                  const LawRequest& request, const Options& options,
                                  std::vector<LeftAlone>& left_alone);

}  // namespace ccs::prover
