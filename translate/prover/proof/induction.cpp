#include "translate/prover/proof/induction.hpp"

#include <algorithm>

#include "ccs/support/budget.hpp"
#include "translate/prover/checker/polynomial.hpp"

namespace ccs::prover::search {

using State = Notebook::State;

namespace {

constexpr std::uint32_t largest_goal = 160;
constexpr int most_steps = 24;
constexpr int most_splits = 3;
constexpr std::size_t most_hypotheses = 3;

}  // namespace

Induction::Induction(Logic& logic, Tester& tester, Notebook& notebook, std::vector<Term> roots,
                     const Limits& limits)
    : logic_(logic),
      terms_(logic.terms),
      tester_(tester),
      notebook_(notebook),
      roots_(std::move(roots)),
      limits_(limits),
      uses_(logic, notebook, [this](const Obligation& goal) { return discharge(goal); }) {}

std::optional<Steps> Induction::prove(const Obligation& goal, const Effort& effort) {
  effort_ = effort;
  work_ = 0;
  is_stuck_ = false;
  failed_at_.clear();
  if (!notebook_.attempt([&] { return solve(goal, {effort.depth}); })) return std::nullopt;
  return notebook_.take_steps();
}

bool Induction::is_given_up(const Obligation& goal) const {
  return work_ > effort_.work ||
         (goal.lemma != no_lemma && notebook_.entries[goal.lemma].state == State::refuted);
}

/// Whether the lemma at hand only says that some facts contradict each other.
bool Induction::is_refuting(const Obligation& goal) const {
  return goal.lemma != no_lemma &&
         notebook_.lemmas[goal.lemma].statement.claim == Equation{terms_.yes, terms_.no};
}

bool Induction::solve_after(const Obligation& goal, const Step& step, const Path& path) {
  return notebook_.attempt([&] {
    const std::vector<Obligation> left = notebook_.take(goal, step);
    return std::all_of(left.begin(), left.end(), [&](const Obligation& own) { return solve(own, path); });
  });
}

bool Induction::discharge(const Obligation& condition) {
  constexpr int deepest = 2;
  ++conditions_;
  const bool holds = conditions_ <= deepest && notebook_.attempt([&] {
    return solve(condition, {.is_condition = true, .is_needed = false});
  });
  --conditions_;
  return holds;
}

bool Induction::tidies_away(Obligation& goal) {
  constexpr int most_rewrites = 24;
  for (int rewrites = 0;; ++rewrites) {
    if (uses_.simplifies_away(goal)) return true;
    const std::vector<Term> sides = goal.sequent.sides();
    require(
        std::all_of(sides.begin(), sides.end(), [&](Term side) { return terms_[side].size <= largest_goal; }),
        "the goal is too large");
    if (rewrites == 0 && uses_.close(goal)) return true;
    if (rewrites == most_rewrites || !uses_.rewrite(goal)) return rewrites > 0 && uses_.close(goal);
  }
}

/// Arithmetic knows nothing of a call, so it cannot help unless each one stands in two places.
bool Induction::is_worth_solving(const Sequent& sequent) {
  const std::vector<Term> sides = sequent.sides();
  const std::vector<Term> all = terms_.subterms(sides);
  const auto is_about_numbers = [&](Term term) {
    return is_concurrent(terms_[term].op) && terms_[term].op > Op::multiply;
  };
  const auto is_sum = [&](const Equation& fact) {
    return logic_.is_integer(fact.left) && terms_[fact.right].op != Op::bottom;
  };
  if (!sequent.is_inclusion && std::none_of(all.begin(), all.end(), is_about_numbers) &&
      std::none_of(sequent.facts.begin(), sequent.facts.end(), is_sum))
    return false;
  if (!sequent.facts.empty() && tester_.test(sequent) == Tester::Result::untested) return true;
  if (!logic_.is_flat(sequent.claim.left) || !logic_.is_flat(sequent.claim.right)) return false;
  return std::ranges::all_of(std::array{0U, 1U}, [&](std::size_t side) {
    std::vector<Term> others = sides;
    others.erase(others.begin() + static_cast<std::ptrdiff_t>(side));
    const std::vector<Term> elsewhere = outer_calls(terms_, others);
    return std::ranges::all_of(outer_calls(terms_, {&sides[side], 1}), [&](Term call) {
      return std::any_of(elsewhere.begin(), elsewhere.end(),
                         [&](Term other) { return terms_[other].index == terms_[call].index; });
    });
  });
}

bool Induction::solve(Obligation goal, Path path) {
  check(limits_);
  ++work_;
  if (is_given_up(goal) || ++path.steps > most_steps) return false;
  if (tidies_away(goal)) return true;
  const Node& left = terms_[goal.sequent.claim.left];
  const Node& right = terms_[goal.sequent.claim.right];
  if (left.op == Op::construct && left.has_head_of(right)) return solve_after(goal, {Rule::congruence}, path);
  if (path.is_condition && !tester_.is_plausible(goal.sequent)) return false;
  if (is_worth_solving(goal.sequent) && uses_.follows_by_arithmetic(goal)) return true;

  const std::vector<Blocker> blockers = blockers_of(logic_, goal.sequent);
  if (!blockers.empty() && blockers[0].kind == Blocker::Kind::test)
    return solve_after(goal, blockers[0].step, path);
  if (!tester_.is_plausible(goal.sequent)) {
    if (path.is_needed && goal.lemma != no_lemma) notebook_.entries[goal.lemma].state = State::refuted;
    return false;
  }
  if (path.is_condition) return split_again(goal, blockers, path, true);
  if ((left.op == Op::closure || right.op == Op::closure) && solve_after(goal, {Rule::extend}, path))
    return true;
  const bool shows_a_constructor = left.op == Op::construct || right.op == Op::construct;
  for (const Blocker& blocker : blockers) {
    if (blocker.kind == Blocker::Kind::endless && shows_a_constructor && path.splits > 0 &&
        solve_after(goal, blocker.step, path))
      return true;
  }
  return goal.lemma != no_lemma && path.splits == 0 ? start(goal, blockers, path)
                                                    : go_on(goal, blockers, path);
}

/// Chooses what the induction is on.
bool Induction::start(const Obligation& goal, const std::vector<Blocker>& blockers, Path path) {
  constexpr int most_choices = 3;
  Path next = path;
  ++next.splits;
  int choices = 0;
  for (const Blocker& blocker : blockers) {
    if (blocker.kind != Blocker::Kind::result && ++choices <= most_choices &&
        solve_after(goal, blocker.step, next))
      return true;
  }
  if (by_congruence(goal, path) || by_instances(goal)) return true;
  const auto result = std::find_if(blockers.begin(), blockers.end(), [](const Blocker& blocker) {
    return blocker.kind == Blocker::Kind::result;
  });
  return result != blockers.end() && (choices == 0 || path.depth > 0) && path.steps < 4 &&
         solve_after(goal, result->step, path);
}

bool Induction::go_on(const Obligation& goal, const std::vector<Blocker>& blockers, const Path& path) {
  if (!path.is_fertilised && by_instances(goal)) return true;
  if (!goal.sequent.facts.empty() && tester_.test(goal.sequent) == Tester::Result::untested &&
      (by_signs(goal) ||
       by_lemma(goal, {goal.sequent.facts, {terms_.yes, terms_.no}},
                {path.depth == 0 && effort_.depth > 0 && !is_refuting(goal) ? 1 : path.depth})))
    return true;
  if (by_equating(goal, path)) return true;
  if (by_exploring(goal, path) || by_hypotheses(goal, path)) return true;
  Path rest = path;
  rest.is_explored = true;
  if (!path.is_fertilised && split_again(goal, blockers, path, false)) return true;
  const Sequent level = balanced(goal.sequent);
  if (by_congruence(goal, path) || by_aligning(goal, rest) || by_lemma(goal, level, rest) ||
      (level != goal.sequent && by_lemma(goal, goal.sequent, rest)) ||
      split_again(goal, blockers, rest, true))
    return true;
  if (!stuck_on && notebook_.hypotheses().size() == 1) stuck_on = renumbered(logic_, goal.sequent).statement;
  return false;
}

/// At first only on a variable of the lemma itself, or on a test of one.
bool Induction::split_again(const Obligation& goal, const std::vector<Blocker>& blockers, Path path,
                            bool is_last_resort) {
  const auto is_original = [&](const Blocker& blocker) {
    return blocker.kind <= Blocker::Kind::entry &&
           std::ranges::all_of(Sequent{{}, {blocker.step.terms[0], terms_.yes}}.variables(terms_),
                               [&](Term variable) {
                                 return std::count(goal.instance.begin(), goal.instance.end(), variable) > 0;
                               });
  };
  const auto is_wanted = [&](const Blocker& blocker) {
    if (path.is_condition) return path.splits == 0 && blocker.kind != Blocker::Kind::endless;
    if (!is_last_resort)
      return is_original(blocker) && (blocker.kind == Blocker::Kind::structure || path.splits == 1);
    return blocker.kind == Blocker::Kind::result || blocker.kind == Blocker::Kind::endless ||
           (blocker.is_midway && path.depth == 0 && !path.is_fertilised && effort_.explores) ||
           (blocker.kind == Blocker::Kind::entry && !is_original(blocker));
  };
  const auto blocker = std::find_if(blockers.begin(), blockers.end(), is_wanted);
  if (blocker == blockers.end() || ++path.splits > most_splits) return false;
  path.is_fertilised = path.is_fertilised && blocker->kind == Blocker::Kind::result;
  return solve_after(goal, blocker->step, path);
}

/// Arithmetic, with the instances of the lemmas that speak of the goal's calls.
bool Induction::by_instances(const Obligation& goal) {
  if (goal.sequent.facts.empty() && !logic_.is_flat(goal.sequent.claim.left)) return false;
  return notebook_.attempt([&] {
    Obligation rest = goal;
    std::vector<std::uint32_t> lemmas = notebook_.hypotheses();
    lemmas.resize(std::min(lemmas.size(), most_hypotheses));
    std::copy_if(notebook_.proved.begin(), notebook_.proved.end(), std::back_inserter(lemmas),
                 [&](std::uint32_t lemma) {
                   const Sequent& statement = notebook_.lemmas[lemma].statement;
                   return !statement.facts.empty() || terms_[statement.claim.left].op != Op::call;
                 });
    constexpr std::size_t most_new_facts = 8;
    for (const std::uint32_t lemma : lemmas) {
      if (logic_.is_flat(notebook_.lemmas[lemma].statement.claim.left) &&
          rest.sequent.facts.size() < goal.sequent.facts.size() + most_new_facts)
        uses_.assume(rest, lemma);
    }
    if (rest.sequent == goal.sequent) return false;
    if (uses_.simplifies_away(rest)) return true;
    return (logic_.is_flat(rest.sequent.claim.left) ||
            tester_.test(goal.sequent) == Tester::Result::untested) &&
           uses_.follows_by_arithmetic(rest);
  });
}

bool Induction::by_hypotheses(const Obligation& goal, Path path) {
  if (path.is_fertilised) return false;
  path.is_fertilised = true;
  path.is_explored = false;
  path.is_needed = path.is_needed && !goal.sequent.is_inclusion;
  std::vector<std::uint32_t> lemmas = notebook_.hypotheses();
  lemmas.resize(std::min(lemmas.size(), most_hypotheses));
  std::copy_if(notebook_.proved.begin(), notebook_.proved.end(), std::back_inserter(lemmas),
               [&](std::uint32_t lemma) { return notebook_.entries[lemma].law.has_value(); });
  constexpr std::size_t most_tries = 6;
  const bool names_fields = std::ranges::any_of(
      goal.sequent.facts, [&](const Equation& fact) { return !terms_[fact.right].parts.empty(); });
  std::vector<Sequent> tried;
  const auto solves_after = [&](const std::function<bool(Obligation&)>& change) {
    return tried.size() < most_tries && notebook_.attempt([&] {
      Obligation rest = goal;
      if (!change(rest) || std::count(tried.begin(), tried.end(), rest.sequent) > 0) return false;
      tried.push_back(rest.sequent);
      return solve(rest, path);
    });
  };
  for (const std::uint32_t lemma : lemmas) {
    for (const auto& way :
         {std::pair(false, Where::left), {true, Where::right}, {false, Where::right}, {true, Where::left}}) {
      if (solves_after([&](Obligation& rest) { return uses_.fertilise(rest, lemma, way.first, way.second); }))
        return true;
    }
    if (lemma == goal.lemma &&
        (names_fields || !terms_[notebook_.lemmas[lemma].statement.claim.right].is_open) &&
        solves_after([&](Obligation& rest) { return uses_.assume(rest, lemma); }))
      return true;
  }
  return false;
}

bool Induction::by_congruence(const Obligation& goal, Path path) {
  const Node& left = terms_[goal.sequent.claim.left];
  const Node& right = terms_[goal.sequent.claim.right];
  if (!left.has_head_of(right)) return false;
  for (std::size_t index = 0; index < left.parts.size(); ++index) {
    const Sequent part{
        goal.sequent.facts, {left.parts[index], right.parts[index]}, goal.sequent.is_inclusion};
    if (part.claim.left != part.claim.right && !tester_.is_plausible(part)) return false;
  }
  path.is_needed = false;
  return solve_after(goal, {Rule::congruence}, path);
}

/// Proves what would make the goal's calls simpler, from the inside out, and starts again.
bool Induction::by_exploring(const Obligation& goal, Path path) {
  if (!effort_.explores || path.is_explored || path.depth == 0) return false;
  path.is_explored = true;
  if (!exploration_) exploration_.emplace(logic_, tester_, roots_);
  return notebook_.attempt([&] {
    constexpr int most_rounds = 8;
    Obligation rest = goal;
    for (int round = 0; round < most_rounds; ++round) {
      const std::vector<Term> calls = terms_.subterms(rest.sequent.sides());
      const bool has_learnt = std::any_of(calls.begin(), calls.end(), [&](Term call) {
        return terms_[call].op == Op::call && learns_about(call, path.depth);
      });
      if (!has_learnt) break;
      if (tidies_away(rest)) return true;
    }
    return rest.sequent != goal.sequent && solve(rest, path);
  });
}

bool Induction::learns_about(Term call, int depth) {
  for (const std::vector<Term>& group : exploration_->shapes_of(call)) {
    for (const Term shape : group) {
      check(limits_);
      if (work_ > effort_.work) return false;
      const Term spread = effort_.distributes ? exploration_->distributed(shape) : no_term;
      const Term guess = spread != no_term ? spread : exploration_->simpler_than(shape);
      if (guess == no_term) continue;
      const std::uint32_t lemma = notebook_.number_of(renumbered(logic_, {{}, {shape, guess}}).statement);
      if (notebook_.entries[lemma].state != State::guessed) break;
      if (!establish(lemma, std::max(depth - 1, 1), true)) continue;
      if (spread != no_term) uses_.prefer(lemma);
      return true;
    }
  }
  return false;
}

/// Proves a small guess on its own, and then takes the step with it.
bool Induction::uses_aside(Obligation& goal, const Sequent& guess, Step step) {
  constexpr int depth = 1;
  if (tester_.test(guess) != Tester::Result::passed) return false;
  const Conjecture conjecture = renumbered(logic_, guess, step.terms);
  step.number = notebook_.number_of(conjecture.statement);
  step.terms = conjecture.values;
  const State state = notebook_.entries[step.number].state;
  return (state == State::proved || (state == State::guessed && establish(step.number, depth, true))) &&
         uses_.apply(goal, step);
}

/// Facts about a count may be absurd only because it is never negative.
bool Induction::by_signs(const Obligation& goal) {
  return !is_refuting(goal) && notebook_.attempt([&] {
    Obligation rest = goal;
    for (const Term call : outer_calls(terms_, goal.sequent.sides())) {
      const Parts& arguments = terms_[call].parts;
      if (!logic_.is_integer(call)) continue;
      Parts variables;
      for (const Term argument : arguments)
        variables.push_back(
            terms_.variable(static_cast<std::uint32_t>(variables.size()), logic_.typing.of(argument)));
      const Term count = terms_.with_parts(call, variables);
      Sequent guess{{}, {terms_.make({Op::at_most, {count, terms_.integer(-1)}}), terms_.no}};
      if (!logic_.is_total(count)) guess.facts = {{terms_.seq(count, terms_.yes), terms_.yes}};
      uses_aside(rest, guess, {Rule::use, {arguments.begin(), arguments.end()}, Where::new_fact});
    }
    return rest.sequent != goal.sequent && uses_.follows_by_arithmetic(rest);
  });
}

/// A fact may say, in the program's own words, that two things are equal.
bool Induction::by_equating(const Obligation& goal, const Path& path) {
  return std::ranges::any_of(goal.sequent.facts, [&](const Equation& fact) {
    const Node& test = terms_[fact.left];
    if (test.op != Op::call || test.parts.size() != 2 || !is_value(terms_[fact.right].op) ||
        terms_[fact.right].is_open ||
        (terms_[test.parts[0]].op != Op::variable && terms_[test.parts[1]].op != Op::variable))
      return false;
    const Type type = logic_.typing.join(logic_.typing.of(test.parts[0]), logic_.typing.of(test.parts[1]));
    const Equation pair{terms_.variable(0, type), terms_.variable(1, type)};
    const Sequent guess{{{terms_.with_parts(fact.left, {pair.left, pair.right}), fact.right}}, pair};
    return test.parts[0] != test.parts[1] && notebook_.attempt([&] {
      Obligation rest = goal;
      return uses_aside(rest, guess, {Rule::use, {test.parts[0], test.parts[1]}, Where::new_fact}) &&
             solve(rest, path);
    });
  });
}

/// If `f(g(x))` is `f(x)`, writing it so may leave `x` nowhere but in `g(x)`, which can then be generalised.
bool Induction::by_aligning(const Obligation& goal, const Path& path) {
  if (path.depth == 0 || !effort_.explores) return false;
  std::vector<Term> calls = terms_.subterms(goal.sequent.sides());
  std::erase_if(calls, [&](Term call) {
    const Node& node = terms_[call];
    return node.op != Op::call || node.parts.size() != 1 || terms_[node.parts[0]].op != Op::variable;
  });
  return notebook_.attempt([&] {
    Obligation rest = goal;
    for (const Term inner : calls) {
      const Term variable = terms_[inner].parts[0];
      for (const Term outer : calls) {
        if (outer != inner && terms_[outer].parts[0] == variable &&
            logic_.typing.of(inner) == logic_.typing.of(variable))
          uses_aside(rest, {{}, {terms_.with_parts(outer, {inner}), outer}},
                     {Rule::use, {}, Where::everywhere, 0, true});
      }
    }
    return rest.sequent != goal.sequent && by_lemma(rest, rest.sequent, path);
  });
}

/// An equation of integers, without what both sides add.
Sequent Induction::balanced(const Sequent& sequent) {
  const auto [left, right] = sequent.claim;
  if (sequent.is_inclusion || !logic_.is_integer(left) || !logic_.is_integer(right) ||
      (!is_arithmetic(terms_[left].op) && !is_arithmetic(terms_[right].op)))
    return sequent;
  const Polynomial difference = Polynomial::of(logic_, terms_.make({Op::subtract, {left, right}}));
  std::array<Polynomial, 2> sides;
  for (const auto& [product, coefficient] : difference.products) {
    if (coefficient != 0)
      sides[coefficient > 0 ? 0 : 1].add({{{product, coefficient}}}, coefficient > 0 ? 1 : -1);
  }
  sides[difference.constant > 0 ? 0 : 1].add({{}, difference.constant}, difference.constant > 0 ? 1 : -1);
  const Sequent level{sequent.facts, {sides[0].term(terms_), sides[1].term(terms_)}};
  return tester_.is_plausible(level) ? level : sequent;
}

/// Proves the goal from a generalisation of `wanted`.
bool Induction::by_lemma(const Obligation& goal, const Sequent& wanted, const Path& path) {
  if (path.depth == 0 || is_given_up(goal)) return false;
  const auto [entry, added] = generalisations_.try_emplace(wanted);
  if (added) entry->second = generalisations_of(logic_, tester_, wanted);
  for (const Conjecture& conjecture : entry->second) {
    const std::uint32_t lemma = notebook_.number_of(conjecture.statement);
    const bool is_new = notebook_.entries[lemma].state == State::guessed;
    if (is_new ? failed_at_.contains(lemma) && failed_at_[lemma] >= path.depth - 1
               : !notebook_.is_usable(lemma))
      continue;
    if (notebook_.attempt([&] {
          return uses_.close_by(goal, lemma, conjecture.values, false) &&
                 (!is_new || establish(lemma, path.depth - 1, false));
        }))
      return true;
    if (is_new && !is_stuck_ && notebook_.hypotheses().size() == 1 &&
        notebook_.entries[lemma].state == State::guessed) {
      stuck_on = conjecture.statement;
      is_stuck_ = true;
    }
  }
  return false;
}

bool Induction::establish(std::uint32_t lemma, int depth, bool stands_alone) {
  if (const auto failed = failed_at_.find(lemma); failed != failed_at_.end() && failed->second >= depth)
    return false;
  // A lemma may be true and hard, so it gets only a share of the work that is left.
  const std::size_t whole = effort_.work;
  if (work_ > whole) return false;
  effort_.work = work_ + (whole - work_) * (stands_alone ? 4 : notebook_.hypotheses().empty() ? 9 : 7) / 12;
  const bool is_proved =
      notebook_.prove(lemma, stands_alone, [&](const Obligation& goal) { return solve(goal, {depth}); });
  effort_.work = whole;
  if (!is_proved) failed_at_[lemma] = depth;
  return is_proved;
}

}  // namespace ccs::prover::search
