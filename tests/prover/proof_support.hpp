#pragma once

#include <gtest/gtest.h>

#include "ccs/program.hpp"
#include "translate/core/lower.hpp"
#include "translate/prover/proof/prove.hpp"

namespace ccs::test {

inline constexpr std::string_view proof_library = R"(
data Nat = Z | S(pred : Nat);
data Tree(a) = Leaf | Node(left : Tree(a), value : a, right : Tree(a));
plus(Z, n) = n; plus(S(m), n) = S(plus(m, n));
times(Z, n) = Z; times(S(m), n) = plus(n, times(m, n));
minus(Z, _) = Z; minus(m, Z) = m; minus(S(m), S(n)) = minus(m, n);
same(Z, Z) = true; same(S(m), S(n)) = same(m, n); same(_, _) = false;
size(nil) = Z; size(_ : s) = S(size(s));
has(n, nil) = false; has(n, m : s) = same(n, m) or has(n, s);
unite(nil, t) = t; unite(n : s, t) = if has(n, t) then unite(s, t) else n : unite(s, t);
front(Z, _) = nil; front(_, nil) = nil; front(S(n), x : s) = x : front(n, s);
mirror(Leaf) = Leaf; mirror(Node(l, v, r)) = Node(mirror(r), v, mirror(l));
reverse(nil) = nil; reverse(x : s) = append(reverse(s), [x]);
onto(nil, t) = t; onto(x : s, t) = onto(s, x : t);
weave(nil, t) = t; weave(x : s, t) = x : weave(t, s);
evens(nil) = nil; evens(x : s) = x : odds(s);
odds(nil) = nil; odds(_ : s) = evens(s);
sum(nil) = 0; sum(x : s) = x + sum(s);
tally(n, nil) = n; tally(n, x : s) = tally(n + x, s);
insert(n, nil) = [n]; insert(n, x : s) = if n <= x then n : x : s else x : insert(n, s);
sort(nil) = nil; sort(x : s) = insert(x, sort(s));
sorted(nil) = true; sorted([x]) = true; sorted(x : y : s) = x <= y and sorted(y : s);
zero(nil) = 0; zero(_ : s) = zero(s);
triangle(n) = if n <= 0 then 0 else n + triangle(n - 1);
down(n) = if n == 0 then 0 else down(n - 1);
spin(x) = spin(x);
inc(n) = n + 1;
from(n) = n : from(n + 1);
iterate(f, x) = x : iterate(f, f(x));
repeat(v) = v : repeat(v);
adds(x, y) = first(x) + first(y) : adds(rest(x), rest(y));
sums(x) = let z = first(x) : adds(rest(x), z) in z;
flip(0) = 1; flip(1) = 0;
)";

/// Laws over the library above.
class Laws {
 public:
  explicit Laws(const std::string& text)
      : program_(Program::parse(std::string(proof_library) + text)),
        theory(translate::core::lower_laws(program_.module())) {}

  /// The law as it is written.
  [[nodiscard]] prover::Goal goal(std::size_t index = 0) const {
    const translate::core::Law& law = theory.laws[index];
    const bool refines = law.claim.kind == translate::core::Claim::Kind::refines;
    return {index, law.mark,
            !law.relation.empty() ? parse_relation(law.relation)
            : refines             ? Relation::failures
                                  : Relation::weak};
  }

  [[nodiscard]] prover::Attempt attempt(unsigned effort = 1) const {
    return prover::Prover(theory).prove(goal(), {}, effort);
  }

 private:
  Program program_;

 public:
  translate::core::Theory theory;
};

}  // namespace ccs::test
