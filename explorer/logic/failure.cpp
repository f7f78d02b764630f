#include "explorer/logic/failure.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cassert>
#include <set>

#include "ccs/source/excerpts.hpp"

namespace ccs::explorer {
namespace {

using Kind = FormulaNode::Kind;
using Claim = FormulaGame::Claim;

constexpr std::size_t longest_quoted = 120;

class Critic {
 public:
  Critic(const Formulas& formulas, const Lts& lts, const FormulaGame& game, const Play& play)
      : formulas_(formulas), lts_(lts), game_(game), play_(play), end_(play.way_in.size()) {
    if (!formulas.equations.empty()) loops_ = loops_of(formulas);
  }

  [[nodiscard]] std::string sentence() const {
    if (!play_.cycle.empty()) return endless();
    if (play_.stays_in_loop) return cut_short();
    if (seeks_a_run(formulas_, game_, position(end_))) return fails(end_, no_such_run());
    if (const std::string goal = unreachable_goal(); !goal.empty())
      return fails(end_ - 1,
                   fmt::format("no run from there that it allows reaches a state where {} holds", goal));
    const auto [index, how] = last_failure();
    return fails(index, how);
  }

 private:
  [[nodiscard]] StateId position(std::size_t index) const {
    return index == 0 ? 0 : play_.way_in[index - 1].second.target;
  }
  [[nodiscard]] Claim claim(std::size_t index) const { return game_.positions[position(index)].first; }
  [[nodiscard]] const FormulaNode& node(std::size_t index) const { return formulas_[claim(index).formula]; }

  [[nodiscard]] std::string fails(std::size_t index, const std::string& how) const {
    return fmt::format("{}{} fails {}: {}", bindings_before(index), quoted(claim(index)), where(index), how);
  }

  [[nodiscard]] bool is_written(std::size_t index, Spelling::Form form) const {
    const Spelling* const spelling = formulas_.spelling(claim(index).formula);
    return spelling != nullptr && spelling->form == form;
  }

  /// "for i = 1, ": the instance that the play took of each quantifier, when it last passed that.
  [[nodiscard]] std::string bindings_before(std::size_t end) const {
    std::vector<std::string_view> bindings;
    std::set<std::string_view> passed;
    for (std::size_t index = end; index-- > 0;) {
      if (!is_written(index, Spelling::Form::quantifier)) continue;
      const Spelling& spelling = *formulas_.spelling(claim(index).formula);
      const auto taken = std::ranges::find_if(spelling.instances, [&](const auto& instance) {
        const FormulaNode& part = formulas_[instance.first];
        const bool negates = part.kind == Kind::negation;
        return (negates ? part.parts[0] : instance.first) == claim(index + 1).formula &&
               (claim(index).negated != negates) == claim(index + 1).negated;
      });
      assert(taken != spelling.instances.end());
      if (passed.insert(spelling.text).second && !taken->second.empty()) bindings.emplace_back(taken->second);
    }
    return bindings.empty() ? ""
                            : fmt::format("for {}, ", fmt::join(bindings.rbegin(), bindings.rend(), ", "));
  }

  [[nodiscard]] std::string no_such_run() const {
    const Spelling& spelling = *formulas_.spelling(claim(end_).formula);
    const std::string goal = quoted({spelling.operand, claim(end_).negated});
    if (spelling.text.empty())
      return fmt::format("{} holds in no state that can be reached from there", goal);
    const std::string runs =
        fmt::format("no run from there matches `{}`", shortened(spelling.text, longest_quoted));
    const FormulaNode& rest = formulas_[spelling.operand];
    const bool asks_nothing =
        rest.parts.empty() && rest.kind == (claim(end_).negated ? Kind::disjunction : Kind::conjunction);
    return asks_nothing ? runs : fmt::format("{} and ends where {} holds", runs, goal);
  }

