#include "translate/prover/jobs/safe_rewrites.hpp"

#include "ccs/support/budget.hpp"
#include "translate/core/lower.hpp"
#include "translate/jobs/outline.hpp"
#include "translate/prover/laws/witness.hpp"
#include "translate/rewrites/workspace.hpp"
#include "translate/surface/printer.hpp"

namespace ccs::prover {
namespace {

/// The first of the changed parts that is not proved to mean the same.
std::optional<LawResult> objection(const Program& before, const Program& after, Relation relation,
                                   const LawRequest& request, const Options& options) {
  Subject subject{{before.module(), after.module()}, changed_definitions(before, after), {relation}};
  const auto& old_main = before.module().main;
  const auto& new_main = after.module().main;
  if (old_main && new_main && print_expr(*old_main) != print_expr(*new_main))
    subject.names.emplace_back(core::main_law);
  const core::Theory theory = subject.theory();
  Court court(theory, request);
  for (std::size_t law = 0; law < theory.laws.size(); ++law) {
    LawResult result = settle(court, {law}, options)[0];
    if (result.verdict != Verdict::yes || result.proviso) return result;
  }
  return std::nullopt;
}

}  // namespace

std::vector<std::string> changed_definitions(const Program& before, const Program& after) {
  const std::map<std::string, std::string> old_texts = translate::definition_texts(before);
  std::vector<std::string> names;
  for (const auto& [name, text] : translate::definition_texts(after)) {
    if (const auto old = old_texts.find(name); old != old_texts.end() && old->second != text)
      names.push_back(name);
  }
  return names;
}

Program::Rewritten rewrite_safely(const Program& program, const std::string& rule, Relation relation,
                                  const LawRequest& request, const Options& options,
                                  std::vector<LeftAlone>& left_alone) {
  // What a rule meets at one place depends on what it did at the earlier ones, so each try starts afresh.
  std::vector<bool> is_made;
  Program::Rewritten proved =
      translate::rewrites::rewrite(program, rule, [](translate::Place /*place*/) { return false; });
  for (;;) {
    ccs::check(options.limits);
    std::optional<translate::Place> next;
    std::size_t met = 0;
    Program::Rewritten tried = translate::rewrites::rewrite(program, rule, [&](translate::Place place) {
      if (met == is_made.size()) next = place;
      return met++ < is_made.size() ? bool(is_made[met - 1]) : met == is_made.size() + 1;
    });
    if (!next) return proved;
    const std::optional<LawResult> doubt =
        objection(proved.program, tried.program, relation, request,
                  with_share(1.0 / static_cast<double>(met - is_made.size() + 1), options));
    is_made.push_back(!doubt);
    if (doubt) {
      left_alone.push_back({to_string(next->source->locate(next->offset)), rule, *doubt});
    } else {
      proved = std::move(tried);
    }
  }
}

}  // namespace ccs::prover
