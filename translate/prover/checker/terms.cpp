#include "translate/prover/checker/terms.hpp"

#include <algorithm>

namespace ccs::prover::checker {
namespace {

/// Calls `step(term, self)` once for each distinct term that the recursion meets.
template <typename Step>
Term once_each(Term root, const Step& step) {
  ByTerm<Term> done;
  const auto visit = [&](Term term, const auto& self) -> Term {
    if (const auto found = done.find(term); found != done.end()) return found->second;
    const Term result = step(term, [&](Term part) { return self(part, self); });
    done.emplace(term, result);
    return result;
  };
  return visit(root, visit);
}

template <typename Change>
Parts changed(const Parts& parts, const Change& change) {
  Parts result;
  for (const Term part : parts) result.push_back(change(part));
  return result;
}

}  // namespace

bool Terms::ByContent::operator()(Term left, Term right) const {
  const Node& one = (*nodes)[left];
  const Node& other = (*nodes)[right];
  return one.has_head_of(other) && one.label == other.label && one.parts == other.parts;
}

Terms::Terms() : nodes_(1), known_(1024, ByContent{&nodes_}, ByContent{&nodes_}) {
  bottom = make({Op::bottom});
  fail = make({Op::fail});
  error = make({Op::error});
  no = make({Op::construct, {}, false_tag});
  yes = make({Op::construct, {}, true_tag});
}

Term Terms::make(Node node) {
  constexpr std::uint32_t largest_size = 1U << 24U;
  const bool is_variable = node.op == Op::variable;
  node.hash = mix(mix(static_cast<std::uint64_t>(node.op) << 32U | node.index, node.label),
                  is_variable ? 0 : node.number);
  node.size = node.depth = 1;
  node.is_open = is_variable || node.op == Op::parameter;
  node.has_label = node.label != 0;
  for (const Term part : node.parts) {
    const Node& inner = nodes_[part];
    node.hash = mix(node.hash, inner.hash);
    node.size = std::min(largest_size, node.size + inner.size);
    node.depth = std::max(node.depth, inner.depth + 1);
    node.is_open = node.is_open || inner.is_open;
    node.has_label = node.has_label || inner.has_label;
  }
  require(node.depth <= deepest, "a term is nested too deeply");
  nodes_.push_back(std::move(node));
  const auto [entry, added] = known_.insert(static_cast<Term>(nodes_.size() - 1));
  if (!added) nodes_.pop_back();
  return *entry;
}

Term Terms::with_parts(Term term, Parts parts) {
  const Node& node = nodes_[term];
  return parts == node.parts ? term : make({node.op, std::move(parts), node.index, node.number, node.label});
}

Term Terms::with_label(Term term, std::uint32_t label) {
  const Node& node = nodes_[term];
  return label == node.label ? term : make({node.op, node.parts, node.index, node.number, label});
}

Term Terms::rewrite(Term term, const std::function<Term(Term)>& change) {
  return once_each(term, [&](Term next, const auto& inside) {
    const Term replacement = change(next);
    return replacement != no_term ? replacement : with_parts(next, changed(nodes_[next].parts, inside));
  });
}

Term Terms::replace(Term term, Term from, Term to) {
  const std::uint32_t depth = nodes_[from].depth;
  return rewrite(term, [&](Term next) {
    return next == from ? to : nodes_[next].depth <= depth ? next : no_term;
  });
}

Term Terms::substitute(Term term, std::span<const Term> values) {
  constexpr std::uint32_t too_small_to_share = 48;
  const auto step = [&](Term next, const auto& inside) -> Term {
    const Node& node = nodes_[next];
    if (!node.is_open) return next;
    if (!node.parts.empty()) return with_parts(next, changed(node.parts, inside));
    return node.index < values.size() && values[node.index] != no_term ? values[node.index] : next;
  };
  if (nodes_[term].size > too_small_to_share) return once_each(term, step);
  return step(term, [&](Term part) { return substitute(part, values); });
}

Term Terms::relabel(Term term, const std::function<std::uint32_t(std::uint32_t)>& change) {
  return once_each(term, [&](Term next, const auto& inside) {
    const Node& node = nodes_[next];
    if (!node.has_label) return next;
    const Term rebuilt = with_parts(next, changed(node.parts, inside));
    return node.label == 0 ? rebuilt : with_label(rebuilt, change(node.label));
  });
}

Term Terms::erase(Term term) {
  return once_each(term, [&](Term next, const auto& inside) {
    const Node& node = nodes_[next];
    if (node.op == Op::fail) return bottom;
    if (node.op == Op::apply && node.parts.size() == 1) return inside(node.parts[0]);
    return with_label(with_parts(next, changed(node.parts, inside)), 0);
  });
}

std::vector<Term> Terms::subterms(std::span<const Term> roots) const {
  std::vector<Term> found;
  boost::unordered_flat_set<Term> seen;
  const auto visit = [&](Term term, const auto& self) -> void {
    if (!seen.insert(term).second) return;
    for (const Term part : nodes_[term].parts) self(part, self);
    found.push_back(term);
  };
  for (const Term root : roots) visit(root, visit);
  return found;
}

bool Terms::contains(Term whole, Term part) const {
  constexpr std::uint32_t too_small_to_share = 200;
  const Node& node = nodes_[whole];
  if (node.depth <= nodes_[part].depth) return whole == part;
  if (node.size <= too_small_to_share)
    return std::any_of(node.parts.begin(), node.parts.end(),
                       [&](Term inner) { return contains(inner, part); });
  const std::vector<Term> all = subterms(whole);
  return std::find(all.begin(), all.end(), part) != all.end();
}

bool Terms::precedes(Term left, Term right) const {
  const auto rank = [&](Term term) {
    const Node& node = nodes_[term];
    return std::tuple(node.size, node.op, node.index, node.hash, term);
  };
  return rank(left) < rank(right);
}

}  // namespace ccs::prover::checker