  [[nodiscard]] std::string quoted(Claim claim) const {
    if (formulas_[claim.formula].kind == Kind::negation)
      claim = {formulas_[claim.formula].parts[0], !claim.negated};
    const FormulaNode& part = formulas_[claim.formula];
    const bool is_loop =
        part.is_reference() && loops_[formulas_.equations[part.index].body] == loops_[claim.formula];
    std::string text = print_formula(formulas_, claim.formula);
    const Spelling* const spelling = formulas_.spelling(claim.formula);
    if (is_loop && part.kind == Kind::variable && spelling == nullptr) {
      const Equation& equation = formulas_.equations[part.index];
      text = fmt::format("{} {}. {}", equation.greatest ? "nu" : "mu", text,
                         print_formula(formulas_, equation.body));
    }
    const bool is_prefixed =
        spelling == nullptr ? part.is_modality() : spelling->form != Spelling::Form::quantifier;
    if (claim.negated) text = fmt::format(fmt::runtime(is_prefixed ? "not {}" : "not ({})"), text);
    return "`" + shortened(text, longest_quoted) + "`";
  }

  [[nodiscard]] std::vector<std::string> labels(std::size_t first, std::size_t last) const {
    std::vector<std::string> found;
    const bool keeps_tau = !formulas_.has_only_weak_modalities();
    for (std::size_t index = first; index < last; ++index) {
      const LabelId label = play_.way_in[index].second.label;
      if (label != game_.stay() && (label != tau || keeps_tau)) found.push_back(lts_.labels()[label]);
    }
    return found;
  }

  [[nodiscard]] std::string where(std::size_t index) const {
    constexpr std::size_t most_told = 6;
    const std::vector<std::string> before = labels(0, index);
    if (before.empty())
      return game_.positions[position(index)].second == 0 ? "at the start" : "after silent steps";
    if (before.size() <= most_told) return fmt::format("after {}", fmt::join(before, " "));
    return fmt::format("after the first {} actions of the trace", before.size());
  }

  /// Where the weak modality began that the play is in.
  [[nodiscard]] std::size_t start_of_modality(std::size_t index) const {
    while (index > 0 && node(index).weak && claim(index - 1).formula == claim(index).formula) --index;
    return index;
  }

  [[nodiscard]] std::string offers(StateId state) const {
    constexpr std::size_t most_told = 6;
    std::vector<std::string_view> names;
    for (const Transition step : lts_.successors(state)) {
      if (names.empty() || names.back() != lts_.labels()[step.label])
        names.emplace_back(lts_.labels()[step.label]);
    }
    if (names.empty()) return "there is no transition";
    return names.size() > most_told ? "" : fmt::format("only {} can happen", fmt::join(names, " or "));
  }

  /// The part that is false where the play ends, and in what way.
  [[nodiscard]] std::pair<std::size_t, std::string> last_failure() const {
    if (node(end_).is_modality()) return {start_of_modality(end_), no_such_step()};
    if (is_written(end_, Spelling::Form::quantifier))
      return {end_, node(end_).parts.empty() ? "there is no value to try" : "no value makes it hold there"};
    if (!node(end_).parts.empty()) return {end_, "none of its alternatives holds there"};
    std::size_t index = end_;
    while (index > 0 && !node(index).is_modality()) --index;
    if (!node(index).is_modality()) return {0, "it holds of no state"};
    const std::size_t start = start_of_modality(index);
    const std::vector<std::string> taken = labels(start, index + 1);
    const auto visible = std::ranges::find_if(taken, [](const std::string& label) { return label != "tau"; });
    if (visible == taken.end() && node(index).weak) return {start, "it holds of no state"};
    return {start, fmt::format("{} can happen there", visible == taken.end() ? "tau" : *visible)};
  }

  [[nodiscard]] std::string no_such_step() const {
    const FormulaNode& modality = node(end_);
    const ActionSet& actions = formulas_.actions(modality);
    std::vector<std::string> named = actions.labels;
    named.insert(named.end(), actions.patterns.begin(), actions.patterns.end());
    const std::string listed = fmt::to_string(fmt::join(named, " or "));
    const std::string wanted = !actions.complement ? listed
                               : listed.empty()    ? "any action"
                                                   : "any action but " + listed;
    const FormulaNode& rest = formulas_[modality.parts[0]];
    const bool has_move = !game_.game.moves.successors(position(end_)).empty();
    if ((has_move || claim(end_).after_action) && !(rest.is_junction() && rest.parts.empty()))
      return fmt::format("no way of doing {} from there leads to a state where {} holds", wanted,
                         quoted({modality.parts[0], claim(end_).negated}));
    const std::string denial =
        actions.complement ? "no" + wanted.substr(3) + " can happen there" : wanted + " cannot happen there";
    if (modality.weak) return denial + ", even after silent steps";
    const std::string others = offers(game_.positions[position(end_)].second);
    return actions.complement && listed.empty() ? others : others.empty() ? denial : denial + "; " + others;
  }

