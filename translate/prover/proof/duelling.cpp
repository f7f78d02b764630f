#include "translate/prover/proof/duelling.hpp"

#include <algorithm>

#include "ccs/support/budget.hpp"

namespace ccs::prover::search {
namespace {

constexpr Effort without_lemmas{0, 60};
constexpr std::uint32_t largest_duel = 1500;

Term first_with(const Terms& terms, std::span<const Term> some, Op op) {
  const auto found = std::find_if(some.begin(), some.end(), [&](Term term) { return terms[term].op == op; });
  return found == some.end() ? no_term : *found;
}

std::vector<Term> mentions_in(const Terms& terms, Term side) {
  std::vector<Term> found = terms.subterms(side);
  std::erase_if(found,
                [&](Term term) { return terms[term].op != Op::apply || terms[term].parts.size() > 1; });
  return found;
}

}  // namespace

std::optional<Steps> Duelling::prove(const Effort& effort, int rounds) {
  effort_ = effort;
  work_ = 0;
  steps_.clear();
  const Duel& goal = opening_.duel;
  const bool may_part = opening_.sight.is_preorder && !goal.sequent.is_inclusion;
  const bool is_proved =
      rounds == 0 ? comes_down_to_values(goal, effort)
                  : attempt([&] { return solve(goal, rounds); }) ||
                        (may_part && (work_ = 0) == 0 && solve_after(goal, {Rule::both_ways}, rounds));
  return is_proved ? std::optional(steps_) : std::nullopt;
}

bool Duelling::is_vacuous() {
  return !opening_.duel.sequent.facts.empty() && by_values(opening_.duel, {Rule::absurd}, without_lemmas);
}

bool Duelling::attempt(const std::function<bool()>& work) {
  const std::size_t taken = steps_.size();
  try {
    if (work()) return true;
  } catch (const Refusal&) {
    // The step was not allowed, so it is taken back like any other that leads nowhere.
  }
  steps_.resize(taken);
  return false;
}

std::vector<Task> Duelling::take(const Duel& goal, const Step& step) {
  steps_.push_back(step);
  return rules_.apply(goal, step);
}

bool Duelling::solve_after(const Duel& goal, const Step& step, int rounds) {
  return attempt([&] {
    const std::vector<Task> left = take(goal, step);
    return std::all_of(left.begin(), left.end(),
                       [&](const Task& own) { return solve(std::get<Duel>(own), rounds - 1); });
  });
}

bool Duelling::by_values(const Duel& goal, const Step& step, const Effort& effort) {
  return attempt([&] {
    const std::optional<Steps> proof = induction_.prove(std::get<Obligation>(take(goal, step)[0]), effort);
    if (proof) steps_.insert(steps_.end(), proof->begin(), proof->end());
    return proof.has_value();
  });
}

bool Duelling::comes_down_to_values(const Duel& goal, const Effort& effort) {
  const auto [left, right] = goal.sequent.claim;
  if (rules_.is_pure(left) && rules_.is_pure(right)) return by_values(goal, {Rule::settle}, effort);
  if (!opening_.sight.sees_only_traces) return false;
  // Each mention on the right goes as the first on the left, or else as the next.
  std::vector<Term> tried{no_term};
  for (const bool takes_turns : {false, true}) {
    std::vector<Term> unused = mentions_in(terms_, left);
    Step step{Rule::purify};
    for (const Term mention : mentions_in(terms_, right)) {
      const auto like = std::find_if(unused.begin(), unused.end(),
                                     [&](Term own) { return terms_[own].parts == terms_[mention].parts; });
      if (like == unused.end()) continue;
      step.terms.insert(step.terms.end(), {*like, mention});
      if (takes_turns) std::rotate(like, like + 1, unused.end());
    }
    if (std::exchange(tried, step.terms) != step.terms && by_values(goal, step, effort)) return true;
  }
  return false;
}

bool Duelling::solve(Duel goal, int rounds) {
  check(limits_);
  const Equation& claim = goal.sequent.claim;
  if (++work_ > effort_.work || terms_[claim.left].size > largest_duel ||
      terms_[claim.right].size > largest_duel)
    return false;
  if (ends_here(goal, rounds)) return true;
  if (rounds <= 0) return false;
  const Equation before = claim;
  goal = std::get<Duel>(take(goal, {Rule::mark})[0]);
  std::array<bool, 2> waits{run(goal, false, true), run(goal, true, true)};
  if (by_strands(goal, rounds)) return true;
  for (const bool side : {false, true}) {
    if (!rules_.outlook(goal.sequent, claim.side(side)).is_alone)
      waits[side ? 1 : 0] = run(goal, side, false);
  }
  if (claim != before) {
    if (ends_here(goal, rounds)) return true;
    goal = std::get<Duel>(take(goal, {Rule::mark})[0]);
  }
  if (holds_a_repeat(goal, rounds)) return true;
  if (waits[0] && waits[1] ? answer(goal, rounds) : attempt([&] { return solve(goal, rounds - 1); }))
    return true;
  const bool may_be_absurd =
      std::any_of(goal.sequent.facts.begin(), goal.sequent.facts.end(),
                  [&](const Equation& fact) { return terms_[fact.left].op != Op::seq; });
  if (may_be_absurd && by_values(goal, {Rule::absurd}, without_lemmas)) return true;
  // The law itself has been tried as an equation of values, but a part of a law that chooses has not.
  const Equation& law = opening_.duel.sequent.claim;
  return !(rules_.is_pure(law.left) && rules_.is_pure(law.right)) &&
         comes_down_to_values(goal, {effort_.depth, effort_.work / 8});
}

bool Duelling::ends_here(const Duel& goal, int rounds) {
  const auto [left, right] = goal.sequent.claim;
  if (rules_.canonical(left) == rules_.canonical(right)) return take(goal, {Rule::same}).empty();
  for (auto number = static_cast<std::uint32_t>(goal.marks.size()); number-- > 0;) {
    if (goal.has_moved_since(goal.marks[number]) && repeats(goal, number, rounds)) return true;
  }
  const bool is_small = is_undefined(terms_[left].op) || is_undefined(terms_[right].op) ||
                        (logic_.is_flat(left) && !has_call(terms_, left));
  return is_small && comes_down_to_values(goal, without_lemmas);
}

/// Where the sides put different things for a variable of the mark, or things with effects, those come first.
bool Duelling::repeats(const Duel& goal, std::uint32_t number, int rounds) {
  const Sequent& earlier = goal.marks[number].sequent;
  Binding left(goal.next_variable);
  Binding right(goal.next_variable);
  if (!match_exactly(terms_, earlier.claim.left, goal.sequent.claim.left, left) ||
      !match_exactly(terms_, earlier.claim.right, goal.sequent.claim.right, right))
    return false;
  Step step{Rule::repeat, {}, Where::left, number};
  for (const Term variable : earlier.variables(terms_)) {
    const Equation values{left[terms_[variable].index], right[terms_[variable].index]};
    if (values.left != no_term && values.right != no_term &&
        (values.left != values.right || terms_[values.left].has_label))
      return rounds > 0 && by_sharing(goal, values, std::min(rounds, 4));
    step.terms.push_back(values.left != no_term    ? values.left
                         : values.right != no_term ? values.right
                                                   : variable);
  }
  const std::vector<Term> known = goal.sequent.variables(terms_);
  const auto is_gone = [&](Term term) {
    return terms_[term].op == Op::variable && std::count(known.begin(), known.end(), term) == 0;
  };
  return std::none_of(step.terms.begin(), step.terms.end(), is_gone) &&
         attempt([&] { return take(goal, step).empty(); });
}

/// A marked goal that comes back within both sides becomes one cell of both.
bool Duelling::holds_a_repeat(const Duel& goal, int rounds) {
  const Equation& claim = goal.sequent.claim;
  const std::vector<Term> lefts = terms_.subterms(claim.left);
  const std::vector<Term> rights = terms_.subterms(claim.right);
  for (const Duel::Mark& mark : goal.marks) {
    const Equation& earlier = mark.sequent.claim;
    if (goal.unfoldings[0] == mark.unfoldings[0] || goal.unfoldings[1] == mark.unfoldings[1] ||
        terms_[earlier.left].op == Op::variable || terms_[earlier.right].op == Op::variable)
      continue;
    for (const Term left : lefts) {
      if (!terms_[left].has_head_of(terms_[earlier.left])) continue;
      Binding binding(goal.next_variable);
      if (!match_exactly(terms_, earlier.left, left, binding)) continue;
      const auto right = std::find_if(rights.begin(), rights.end(), [&](Term term) {
        Binding wider = binding;
        return Equation{left, term} != claim && match_exactly(terms_, earlier.right, term, wider);
      });
      if (right != rights.end() && by_sharing(goal, {left, *right}, rounds)) return true;
    }
  }
  return false;
}

/// Evaluates a side until it waits, or else up to some call. The count of calls suits loops of many lengths.
bool Duelling::run(Duel& goal, bool side, bool stops_at_a_fork) {
  constexpr int most_calls = 12;
  constexpr int most_steps = 400;
  int calls = 0;
  for (int steps = 0; steps < most_steps && terms_[goal.sequent.claim.side(side)].size <= largest_duel;
       ++steps) {
    const Outlook next = rules_.outlook(goal.sequent, goal.sequent.claim.side(side));
    if (rules_.runs_for_ever(goal.sequent.claim.side(side)))
      goal = std::get<Duel>(take(goal, {Rule::evaluate, {}, side ? Where::right : Where::left})[0]);
    if (next.redex == no_term) return true;
    if (next.reduct == no_term && (++calls > most_calls || (stops_at_a_fork && !next.is_alone))) break;
    steps_.push_back({Rule::evaluate, {}, side ? Where::right : Where::left});
    goal = std::get<Duel>(std::move(rules_.apply(std::move(goal), steps_.back())[0]));
  }
  return false;
}

/// The operands that it evaluates side by side, if there are several, but for cells.
std::vector<Term> Duelling::strands_of(Term side) {
  std::vector<Term> strands;
  bool has_forked = false;
  for (std::vector<Term> pending{side}; !pending.empty() && pending.size() < largest_duel;) {
    const Term term = pending.back();
    const Node& node = terms_[term];
    pending.pop_back();
    if (is_concurrent(node.op) || (demanded_parts(node.op) == 1 && !has_forked)) {
      has_forked = has_forked || (is_concurrent(node.op) && !logic_.is_total(node.parts[0]) &&
                                  !logic_.is_total(node.parts[1]));
      for (std::size_t part = demanded_parts(node.op); part-- > 0;) pending.push_back(node.parts[part]);
    } else if (!is_value(node.op) && !logic_.is_total(term)) {
      strands.push_back(term);
    }
  }
  if (strands.size() < 2) return {};
  std::erase_if(strands, [&](Term strand) { return terms_[strand].op == Op::variable; });
  return strands;
}

/// An operand of each side that may be the same becomes a goal of its own, where nothing runs beside it.
bool Duelling::by_strands(const Duel& goal, int rounds) {
  const std::vector<Term> lefts = strands_of(goal.sequent.claim.left);
  const std::vector<Term> rights = strands_of(goal.sequent.claim.right);
  return !lefts.empty() && std::any_of(rights.begin(), rights.end(), [&](Term right) {
    const Equation values{terms_.erase(lefts[0]), terms_.erase(right)};
    const bool chooses =
        logic_.definitions.traits_of(lefts[0]).chooses || logic_.definitions.traits_of(right).chooses;
    return (chooses || tester_.is_plausible({{}, values, goal.sequent.is_inclusion})) &&
           by_sharing(goal, {lefts[0], right}, rounds);
  });
}

bool Duelling::answer(const Duel& goal, int rounds) {
  const Equation& claim = goal.sequent.claim;
  const Node& root = terms_[claim.left];
  const bool is_alike = root.has_head_of(terms_[claim.right]);
  if (is_alike && root.op == Op::construct) return by_pairing(goal, rounds);
  if (root.op == Op::closure)
    return (is_alike && by_pairing(goal, rounds)) || solve_after(goal, {Rule::call_both}, rounds);
  const std::vector<Term> left = rules_.outlook(goal.sequent, claim.left).awaited;
  const std::vector<Term> right = rules_.outlook(goal.sequent, claim.right).awaited;
  for (const std::vector<Term>* const awaited : {&left, &right}) {
    for (const Term term : *awaited) {
      const bool is_test = terms_[term].op == Op::equal || terms_[term].op == Op::is_atom;
      if (is_test && !logic_.is_total(term)) return solve_after(goal, {Rule::cases, {term}}, rounds);
      if ((logic_.is_total(term) || logic_.type_of(term).shape == Shape::stream) &&
          by_cases(goal, term, rounds))
        return true;
    }
  }
  for (const bool side : {false, true}) {
    if (terms_[claim.side(side)].op == Op::variable && terms_[claim.side(!side)].op == Op::construct &&
        by_cases(goal, claim.side(side), rounds))
      return true;
  }
  const Equation choices{first_with(terms_, left, Op::choice), first_with(terms_, right, Op::choice)};
  if (choices != Equation{}) return by_choosing(goal, choices, rounds);
  if (is_alike && root.op == Op::apply && by_pairing(goal, rounds)) return true;
  if (const Term call = first_with(terms_, left, Op::apply); call != no_term) {
    return std::any_of(right.begin(), right.end(), [&](Term other) {
      return terms_[other].has_head_of(terms_[call]) && Equation{call, other} != claim &&
             by_sharing(goal, {call, other}, rounds);
    });
  }
  return by_demand(goal, left, rounds) ||
         (is_alike && root.op != Op::apply && by_pairing(goal, std::min(rounds, 3)));
}

bool Duelling::by_demand(const Duel& goal, std::span<const Term> cells, int rounds) {
  const std::vector<Term> within =
      terms_.subterms(std::array{goal.sequent.claim.left, goal.sequent.claim.right});
  const bool needs_cases = std::any_of(cells.begin(), cells.end(), [&](Term cell) {
    const Shape shape = logic_.type_of(cell).shape;
    return shape < Shape::function ||
           (shape != Shape::function && std::any_of(within.begin(), within.end(), [&](Term term) {
              const Node& node = terms_[term];
              return node.op > Op::apply && node.op != Op::seq &&
                     std::count(node.parts.begin(),
                                node.parts.begin() + std::ptrdiff_t(demanded_parts(node.op)), cell) > 0;
            }));
  });
  return !cells.empty() && solve_after(goal, {Rule::demand, {}, Where::left, needs_cases ? 1U : 0U}, rounds);
}

bool Duelling::by_cases(const Duel& goal, Term total, int rounds) {
  Term subject = total;
  if (terms_[total].op != Op::variable) {
    const std::vector<Blocker> blockers = blockers_of(logic_, {{}, {terms_.erase(total), terms_.yes}});
    if (!blockers.empty() && (terms_[total].op == Op::is || !logic_.is_boolean(total)))
      subject = blockers[0].step.terms[0];
  }
  return !logic_.is_integer(subject) && solve_after(goal, {Rule::cases, {subject}}, rounds);
}

/// The innermost term with a label within `part` that the rest of `whole` has too.
Term Duelling::first_shared(Term whole, Term part) {
  const std::vector<Term> elsewhere = terms_.subterms(terms_.replace(whole, part, terms_.bottom));
  const std::vector<Term> within = terms_.subterms(part);
  const auto found = std::find_if(within.begin(), within.end(), [&](Term term) {
    return terms_[term].label != 0 && std::count(elsewhere.begin(), elsewhere.end(), term) > 0;
  });
  return found == within.end() ? no_term : *found;
}

bool Duelling::by_sharing(const Duel& goal, Equation parts, int rounds) {
  const Equation inner{first_shared(goal.sequent.claim.left, parts.left),
                       first_shared(goal.sequent.claim.right, parts.right)};
  if (inner.left != no_term && inner.right != no_term) parts = inner;
  return solve_after(goal, {Rule::share, {parts.left, parts.right}}, rounds);
}

bool Duelling::by_pairing(const Duel& goal, int rounds) {
  Equation shared;
  for (const bool side : {false, true}) {
    const Parts& parts = terms_[goal.sequent.claim.side(side)].parts;
    for (std::size_t index = 0; index < parts.size() && shared.side(side) == no_term; ++index) {
      for (const Term term : terms_.subterms(parts[index])) {
        const auto holds_it = [&](Term other) { return terms_.contains(other, term); };
        if (shared.side(side) == no_term && terms_[term].label != 0 &&
            std::any_of(parts.begin() + std::ptrdiff_t(index) + 1, parts.end(), holds_it))
          shared.side(side) = term;
      }
    }
  }
  if (shared == Equation{}) return solve_after(goal, {Rule::pair}, rounds);
  return shared.left != no_term && shared.right != no_term && by_sharing(goal, shared, rounds);
}

bool Duelling::by_choosing(const Duel& goal, Equation choices, int rounds) {
  std::vector<Step> ways;
  if (choices.left != no_term && choices.right != no_term) {
    ways = {{Rule::choose_both}, {.rule = Rule::choose_both, .is_reversed = true}};
    if (choices != goal.sequent.claim) ways.push_back({Rule::share, {choices.left, choices.right}});
  }
  if (choices.left != no_term) ways.push_back({Rule::choose, {choices.left}});
  if (choices.right != no_term && !goal.sequent.is_inclusion)
    ways.push_back({Rule::choose, {choices.right}, Where::right});
  for (std::uint32_t branch = 0; branch < 2 && choices.right != no_term && goal.sequent.is_inclusion;
       ++branch)
    ways.push_back({Rule::pick, {choices.right}, Where::right, branch});
  return std::any_of(ways.begin(), ways.end(),
                     [&](const Step& step) { return solve_after(goal, step, rounds); });
}

}  // namespace ccs::prover::search
