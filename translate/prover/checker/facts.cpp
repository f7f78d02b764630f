#include "translate/prover/checker/facts.hpp"

#include <algorithm>

namespace ccs::prover::checker {
namespace {

/// One pass over the facts, from the last to the first.
class Pass {
 public:
  explicit Pass(Logic& logic) : simplifier(logic), logic_(logic), terms_(logic.terms) {}

  bool run(std::vector<Equation> facts) {
    constexpr std::size_t most_facts = 1000;
    pending_ = std::move(facts);
    for (std::size_t count = 0; !pending_.empty() && solved.left == no_term; ++count) {
      require(count < most_facts, "there are too many facts");
      const Equation fact = pending_.back();
      pending_.pop_back();
      if (!digest(simplifier.simplify(fact.left), simplifier.simplify(fact.right))) return false;
    }
    kept.insert(kept.end(), pending_.rbegin(), pending_.rend());
    return true;
  }

  Simplifier simplifier;
  std::vector<Equation> kept;
  Equation solved;  ///< a variable and its value. The pass stops at one

 private:
  [[nodiscard]] bool is_settled(Term term) const {
    return is_value(terms_[term].op) || is_undefined(terms_[term].op);
  }

  /// Precondition: both are settled. Functions that are written differently may be equal.
  [[nodiscard]] bool clash(Term left, Term right) const {
    return !terms_[left].has_head_of(terms_[right]) &&
           (terms_[left].op != Op::closure || terms_[right].op != Op::closure);
  }

  bool digest(Term left, Term right) {
    if (left == right) return true;
    if (is_settled(left)) std::swap(left, right);
    if (is_settled(left)) return settled_pair(left, right);
    if (is_undefined(terms_[right].op) &&
        (simplifier.is_defined(left) || (right == terms_.error && !logic_.is_wild(left))))
      return false;
    if (solves(left, right) || solves(right, left)) return true;
    if (is_value(terms_[right].op) && takes_apart(left, right)) return true;
    if (is_arithmetic(terms_[left].op) && logic_.is_integer(left) && logic_.is_integer(right) &&
        simplifier.is_defined(right)) {
      pending_.push_back({terms_.make({Op::equal, {left, right}}), terms_.yes});
      return true;
    }
    if (terms_[left].op == Op::variable || terms_.contains(right, left)) {
      if (!is_settled(right)) std::swap(left, right);
    }
    simplifier.assume(kept.emplace_back(Equation{left, right}));
    return true;
  }

  bool settled_pair(Term left, Term right) {
    if (clash(left, right)) return false;
    if (terms_[left].op == Op::closure) {
      kept.push_back({left, right});
      return true;
    }
    for (std::size_t index = 0; index < terms_[left].parts.size(); ++index)
      pending_.push_back({terms_[left].parts[index], terms_[right].parts[index]});
    return true;
  }

  bool solves(Term variable, Term value) {
    if (terms_[variable].op != Op::variable || terms_.contains(value, variable) ||
        !logic_.typing.fits(logic_.typing.of(value), logic_.typing.of(variable)))
      return false;
    solved = {variable, value};
    return true;
  }

  bool takes_apart(Term term, Term value) {
    const Node& node = terms_[term];
    if (node.op == Op::seq && node.parts[1] != value) {
      pending_.insert(pending_.end(),
                      {{node.parts[1], value}, {terms_.seq(node.parts[0], terms_.yes), terms_.yes}});
      return true;
    }
    for (const std::size_t branch : {1, 2}) {
      if (node.op != Op::conditional || !is_settled(node.parts[branch]) || !clash(node.parts[branch], value))
        continue;
      pending_.insert(pending_.end(),
                      {{node.parts[3 - branch], value}, {node.parts[0], terms_.boolean(branch == 2)}});
      return true;
    }
    return node.op == Op::equal && value == terms_.yes && solves_equality(node.parts[0], node.parts[1]);
  }

  bool solves_equality(Term left, Term right) {
    if (!logic_.is_integer(left) || !logic_.is_integer(right)) {
      if (!logic_.is_total(left) || !logic_.is_total(right) || !logic_.is_flat(left) ||
          !logic_.is_flat(right))
        return false;
      pending_.push_back({left, right});
      return true;
    }
    if (!is_arithmetic(terms_[left].op) && terms_[right].op == Op::integer) {
      pending_.push_back({left, right});
      return true;
    }
    const Term difference = terms_.make({Op::subtract, {left, right}});
    if (!logic_.is_total(difference)) return false;
    const Polynomial whole = Polynomial::of(logic_, difference);
    const auto summands = whole.summands(terms_);
    return std::any_of(summands.rbegin(), summands.rend(), [&](const auto& summand) {
      const auto [atom, coefficient] = summand;
      if (terms_[atom].op != Op::variable || (coefficient != 1 && coefficient != -1)) return false;
      Polynomial rest;
      rest.add(whole, -coefficient);
      rest.products.erase({atom});
      return solves(atom, rest.term(terms_));
    });
  }

  Logic& logic_;
  Terms& terms_;
  std::vector<Equation> pending_;
};

}  // namespace

bool simplify_sequent(Logic& logic, Sequent& sequent, std::vector<Term>& instance) {
  for (std::size_t passes = 1;; ++passes) {
    Pass pass(logic);
    if (!pass.run(sequent.facts)) return false;
    sequent.facts = pass.kept;
    if (pass.solved.left != no_term) {
      const auto put = [&](Term term) {
        return logic.terms.replace(term, pass.solved.left, pass.solved.right);
      };
      std::reverse(sequent.facts.begin(), sequent.facts.end());
      sequent = sequent.mapped(put);
      std::transform(instance.begin(), instance.end(), instance.begin(), put);
      passes = 0;
    } else if (passes == 2 || sequent.facts.size() < 2) {
      sequent.claim = {pass.simplifier.simplify(sequent.claim.left),
                       pass.simplifier.simplify(sequent.claim.right)};
      return true;
    }
  }
}

}  // namespace ccs::prover::checker
