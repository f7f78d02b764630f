#include "translate/prover/proof/lemma_uses.hpp"

#include <algorithm>

#include "translate/prover/checker/simplifier.hpp"

namespace ccs::prover::search {
namespace {

bool is_complete(const Binding& binding) { return std::count(binding.begin(), binding.end(), no_term) == 0; }

}  // namespace

bool LemmaUses::simplifies_away(Obligation& goal) {
  std::vector<Obligation> left = notebook_.take(goal, {Rule::simplify});
  if (!left.empty()) goal = std::move(left[0]);
  return left.empty();
}

bool LemmaUses::follows_by_arithmetic(const Obligation& goal) {
  if (const auto known = by_arithmetic_.find(goal.sequent); known != by_arithmetic_.end() && !known->second)
    return false;
  return by_arithmetic_[goal.sequent] =
             notebook_.attempt([&] { return notebook_.take(goal, {Rule::arithmetic}).empty(); });
}

Binding LemmaUses::unbound(std::uint32_t lemma) {
  variable_types_.resize(notebook_.lemmas.size());
  std::vector<Type>& types = variable_types_[lemma];
  if (types.empty()) {
    for (const Term variable : variables_by_number(logic_, notebook_.lemmas[lemma].statement))
      types.push_back(logic_.typing.of(variable));
  }
  return Binding(types.size(), no_term);
}

/// Binds the other variables as the lemma's facts or calls suggest, and else leaves a hypothesis's as they
/// are.
bool LemmaUses::complete(const Obligation& goal, std::uint32_t lemma, Binding& binding) {
  if (is_complete(binding)) return true;
  const Sequent statement = notebook_.lemmas[lemma].statement;
  const std::vector<Term> places = terms_.subterms(goal.sequent.sides());
  const auto extend = [&](Term pattern) {
    for (std::size_t index = places.size(); index-- > 0 && !is_complete(binding);) {
      Binding wider = binding;
      if (!match(logic_, pattern, places[index], wider)) continue;
      binding = std::move(wider);
      return;
    }
  };
  for (const Term call : outer_calls(terms_, std::array{statement.claim.left, statement.claim.right}))
    extend(call);
  for (const Equation& fact : statement.facts) extend(fact.left);
  for (std::size_t index = 0; lemma == goal.lemma && index < binding.size(); ++index) {
    if (binding[index] == no_term) binding[index] = goal.instance[index];
  }
  return is_complete(binding);
}

bool LemmaUses::apply(Obligation& goal, const Step& step) {
  return notebook_.attempt([&] {
    if (goal.sequent.facts.empty()) {
      std::vector<Type> given;
      for (const Term value : step.terms) given.push_back(logic_.typing.of(value));
      if (unbound(step.number).size() != given.size() ||
          !logic_.typing.all_fit(given, variable_types_[step.number]))
        return false;
    }
    std::optional<std::vector<Obligation>> left = notebook_.use(goal, step);
    if (!left || !std::all_of(left->begin(), left->end() - 1, discharge_)) return false;
    goal = std::move(left->back());
    return true;
  });
}

bool LemmaUses::close_by(const Obligation& goal, std::uint32_t lemma, const Binding& values,
                         bool is_reversed) {
  return std::ranges::any_of(std::array{Where::left, Where::new_fact}, [&](Where where) {
    return notebook_.attempt([&] {
      Obligation rest = goal;
      return apply(rest, {Rule::use, values, where, lemma, is_reversed && where == Where::left}) &&
             (simplifies_away(rest) || (where == Where::new_fact && logic_.is_flat(rest.sequent.claim.left) &&
                                        follows_by_arithmetic(rest)));
    });
  });
}

bool LemmaUses::close(const Obligation& goal) {
  std::vector<std::uint32_t> candidates = notebook_.proved;
  const std::vector<std::uint32_t> open = notebook_.hypotheses();
  candidates.insert(candidates.end(), open.begin(), open.end());
  const Equation& claim = goal.sequent.claim;
  for (const std::uint32_t lemma : candidates) {
    for (const bool is_reversed : {false, true}) {
      const Equation wanted = notebook_.lemmas[lemma].statement.claim;
      Binding binding = unbound(lemma);
      // The side with more structure goes first, so that it binds the variables of the other's sums.
      const bool first = is_arithmetic(terms_[wanted.left].op);
      if (match(logic_, wanted.side(first), claim.side(first != is_reversed), binding) &&
          match(logic_, wanted.side(!first), claim.side(first == is_reversed), binding) &&
          complete(goal, lemma, binding) && (lemma != goal.lemma || binding != goal.instance) &&
          close_by(goal, lemma, binding, is_reversed))
        return true;
    }
  }
  return false;
}

void LemmaUses::learn_rules() {
  for (; learnt_ < notebook_.proved.size(); ++learnt_) {
    const std::uint32_t lemma = notebook_.proved[learnt_];
    const Sequent& statement = notebook_.lemmas[lemma].statement;
    for (const bool is_reversed : {false, true}) {
      const Term from = statement.claim.side(is_reversed);
      const Term to = statement.claim.side(!is_reversed);
      const std::size_t weight = weight_of(terms_, from);
      const bool binds_all =
          Sequent{statement.facts, {from, from}}.variables(terms_).size() == unbound(lemma).size();
      const Op op = terms_[from].op;
      if (!statement.is_inclusion && binds_all && weight > 0 && weight >= weight_of(terms_, to) &&
          !is_arithmetic(op) && !terms_.contains(to, from))
        rules_.push_back({lemma, is_reversed, weight > weight_of(terms_, to)});
    }
  }
}

void LemmaUses::prefer(std::uint32_t lemma) {
  learn_rules();
  std::erase_if(rules_, [&](const RewriteRule& rule) { return rule.lemma == lemma; });
  rules_.insert(rules_.begin(), {lemma, false, true});
}

bool LemmaUses::holds_at_once(const Obligation& goal, const Sequent& statement, const Binding& binding) {
  Simplifier simplifier(logic_, statement.facts.empty() ? std::span<const Equation>() : goal.sequent.facts);
  return std::all_of(statement.facts.begin(), statement.facts.end(), [&](const Equation& fact) {
    return simplifier.simplify(terms_.substitute(fact.left, binding)) ==
           simplifier.simplify(terms_.substitute(fact.right, binding));
  });
}

bool LemmaUses::rewrite(Obligation& goal) {
  learn_rules();
  if (rules_.empty()) return false;
  // Proving a rule's conditions may add rules.
  const std::vector<RewriteRule> rules = rules_;
  for (const Term term : terms_.subterms(goal.sequent.sides())) {
    for (const RewriteRule rule : rules) {
      const Equation claim = notebook_.lemmas[rule.lemma].statement.claim;
      if (!terms_[claim.side(rule.is_reversed)].has_head_of(terms_[term])) continue;
      Binding binding = unbound(rule.lemma);
      if (!match(logic_, claim.side(rule.is_reversed), term, binding) ||
          !complete(goal, rule.lemma, binding) ||
          !holds_at_once(goal, notebook_.lemmas[rule.lemma].statement, binding))
        continue;
      const Term result = Simplifier(logic_, goal.sequent.facts)
                              .simplify(terms_.substitute(claim.side(!rule.is_reversed), binding));
      if (result == term || (!rule.always_simplifies && !is_simpler(terms_, result, term))) continue;
      const bool is_changed = notebook_.attempt([&] {
        Obligation rest = goal;
        if (!apply(rest, {Rule::use, binding, Where::everywhere, rule.lemma, rule.is_reversed}) ||
            rest.sequent == goal.sequent)
          return false;
        goal = std::move(rest);
        return true;
      });
      if (is_changed) return true;
    }
  }
  return false;
}

bool LemmaUses::fertilise(Obligation& goal, std::uint32_t lemma, bool is_reversed, Where where) {
  constexpr int most_rewrites = 4;
  const Term pattern = notebook_.lemmas[lemma].statement.claim.side(is_reversed);
  if (terms_[pattern].op == Op::variable ? logic_.is_flat(pattern)
                                         : !has_call(terms_, pattern) && !terms_[pattern].is_open)
    return false;
  const bool side = where == Where::right;
  const std::vector<Term> places = terms_.subterms(goal.sequent.claim.side(side));
  int rewrites = 0;
  for (std::size_t index = places.size(); index-- > 0 && rewrites < most_rewrites;) {
    const Term term = places[index];
    Binding binding = unbound(lemma);
    if ((terms_[pattern].op == Op::variable && terms_[term].op != Op::variable) ||
        !match(logic_, pattern, term, binding) || !terms_.contains(goal.sequent.claim.side(side), term) ||
        !complete(goal, lemma, binding))
      continue;
    const bool is_changed = notebook_.attempt([&] {
      Obligation rest = goal;
      if (!apply(rest, {Rule::use, binding, where, lemma, is_reversed}) || rest.sequent == goal.sequent)
        return false;
      goal = std::move(rest);
      return true;
    });
    rewrites += is_changed ? 1 : 0;
  }
  return rewrites > 0;
}

bool LemmaUses::assume(Obligation& goal, std::uint32_t lemma) {
  constexpr std::size_t most_instances = 4;
  constexpr std::size_t most_tries = 10;
  const Sequent statement = notebook_.lemmas[lemma].statement;
  if (statement.is_inclusion) return false;
  std::vector<Term> triggers = outer_calls(terms_, statement.sides());
  if (lemma == goal.lemma) {
    const std::vector<Term> inner = terms_.subterms(std::array{statement.claim.left, statement.claim.right});
    std::copy_if(inner.rbegin(), inner.rend(), std::back_inserter(triggers),
                 [&](Term term) { return terms_[term].op == Op::call; });
  }
  const Obligation before = goal;
  const std::vector<Term> places = terms_.subterms(goal.sequent.sides());
  std::vector<Binding> tried;
  for (const Term trigger : triggers) {
    for (const Term term : places) {
      Binding binding = unbound(lemma);
      if (goal.sequent.facts.size() >= before.sequent.facts.size() + most_instances ||
          tried.size() >= most_tries || !match(logic_, trigger, term, binding) ||
          !complete(before, lemma, binding) || std::count(tried.begin(), tried.end(), binding) > 0)
        continue;
      apply(goal, {Rule::use, tried.emplace_back(binding), Where::new_fact, lemma});
    }
  }
  return goal.sequent.facts.size() > before.sequent.facts.size();
}

}  // namespace ccs::prover::search
