#pragma once

#include <map>

#include "translate/prover/checker/logic.hpp"

namespace ccs::prover::checker {

/// A sum of products of atoms, which are integer terms other than sums and products. It is undefined if any
/// atom is, so an atom that cancels keeps an entry with coefficient 0. Throws `Refusal` on overflow.
struct Polynomial {
  using Product = std::vector<Term>;  ///< sorted

  /// Precondition: the term's type is an integer's.
  static Polynomial of(Logic& logic, Term term);

  void add(const Polynomial& other, std::int64_t factor);
  [[nodiscard]] Polynomial times(const Polynomial& other) const;
  /// Removes the products with coefficient 0, and returns the atoms that no other product has.
  std::vector<Term> take_cancelled(const Terms& terms);
  /// In an order that is the same in every store.
  [[nodiscard]] std::vector<std::pair<Term, std::int64_t>> summands(Terms& terms) const;
  [[nodiscard]] Term term(Terms& terms) const;

  std::map<Product, std::int64_t> products{};
  std::int64_t constant = 0;
};

std::int64_t exact_sum(std::int64_t left, std::int64_t right);
std::int64_t exact_product(std::int64_t left, std::int64_t right);
/// `quotient` and `remainder` of literals.
std::pair<std::int64_t, std::int64_t> divided(std::int64_t left, std::int64_t right);

}  // namespace ccs::prover::checker
