#include "translate/prover/proof/matching.hpp"

#include <algorithm>

#include "translate/prover/checker/polynomial.hpp"

namespace ccs::prover::search {
namespace {

constexpr std::uint32_t largest = 2000;

/// With `sums`, it leaves them there to be matched later.
bool match_structure(const Terms& terms, Term pattern, Term term, Binding& binding,
                     std::vector<Equation>* sums) {
  const Node& wanted = terms[pattern];
  if (wanted.op == Op::variable) {
    Term& bound = binding[wanted.index];
    if (bound == no_term) bound = term;
    return bound == term;
  }
  if (sums != nullptr && wanted.op >= Op::add && wanted.op <= Op::multiply) {
    sums->push_back({pattern, term});
    return true;
  }
  const Node& found = terms[term];
  return wanted.has_head_of(found) && wanted.size <= largest &&
         std::equal(wanted.parts.begin(), wanted.parts.end(), found.parts.begin(),
                    [&](Term part, Term its) { return match_structure(terms, part, its, binding, sums); });
}

bool is_bound(const Terms& terms, Term pattern, const Binding& binding) {
  const Node& node = terms[pattern];
  if (node.op == Op::variable) return binding[node.index] != no_term;
  return std::all_of(node.parts.begin(), node.parts.end(),
                     [&](Term part) { return is_bound(terms, part, binding); });
}

bool solve_sum(Logic& logic, const Equation& sum, Binding& binding) {
  Terms& terms = logic.terms;
  if (!logic.is_integer(sum.left) || !logic.is_integer(sum.right)) return false;
  Polynomial known = Polynomial::of(logic, sum.left);
  Term unknown = no_term;
  std::int64_t factor = 0;
  for (const auto& [product, coefficient] : known.summands(terms)) {
    if (is_bound(terms, product, binding)) continue;
    if (unknown != no_term || terms[product].op != Op::variable || (coefficient != 1 && coefficient != -1))
      return false;
    unknown = product;
    factor = coefficient;
  }
  known.products.erase({unknown});
  const Term rest = terms.substitute(known.term(terms), binding);
  if (!logic.is_integer(rest)) return false;
  Polynomial value;
  value.add(Polynomial::of(logic, terms.make({Op::subtract, {sum.right, rest}})),
            unknown == no_term ? 1 : factor);
  value.take_cancelled(terms);
  if (unknown == no_term) return value.products.empty() && value.constant == 0;
  binding[terms[unknown].index] = value.term(terms);
  return true;
}

struct Bulk {
  std::size_t size = 0;
  std::size_t weight = 0;
};

Bulk bulk_of(const Terms& terms, Term term) {
  const Node& node = terms[term];
  if (node.size > largest) return {node.size, std::size_t{node.size} * node.size};
  Bulk bulk{node.op == Op::call ? 3U : node.op == Op::variable ? 2U : 1U};
  for (const Term part : node.parts) {
    const Bulk own = bulk_of(terms, part);
    bulk = {bulk.size + own.size, bulk.weight + own.weight};
  }
  if (node.op == Op::call) bulk.weight += bulk.size;
  return bulk;
}

bool leans_right(const Terms& terms, Term term, Term other) {
  const Node& one = terms[term];
  const Node& two = terms[other];
  const auto rank = [](const Node& node) {
    return std::tuple(node.size, node.op, node.index, node.number, node.parts.size());
  };
  if (rank(one) != rank(two)) return rank(one) < rank(two);
  const auto [part, its] = std::mismatch(one.parts.begin(), one.parts.end(), two.parts.begin());
  return part != one.parts.end() && leans_right(terms, *part, *its);
}

}  // namespace

bool match_exactly(const Terms& terms, Term pattern, Term term, Binding& binding) {
  return match_structure(terms, pattern, term, binding, nullptr);
}

bool match(Logic& logic, Term pattern, Term term, Binding& binding) {
  std::vector<Equation> sums;
  if (!match_structure(logic.terms, pattern, term, binding, &sums)) return false;
  return std::all_of(sums.begin(), sums.end(), [&](const Equation& sum) {
    if (Binding exact = binding; match_exactly(logic.terms, sum.left, sum.right, exact)) {
      binding = std::move(exact);
      return true;
    }
    return solve_sum(logic, sum, binding);
  });
}

std::size_t weight_of(const Terms& terms, Term term) { return bulk_of(terms, term).weight; }

bool is_simpler(const Terms& terms, Term term, Term other) {
  const std::size_t own = weight_of(terms, term);
  const std::size_t its = weight_of(terms, other);
  return own != its ? own < its : leans_right(terms, term, other);
}

bool has_call(const Terms& terms, Term term) { return !outer_calls(terms, {&term, 1}).empty(); }

std::vector<Term> outer_calls(const Terms& terms, std::span<const Term> roots) {
  std::vector<Term> calls;
  std::vector<Term> seen;
  for (std::vector<Term> pending(roots.rbegin(), roots.rend()); !pending.empty();) {
    const Term term = pending.back();
    pending.pop_back();
    if (std::count(seen.begin(), seen.end(), term) > 0) continue;
    seen.push_back(term);
    const Node& node = terms[term];
    node.op == Op::call ? calls.push_back(term)
                        : void(pending.insert(pending.end(), node.parts.rbegin(), node.parts.rend()));
  }
  return calls;
}

}  // namespace ccs::prover::search
