#include "ccs/prove.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "translate/core/lower.hpp"
#include "translate/haskell/front_end.hpp"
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

std::vector<std::string> definition_names(const Program& program, const Program& other) {
  if (const auto& own = program.module().haskell)
    return translate::haskell::definition_names(*own,
                                                other.module().haskell ? *other.module().haskell : *own);
  std::vector<std::string> names;
  for (const translate::surface::Binding& definition : program.module().definitions)
    names.push_back(definition.target.text);
  return names;
}

std::vector<LawResult> settle(const prover::Subject& subject, const std::vector<std::size_t>& laws,
                              const LawRequest& request, const Options& options, bool has_explored = false) {
  const core::Theory theory = subject.theory();
  prover::Court court(theory, request);
  court.has_explored = has_explored;
  const auto is_hopeless = [&](std::size_t index) {
    const core::Law& law = theory.laws[index];
    return law.refusal && (!law.foreign || law.foreign->cases.empty());
  };
  if (!laws.empty() && std::ranges::all_of(laws, is_hopeless))
    throw Error(theory.laws[laws[0]].refusal.value());
  std::vector<LawResult> results = settle(court, laws, options);
  write_proofs(subject, court);
  return results;
}

ProgramComparison as_law(const Program& left, const Program& right, const Question& question,
                         const LawRequest& request, const Options& options) {
  const LawResult result = settle({{left.module(), right.module()}, {std::string(core::main_law)}, question},
                                  {0}, request, options, true)[0];
  return {result.counterexample ? result.counterexample->comparison
                                : Comparison{result.verdict, question.relation, result.limit},
          {},
          {},
          result};
}

Options for_a_short_turn(const LawRequest& request, const Options& options) {
  constexpr int turns_for_a_law = 5;
  Options brief = prover::with_share(1.0 / turns_for_a_law, options);
  const auto soon = std::chrono::steady_clock::now() + request.time_for_a_law / turns_for_a_law;
  brief.limits.deadline = std::min(brief.limits.deadline.value_or(soon), soon);
  return brief;
}

}  // namespace

std::vector<std::string> law_names(const Program& program) {
  if (program.module().haskell) return translate::haskell::law_names(*program.module().haskell);
  std::vector<std::string> names;
  for (const translate::surface::Law& law : program.module().laws) names.push_back(law.name);
  return names;
}

std::vector<LawResult> verify_laws(const Program& program, const LawRequest& request,
                                   const Options& options) {
  std::vector<std::string> names;
  if (program.module().haskell && !request.only.empty())
    names = translate::haskell::law_names(*program.module().haskell, &request.only);
  const auto is_found = [&](const std::string& name) { return std::ranges::count(names, name) > 0; };
  if (names.empty() || !std::ranges::all_of(request.only, is_found)) names = law_names(program);
  if (names.empty()) throw Error("this file states no law", {program.module().sources[0]->name()});
  if (!options.hidden.empty()) throw Error("a law is about whole values, so it takes no --hide");
  std::vector<std::size_t> laws = select(names, request.only, "law", program);
  prover::Subject subject{{program.module()}};
  // Only the laws that are asked for are lowered.
  for (std::size_t index = 0; program.module().haskell && index < laws.size(); ++index)
    subject.names.push_back(names[std::exchange(laws[index], index)]);
  return settle(subject, laws, request, options);
}

/// The explorer has the first word, since it needs no assumption. If it sees no end of states, the prover
/// gets a short turn before the explorer goes on.
ProgramComparison compare_programs(const Program& left, const Program& right, const Question& question,
                                   const LawRequest& request, const Options& options) {
  constexpr std::size_t states_at_first = 20'000;
  constexpr std::size_t states_for_an_overflow = 500;
  const core::Program first = translate::lowered(left);
  const core::Program second = translate::lowered(right);
  const auto explore_both = [&](const Options& own) {
    ProgramComparison found = prover::compare_closed(first, second, question, own);
    const bool is_foreign = left.module().haskell || right.module().haskell;
    if (is_foreign && found.comparison.verdict != Verdict::unknown &&
        prover::overflows(first, second, states_for_an_overflow, options) == Verdict::yes) {
      found = {{Verdict::unknown, question.relation}};
      found.comparison.reason = prover::overflow_in_words;
    }
    if (found.comparison.verdict == Verdict::yes)
      found.only_error = prover::only_error_of(first, second, options);
    return found;
  };
  if (!options.hidden.empty()) return explore_both(options);
  try {
    ProgramComparison found =
        explore_both(prover::with_at_most(states_at_first, for_a_short_turn(request, options)));
    if (found.comparison.verdict != Verdict::unknown && found.comparison.limit != Limit::time) return found;
    LawRequest proof = request;
    proof.method = LawRequest::Method::proof;
    if (ProgramComparison proved = as_law(left, right, question, proof, for_a_short_turn(request, options));
        proved.comparison.verdict == Verdict::yes)
      return proved;
    return explore_both(options);
  } catch (const Error& error) {
    if (!prover::is_about_a_function(error)) throw;
    return as_law(left, right, question, request, options);
  }
}

DefinitionsComparison compare_definitions(const Program& left, const Program& right, const Question& question,
                                          const LawRequest& request, const Options& options) {
  if (!options.hidden.empty())
    throw Error("definitions are compared as whole values, so they take no --hide");
  DefinitionsComparison found;
  std::vector<std::string> shared;
  found.only_right = definition_names(right, left);
  for (const std::string& name : definition_names(left, right))
    (std::erase(found.only_right, name) > 0 ? shared : found.only_left).push_back(name);
  found.shared = settle({{left.module(), right.module()}, shared, question},
                        select(shared, request.only, "shared definition", left), request, options);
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
