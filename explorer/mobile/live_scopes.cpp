#include "explorer/mobile/live_scopes.hpp"

#include <algorithm>

namespace ccs::explorer {
namespace {

std::size_t brackets_of(const Heap& heap, Value port) {
  std::size_t count = 0;
  for (; port.is(Value::Kind::indexed_port); port = heap[port.tuple()][0]) ++count;
  return count;
}

/// The renaming that applies `inner` and then `outer`, with no pair that the others imply.
Scope compose(const Scope& inner, const Scope& outer, Heap& heap) {
  std::vector<Value> ports;
  for (const Scope* scope : {&inner, &outer}) {
    for (const auto& pair : scope->renamings) ports.push_back(pair.first);
  }
  // With `[b/a]` within `[c/b[0]]`, `a[0]` parts from the rest of `a`.
  for (const auto& later : outer.renamings) {
    for (const auto& [from, to] : inner.renamings) {
      if (later.first.is(Value::Kind::indexed_port))
        ports.push_back(Scope{outermost, {{to, from}}}.rename(later.first, heap));
    }
  }
  if (std::ranges::any_of(ports, [](Value port) { return port.is(Value::Kind::indexed_port); }))
    std::ranges::stable_sort(ports, {}, [&](Value port) { return brackets_of(heap, port); });
  Scope both;
  for (const Value port : ports) {
    const Value to = outer.rename(inner.rename(port, heap), heap);
    if (both.rename(port, heap) != to) both.renamings.emplace_back(port, to);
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
    Scope merged = compose(state.scopes[scope], carried[parent], state.heap);
    std::erase_if(merged.renamings, [&](const auto& pair) {
      return state.is_private(pair.first) && !survey.is_held(state.heap.base_port(pair.first).index());
    });
    merged.parent = replacement_[scope] = replacement_[parent];
    if (contents[scope] == 1) {
      carried[scope] = std::move(merged);
    } else if (!merged.renamings.empty()) {
      const auto rank = [](const auto& pair) {
        return pair.first.is(Value::Kind::public_port) ? pair.first.index() : none;
      };
      std::stable_sort(merged.renamings.begin(), merged.renamings.end(),
                       [&](const auto& left, const auto& right) { return rank(left) < rank(right); });
      replacement_[scope] = static_cast<ScopeId>(scopes_.size());
      scopes_.push_back(std::move(merged));
    }
  }
}

}  // namespace ccs::explorer
