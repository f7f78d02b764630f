#include "translate/prover/checker/equational.hpp"

#include <algorithm>

#include "translate/prover/checker/facts.hpp"
#include "translate/prover/checker/solver.hpp"

namespace ccs::prover::checker {
namespace {

/// Besides the size of each variable, a lemma has these measures.
constexpr std::size_t first_difference = 0;
constexpr std::size_t stated_integer = 1;
constexpr std::size_t first_size = 2;

void replace_at(Terms& terms, Sequent& sequent, Where where, Term from, Term to) {
  const auto put = [&](Term term) { return terms.replace(term, from, to); };
  if (where == Where::everywhere) {
    sequent = sequent.mapped(put);
    return;
  }
  if (where != Where::right) sequent.claim.left = put(sequent.claim.left);
  if (where != Where::left) sequent.claim.right = put(sequent.claim.right);
}

Term only_term(const Step& step) {
  require(step.terms.size() == 1, "the step takes one term");
  return step.terms[0];
}

}  // namespace

std::vector<Term> values_of(Logic& logic, Type type, std::uint32_t& next_variable) {
  const TypeNode& node = logic.types[type];
  const auto fresh = [&](Type own) { return logic.terms.variable(next_variable++, own); };
  std::vector<Variant> variants = logic.types.variants(type);
  std::vector<Term> values;
  if (node.shape == Shape::integer || node.shape == Shape::range || node.shape == Shape::string)
    return {fresh(logic.types.marked(type, Inputs::total))};
  if (node.shape == Shape::letter || node.shape >= Shape::any) {
    const Type field = node.shape == Shape::wild ? type : logic.types.plain(Shape::any, node.mark);
    const auto& constructors = logic.theory.program.constructors;
    variants = {{false_tag}, {true_tag}};
    for (std::uint32_t index = 0; index < constructors.size(); ++index) {
      if (index != core::reference)
        variants.push_back({index, std::vector<Type>(constructors[index].fields.size(), field)});
    }
    values = {fresh(logic.types.plain(Shape::integer)), fresh(logic.types.plain(Shape::other, node.mark))};
  }
  require(!variants.empty() || node.shape == Shape::nothing, "a value of this type has no cases");
  for (const Variant& variant : variants) {
    Parts fields;
    for (const Type field : variant.fields) fields.push_back(fresh(field));
    values.push_back(logic.terms.make({Op::construct, fields, variant.constructor}));
  }
  return values;
}

std::vector<Term> variables_by_number(Logic& logic, const Sequent& statement) {
  const std::vector<Term> met = statement.variables(logic.terms);
  std::vector<Term> ordered(met.size());
  for (const Term variable : met) {
    const std::uint32_t number = logic.terms[variable].index;
    require(number < ordered.size() && ordered[number] == no_term, "a lemma's variables are misnumbered");
    require(logic.type_of(variable).mark != Inputs::any, "a lemma's variable may choose");
    ordered[number] = variable;
  }
  return ordered;
}

Obligation Equational::start(std::uint32_t lemma) {
  const Sequent& statement = lemmas_[lemma].statement;
  const std::vector<Term> variables = variables_by_number(logic_, statement);
  return {statement, static_cast<std::uint32_t>(variables.size()), lemma, variables,
          statement.is_inclusion ? no_lead : 0};
}

std::vector<Obligation> Equational::apply(Obligation goal, const Step& step) {
  const Equation& claim = goal.sequent.claim;
  switch (step.rule) {
    case Rule::simplify:
      if (!simplify_sequent(logic_, goal.sequent, goal.instance) || claim.left == claim.right ||
          (goal.sequent.is_inclusion && claim.left == terms_.bottom))
        return {};
      return {goal};
    case Rule::split: return split(goal, only_term(step));
    case Rule::force:
      return by_cases(goal, only_term(step), {{terms_.seq(only_term(step), terms_.yes), terms_.yes}});
    case Rule::unfold: {
      const Node& call = terms_[only_term(step)];
      require(call.op == Op::call, "only a call unfolds");
      const Term body =
          terms_.substitute(logic_.definitions[call.index].body, {call.parts.data(), call.parts.size()});
      replace_at(terms_, goal.sequent, step.where, step.terms[0], body);
      return {goal};
    }
    case Rule::congruence: return congruence(goal);
    case Rule::extend: return {extend(goal)};
    case Rule::use: return use(goal, step);
    case Rule::arithmetic:
      require(logic_.solver.proves(logic_, goal.sequent), "it does not follow by arithmetic");
      return {};
    default: throw Refusal("the rule is not one about values");
  }
}

/// One goal for each case, and for each way that the subject can lack a value.
std::vector<Obligation> Equational::by_cases(const Obligation& goal, Term subject,
                                             std::vector<Equation> cases) {
  const TypeNode& type = logic_.type_of(subject);
  if (type.mark != Inputs::total && type.shape != Shape::stream)
    cases.insert(cases.begin(), {subject, terms_.bottom});
  if (type.shape == Shape::wild) cases.push_back({subject, terms_.error});
  std::vector<Obligation> goals(cases.size(), goal);
  for (std::size_t index = 0; index < cases.size(); ++index) {
    Obligation& own = goals[index];
    if (terms_[cases[index].left].op != Op::variable) {
      own.sequent.facts.push_back(cases[index]);
      continue;
    }
    const auto put = [&](Term term) { return terms_.replace(term, subject, cases[index].right); };
    own.sequent = own.sequent.mapped(put);
    std::transform(own.instance.begin(), own.instance.end(), own.instance.begin(), put);
  }
  return goals;
}

std::vector<Obligation> Equational::split(Obligation goal, Term subject) {
  std::vector<Equation> cases;
  for (const Term value : values_of(logic_, logic_.typing.of(subject), goal.next_variable))
    cases.push_back({subject, value});
  return by_cases(goal, subject, cases);
}

std::vector<Obligation> Equational::congruence(const Obligation& goal) {
  const Node& left = terms_[goal.sequent.claim.left];
  const Node& right = terms_[goal.sequent.claim.right];
  require(left.has_head_of(right), "the sides start differently");
  std::vector<Obligation> goals;
  for (std::size_t index = 0; index < left.parts.size(); ++index) {
    if (left.parts[index] == right.parts[index]) continue;
    Obligation& own = goals.emplace_back(goal);
    own.sequent.claim = {left.parts[index], right.parts[index]};
    const bool goes_on =
        left.op == Op::construct && goal.cells_passed >= 0 && logic_.types.is_spine(left.index, index);
    own.cells_passed = goes_on ? goal.cells_passed + 1 : no_lead;
  }
  return goals;
}

Obligation Equational::extend(Obligation goal) {
  require(is_extensional, "a function may be given a choice");
  Simplifier simplifier(logic_, goal.sequent.facts);
  const auto arity_of = [&](Term side) {
    const TypeNode& type = logic_.type_of(side);
    require(simplifier.is_defined(side) && (type.shape == Shape::closure || type.shape == Shape::function),
            "a side may be no function");
    return type.shape == Shape::closure ? logic_.definitions[type.index].arity - type.parts.size()
                                        : type.parts.size() - 1;
  };
  Equation& claim = goal.sequent.claim;
  const std::size_t arity = arity_of(claim.left);
  require(arity == arity_of(claim.right), "the functions take different numbers of arguments");
  Parts parts{no_term};
  while (parts.size() <= arity)
    parts.push_back(terms_.variable(goal.next_variable++, logic_.types.plain(Shape::wild, Inputs::pure)));
  for (const bool side : {false, true}) {
    parts[0] = claim.side(side);
    claim.side(side) = terms_.make({Op::apply, parts});
  }
  goal.cells_passed = no_lead;
  return goal;
}

/// Leaves the lemma's facts to be proved, and then the goal with the lemma's instance put to use.
std::vector<Obligation> Equational::use(Obligation goal, const Step& step) {
  require(step.number < lemmas_.size(), "there is no such lemma");
  const Sequent& statement = lemmas_[step.number].statement;
  const std::vector<Term> variables = variables_by_number(logic_, statement);
  require(step.terms.size() == variables.size(), "the lemma has another number of variables");
  Simplifier simplifier(logic_, goal.sequent.facts);
  std::vector<Type> wanted;
  std::vector<Type> given;
  for (std::size_t index = 0; index < variables.size(); ++index) {
    const Term value = step.terms[index];
    const bool is_whole = logic_.is_flat(value) && simplifier.is_defined(value);
    wanted.push_back(logic_.typing.of(variables[index]));
    given.push_back(is_whole ? logic_.types.marked(logic_.typing.of(value), Inputs::total)
                             : logic_.typing.of(value));
  }
  require(logic_.typing.all_fit(given, wanted), "a value is outside its variable's domain");
  const Sequent instance = statement.mapped([&](Term term) { return terms_.substitute(term, step.terms); });
  require(!statement.is_inclusion ||
              (goal.sequent.is_inclusion && step.where == (step.is_reversed ? Where::right : Where::left)),
          "an inclusion is used the wrong way");

  std::vector<Obligation> goals(instance.facts.size(), goal);
  for (std::size_t index = 0; index < goals.size(); ++index) {
    goals[index].sequent = {goal.sequent.facts, instance.facts[index]};
    goals[index].cells_passed = no_lead;
  }
  Link link = link_of(goal, step);
  if (step.where == Where::new_fact) {
    goal.sequent.facts.push_back(instance.claim);
  } else {
    const Term from = simplifier.simplify(instance.claim.side(step.is_reversed));
    if (step.where <= Where::right && goal.cells_passed >= 0) {
      const int lead =
          goal.cells_passed + lead_of(logic_, goal.sequent.claim.side(step.where == Where::right), from);
      link.at(first_difference, first_difference) = lead > 0    ? Change::smaller
                                                    : lead == 0 ? Change::no_larger
                                                                : Change::unknown;
    }
    replace_at(terms_, goal.sequent, step.where, from, instance.claim.side(!step.is_reversed));
  }
  if (goal.lemma != no_lemma) links.push_back(std::move(link));
  goals.push_back(std::move(goal));
  return goals;
}

Link Equational::link_of(const Obligation& goal, const Step& step) {
  Link link(goal.lemma, first_size + goal.instance.size(), step.number, first_size + step.terms.size());
  if (goal.lemma == no_lemma) return link;
  const std::vector<bool> sources = sized_variables(lemmas_[goal.lemma].statement);
  const std::vector<bool> targets = sized_variables(lemmas_[step.number].statement);
  for (std::size_t source = 0; source < sources.size(); ++source) {
    for (std::size_t target = 0; sources[source] && target < targets.size(); ++target) {
      if (targets[target])
        link.at(first_size + source, first_size + target) =
            compare_sizes(goal.instance[source], step.terms[target]);
    }
  }
  if (step.measure != no_term) {
    require(step.number == goal.lemma, "only a lemma's use of itself has a measure");
    for (const Term term : terms_.subterms(step.measure)) {
      const Node& node = terms_[term];
      require(node.op != Op::variable || (node.index < sources.size() && logic_.is_integer(term)),
              "a measure is not made of the lemma's integers");
    }
    const Term before = terms_.substitute(step.measure, goal.instance);
    const Term after = terms_.substitute(step.measure, step.terms);
    const Term shrinks =
        terms_.conditional(terms_.make({Op::less, {after, before}}),
                           terms_.make({Op::at_most, {terms_.integer(0), before}}), terms_.no);
    require(logic_.solver.proves(logic_, {goal.sequent.facts, {shrinks, terms_.yes}}),
            "the measure may not shrink");
    link.at(stated_integer, stated_integer) = Change::smaller;
  }
  return link;
}

/// A lemma that is false of a partial or infinite value is false of a finite part of it, so any structure has
/// a size. That needs facts which stay true of large enough parts.
std::vector<bool> Equational::sized_variables(const Sequent& statement) {
  const auto is_structure = [&](Term variable) {
    const Shape shape = logic_.type_of(variable).shape;
    return shape == Shape::list || shape == Shape::tuple || shape == Shape::data || shape >= Shape::any;
  };
  const bool is_admissible =
      std::all_of(statement.facts.begin(), statement.facts.end(), [&](const Equation& fact) {
        if (is_undefined(terms_[fact.right].op) ||
            (logic_.is_total(fact.right) && logic_.is_first_order(fact.right)))
          return true;
        const std::vector<Term> own = Sequent{{}, fact}.variables(terms_);
        return std::all_of(own.begin(), own.end(), [&](Term variable) {
          return logic_.is_total(variable) || !is_structure(variable);
        });
      });
  std::vector<bool> is_sized;
  for (const Term variable : variables_by_number(logic_, statement))
    is_sized.push_back(is_structure(variable) && (is_admissible || logic_.is_total(variable)));
  return is_sized;
}

/// A size counts the constructors that have fields.
Change Equational::compare_sizes(Term before, Term after) {
  constexpr std::uint32_t largest = 10'000;
  if (terms_[before].size > largest || terms_[after].size > largest) return Change::unknown;
  std::map<Term, int> unknowns;
  int cells = 0;
  const auto count = [&](Term term, int sign, const auto& self) -> void {
    const Node& node = terms_[term];
    if (node.op == Op::construct) {
      cells += node.parts.empty() ? 0 : sign;
      for (const Term part : node.parts) self(part, sign, self);
    } else if (!logic_.is_flat(term)) {
      unknowns[term] += sign;
    }
  };
  count(before, 1, count);
  count(after, -1, count);
  if (cells < 0 ||
      std::any_of(unknowns.begin(), unknowns.end(), [](const auto& entry) { return entry.second < 0; }))
    return Change::unknown;
  return cells > 0 ? Change::smaller : Change::no_larger;
}

}  // namespace ccs::prover::checker
