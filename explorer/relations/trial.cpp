#include "explorer/relations/trial.hpp"

#include <cassert>

#include <fmt/format.h>

#include "ccs/syntax/tree.hpp"
#include "explorer/relations/order.hpp"
#include "explorer/support/budgets.hpp"
#include "explorer/support/threads.hpp"

namespace ccs::explorer {

namespace {

bool have_the_same_files(const syntax::Tree& left, const syntax::Tree& right) {
  const auto texts = [](const syntax::Tree& tree) {
    std::vector<std::string_view> found;
    // The last source is the target, and those that `min` adds follow from the others.
    for (std::size_t index = 0; index + 1 < tree.sources.size(); ++index) {
      if (!tree.sources[index]->name().starts_with("<min ")) found.push_back(tree.sources[index]->text());
    }
    return found;
  };
  return texts(left) == texts(right);
}

}  // namespace

Target beside(const Target& target, const Target& other) {
  const Agent* const own = std::get_if<Agent>(&target);
  const Agent* const others = std::get_if<Agent>(&other);
  return own != nullptr && others != nullptr ? own->beside(*others) : target;
}

Comparison Trial::decide(Relation relation, Reason reason) {
  const SilentTime time = silent_time_for(relation, left_target_, right_target_, options_);
  Comparison comparison{Verdict::unknown, time == SilentTime::alone ? weak_form(relation) : relation};
  comparison.limit = within_options(options_, [&] {
    if (judge_ && judge_->time() != time)
      judge_.emplace(left_.lts(), right_.lts(), direction_, options_.limits, time);
    if (judge_) try_stage(comparison, reason);
    while (comparison.verdict == Verdict::unknown && !(judge_ && left_.is_over() && right_.is_over())) {
      judge_.reset();
      left_.grow();
      right_.grow();
      if (!left_.is_usable() || !right_.is_usable()) return;
      left_.forget_states();
      right_.forget_states();
      judge_.emplace(left_.lts(), right_.lts(), direction_, options_.limits, time);
      try_stage(comparison, reason);
    }
  });
  comparison.relation = relation;
  assert(comparison.verdict != Verdict::yes || (left_.lts().is_complete() && right_.lts().is_complete()));
  comparison.states = {left_.state_count(), right_.state_count()};
  if (comparison.verdict == Verdict::unknown && comparison.limit == Limit::none)
    comparison.limit = std::max(left_.limit(), right_.limit());
  if (const std::string sent = comparison.verdict == Verdict::yes ? behaviour_in_labels() : "";
      !sent.empty()) {
    comparison.verdict = Verdict::unknown;
    comparison.reason = fmt::format(
        "both sides send `{}` to the environment, but two files may define it differently; put them in one "
        "file",
        sent);
  }
  return comparison;
}

void Trial::try_stage(Comparison& comparison, Reason reason) {
  if (!left_.lts().is_complete() || !right_.lts().is_complete()) {
    const std::size_t known = left_.lts().transition_count() + right_.lts().transition_count();
    const bool is_last = left_.is_over() && right_.is_over();
    judge().refute(comparison, budgets::refutation_work(known, is_last));
    return;
  }
  comparison.verdict = judge().holds(comparison.relation) ? Verdict::yes : Verdict::no;
  if (comparison.verdict == Verdict::no && reason == Reason::wanted) judge().explain(comparison);
}

/// A label shows a behaviour by its name alone, and across two models that proves nothing.
std::string Trial::behaviour_in_labels() {
  const Agent* const left = std::get_if<Agent>(&left_target_);
  const Agent* const right = std::get_if<Agent>(&right_target_);
  if (left == nullptr || right == nullptr || have_the_same_files(*left->tree(), *right->tree())) return "";
  for (const Lts* const side : {&left_.lts(), &right_.lts()}) {
    for (const Action& action : side->actions()) {
      for (const Datum& value : action.values) {
        const auto sent = std::ranges::find(value.parts, Datum::Kind::behaviour, &Datum::Part::kind);
        if (sent != value.parts.end()) return sent->name;
      }
    }
  }
  return "";
}

}  // namespace ccs::explorer
