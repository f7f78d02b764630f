#include "translate/prover/proof/tester.hpp"

#include <algorithm>

#include "translate/prover/checker/simplifier.hpp"
#include "translate/prover/proof/matching.hpp"

namespace ccs::prover::search {
namespace {

constexpr int deepest_call = 90;
constexpr int most_calls = 1500;
constexpr int most_test_steps = 40 * most_calls;

/// A sample function is a string of no program: its seed, and its type.
bool is_table(const Node& node) { return node.op == Op::string && node.number != 0; }

}  // namespace

class Tester::Dice {
 public:
  explicit Dice(std::uint64_t seed) : state_(seed) {}
  int below(std::size_t bound) { return static_cast<int>((state_ = mix(mix(state_, 1), 2)) % bound); }

 private:
  std::uint64_t state_;
};

Tester::Tester(Logic& logic, const Limits& limits)
    : logic_(logic),
      terms_(logic.terms),
      pacer_(limits),
      unknown_(terms_.make({Op::parameter, {}, UINT32_MAX})) {}

Term Tester::sample(Type type, std::size_t slot, std::size_t round) {
  const std::uint64_t seed = mix(mix(slot, round), 3);
  const auto [entry, added] = samples_.try_emplace(mix(seed, type));
  if (added) {
    Dice dice(seed);
    const int size = round < 6 ? 2 : round % 4 == 3 ? 7 : 4;
    entry->second = draw(type, dice, dice.below(size + 1), !logic_.types.is_total(type) && dice.below(5) < 2);
  }
  return entry->second;
}

Term Tester::draw(Type type, Dice& dice, int size, bool is_partial) {
  constexpr std::array numbers{0, 1, 0, 1, 2, 2, -1, 3, 1, 0, -2, 4, 5};
  const TypeNode& node = logic_.types[type];
  if (node.shape == Shape::stream) {
    Term rest = unknown_;
    for (int count = 0; count < 6; ++count)
      rest = terms_.make({Op::construct, {draw(node.parts[0], dice, 2, false), rest}, core::cons});
    return rest;
  }
  if (is_partial && dice.below(size == 0 ? 2 : 6) == 0)
    return node.shape == Shape::wild && dice.below(2) == 0 ? terms_.error : terms_.bottom;
  switch (node.shape) {
    case Shape::nothing: return terms_.bottom;
    case Shape::range:
      return terms_.integer(std::min(
          node.high,
          node.low + std::min<std::int64_t>(dice.below(4), INT64_MAX - std::max<std::int64_t>(node.low, 0))));
    case Shape::integer:
    case Shape::letter: return terms_.integer(numbers[dice.below(numbers.size())]);
    case Shape::function:
      return terms_.make({Op::string,
                          {},
                          static_cast<std::uint32_t>(dice.below(1U << 30U)),
                          logic_.types.marked(type, is_partial ? Inputs::pure : Inputs::total)});
    case Shape::string:
    case Shape::other: return terms_.make({Op::string, {}, static_cast<std::uint32_t>(dice.below(2))});
    case Shape::closure: return unknown_;
    default: return draw_structure(type, dice, size, is_partial);
  }
}

Term Tester::draw_structure(Type type, Dice& dice, int size, bool is_partial) {
  constexpr int smallest = -4;
  if (size < smallest) return unknown_;
  std::vector<Variant> variants = logic_.types.variants(type);
  if (variants.empty()) {
    if (dice.below(size > 0 ? 5 : 2) == 0)
      return dice.below(5) == 0 ? terms_.boolean(dice.below(2) == 0) : terms_.integer(dice.below(3));
    const auto& all = logic_.theory.program.constructors;
    for (std::uint32_t index = 0; index < all.size(); ++index) {
      if (index != core::reference)
        variants.push_back({index, std::vector<Type>(all[index].fields.size(), type)});
    }
  }
  const auto branches = [&](const Variant& variant) {
    return static_cast<int>(std::count(variant.fields.begin(), variant.fields.end(), type));
  };
  const auto is_unwanted = [&](const Variant& variant) { return (branches(variant) > 0) != (size > 0); };
  if (!std::all_of(variants.begin(), variants.end(), is_unwanted)) std::erase_if(variants, is_unwanted);
  const Variant& variant = variants[dice.below(variants.size())];
  Parts fields;
  for (const Type field : variant.fields) {
    const int own = size <= 0 && !logic_.types.is_flat(field) ? size - 1
                    : field != type                           ? dice.below(4)
                    : branches(variant) == 1                  ? size - 1
                                                              : dice.below(size / 2 + 1);
    fields.push_back(draw(field, dice, own, is_partial));
  }
  return terms_.make({Op::construct, fields, variant.constructor});
}

Term Tester::value(Term term, std::span<const Term> values) {
  pacer_.tick(steps_ + 1);
  depth_ = calls_ = steps_ = 0;
  if (!rough_results_.empty()) rough_results_.clear();
  try {
    return evaluate(term, values);
  } catch (const Refusal&) {
    return unknown_;
  }
}

Term Tester::evaluate(Term term, std::span<const Term> values) {
  const Node& node = terms_[term];
  if (node.op == Op::variable || node.op == Op::parameter) return values[node.index];
  if (node.parts.empty() && node.op != Op::call) return term;
  require(++steps_ < most_test_steps, "the value takes too long");
  if (node.op == Op::conditional) {
    const Term test = evaluate(node.parts[0], values);
    if (test == terms_.yes || test == terms_.no)
      return evaluate(node.parts[test == terms_.yes ? 1 : 2], values);
    return is_value(terms_[test].op) ? terms_.error : test;
  }
  Parts parts;
  for (const Term part : node.parts) parts.push_back(evaluate(part, values));
  return at_root(node, parts);
}

Term Tester::at_root(const Node& node, const Parts& values) {
  if (node.op == Op::call) return call(node.index, values);
  if (is_concurrent(node.op)) return primitive(node.op, values[0], values[1]);
  if (demanded_parts(node.op) == 0) return terms_.make({node.op, values, node.index, node.number});
  const Node& subject = terms_[values[0]];
  if (!is_value(subject.op)) return values[0];
  if (node.op == Op::apply) return apply(values);
  const bool is_made = subject.op == Op::construct && subject.index == node.index;
  if (node.op == Op::is) return terms_.boolean(is_made);
  if (is_made && (node.op == Op::field || node.op == Op::select)) return subject.parts[node.number];
  const Term result = contract(logic_, terms_.make({node.op, values, node.index, node.number}));
  return result == terms_.fail ? terms_.bottom : result;
}

Term Tester::call(std::uint32_t function, const Parts& arguments) {
  const Term key = terms_.make({Op::call, arguments, function});
  for (const ByTerm<Term>* const known : {&results_, &rough_results_}) {
    if (const auto found = known->find(key); found != known->end()) return found->second;
  }
  if (depth_ >= deepest_call || ++calls_ > most_calls) return unknown_;
  ++depth_;
  const Term result = evaluate(logic_.definitions[function].body, {arguments.data(), arguments.size()});
  --depth_;
  (terms_[result].is_open ? rough_results_ : results_).emplace(key, result);
  return result;
}

/// A sample function demands each argument or ignores it, and scatters those that it demands.
Term Tester::apply(const Parts& values) {
  const Node& function = terms_[values[0]];
  if (function.op == Op::closure) {
    Parts all = function.parts;
    all.insert(all.end(), values.begin() + 1, values.end());
    return all.size() == logic_.definitions[function.index].arity ? call(function.index, all) : terms_.error;
  }
  if (!is_table(function)) return terms_.error;
  const TypeNode& type = logic_.types[static_cast<Type>(function.number)];
  Dice habits(function.index);
  std::uint64_t seed = function.index;
  for (std::size_t index = 1; index < values.size(); ++index) {
    const Node& argument = terms_[values[index]];
    if (habits.below(6) == 0) continue;
    if (!is_value(argument.op)) return values[index];
    if (argument.is_open) return unknown_;
    const bool is_whole = argument.parts.empty() || !terms_.contains(values[index], terms_.bottom);
    if (!is_whole) return terms_.bottom;
    seed = mix(seed, argument.hash);
  }
  Dice dice(seed);
  return draw(type.parts.back(), dice, dice.below(3), type.mark != Inputs::total);
}

Term Tester::primitive(Op op, Term left, Term right) {
  const Node& one = terms_[left];
  const Node& other = terms_[right];
  for (const Term absent : {terms_.error, unknown_, terms_.bottom}) {
    if (left == absent || right == absent) return absent;
  }
  if (op == Op::both) return right;
  const auto is_atom = [](const Node& node) {
    return node.parts.empty() && node.op != Op::closure && !is_table(node);
  };
  if (op == Op::equal && is_atom(one) && is_atom(other)) return terms_.boolean(left == right);
  if (one.op != Op::integer || other.op != Op::integer) return terms_.error;
  if ((op == Op::divide || op == Op::modulo) && other.number == 0) return terms_.error;
  switch (op) {
    case Op::add: return terms_.integer(exact_sum(one.number, other.number));
    case Op::subtract: return terms_.integer(exact_sum(one.number, exact_product(other.number, -1)));
    case Op::multiply: return terms_.integer(exact_product(one.number, other.number));
    case Op::divide:
    case Op::quotient: return terms_.integer(divided(one.number, other.number).first);
    case Op::modulo:
    case Op::remainder: return terms_.integer(divided(one.number, other.number).second);
    case Op::less: return terms_.boolean(one.number < other.number);
    case Op::at_most: return terms_.boolean(one.number <= other.number);
    default: return terms_.error;
  }
}

bool Tester::differ(Term left, Term right, bool is_inclusion) const {
  if (left == right || left == unknown_ || right == unknown_ || (is_inclusion && left == terms_.bottom))
    return false;
  const Node& one = terms_[left];
  const Node& other = terms_[right];
  const auto is_function = [](const Node& node) { return node.op == Op::closure || is_table(node); };
  if (is_function(one) && is_function(other)) return false;
  constexpr std::uint32_t largest_compared = 20'000;
  return !one.has_head_of(other) ||
         (one.size < largest_compared &&
          !std::equal(one.parts.begin(), one.parts.end(), other.parts.begin(),
                      [&](Term part, Term its) { return !differ(part, its, is_inclusion); }));
}

Tester::Result Tester::test(const Sequent& sequent) {
  const auto [entry, added] = tested_.try_emplace(sequent);
  if (added) entry->second = run(sequent);
  return entry->second;
}

Tester::Result Tester::run(const Sequent& sequent) {
  constexpr std::size_t rounds_without_a_model = 400;
  constexpr int enough = 160;
  constexpr int cost_of_an_endless_value = 5;
  const std::vector<Term> variables = sequent.variables(terms_);
  std::vector<Term> values;
  for (const Term variable : variables)
    values.resize(std::max<std::size_t>(values.size(), terms_[variable].index + 1));
  int passed = 0;
  int doubts = 0;
  for (std::size_t round = 0;
       round < most_rounds && (passed > 0 || round < rounds_without_a_model) && passed < enough; ++round) {
    for (std::size_t slot = 0; slot < variables.size(); ++slot)
      values[terms_[variables[slot]].index] = sample(logic_.typing.of(variables[slot]), slot, round);
    if (!meets(sequent.facts, values)) continue;
    const Term left = value(sequent.claim.left, values);
    const Term right = value(sequent.claim.right, values);
    if (differ(left, right, sequent.is_inclusion)) return Result::refuted;
    passed += terms_[left].is_open ? cost_of_an_endless_value : 1;
    doubts += (left == unknown_ || right == unknown_) && is_value(terms_[left == unknown_ ? right : left].op)
                  ? 1
                  : 0;
  }
  return passed == 0 ? Result::untested : passed < enough / 4 || doubts > 1 ? Result::thin : Result::passed;
}

/// A fact that gives a term's constructor names its fields, which no sample would hit by chance.
bool Tester::meets(const std::vector<Equation>& facts, std::vector<Term>& values) {
  for (const Equation& fact : facts) {
    if (terms_[fact.right].op != Op::construct || !terms_[fact.right].is_open) continue;
    Binding fields(values.size());
    if (!match_exactly(terms_, fact.right, value(fact.left, values), fields)) continue;
    for (std::size_t index = 0; index < fields.size(); ++index)
      values[index] = fields[index] != no_term ? fields[index] : values[index];
  }
  return std::none_of(facts.begin(), facts.end(), [&](const Equation& fact) {
    const Term left = value(fact.left, values);
    return left == unknown_ || differ(left, value(fact.right, values), false);
  });
}

}  // namespace ccs::prover::search
