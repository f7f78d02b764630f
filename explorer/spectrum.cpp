#include <algorithm>

#include "ccs/compare.hpp"
#include "ccs/run_outcomes.hpp"
#include "explorer/network/choice_of_engine.hpp"
#include "explorer/relations/order.hpp"
#include "explorer/relations/trial.hpp"
#include "explorer/support/budgets.hpp"

namespace ccs {

using namespace explorer;

namespace {

class Table {
 public:
  explicit Table(bool skips_time) : skips_time_(skips_time) { verdicts_.fill(Verdict::unknown); }

  Verdict operator[](Relation relation) const { return verdicts_[static_cast<std::size_t>(relation)]; }

  void enter(Relation decided, Verdict verdict) {
    for (const Relation other : all_relations) {
      const bool follows = verdict == Verdict::yes ? entails(decided, other)
                                                   : verdict == Verdict::no && entails(other, decided);
      if (follows) verdicts_[static_cast<std::size_t>(other)] = verdict;
    }
  }

  template <typename Wanted>
  void fill(Trial& trial, Wanted wanted) {
    for (const Relation relation : all_relations) {
      if (is_open(relation) && wanted(relation))
        enter(relation, trial.decide(relation, Trial::Reason::not_wanted).verdict);
    }
  }

  template <typename Wanted>
  [[nodiscard]] bool lacks(Wanted wanted) const {
    return std::any_of(all_relations.begin(), all_relations.end(),
                       [&](Relation relation) { return is_open(relation) && wanted(relation); });
  }

 private:
  [[nodiscard]] bool is_open(Relation relation) const {
    return (*this)[relation] == Verdict::unknown && !(skips_time_ && relation == Relation::ready_sim);
  }

  /// With time skipped, a relation that counts `tau` implies of the others only what its weak form does.
  [[nodiscard]] bool entails(Relation finer, Relation coarser) const {
    if (!skips_time_) return implies(finer, coarser);
    if (finer == Relation::ready_sim || coarser == Relation::ready_sim) return false;
    return implies(needed_for(coarser) == Keep::everything ? finer : weak_form(finer), coarser);
  }

  bool skips_time_;
  std::array<Verdict, all_relations.size()> verdicts_{};
};

bool shows_results(const Target& target) {
  const Agent* const agent = std::get_if<Agent>(&target);
  return agent != nullptr && agent->tree()->symbols.find(result_port) != none;
}

}  // namespace

/// One exploration serves the whole table if the systems are of moderate size. Otherwise each relation is
/// decided on the most reduced systems that keep it, unless the others have settled it by then.
Spectrum spectrum(const Target& left, const Target& right, Relation asked, const Options& options) {
  const auto is_quick = [](const Target& target) {
    return std::holds_alternative<Lts>(target) || is_network(std::get<Agent>(target));
  };
  const std::size_t moderate =
      is_quick(left) && is_quick(right) ? budgets::moderate_network : budgets::moderate_mobile_system;
  const auto is_moderate = [&](const Target& target) {
    return std::holds_alternative<Lts>(target) ||
           explore(target, {}, with_at_most(moderate, options)).limit == Limit::none;
  };
  const bool in_full = !options.reduce || (is_moderate(left) && is_moderate(right));
  Spectrum spectrum;
  Table table(silent_time_for(asked, left, right, options) != SilentTime::no);
  for (const Keep keep : {Keep::div_branching, Keep::rooted_branching, Keep::everything}) {
    const auto belongs = [&](Relation relation) {
      return keep == (in_full ? Keep::everything : std::min(needed_for(relation), Keep::div_branching));
    };
    if (!belongs(asked) && !table.lacks(belongs)) continue;
    const bool is_essential =
        belongs(asked) || keep == Keep::div_branching || options.limits.max_states != Limits::unlimited;
    const Options bounds =
        is_essential ? options : with_at_most(budgets::size_of_an_unasked_row * moderate, options);
    Trial trial(left, right, keep, Direction::both_ways, bounds);
    if (belongs(asked)) {
      spectrum.asked = trial.decide(asked, Trial::Reason::wanted);
      table.enter(asked, spectrum.asked.verdict);
    }
    table.fill(trial, belongs);
  }
  for (const Relation relation : all_relations) spectrum.verdicts.emplace_back(relation, table[relation]);
  if (spectrum.asked.verdict == Verdict::unknown) spectrum.asked.verdict = table[asked];
  spectrum.summary = summarise(spectrum.verdicts,
                               shows_results(left) && shows_results(right) ? "same results" : "same traces");
  return spectrum;
}

}  // namespace ccs
