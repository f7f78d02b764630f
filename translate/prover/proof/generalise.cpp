#include "translate/prover/proof/generalise.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "translate/prover/checker/simplifier.hpp"

namespace ccs::prover::search {
namespace {

class Generaliser {
 public:
  Generaliser(Logic& logic, Tester& tester, const Sequent& goal)
      : logic_(logic), terms_(logic.terms), tester_(tester), sequent_(goal), facts_(logic, goal.facts) {
    for (const Term variable : goal.variables(terms_))
      values_.resize(std::max<std::size_t>(values_.size(), terms_[variable].index + 1));
    least_ = std::max(tester.test(goal), Tester::Result::untested);
  }

  Conjecture result() { return renumbered(logic_, sequent_, values_); }

  void drop_facts() {
    if (sequent_.facts.empty() || accept({{}, sequent_.claim, sequent_.is_inclusion})) return;
    for (std::size_t index = sequent_.facts.size(); index-- > 0;) {
      Sequent fewer = sequent_;
      fewer.facts.erase(fewer.facts.begin() + static_cast<std::ptrdiff_t>(index));
      accept(fewer);
    }
  }

  /// Largest first. One that stands alone goes only if `even_single`.
  void abstract_subterms(bool even_single) {
    std::vector<Term> candidates = terms_.subterms(sequent_.sides());
    std::stable_sort(candidates.begin(), candidates.end(),
                     [&](Term left, Term right) { return terms_[left].size > terms_[right].size; });
    for (const Term term : candidates) {
      const Node& node = terms_[term];
      const std::size_t count = occurrences(term);
      const bool is_leaf = node.parts.empty() && node.op != Op::call;
      if (node.op == Op::variable || node.op == Op::closure || is_undefined(node.op) || term == terms_.yes ||
          term == terms_.no || count < (even_single && !is_leaf ? 1U : 2U) || is_given(term))
        continue;
      const Term variable = variable_for(term);
      if (variable != no_term &&
          !accept(sequent_.mapped([&](Term side) { return terms_.replace(side, term, variable); })) &&
          !is_leaf)
        separate(term, variable);
    }
  }

  /// A variable that plays two parts becomes two.
  void separate_variables() {
    for (const Term variable : sequent_.variables(terms_)) {
      const Shape shape = logic_.type_of(variable).shape;
      for (bool may_part = shape != Shape::function; may_part && occurrences(variable) > 2;)
        may_part = separate(variable, variable_for(variable));
    }
  }

  /// `from(1) = f(from(0))` becomes `from(n + 1) = f(from(n))`: each literal argument moves at its own pace.
  void shift_literals() {
    constexpr std::array<std::int64_t, 4> paces{1, 2, 3, -1};
    constexpr std::size_t most_tries = 16;
    const Term origin = fresh(terms_.integer(0), logic_.types.plain(Shape::integer));
    for (std::size_t tries = 0; tries < most_tries; ++tries) {
      std::size_t digits = tries;
      bool has_literals = false;
      std::function<Term(Term)> shift = [&](Term term) {
        if (terms_[term].op != Op::call) return no_term;
        Parts parts = terms_[term].parts;
        for (Term& part : parts) {
          const bool moves = terms_[part].op == Op::integer;
          has_literals = has_literals || moves;
          const Polynomial moved{{{{origin}, paces[digits % paces.size()]}}, terms_[part].number};
          digits /= moves ? paces.size() : 1;
          part = moves ? moved.term(terms_) : terms_.rewrite(part, shift);
        }
        return terms_.with_parts(term, parts);
      };
      const Sequent shifted = sequent_.mapped([&](Term side) { return terms_.rewrite(side, shift); });
      if (!has_literals || digits > 0 || accept(shifted)) return;
    }
  }

  /// A stream is a list, and a range is of integers. The wider variable can take more values later.
  void widen_variables() {
    for (const Term variable : sequent_.variables(terms_)) {
      const Type type = logic_.typing.of(variable);
      const Type wide = without_ranges(type);
      if (wide != type) {
        const Term other = fresh(variable, wide);
        accept(sequent_.mapped([&](Term side) { return terms_.replace(side, variable, other); }));
      }
    }
  }

 private:
  Type without_ranges(Type type) {
    TypeNode node = logic_.types[type];
    if (node.shape == Shape::range) return logic_.types.plain(Shape::integer, node.mark);
    if (node.shape == Shape::function) return type;
    for (Type& part : node.parts) part = without_ranges(part);
    return logic_.types.make(node);
  }

  /// It must be tested as well as the goal was, or the tests would pass anything.
  bool accept(const Sequent& candidate) {
    if (tester_.test(candidate) < least_) return false;
    sequent_ = candidate;
    return true;
  }

