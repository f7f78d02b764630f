#include "translate/prover/checker/simplifier.hpp"

#include <algorithm>

namespace ccs::prover::checker {
namespace {

constexpr std::size_t most_unfoldings = 3000;
constexpr std::size_t most_nesting = 120;

bool is_atom(const Node& node) { return is_value(node.op) && node.op != Op::closure && node.parts.empty(); }

Term applied(Logic& logic, const Node& application, const Node& function) {
  if (function.op != Op::closure) return logic.terms.error;
  const Definition& definition = logic.definitions[function.index];
  Parts all = function.parts;
  all.insert(all.end(), application.parts.begin() + 1, application.parts.end());
  if (all.size() != definition.arity) return logic.terms.error;
  return logic.terms.make(
      {Op::call, all, function.index, 0, definition.traits.has_effects() ? application.label : 0});
}

}  // namespace

Term contract(Logic& logic, Term term) {
  Terms& terms = logic.terms;
  const Node& node = terms[term];
  if (demanded_parts(node.op) != 1 || (node.op == Op::apply && node.parts.size() == 1)) return no_term;
  const Term part = node.parts[0];
  const Node& subject = terms[part];
  if (is_undefined(subject.op)) return part;
  if (!is_value(subject.op)) return no_term;
  const auto is_made_by = [&](std::uint32_t made) {
    return subject.op == Op::construct && subject.index == made;
  };
  switch (node.op) {
    case Op::apply: return applied(logic, node, subject);
    case Op::conditional:
      return part == terms.yes ? node.parts[1] : part == terms.no ? node.parts[2] : terms.error;
    case Op::seq: return node.parts[1];
    case Op::is: return terms.boolean(is_made_by(node.index));
    case Op::is_atom: return terms.boolean(part == node.parts[1]);
    case Op::field: return is_made_by(node.index) ? subject.parts[node.number] : terms.fail;
    case Op::select:
      if (is_made_by(node.index)) return subject.parts[node.number];
      return node.index == core::cons && is_made_by(core::nil) ? terms.fail : terms.error;
    case Op::is_nil:
      return is_made_by(core::nil) || is_made_by(core::cons) ? terms.boolean(is_made_by(core::nil))
                                                             : terms.error;
    default: return terms.boolean(subject.op == Op::integer);
  }
}

Simplifier::Simplifier(Logic& logic, std::span<const Equation> facts) : logic_(logic), terms_(logic.terms) {
  for (const Equation& fact : facts) assume(fact);
}

void Simplifier::assume(const Equation& fact) {
  if (is_value(terms_[fact.left].op) || terms_.contains(fact.right, fact.left)) return;
  known_.emplace(fact.left, fact.right);
  if (terms_[fact.left].op == Op::at_most) bounds_.push_back(fact);
  done_.clear();
}

Term Simplifier::looked_up(Term term) const {
  const auto found = known_.find(term);
  return found == known_.end() ? term : found->second;
}

bool Simplifier::is_defined(Term term) {
  const Node& node = terms_[term];
  if (is_value(node.op)) return true;
  const TypeNode& type = logic_.type_of(term);
  if (type.mark == Inputs::total || type.shape == Shape::stream ||
      (type.shape == Shape::other && node.op == Op::variable))
    return true;
  if (is_concurrent(node.op) && type.shape != Shape::wild && is_defined(node.parts[0]) &&
      is_defined(node.parts[1]))
    return true;
  return !known_.empty() && looked_up(terms_.seq(term, terms_.yes)) == terms_.yes;
}

Term Simplifier::simplify(Term term) {
  const Node& node = terms_[term];
  if (node.parts.empty() && node.op != Op::call) return node.op == Op::fail ? terms_.bottom : looked_up(term);
  // A term that needs itself meets itself as it stands.
  if (const auto [entry, added] = done_.try_emplace(term, term); !added) return entry->second;
  ++nesting_;
  Term result = no_term;
  if (node.op == Op::conditional) {
    result = conditional(term);
  } else {
    Parts parts;
    for (const Term part : node.parts) parts.push_back(simplify(part));
    const Term rebuilt = terms_.with_parts(term, std::move(parts));
    result = rebuilt != term ? simplify(rebuilt) : looked_up(at_root(term));
  }
  --nesting_;
  done_[term] = result;
  done_.try_emplace(result, result);
  return result;
}

Term Simplifier::at_root(Term term) {
  const Node& node = terms_[term];
  if (const Term next = contract(logic_, term); next != no_term) return simplify(next);
  if (node.op == Op::call) return call(term);
  if (node.op == Op::seq) return seq(node.parts[0], node.parts[1]);
  if (is_concurrent(node.op)) return primitive(term);
  return demanded_parts(node.op) == 1 ? inspection(term) : term;
}

Simplifier::Entry Simplifier::enter(Term call) {
  const Parts& arguments = terms_[call].parts;
  Entry entry{logic_.definitions[terms_[call].index].body};
  while (terms_[entry.rest].op == Op::conditional || terms_[entry.rest].op == Op::seq) {
    const Node& node = terms_[entry.rest];
    Term test = terms_.substitute(node.parts[0], {arguments.data(), arguments.size()});
    test = simplify(node.op == Op::seq ? terms_.seq(test, terms_.yes) : test);
    if (test != terms_.yes && (test != terms_.no || node.op == Op::seq)) {
      entry.stuck_on = test;
      break;
    }
    entry.rest = node.parts[test == terms_.yes ? 1 : 2];
    entry.has_passed = entry.has_passed || node.op == Op::conditional;
  }
  return entry;
}

/// A recursive call is unfolded only when that decides its tests, so that terms stay as they were written.
Term Simplifier::call(Term term) {
  const Node& node = terms_[term];
  if (nesting_ > most_nesting || ++unfoldings_ > most_unfoldings) return term;
  const Entry entry = enter(term);
  const Op test = terms_[entry.stuck_on].op;
  const bool is_stuck = entry.stuck_on != no_term && !is_undefined(test) && !is_value(test);
  if (is_stuck && test == Op::is) return term;
  if (logic_.definitions.is_recursive(node.index) && (is_stuck || entry.stuck_on == no_term)) {
    const auto calls_itself = [&] {
      const std::vector<Term> within = terms_.subterms(terms_[entry.rest].parts[0]);
      return std::any_of(within.begin(), within.end(), [&](Term inner) {
        return terms_[inner].op == Op::call && terms_[inner].index == node.index;
      });
    };
    if (!entry.has_passed || (is_stuck && !calls_itself())) return term;
  }
  return simplify(terms_.substitute(entry.rest, {node.parts.data(), node.parts.size()}));
}

Term Simplifier::conditional(Term term) {
  const Node& node = terms_[term];
  const Term test = simplify(node.parts[0]);
  const Node& inner = terms_[test];
  if (is_value(inner.op) || is_undefined(inner.op))
    return simplify(contract(logic_, terms_.conditional(test, node.parts[1], node.parts[2])));
  if (inner.op == Op::conditional && inner.parts[1] == terms_.no && inner.parts[2] == terms_.yes)
    return simplify(terms_.conditional(inner.parts[0], node.parts[2], node.parts[1]));
  const Term then = simplify(node.parts[1]);
  const Term otherwise = simplify(node.parts[2]);
  if (logic_.is_boolean(test)) {
    if (then == terms_.yes && otherwise == terms_.no) return test;
    if (then == otherwise) return simplify(terms_.seq(test, then));
  }
  return looked_up(terms_.conditional(test, then, otherwise));
}

Term Simplifier::after_all(std::span<const Term> atoms, Term result) {
  for (const Term atom : atoms) result = simplify(terms_.seq(atom, result));
  return result;
}

Term Simplifier::seq(Term first, Term second) {
  const Node& node = terms_[first];
  if (first == second || is_defined(first)) return second;
  if (logic_.is_wild(first)) return terms_.seq(first, second);
  if (second == terms_.bottom) return second;
  const bool needs_only_its_operands = is_concurrent(node.op) && node.op != Op::both;
  return needs_only_its_operands ? after_all({node.parts.data(), 2}, second) : terms_.seq(first, second);
}

/// The root demands a part that is not a value yet. Its type may tell enough.
Term Simplifier::inspection(Term term) {
  const Node& node = terms_[term];
  const Term part = node.parts[0];
  const Node& subject = terms_[part];
  const auto after = [&](Term result) { return simplify(terms_.seq(part, result)); };
  if ((node.op == Op::select || node.op == Op::field) && subject.op == Op::call && nesting_ <= most_nesting) {
    const Term body = logic_.definitions[subject.index].body;
    if (terms_[body].op == Op::construct && terms_[body].index == node.index &&
        ++unfoldings_ <= most_unfoldings)
      return simplify(
          terms_.substitute(terms_[body].parts[node.number], {subject.parts.data(), subject.parts.size()}));
  }
  const Shape shape = logic_.type_of(part).shape;
  if (shape == Shape::boolean && node.op == Op::is && node.index >= false_tag)
    return node.index == true_tag ? part : simplify(terms_.negation(part));
  const bool is_number = shape == Shape::integer || shape == Shape::range;
  if (is_number && node.op == Op::is_atom && terms_[node.parts[1]].op == Op::integer)
    return simplify(terms_.make({Op::equal, node.parts}));
  const bool is_unlike_data = is_number || (shape == Shape::other && subject.op == Op::variable);
  if (node.op == Op::is_integer && (is_unlike_data || (shape >= Shape::boolean && shape <= Shape::closure)))
    return after(terms_.boolean(is_number));
  if (!is_unlike_data) return term;
  if (node.op == Op::is || (node.op == Op::is_atom && (is_number || terms_[node.parts[1]].op == Op::integer)))
    return after(terms_.no);
  const bool is_wrong = node.op == Op::is_nil || (node.op == Op::select && node.index == core::cons);
  return is_wrong ? after(terms_.error) : term;
}

Term Simplifier::primitive(Term term) {
  const Node& node = terms_[term];
  const Term left = node.parts[0];
  const Term right = node.parts[1];
  if (left == terms_.error || right == terms_.error) return terms_.error;
  if (left == terms_.bottom || right == terms_.bottom)
    return logic_.is_wild(left) || logic_.is_wild(right) ? term : terms_.bottom;
  if (node.op == Op::both)
    return logic_.is_wild(right) && !is_defined(left) ? term : simplify(terms_.seq(left, right));
  if (node.op == Op::same_reference || !logic_.is_integer(left) || !logic_.is_integer(right)) {
    const Term result = mismatch(node);
    return result == no_term ? term : result;
  }
  if (node.op >= Op::quotient && node.op <= Op::modulo) return division(node);
  Polynomial value =
      Polynomial::of(logic_, is_arithmetic(node.op) ? term : terms_.make({Op::subtract, node.parts}));
  std::vector<Term> cancelled = value.take_cancelled(terms_);
  std::erase_if(cancelled, [&](Term atom) { return is_defined(atom); });
  if (!is_arithmetic(node.op)) return after_all(cancelled, comparison(node.op, value));
  for (const Term atom : cancelled) value.products[{atom}] = 0;
  return value.term(terms_);
}

/// A primitive on operands that are not both integers.
Term Simplifier::mismatch(const Node& node) {
  const Term left = node.parts[0];
  const Term right = node.parts[1];
  if (node.op == Op::same_reference) return no_term;
  for (const auto& [one, other] : {std::pair(left, right), std::pair(right, left)}) {
    const Node& value = terms_[one];
    const bool is_other = value.op == Op::variable && logic_.type_of(one).shape == Shape::other;
    const bool is_wrong = node.op == Op::equal ? is_value(value.op) && !is_atom(value)
                                               : is_other || (is_value(value.op) && value.op != Op::integer);
    if (is_wrong) return simplify(terms_.seq(other, terms_.error));
    if (node.op == Op::equal && is_atom(value) && value.op != Op::integer && logic_.is_integer(other))
      return simplify(terms_.seq(other, terms_.no));
  }
  if (node.op == Op::equal && is_atom(terms_[left]) && is_atom(terms_[right]))
    return terms_.boolean(left == right);
  if (node.op == Op::equal && left == right && logic_.is_flat(left))
    return simplify(terms_.seq(left, terms_.yes));
  const bool commutes = node.op == Op::equal || node.op == Op::add || node.op == Op::multiply;
  return commutes && terms_.precedes(right, left) ? terms_.make({node.op, {right, left}}) : no_term;
}

Term Simplifier::division(const Node& node) {
  const Node& left = terms_[node.parts[0]];
  const Node& right = terms_[node.parts[1]];
  const bool is_quotient = node.op == Op::quotient || node.op == Op::divide;
  const Term safe = terms_.make({is_quotient ? Op::quotient : Op::remainder, node.parts});
  if (node.op >= Op::divide) {
    const Term is_zero = terms_.make({Op::equal, {node.parts[1], terms_.integer(0)}});
    return simplify(terms_.conditional(is_zero, terms_.seq(node.parts[0], terms_.error), safe));
  }
  if (!is_quotient && right.op == Op::integer) {
    // Within a sum of which only the remainder counts, a remainder by the same number changes nothing.
    const Term whole = terms_.rewrite(node.parts[0], [&](Term term) {
      const Node& inner = terms_[term];
      if (inner.op == Op::remainder && inner.parts[1] == node.parts[1]) return inner.parts[0];
      return inner.op >= Op::add && inner.op <= Op::multiply ? no_term : term;
    });
    if (whole != node.parts[0]) return simplify(terms_.make({Op::remainder, {whole, node.parts[1]}}));
  }
  if (left.op != Op::integer || right.op != Op::integer) return safe;
  const auto [quotient, remainder] = divided(left.number, right.number);
  return terms_.integer(is_quotient ? quotient : remainder);
}

/// `difference` against 0, as `sum <= k` or `sum == k` with the sum's first coefficient positive.
Term Simplifier::comparison(Op op, Polynomial difference) {
  if (op == Op::less) difference.constant = exact_sum(difference.constant, 1);
  if (difference.products.empty())
    return terms_.boolean(op == Op::equal ? difference.constant == 0 : difference.constant <= 0);
  const bool is_turned = difference.summands(terms_)[0].second < 0;
  const bool is_negated = is_turned && op != Op::equal;
  Polynomial sum;
  sum.add({difference.products}, is_turned ? -1 : 1);
  const std::int64_t bound =
      exact_sum(exact_product(difference.constant, is_turned ? 1 : -1), is_negated ? -1 : 0);
  const Term test = within_bounds(
      terms_.make({op == Op::equal ? op : Op::at_most, {sum.term(terms_), terms_.integer(bound)}}));
  if (!is_negated) return test;
  return test == terms_.yes || test == terms_.no ? terms_.boolean(test == terms_.no) : terms_.negation(test);
}

Term Simplifier::within_bounds(Term test) {
  const Node& node = terms_[test];
  const std::int64_t asked = terms_[node.parts[1]].number;
  for (const Equation& fact : bounds_) {
    const Node& known = terms_[fact.left];
    if (known.parts[0] != node.parts[0] || terms_[known.parts[1]].op != Op::integer) continue;
    const std::int64_t bound = terms_[known.parts[1]].number;
    if (fact.right == terms_.no && asked <= bound) return terms_.no;
    if (fact.right == terms_.yes && (node.op == Op::equal ? asked > bound : asked >= bound))
      return terms_.boolean(node.op != Op::equal);
  }
  return looked_up(test);
}

}  // namespace ccs::prover::checker
