#include "explorer/mobile/live_scopes.hpp"

#include <algorithm>

namespace ccs::explorer {
namespace {

/// The renaming that applies `inner` and then `outer`, with one pair for each port that it changes.
Scope compose(const Scope& inner, const Scope& outer) {
  Scope both;
  for (const Scope* scope : {&inner, &outer}) {
    for (const auto& pair : scope->renamings) {
      const Value to = outer.rename(inner.rename(pair.first));
      if (to != pair.first && both.rename(pair.first) == pair.first)
        both.renamings.emplace_back(pair.first, to);
    }
  }
  return both;
}

}  // namespace

void LiveScopes::find(const Configuration& state, const Survey& survey) {
  const auto count = static_cast<ScopeId>(state.scopes.size());
  scopes_.resize(1);
  replacement_.assign(count, outermost);
  if (count == 1) return;
  // A scope must stay apart from what it holds if that is an agent, or more than one scope.
  std::vector<std::uint32_t> contents(count);
  for (const std::uint32_t owner : survey.living())
    contents[state.scope(survey.offers().agents()[owner])] += 2;
  for (ScopeId scope = count - 1; scope != outermost; --scope) {
    if (contents[scope] > 0) ++contents[state.scopes[scope].parent];
  }
  std::vector<Scope> carried(count);
  for (ScopeId scope = 1; scope < count; ++scope) {
    if (contents[scope] == 0) continue;
    const ScopeId parent = state.scopes[scope].parent;
    Scope merged = compose(state.scopes[scope], carried[parent]);
    std::erase_if(merged.renamings, [&](const auto& pair) {
      return pair.first.is(Value::Kind::channel) && state.is_private(pair.first) &&
             !survey.is_held(pair.first.index());
    });
    merged.parent = replacement_[scope] = replacement_[parent];
    if (contents[scope] == 1) {
      carried[scope] = std::move(merged);
    } else if (!merged.renamings.empty()) {
      const auto rank = [](const auto& pair) {
        return pair.first.is(Value::Kind::channel) ? none : pair.first.index();
      };
      std::stable_sort(merged.renamings.begin(), merged.renamings.end(),
                       [&](const auto& left, const auto& right) { return rank(left) < rank(right); });
      replacement_[scope] = static_cast<ScopeId>(scopes_.size());
      scopes_.push_back(std::move(merged));
    }
  }
}

}  // namespace ccs::explorer
