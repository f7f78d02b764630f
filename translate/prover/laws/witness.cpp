#include "translate/prover/laws/witness.hpp"

#include "translate/core/lower.hpp"

namespace ccs {

namespace core = translate::core;

core::Theory prover::side_by_side(const Program& left, const Program& right,
                                  const std::vector<std::string>& names, const Question& question) {
  core::Theory theory = core::lower_side_by_side(left.module(), right.module(), names);
  for (core::Law& law : theory.laws) {
    law.relation = to_string(question.relation);
    law.relation_place = law.place;
    if (question.is_refinement) law.claim.kind = core::Claim::Kind::refines;
  }
  return theory;
}

bool holds_proofs(std::string_view witness) {
  return witness.find(R"("ccs-proofs")") != std::string_view::npos;
}

ProofsCheck check_proofs(std::string_view /*witness*/,
                         const std::optional<std::pair<Program, Program>>& /*programs*/,
                         const Options& /*options*/) {
  return {};
}

}  // namespace ccs
