#include "ccs/prove.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "translate/core/lower.hpp"
#include "translate/prover/laws/inquiry.hpp"
#include "translate/prover/laws/witness.hpp"

namespace ccs {

namespace core = translate::core;

namespace {

/// The positions of `wanted` among `names`, or all positions.
std::vector<std::size_t> select(const std::vector<std::string>& names, const std::vector<std::string>& wanted,
                                std::string_view kind, const Program& program) {
  for (const std::string& name : wanted) {
    if (std::count(names.begin(), names.end(), name) > 0) continue;
    throw Error(
        fmt::format("there is no {} `{}`{}", kind, name, suggestion(name, {names.begin(), names.end()})),
        {program.module().sources[0]->name()});
  }
  std::vector<std::size_t> positions;
  for (std::size_t index = 0; index < names.size(); ++index) {
    if (wanted.empty() || std::count(wanted.begin(), wanted.end(), names[index]) > 0)
      positions.push_back(index);
  }
  return positions;
}

std::vector<std::string> definition_names(const Program& program) {
  std::vector<std::string> names;
  for (const translate::surface::Binding& definition : program.module().definitions)
    names.push_back(definition.target.text);
  return names;
}

}  // namespace

std::vector<std::string> law_names(const Program& program) {
  std::vector<std::string> names;
  for (const translate::surface::Law& law : program.module().laws) names.push_back(law.name);
  return names;
}

std::vector<LawResult> verify_laws(const Program& program, const LawRequest& request,
                                   const Options& options) {
  const std::vector<std::string> names = law_names(program);
  if (names.empty()) throw Error("this file states no law", {program.module().sources[0]->name()});
  if (!options.hidden.empty()) throw Error("a law is about whole values, so it takes no --hide");
  const core::Theory theory = core::lower_laws(program.module());
  prover::Court court{theory, request};
  return settle(court, select(names, request.only, "law", program), options);
}

ProgramComparison compare_programs(const Program& left, const Program& right, const Question& question,
                                   const LawRequest& /*request*/, const Options& options) {
  const core::Program first = translate::lowered(left);
  ProgramComparison found = prover::compare_closed(first, translate::lowered(right), question, options);
  if (found.comparison.verdict == Verdict::yes) found.only_error = prover::only_error_of(first, options);
  return found;
}

DefinitionsComparison compare_definitions(const Program& left, const Program& right, const Question& question,
                                          const LawRequest& request, const Options& options) {
  if (!options.hidden.empty())
    throw Error("definitions are compared as whole values, so they take no --hide");
  DefinitionsComparison found;
  std::vector<std::string> shared;
  found.only_right = definition_names(right);
  for (const std::string& name : definition_names(left))
    (std::erase(found.only_right, name) > 0 ? shared : found.only_left).push_back(name);
  const core::Theory theory = prover::side_by_side(left, right, shared, question);
  prover::Court court{theory, request};
  found.shared = settle(court, select(shared, request.only, "shared definition", left), options);
  return found;
}

Verdict verdict_of(const std::vector<LawResult>& results) {
  const auto some_is = [&](Verdict verdict) {
    return std::any_of(results.begin(), results.end(),
                       [&](const LawResult& result) { return result.verdict == verdict; });
  };
  return some_is(Verdict::no) ? Verdict::no : some_is(Verdict::unknown) ? Verdict::unknown : Verdict::yes;
}

}  // namespace ccs
