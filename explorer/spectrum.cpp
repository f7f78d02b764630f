#include <algorithm>

#include "ccs/compare.hpp"
#include "explorer/network/network_system.hpp"
#include "explorer/relations/order.hpp"
#include "explorer/relations/trial.hpp"

namespace ccs {

using namespace explorer;

namespace {

/// A program's interleavings may be astronomically many, and the table should not wait for them.
constexpr std::size_t most_interleaved_states = 100'000;

class Table {
 public:
  Table() { verdicts_.fill(Verdict::unknown); }

  Verdict operator[](Relation relation) const { return verdicts_[static_cast<std::size_t>(relation)]; }

  void enter(Relation decided, Verdict verdict) {
    for (const Relation other : all_relations) {
      const bool follows = verdict == Verdict::yes ? implies(decided, other) : verdict == Verdict::no && implies(other, decided);
      if (follows) verdicts_[static_cast<std::size_t>(other)] = verdict;
    }
  }

  template <typename Wanted>
  void fill(Trial& trial, Wanted wanted) {
    for (const Relation relation : all_relations) {
      if ((*this)[relation] == Verdict::unknown && wanted(relation)) enter(relation, trial.decide(relation, Trial::Reason::not_wanted).verdict);
    }
  }

  [[nodiscard]] bool is_full() const { return std::count(verdicts_.begin(), verdicts_.end(), Verdict::unknown) == 0; }

 private:
  std::array<Verdict, all_relations.size()> verdicts_{};
};

bool shows_results(const Target& target) {
  const Agent* const agent = std::get_if<Agent>(&target);
  return agent != nullptr && agent->tree()->symbols.find("rho") != none;
}

}  // namespace

/// Networks and stored systems are explored once, in full. Anything else is explored reduced, and in full only
/// for the three relations that count silent steps, if nothing has settled those by then.
Spectrum spectrum(const Target& left, const Target& right, Relation asked, const Options& options) {
  const auto is_cheap_in_full = [&](const Target& target) { return std::holds_alternative<Lts>(target) || is_network(std::get<Agent>(target)); };
  const bool in_full = !options.reduce || (is_cheap_in_full(left) && is_cheap_in_full(right));
  const auto counts_silence = [](Relation relation) { return needed_for(relation) == Keep::everything; };
  Spectrum spectrum;
  Table table;
  const auto run = [&](Keep keep, const Options& bounds, auto wanted) {
    Trial trial(left, right, keep, Direction::both_ways, bounds);
    if (wanted(asked)) {
      spectrum.asked = trial.decide(asked, Trial::Reason::wanted);
      table.enter(asked, spectrum.asked.verdict);
    }
    table.fill(trial, wanted);
  };
  run(in_full ? Keep::everything : Keep::rooted_branching, options, [&](Relation relation) { return in_full || !counts_silence(relation); });
  if (!in_full && (!table.is_full() || counts_silence(asked))) {
    Options bounded = options;
    if (!counts_silence(asked) && options.limits.max_states == Limits::unlimited) bounded.limits.max_states = most_interleaved_states;
    run(Keep::everything, bounded, counts_silence);
  }
  for (const Relation relation : all_relations) spectrum.verdicts.emplace_back(relation, table[relation]);
  if (spectrum.asked.verdict == Verdict::unknown) spectrum.asked.verdict = table[asked];
  spectrum.summary = summarise(spectrum.verdicts, shows_results(left) && shows_results(right) ? "same results" : "same traces");
  return spectrum;
}

}  // namespace ccs