  /// The alternatives that would have left the loop, at the prover's choices among `moves`.
  [[nodiscard]] std::string ways_out(std::span<const Path::value_type> moves) const {
    std::vector<std::string> texts;
    std::vector<FormulaId> seen;
    for (const auto& [from, move] : moves) {
      const Claim own = game_.positions[from].first;
      if (game_.game.owners[from] != Player::prover || std::ranges::count(seen, own.formula) > 0) continue;
      seen.push_back(own.formula);
      for (const FormulaId part :
           formulas_[own.formula].is_junction() ? formulas_[own.formula].parts : std::vector<FormulaId>()) {
        if (loops_[part] != loops_[own.formula]) texts.push_back(quoted({part, own.negated}));
      }
    }
    return fmt::to_string(fmt::join(texts, " or "));
  }

  /// Where the play last entered the fixed point that it unfolds at `index`.
  [[nodiscard]] std::size_t entry_of_loop(std::size_t index) const {
    const std::uint32_t priority = game_.game.priorities[position(index)];
    std::size_t entry = index;
    for (; index-- > 0 && game_.game.priorities[position(index)] <= priority;) {
      if (node(index).is_reference() && node(index).index == node(entry).index) entry = index;
    }
    return entry;
  }

  [[nodiscard]] std::string endless() const {
    if (!node(end_).is_reference())
      return fails(start_of_modality(end_), "only silent steps follow, for ever");
    const std::size_t entry = entry_of_loop(end_);
    if (run_of(game_, play_.cycle).empty()) return fails(entry, "it comes back to itself without a step");
    const std::string goal = ways_out(play_.cycle);
    return fails(entry,
                 goal.empty()
                     ? "the run can go round the cycle for ever"
                     : fmt::format("the run can go round the cycle for ever, and {} never holds", goal));
  }

  [[nodiscard]] std::string cut_short() const {
    std::size_t choice = end_ - 1;
    while (choice > 0 && ways_out({&play_.way_in[choice], 1}).empty()) --choice;
    std::size_t loop = choice;
    while (loop > 0 && !node(loop).is_reference()) --loop;
    const auto [index, how] = last_failure();
    const std::size_t entry = node(loop).is_reference() ? entry_of_loop(loop) : loop;
    const std::string goal = ways_out(std::span(play_.way_in).subspan(entry));
    if (is_written(entry, Spelling::Form::inevitably) && !claim(entry).negated && !goal.empty())
      return fails(entry, fmt::format("the run ends {}, and {} never holds on it", where(index), goal));
    return fails(
        entry, fmt::format("{}{} fails {}, as {}", goal.empty() ? "" : fmt::format("before {} holds, ", goal),
                           quoted(claim(index)), where(index), how));
  }

  /// `G`, if the play ends within a fixed point of the form `mu X. G or <a>X`.
  [[nodiscard]] std::string unreachable_goal() const {
    if (end_ == 0 || !node(end_ - 1).is_reference() || !node(end_).is_junction() ||
        game_.game.priorities[position(end_ - 1)] % 2 == 0)
      return "";
    std::vector<FormulaId> ways_on = node(end_).parts;
    std::erase_if(ways_on, [&](FormulaId part) { return loops_[part] != loops_[claim(end_).formula]; });
    const auto only_steps = [&](FormulaId part) {
      const FormulaNode& step = formulas_[part];
      return step.kind == (claim(end_).negated ? Kind::box : Kind::diamond) &&
             formulas_[step.parts[0]].is_reference() &&
             formulas_[step.parts[0]].index == node(end_ - 1).index;
    };
    const Path::value_type choice{position(end_), {}};
    return !ways_on.empty() && std::ranges::all_of(ways_on, only_steps) ? ways_out({&choice, 1}) : "";
  }

  const Formulas& formulas_;
  const Lts& lts_;
  const FormulaGame& game_;
  const Play& play_;
  std::size_t end_;  ///< positions of the way in are counted from 0 to this
  std::vector<BlockId> loops_;
};

}  // namespace

std::string describe_failure(const Formulas& formulas, const Lts& lts, const FormulaGame& game,
                             const Play& play) {
  return Critic(formulas, lts, game, play).sentence();
}

}  // namespace ccs::explorer
