#include "translate/prover/proof/notebook.hpp"

#include <algorithm>

namespace ccs::prover::search {

Notebook::Notebook(Logic& logic, bool is_extensional) : logic_(logic), rules_(logic, lemmas) {
  rules_.is_extensional = is_extensional;
}

std::uint32_t Notebook::number_of(const Sequent& statement) {
  const auto [entry, added] = numbers_.try_emplace(statement, lemmas.size());
  if (added) {
    lemmas.push_back({statement});
    entries.emplace_back();
  }
  return entry->second;
}

void Notebook::adopt(const Certificate& certificate, std::size_t law) {
  const auto extends = [](const Lemma& lemma) {
    return std::any_of(lemma.proof.begin(), lemma.proof.end(),
                       [](const Step& step) { return step.rule == Rule::extend; });
  };
  if (!rules_.is_extensional && std::any_of(certificate.lemmas.begin(), certificate.lemmas.end(), extends))
    return;
  const auto first = static_cast<std::uint32_t>(lemmas.size());
  for (Lemma lemma : certificate.lemmas) {
    for (Step& step : lemma.proof) step.number += step.rule == Rule::use ? first : 0;
    if (numbers_.try_emplace(lemma.statement, lemmas.size()).second)
      proved.push_back(static_cast<std::uint32_t>(lemmas.size()));
    lemmas.push_back(std::move(lemma));
    entries.push_back({State::proved, 0, law});
  }
}

bool Notebook::attempt(const std::function<bool()>& work) {
  const std::size_t steps = pages_.back().steps.size();
  const std::size_t rests_on = pages_.back().rests_on;
  const Term measure = pages_.back().measure;
  const auto links = std::ssize(rules_.links);
  const std::size_t provisional = provisional_.size();
  try {
    if (work()) return true;
  } catch (const Refusal&) {
    // The step was not allowed, so it is taken back like any other that leads nowhere.
  }
  pages_.back().steps.resize(steps);
  pages_.back().rests_on = rests_on;
  pages_.back().measure = measure;
  rules_.links.erase(rules_.links.begin() + links, rules_.links.end());
  for (; provisional_.size() > provisional; provisional_.pop_back())
    entries[provisional_.back()].state = State::guessed;
  return false;
}

std::vector<Obligation> Notebook::take(const Obligation& goal, const Step& step) {
  std::vector<Obligation> left = rules_.apply(goal, step);
  pages_.back().steps.push_back(step);
  return left;
}

/// For each comparison among the facts, how far it is from its bound.
std::vector<Term> Notebook::measures_for(const Obligation& goal) {
  if (pages_.back().measure != no_term) return {pages_.back().measure};
  Terms& terms = logic_.terms;
  const std::vector<Term> variables = variables_by_number(logic_, lemmas[goal.lemma].statement);
  std::vector<Term> measures;
  for (const Equation& fact : goal.sequent.facts) {
    const Node& test = terms[fact.left];
    if (test.op != Op::at_most || has_call(terms, fact.left)) continue;
    bool is_of_the_lemma = true;
    const bool holds = fact.right == terms.yes;
    const Term measure = terms.rewrite(
        terms.make({Op::subtract, {test.parts[holds ? 1 : 0], test.parts[holds ? 0 : 1]}}), [&](Term term) {
          const auto found = std::find(goal.instance.begin(), goal.instance.end(), term);
          if (terms[term].op != Op::variable) return no_term;
          is_of_the_lemma = is_of_the_lemma && found != goal.instance.end();
          return is_of_the_lemma ? variables[found - goal.instance.begin()] : term;
        });
    if (is_of_the_lemma) measures.push_back(measure);
  }
  return measures;
}

std::optional<std::vector<Obligation>> Notebook::use(const Obligation& goal, Step step) {
  const Entry entry = entries[step.number];
  std::vector<Obligation> left;
  const auto is_sound = [&] {
    left = take(goal, step);
    if (entry.state == State::proved && goal.lemma != no_lemma) rules_.links.pop_back();
    if (entry.state == State::proved || entry.state == State::guessed) return true;
    pages_.back().rests_on = std::min(pages_.back().rests_on, entry.rests_on);
    if (step.measure != no_term) pages_.back().measure = step.measure;
    return is_well_founded(rules_.links);
  };
  if (attempt(is_sound)) return left;
  if (step.number != goal.lemma || step.terms == goal.instance) return std::nullopt;
  for (const Term measure : measures_for(goal)) {
    step.measure = measure;
    if (logic_.terms.substitute(measure, step.terms) != logic_.terms.substitute(measure, goal.instance) &&
        attempt(is_sound))
      return left;
  }
  return std::nullopt;
}

bool Notebook::prove(std::uint32_t lemma, bool stands_alone,
                     const std::function<bool(const Obligation&)>& solve) {
  const std::size_t own = pages_.size();
  const std::size_t provisional = provisional_.size();
  const auto links = std::ssize(rules_.links);
  pages_.push_back({lemma, stands_alone ? own : pages_.back().first_usable});
  entries[lemma] = {State::open, own};
  const bool is_proved = attempt([&] { return solve(rules_.start(lemma)); });
  Page page = std::move(pages_.back());
  pages_.pop_back();
  if (!is_proved) {
    if (entries[lemma].state == State::open) entries[lemma].state = State::guessed;
    return false;
  }
  lemmas[lemma].proof = std::move(page.steps);
  provisional_.push_back(lemma);
  const bool is_final = page.rests_on >= own;
  for (const std::uint32_t member : std::span(provisional_).subspan(provisional)) {
    entries[member] = {is_final ? State::proved : State::provisional, page.rests_on};
    if (is_final) proved.push_back(member);
  }
  if (is_final) {
    provisional_.resize(provisional);
    rules_.links.erase(rules_.links.begin() + links, rules_.links.end());
  } else {
    pages_.back().rests_on = std::min(pages_.back().rests_on, page.rests_on);
  }
  return true;
}

std::vector<std::uint32_t> Notebook::hypotheses() const {
  std::vector<std::uint32_t> open;
  for (std::size_t page = pages_.size(); page-- > pages_.back().first_usable;)
    open.push_back(pages_[page].lemma);
  return open;
}

bool Notebook::is_usable(std::uint32_t lemma) const {
  const Entry& entry = entries[lemma];
  return entry.state == State::proved || ((entry.state == State::open || entry.state == State::provisional) &&
                                          entry.rests_on >= pages_.back().first_usable);
}

Certificate Notebook::certificate(Steps steps, std::vector<std::uint32_t>& used) const {
  const auto renumbered = [&](Steps proof) {
    for (Step& step : proof) {
      if (step.rule != Rule::use) continue;
      const auto position = std::find(used.begin(), used.end(), step.number) - used.begin();
      if (position == std::ssize(used)) used.push_back(step.number);
      step.number = static_cast<std::uint32_t>(position);
    }
    return proof;
  };
  Certificate result{{}, {}, renumbered(std::move(steps))};
  while (result.lemmas.size() < used.size()) {
    const Lemma& lemma = lemmas[used[result.lemmas.size()]];
    result.lemmas.push_back({lemma.statement, renumbered(lemma.proof)});
  }
  return result;
}

}  // namespace ccs::prover::search
