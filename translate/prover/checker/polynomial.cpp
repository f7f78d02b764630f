#include "translate/prover/checker/polynomial.hpp"

#include <algorithm>

namespace ccs::prover::checker {
namespace {

constexpr const char* too_large = "a number is too large";

void sort_alike_everywhere(const Terms& terms, std::vector<Term>& some) {
  std::sort(some.begin(), some.end(), [&](Term left, Term right) { return terms.precedes(left, right); });
}

}  // namespace

std::int64_t exact_sum(std::int64_t left, std::int64_t right) {
  require(!__builtin_add_overflow(left, right, &left), too_large);
  return left;
}

std::int64_t exact_product(std::int64_t left, std::int64_t right) {
  require(!__builtin_mul_overflow(left, right, &left), too_large);
  return left;
}

std::pair<std::int64_t, std::int64_t> divided(std::int64_t left, std::int64_t right) {
  if (right == 0) return {0, left};
  if (right == -1) return {exact_product(left, -1), 0};
  const bool rounds_up = left % right != 0 && (left < 0) != (right < 0);
  return {left / right - (rounds_up ? 1 : 0), left % right + (rounds_up ? right : 0)};
}

Polynomial Polynomial::of(Logic& logic, Term term) {
  constexpr std::uint32_t largest = 100'000;
  const Node& node = logic.terms[term];
  if (node.op == Op::integer) return {{}, node.number};
  if (node.op < Op::add || node.op > Op::multiply) return {{{{term}, 1}}};
  require(node.size <= largest, "a term is too large");
  Polynomial left = of(logic, node.parts[0]);
  const Polynomial right = of(logic, node.parts[1]);
  if (node.op == Op::multiply) return left.times(right);
  left.add(right, node.op == Op::add ? 1 : -1);
  return left;
}

void Polynomial::add(const Polynomial& other, std::int64_t factor) {
  constant = exact_sum(constant, exact_product(other.constant, factor));
  for (const auto& [product, coefficient] : other.products) {
    std::int64_t& own = products[product];
    own = exact_sum(own, exact_product(coefficient, factor));
  }
}

Polynomial Polynomial::times(const Polynomial& other) const {
  constexpr std::size_t most_products = 256;
  constexpr std::size_t highest_degree = 16;
  require(products.size() * other.products.size() <= most_products, "a product is too large");
  Polynomial result;
  result.add(*this, other.constant);
  result.add({other.products}, constant);
  for (const auto& [left, factor] : products) {
    for (const auto& [right, coefficient] : other.products) {
      Product both;
      std::merge(left.begin(), left.end(), right.begin(), right.end(), std::back_inserter(both));
      require(both.size() <= highest_degree, "a product is too large");
      result.add({{{both, coefficient}}}, factor);
    }
  }
  return result;
}

std::vector<Term> Polynomial::take_cancelled(const Terms& terms) {
  std::vector<Term> atoms;
  for (const auto& [product, coefficient] : products) {
    if (coefficient == 0) atoms.insert(atoms.end(), product.begin(), product.end());
  }
  std::erase_if(products, [](const auto& entry) { return entry.second == 0; });
  for (const auto& entry : products) {
    for (const Term atom : entry.first) std::erase(atoms, atom);
  }
  sort_alike_everywhere(terms, atoms);
  atoms.erase(std::unique(atoms.begin(), atoms.end()), atoms.end());
  return atoms;
}

std::vector<std::pair<Term, std::int64_t>> Polynomial::summands(Terms& terms) const {
  std::vector<std::pair<Term, std::int64_t>> all;
  for (const auto& entry : products) {
    Product atoms = entry.first;
    sort_alike_everywhere(terms, atoms);
    Term product = atoms[0];
    for (std::size_t index = 1; index < atoms.size(); ++index)
      product = terms.make({Op::multiply, {product, atoms[index]}});
    all.emplace_back(product, entry.second);
  }
  std::sort(all.begin(), all.end(),
            [&](const auto& left, const auto& right) { return terms.precedes(left.first, right.first); });
  return all;
}

Term Polynomial::term(Terms& terms) const {
  Term sum = no_term;
  const auto append = [&](Term product, std::int64_t coefficient) {
    const bool subtracts = sum != no_term && coefficient < 0;
    if (subtracts) coefficient = exact_product(coefficient, -1);
    const Term summand = product == no_term ? terms.integer(coefficient)
                         : coefficient == 1
                             ? product
                             : terms.make({Op::multiply, {terms.integer(coefficient), product}});
    sum = sum == no_term ? summand : terms.make({subtracts ? Op::subtract : Op::add, {sum, summand}});
  };
  for (const auto& [product, coefficient] : summands(terms)) append(product, coefficient);
  if (constant != 0 || sum == no_term) append(no_term, constant);
  return sum;
}

}  // namespace ccs::prover::checker