  /// A whole side of a fact, or the bound of a comparison.
  [[nodiscard]] bool is_given(Term term) const {
    const Op op = terms_[term].op;
    return op == Op::at_most || op == Op::equal || op == Op::seq ||
           std::any_of(sequent_.facts.begin(), sequent_.facts.end(),
                       [&](const Equation& fact) { return fact.left == term || fact.right == term; });
  }

  [[nodiscard]] std::size_t occurrences(Term part) const {
    const auto count = [&](Term term, const auto& self) -> std::size_t {
      std::size_t sum = term == part ? 1 : 0;
      for (const Term inner : terms_[term].parts) sum += self(inner, self);
      return sum;
    };
    std::size_t sum = 0;
    for (const Term side : sequent_.sides()) sum += count(side, count);
    return sum;
  }

  Term fresh(Term term, Type type) {
    values_.push_back(terms_.substitute(term, values_));
    return terms_.variable(static_cast<std::uint32_t>(values_.size() - 1), type);
  }

  Term variable_for(Term term) {
    Type type = logic_.typing.of(term);
    if (logic_.is_flat(term) && facts_.is_defined(terms_.substitute(term, values_)))
      type = logic_.types.marked(type, Inputs::total);
    const auto is_vague = [&](Type own) {
      return logic_.types.holds(
          own, [](Shape shape) { return shape == Shape::nothing || shape == Shape::closure; });
    };
    if (!is_vague(type)) return fresh(term, type);
    // An empty list is taken to be like the goal's other lists.
    for (const Term other : terms_.subterms(sequent_.sides())) {
      const Type wider = logic_.typing.of(other);
      if (logic_.types[wider].shape == logic_.types[type].shape && !is_vague(wider) &&
          logic_.typing.fits(type, wider))
        return fresh(term, wider);
    }
    return no_term;
  }

  /// Puts the variable for some of the term's occurrences, two or more.
  bool separate(Term term, Term variable) {
    constexpr std::size_t most = 7;
    const std::size_t count = occurrences(term);
    if (count > most || variable == no_term) return false;
    const bool is_variable = terms_[term].op == Op::variable;
    for (int taken = 2; taken < static_cast<int>(count); ++taken) {
      for (unsigned which = 1; which < 1U << count; ++which) {
        if (std::popcount(which) != taken || (is_variable && taken == 2 && count == 4 && (which & 1U) != 0))
          continue;
        unsigned left = which;
        const auto put = [&](Term whole, const auto& self) -> Term {
          if (whole == term) return (std::exchange(left, left >> 1U) & 1U) != 0 ? variable : term;
          Parts parts;
          for (const Term part : terms_[whole].parts) parts.push_back(self(part, self));
          return terms_.with_parts(whole, parts);
        };
        if (accept(sequent_.mapped([&](Term side) { return put(side, put); }))) return true;
      }
    }
    return false;
  }

  Logic& logic_;
  Terms& terms_;
  Tester& tester_;
  Sequent sequent_;
  Simplifier facts_;
  Binding values_;
  Tester::Result least_ = Tester::Result::untested;
};

}  // namespace

Conjecture renumbered(Logic& logic, const Sequent& sequent, const Binding& values) {
  Conjecture conjecture;
  Binding names;
  for (const Term variable : sequent.variables(logic.terms)) {
    const std::uint32_t number = logic.terms[variable].index;
    names.resize(std::max<std::size_t>(names.size(), number + 1));
    names[number] =
        logic.terms.variable(static_cast<std::uint32_t>(conjecture.values.size()), logic.typing.of(variable));
    conjecture.values.push_back(logic.terms.substitute(variable, values));
  }
  conjecture.statement = sequent.mapped([&](Term side) { return logic.terms.substitute(side, names); });
  return conjecture;
}

std::vector<Conjecture> generalisations_of(Logic& logic, Tester& tester, const Sequent& goal) {
  std::vector<Conjecture> found;
  const auto keep = [&](Generaliser& from) {
    Conjecture conjecture = from.result();
    if (std::none_of(found.begin(), found.end(),
                     [&](const Conjecture& known) { return known.statement == conjecture.statement; }))
      found.push_back(std::move(conjecture));
  };
  Generaliser general(logic, tester, goal);
  general.abstract_subterms(false);
  general.drop_facts();
  general.abstract_subterms(true);
  general.separate_variables();
  general.shift_literals();
  general.widen_variables();
  general.drop_facts();
  keep(general);
  Generaliser plain(logic, tester, goal);
  plain.drop_facts();
  keep(plain);
  return found;
}

}  // namespace ccs::prover::search
