#include "translate/prover/checker/lockstep.hpp"

#include <algorithm>
#include <set>

namespace ccs::prover::checker {
namespace {

bool is_mention(const Node& node) { return node.op == Op::apply && node.parts.size() == 1; }

}  // namespace

Sight Sight::of(Relation relation) {
  switch (relation) {
    case Relation::branching:
    case Relation::weak:
    case Relation::coupled_sim: return {};
    case Relation::weak_sim: return {.is_preorder = true};
    case Relation::weak_trace: return {.is_preorder = true, .sees_only_traces = true};
    case Relation::failures:
    case Relation::failures_div: return {.sees_failure = true, .is_preorder = true};
    case Relation::div_weak:
    case Relation::div_pre:
    case Relation::div_branching: return {.sees_failure = true};
    default: throw Refusal("the relation counts silent steps");
  }
}

Term Lockstep::canonical(Term term) {
  std::map<std::uint32_t, std::uint32_t> numbers;
  return terms_.relabel(term, [&](std::uint32_t label) {
    return numbers.try_emplace(label, numbers.size() + 1).first->second;
  });
}

bool Lockstep::is_pure(Term term) {
  const std::vector<Term> within = terms_.subterms(term);
  return !logic_.definitions.traits_of(term).chooses &&
         std::none_of(within.begin(), within.end(), [&](Term inner) {
           return terms_[inner].op == Op::variable && logic_.type_of(inner).mark == Inputs::any;
         });
}

Term Lockstep::plain(Term side) {
  return terms_[side].has_label && is_pure(side) ? terms_.relabel(side, [](std::uint32_t) { return 0; })
                                                 : side;
}

bool Lockstep::overlap(Term one, Term other) {
  if (!terms_[one].has_label || !terms_[other].has_label) return false;
  std::set<std::uint32_t> labels;
  for (const Term term : terms_.subterms(one)) labels.insert(terms_[term].label);
  labels.erase(0);
  const std::vector<Term> others = terms_.subterms(other);
  return std::any_of(others.begin(), others.end(),
                     [&](Term term) { return labels.contains(terms_[term].label); });
}

/// Whether a demand for it is answered at once, and unseen.
bool Lockstep::is_ready(Term term, Simplifier& simplifier) {
  const Op op = terms_[term].op;
  if (op == Op::variable) return simplifier.is_defined(term);
  return is_value(op) || (logic_.is_total(term) && logic_.is_flat(term) && is_pure(term));
}

/// A comparison of values of which too little is known, such as two strings. It has one answer, at once.
bool Lockstep::is_open_test(Term term, Simplifier& simplifier) {
  const Node& node = terms_[term];
  return (node.op == Op::equal || node.op == Op::is_atom) && !logic_.is_total(term) &&
         std::all_of(node.parts.begin(), node.parts.end(),
                     [&](Term part) { return terms_[part].parts.empty() && is_ready(part, simplifier); });
}

Outlook Lockstep::outlook(const Sequent& sequent, Term side) {
  Simplifier simplifier(logic_, sequent.facts);
  Outlook result;
  survey(side, true, simplifier, result);
  return result;
}

void Lockstep::survey(Term term, bool is_alone, Simplifier& simplifier, Outlook& outlook) {
  constexpr std::uint32_t largest = 100'000;
  const Node& node = terms_[term];
  require(node.size <= largest, "a term is too large");
  if (outlook.redex != no_term || is_value(node.op)) return;
  if (is_ready(term, simplifier)) {
    const Term tidy = node.op == Op::variable ? term : simplifier.simplify(terms_.erase(term));
    if (tidy != term && is_ready(tidy, simplifier)) outlook = {term, tidy, false};
    return;
  }
  if (node.op == Op::call) {
    outlook = {term, no_term, is_alone};
  } else if (is_mention(node) && is_pure(node.parts[0])) {
    outlook = {term, node.parts[0], false};
  } else if (is_undefined(node.op)) {
    outlook.is_halted = true;
  } else if (demanded_parts(node.op) == 0 || is_mention(node)) {
    if (std::count(outlook.awaited.begin(), outlook.awaited.end(), term) == 0)
      outlook.awaited.push_back(term);
  } else {
    look_at_root(term, is_alone, simplifier, outlook);
  }
}

void Lockstep::look_at_root(Term term, bool is_alone, Simplifier& simplifier, Outlook& outlook) {
  const Node& node = terms_[term];
  const std::span<const Term> demanded(node.parts.data(), demanded_parts(node.op));
  std::vector<Term> busy(demanded.begin(), demanded.end());
  std::erase_if(busy, [&](Term part) { return is_ready(part, simplifier); });
  if (busy.size() == 1 && is_undefined(terms_[busy[0]].op)) {
    outlook = {term, busy[0], false};
    return;
  }
  for (const Term part : demanded) survey(part, is_alone && busy.size() < 2, simplifier, outlook);
  if (!busy.empty() || outlook.redex != no_term) return;
  Term reduct = node.op == Op::seq || node.op == Op::both ? node.parts[1] : contract(logic_, term);
  const Node& first = terms_[demanded[0]];
  const Node& last = terms_[demanded.back()];
  const auto is_reference = [](const Node& value) {
    return value.op == Op::construct && value.index == core::reference;
  };
  if (node.op == Op::same_reference && is_reference(first) && is_reference(last))
    reduct = terms_.boolean(first.label == last.label);
  if (reduct == no_term && node.op >= Op::is && node.op != Op::field && node.op != Op::select) {
    // A test or a sum of values. What comes of it must be ready, or an error once its divisor is known.
    const Term result = simplifier.simplify(terms_.erase(term));
    if (result == terms_.error || is_ready(result, simplifier) || is_open_test(result, simplifier) ||
        (terms_[result].op == Op::conditional && is_pure(result)))
      reduct = result;
  }
  if (reduct != no_term && reduct != term) {
    outlook = {term, reduct, false};
  } else if (node.op == Op::apply) {
    if (std::count(outlook.awaited.begin(), outlook.awaited.end(), term) == 0)
      outlook.awaited.push_back(term);
  } else {
    outlook.is_halted = true;
    if (is_open_test(term, simplifier)) outlook.awaited.push_back(term);
    std::copy_if(demanded.begin(), demanded.end(), std::back_inserter(outlook.awaited),
                 [&](Term part) { return !is_value(terms_[part].op); });
  }
}

std::vector<Task> Lockstep::apply(Duel goal, const Step& step) {
  Equation& claim = goal.sequent.claim;
  const bool side = step.where == Where::right;
  const Term given = step.terms.empty() ? terms_.bottom : step.terms[0];
  switch (step.rule) {
    case Rule::same: require(canonical(claim.left) == canonical(claim.right), "the sides differ"); return {};
    case Rule::evaluate: return {evaluate(goal, side)};
    case Rule::cases: return cases(goal, given);
    case Rule::demand: return demand(goal, step.number != 0);
    case Rule::pair: return pair(goal);
    case Rule::call_both: return {call_both(goal)};
    case Rule::share: return share(goal, step);
    case Rule::choose: {
      require(!side || !goal.sequent.is_inclusion, "the right side of a refinement need not go both ways");
      const Term choice = sight_.sees_only_traces ? given : next_choice(goal, side);
      return {chosen(goal, side, choice, 0), chosen(goal, side, choice, 1)};
    }
    case Rule::choose_both: {
      const Term left = next_choice(goal, false);
      const Term right = next_choice(goal, true);
      const std::size_t crossed = step.is_reversed ? 1 : 0;
      return {chosen(chosen(goal, false, left, 0), true, right, crossed),
              chosen(chosen(goal, false, left, 1), true, right, 1 - crossed)};
    }
    case Rule::pick:
      require(goal.sequent.is_inclusion && step.number < 2, "only the right side of a refinement picks");
      return {chosen(goal, true, given, step.number)};
    case Rule::both_ways: {
      require(sight_.is_preorder, "the relation is not refinement both ways");
      goal.sequent.is_inclusion = true;
      goal.marks.clear();
      const Duel forth = goal;
      std::swap(claim.left, claim.right);
      return {forth, goal};
    }
    case Rule::mark: goal.marks.push_back({goal.sequent, goal.unfoldings}); return {goal};
    case Rule::repeat: repeat(goal, step); return {};
    case Rule::settle: return {settle(goal)};
    case Rule::absurd: return {about_values(goal, {terms_.yes, terms_.no}, false)};
    case Rule::purify: return {purify(goal, step)};
    default: throw Refusal("the rule is not one about behaviour");
  }
}

/// All copies of the redex change at once, so that they stay one cell.
Duel Lockstep::evaluate(Duel goal, bool side) {
  Term& term = goal.sequent.claim.side(side);
  if (runs_for_ever(term)) {
    ++goal.unfoldings[side ? 1 : 0];
    return goal;
  }
  Outlook next = outlook(goal.sequent, term);
  require(next.redex != no_term, "the side cannot go on by itself");
  if (next.reduct == no_term) {
    const Node& call = terms_[next.redex];
    std::map<std::uint32_t, std::uint32_t> fresh;
    const Term body = terms_.relabel(logic_.definitions[call.index].labelled_body, [&](std::uint32_t label) {
      const auto [entry, added] = fresh.try_emplace(label, goal.next_label);
      goal.next_label += added ? 1 : 0;
      return entry->second;
    });
    next.reduct = terms_.substitute(body, {call.parts.data(), call.parts.size()});
    if (next.is_alone) ++goal.unfoldings[side ? 1 : 0];
  }
  // A field of a value that is at hand is that field's own cell.
  std::function<Term(Term)> change = [&](Term inner) {
    const Node& node = terms_[inner];
    if (node.op != Op::field || terms_[node.parts[0]].op != Op::construct) return no_term;
    return terms_.rewrite(contract(logic_, inner), change);
  };
  term = plain(terms_.rewrite(terms_.replace(term, next.redex, next.reduct), change));
  return goal;
}

/// Nobody sees when a total value, or a stream, is looked at.
std::vector<Task> Lockstep::cases(Duel goal, Term subject) {
  const bool is_variable = terms_[subject].op == Op::variable;
  Simplifier simplifier(logic_, goal.sequent.facts);
  const bool is_test = is_open_test(subject, simplifier);
  require(
      is_test || (!terms_[subject].has_label && is_pure(subject) &&
                  (is_variable ? logic_.is_total(subject) || logic_.type_of(subject).shape == Shape::stream
                               : logic_.is_total(subject) && logic_.is_flat(subject))),
      "the term is not total");
  std::vector<Task> goals;
  for (const Term value : is_test ? std::vector{terms_.no, terms_.yes, terms_.error}
                                  : values_of(logic_, logic_.typing.of(subject), goal.next_variable)) {
    Duel own = goal;
    own.sequent = goal.sequent.mapped([&](Term term) { return terms_.replace(term, subject, value); });
    if (!is_variable) own.sequent.facts.push_back({subject, value});
    goals.emplace_back(std::move(own));
  }
  return goals;
}

/// Both sides wait for the same cells, and for nothing else. Any of them may answer first.
std::vector<Task> Lockstep::demand(Duel goal, bool needs_cases) {
  const Outlook left = outlook(goal.sequent, goal.sequent.claim.left);
  const Outlook right = outlook(goal.sequent, goal.sequent.claim.right);
  require(left.redex == no_term && right.redex == no_term && !left.is_halted && !right.is_halted &&
              !left.awaited.empty() &&
              std::is_permutation(left.awaited.begin(), left.awaited.end(), right.awaited.begin(),
                                  right.awaited.end()),
          "the sides do not wait for the same cells");
  std::vector<Task> goals;
  for (const Term cell : left.awaited) {
    require(terms_[cell].op == Op::variable, "a side waits for something that is no cell");
    const Shape shape = logic_.type_of(cell).shape;
    if (!needs_cases || shape == Shape::function || shape == Shape::closure) {
      Duel own = goal;
      own.sequent.facts.push_back({terms_.seq(cell, terms_.yes), terms_.yes});
      goals.emplace_back(std::move(own));
      continue;
    }
    for (const Term value : values_of(logic_, logic_.typing.of(cell), goal.next_variable)) {
      Duel own = goal;
      own.sequent = goal.sequent.mapped([&](Term term) { return terms_.replace(term, cell, value); });
      goals.emplace_back(std::move(own));
    }
  }
  return goals;
}

std::vector<Task> Lockstep::pair(const Duel& goal) {
  const Node& left = terms_[goal.sequent.claim.left];
  const Node& right = terms_[goal.sequent.claim.right];
  require(left.has_head_of(right), "the sides start differently");
  std::vector<Task> goals;
  for (std::size_t index = 0; index < left.parts.size(); ++index) {
    for (std::size_t other = 0; other < index; ++other)
      require(
          !overlap(left.parts[index], left.parts[other]) && !overlap(right.parts[index], right.parts[other]),
          "two parts share a cell");
    Duel own = goal;
    own.sequent.claim = {left.parts[index], right.parts[index]};
    for (Duel::Mark& mark : own.marks) {
      mark.is_guarded = true;
      mark.is_direct = mark.is_direct && left.op == Op::construct;
    }
    goals.emplace_back(std::move(own));
  }
  return goals;
}

Duel Lockstep::call_both(Duel goal) {
  Equation& claim = goal.sequent.claim;
  const auto arity_of = [&](Term side) {
    const Node& node = terms_[side];
    require(node.op == Op::closure && !node.has_label, "a side is no function, or its calls share a cell");
    return logic_.definitions[node.index].arity - node.parts.size();
  };
  const std::size_t arity = arity_of(claim.left);
  require(arity == arity_of(claim.right), "the functions take different numbers of arguments");
  Parts parts{no_term};
  while (parts.size() <= arity)
    parts.push_back(terms_.variable(goal.next_variable++, logic_.types.plain(Shape::wild, Inputs::any)));
  for (const bool side : {false, true}) {
    parts[0] = claim.side(side);
    claim.side(side) = terms_.make({Op::apply, parts, 0, 0, goal.next_label++});
  }
  return goal;
}

/// A term of each side becomes one unknown cell. The two terms are then a goal of their own.
std::vector<Task> Lockstep::share(Duel goal, const Step& step) {
  require(step.terms.size() == 2, "the step takes two terms");
  const Type both = logic_.typing.join(logic_.typing.of(step.terms[0]), logic_.typing.of(step.terms[1]));
  const bool chooses = !is_pure(step.terms[0]);
  require(chooses != is_pure(step.terms[1]), "only one of the terms may choose");
  const Term cell =
      terms_.variable(goal.next_variable++, logic_.types.at_most(both, chooses ? Inputs::any : Inputs::pure));
  Duel inner = goal;
  for (Duel::Mark& mark : inner.marks) mark.is_direct = false;
  for (const bool side : {false, true}) {
    const Term part = step.terms[side ? 1 : 0];
    Term& whole = goal.sequent.claim.side(side);
    require(terms_[part].op != Op::variable && terms_.contains(whole, part),
            "the side does not hold the term");
    whole = terms_.replace(whole, part, cell);
    require(!overlap(whole, part), "the term shares a cell with the rest of its side");
    inner.sequent.claim.side(side) = part;
  }
  return {inner, goal};
}

Term Lockstep::next_choice(const Duel& goal, bool side) {
  const Outlook next = outlook(goal.sequent, goal.sequent.claim.side(side));
  require(next.redex == no_term && !next.is_halted && next.awaited.size() == 1,
          "the side does something else first");
  return next.awaited[0];
}

Duel Lockstep::chosen(Duel goal, bool side, Term choice, std::size_t branch) {
  require(terms_[choice].op == Op::choice, "that is no choice");
  Term& whole = goal.sequent.claim.side(side);
  whole = terms_.replace(whole, choice, terms_[choice].parts[branch]);
  return goal;
}

/// The goal is an instance of a marked one, and since then each side has entered a call, or shown a
/// constructor.
void Lockstep::repeat(const Duel& goal, const Step& step) {
  require(step.number < goal.marks.size(), "there is no such mark");
  const Duel::Mark& mark = goal.marks[step.number];
  require(goal.has_moved_since(mark), "a side has not moved since the mark");
  const std::vector<Term> variables = mark.sequent.variables(terms_);
  require(step.terms.size() == variables.size(), "the marked goal has another number of variables");
  std::vector<Term> values(goal.next_variable);
  for (std::size_t index = 0; index < variables.size(); ++index) {
    const Term value = step.terms[index];
    const Type wanted = logic_.typing.of(variables[index]);
    require(!terms_[value].has_label && logic_.typing.fits(logic_.typing.of(value), wanted) &&
                (logic_.types[wanted].mark == Inputs::any || is_pure(value)),
            "a value is outside its variable's domain");
    values[terms_[variables[index]].index] = value;
  }
  const Sequent instance = mark.sequent.mapped([&](Term term) { return terms_.substitute(term, values); });
  for (const bool side : {false, true})
    require(canonical(instance.claim.side(side)) == canonical(goal.sequent.claim.side(side)),
            "the goal is no instance of the marked one");
  Simplifier simplifier(logic_, goal.sequent.facts);
  for (const Equation& fact : instance.facts) {
    const Node& node = terms_[fact.left];
    const bool holds = node.op == Op::seq && node.parts[1] == terms_.yes && fact.right == terms_.yes
                           ? is_ready(node.parts[0], simplifier)
                           : is_pure(fact.left) && is_pure(fact.right) &&
                                 simplifier.simplify(terms_.erase(fact.left)) ==
                                     simplifier.simplify(terms_.erase(fact.right));
    require(holds, "a fact of the marked goal may be false");
  }
}

Obligation Lockstep::about_values(const Duel& goal, Equation claim, bool is_inclusion) {
  Sequent sequent{goal.sequent.facts, claim, is_inclusion};
  std::erase_if(sequent.facts,
                [&](const Equation& fact) { return !is_pure(fact.left) || !is_pure(fact.right); });
  require(is_pure(claim.left) && is_pure(claim.right), "a side may choose");
  return {sequent.mapped([&](Term term) { return terms_.erase(term); }), goal.next_variable};
}

/// Without choices, equal values behave alike, but for how a part lacks a value. A total side has no such
/// part.
Obligation Lockstep::settle(const Duel& goal) {
  const Equation& claim = goal.sequent.claim;
  const auto is_whole = [&](Term side) {
    return logic_.is_total(side) && !logic_.types.holds(logic_.typing.of(side), [](Shape shape) {
      return shape >= Shape::function && shape != Shape::letter;
    });
  };
  require(!sight_.sees_failure || is_whole(claim.left) || is_whole(claim.right),
          "`fail` and `bottom` differ here");
  return about_values(goal, claim, goal.sequent.is_inclusion && !sight_.sees_failure);
}

/// In one trace, a chosen value that is never called is some value without choices. A mention on the right
/// may go as the one on the left that the step pairs with it.
Obligation Lockstep::purify(Duel goal, const Step& step) {
  require(sight_.sees_only_traces && step.terms.size() % 2 == 0, "the relation sees when a choice is made");
  Equation& claim = goal.sequent.claim;
  const std::vector<Term> variables = goal.sequent.variables(terms_);
  const bool has_functions = std::any_of(variables.begin(), variables.end(), [&](Term variable) {
    return logic_.types.holds(logic_.typing.of(variable), [](Shape shape) {
      return shape == Shape::function || shape == Shape::closure;
    });
  });
  require(!logic_.is_wild(claim.left) && !logic_.is_wild(claim.right), "a side may call a chosen function");
  std::map<Equation, Term> values;  // by side, and the mention or variable
  const auto value_of = [&](bool side, Term term) {
    require(logic_.is_first_order(term) || !has_functions, "a chosen value may be called");
    const auto [entry, added] = values.try_emplace({side ? terms_.yes : terms_.no, term});
    if (added)
      entry->second =
          terms_.variable(goal.next_variable++, logic_.types.marked(logic_.typing.of(term), Inputs::pure));
    return entry->second;
  };
  for (std::size_t index = 0; index < step.terms.size(); index += 2) {
    const Node& left = terms_[step.terms[index]];
    require(is_mention(left) && is_mention(terms_[step.terms[index + 1]]) &&
                left.parts == terms_[step.terms[index + 1]].parts,
            "those are not mentions of one parameter");
    values[{terms_.yes, step.terms[index + 1]}] = value_of(false, step.terms[index]);
  }
  for (const bool side : {false, true}) {
    claim.side(side) = terms_.rewrite(claim.side(side), [&](Term term) {
      const Node& node = terms_[term];
      require(
          (node.op != Op::call && node.op != Op::closure) || !logic_.definitions[node.index].traits.mentions,
          "a function mentions an expression");
      if (is_mention(node) && !is_pure(term)) {
        require(goal.sequent.is_inclusion && terms_[node.parts[0]].op == Op::variable,
                "mentions are paired only in a refinement");
        return value_of(side, term);
      }
      return node.op == Op::variable && !is_pure(term) ? value_of(false, term) : no_term;
    });
  }
  return about_values(goal, claim, goal.sequent.is_inclusion);
}

}  // namespace ccs::prover::checker
