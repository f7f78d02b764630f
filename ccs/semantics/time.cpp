// What a unit of time does to a process, after Wang Yi, "CCS + Time = an Interleaving Model for Real Time
// Systems". The alternatives of a choice are kept as a set, so that `P = 1.P + a.0` has finitely many states.
#include <algorithm>

#include "ccs/semantics/expansion.hpp"

namespace ccs::semantics {
namespace {

bool are_equal(const ProcessPtr& left, const ProcessPtr& right) {
  const auto renames_alike = [](const PortRenaming& one, const PortRenaming& other) {
    return one.from == other.from && one.to == other.to;
  };
  return left->kind == right->kind && left->term == right->term && left->waited == right->waited &&
         left->environment == right->environment &&
         std::ranges::equal(left->parts, right->parts, are_equal) &&
         std::ranges::equal(left->renamings, right->renamings, renames_alike);
}

ProcessPtr choice_among(const std::vector<ProcessPtr>& alternatives) {
  Process choice{Process::Kind::choice};
  const auto add = [&](const ProcessPtr& part) {
    if (std::ranges::none_of(choice.parts, [&](const ProcessPtr& other) { return are_equal(part, other); }))
      choice.parts.push_back(part);
  };
  for (const ProcessPtr& part : alternatives)
    part->kind == Process::Kind::choice ? void(std::ranges::for_each(part->parts, add)) : add(part);
  return std::make_shared<Process>(std::move(choice));
}

}  // namespace

std::int64_t Expansion::time_left(const Process& delay) {
  const syntax::Term& term = tree_.terms[delay.term];
  const std::int64_t whole = values_.value(term.subject, delay.environment, Value::Kind::integer).number;
  if (whole < 0) throw tree_.error(term.place, "a delay cannot be negative");
  return whole - delay.waited;
}

/// N.P passes to (N-1).P, and 1.P to P. A prefix and 0 stay. All parts of anything else pass together.
ProcessPtr Expansion::after_time(const ProcessPtr& process) {
  pacer_.tick(64);
  Process later = *process;
  if (process->kind == Process::Kind::closure) {
    const syntax::Term& term = tree_.terms[process->term];
    if (is_prefix(term.kind) || term.kind == syntax::TermKind::nil) return process;
    if (term.kind == syntax::TermKind::delay && time_left(later) > 0) {
      ++later.waited;
      return time_left(later) > 0 ? std::make_shared<Process>(std::move(later)) : unfold(later);
    }
    if (term.kind != syntax::TermKind::sum && term.kind != syntax::TermKind::sum_over) {
      const ProcessPtr unfolded = unfold(*process);
      const ProcessPtr passed = after_time(unfolded);
      return passed == unfolded ? process : passed;
    }
    later = {.kind = Process::Kind::choice, .parts = parts(*process)};
  }
  const std::vector<ProcessPtr> before = later.parts;
  for (ProcessPtr& part : later.parts) part = after_time(part);
  if (later.parts == before) return process;
  return later.kind == Process::Kind::choice ? choice_among(later.parts)
                                             : std::make_shared<Process>(std::move(later));
}

}  // namespace ccs::semantics
