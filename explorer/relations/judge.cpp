#include "explorer/relations/judge.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cassert>

#include "explorer/games/distinguisher.hpp"
#include "explorer/logic/model_checker.hpp"
#include "explorer/relations/order.hpp"
#include "explorer/spaces/engines.hpp"

namespace ccs::explorer {

using Kind = FormulaNode::Kind;

namespace {

Pair turned(const Pair& pair) { return {pair.lts, pair.right, pair.left}; }

RightAttacks right_attacks_under(Relation relation) {
  if (is_bisimilarity(relation)) return RightAttacks::always;
  if (relation == Relation::div_pre) return RightAttacks::where_left_is_defined;
  return relation == Relation::ready_sim ? RightAttacks::with_new_actions : RightAttacks::never;
}

constexpr std::string_view reason_failed =
    "the reason that was found failed its own check, so none is shown; please report this";

}  // namespace

Judge::Judge(Lts left, Lts right, Direction direction, const Limits& limits, SilentTime time)
    : left_(std::move(left)),
      right_(std::move(right)),
      time_(time),
      whole_(side_by_side(with_silent_time(left_, time), with_silent_time(right_, time))),
      direction_(direction),
      limits_(limits) {}

bool Judge::holds(Relation relation) {
  assert(whole_.lts.is_complete());
  const Pair& pair = reduced_for(relation);
  if (relation == Relation::congruence)
    return pair.left == pair.right && stays_silently(whole_.left) == stays_silently(whole_.right);
  if (pair.left == pair.right || is_bisimilarity(relation)) return pair.left == pair.right;
  return !search(pair, relation, Limits::unlimited, false);
}

void Judge::explain(Comparison& comparison) {
  assert(comparison.verdict == Verdict::no);
  Relation relation = comparison.relation;
  // The coarsest bisimilarity that fails has the plainest reason.
  if (needed_for(relation) != Keep::everything && is_bisimilarity(relation) && !holds(Relation::weak))
    relation = Relation::weak;
  const Pair& pair = reduced_for(relation);
  std::optional<Finding> finding;
  if (relation == Relation::congruence) {
    finding = {separate_roots()};
  } else if (is_bisimilarity(relation)) {
    finding = {Distinguisher(pair.lts, relation, formulas_, limits_).separate(pair.left, pair.right)};
  } else {
    finding = search(pair, relation, Limits::unlimited, true);
  }
  if (!finding || !report(*finding, comparison)) {
    comparison.reason = reason_failed;
  } else if (relation == Relation::congruence || relation == Relation::branching) {
    const Sides sides = comparison.second_leads ? Sides().swapped() : Sides();
    comparison.reason = relation == Relation::congruence
                            ? fmt::format(
                                  "they are observationally equivalent, but {} can start with a silent step "
                                  "that {} cannot match with one of its own",
                                  sides.first, sides.second_again)
                            : fmt::format(
                                  "they are observationally equivalent, but {} has a step that {} can match "
                                  "only by passing through a state that differs",
                                  sides.first, sides.second_again);
  }
}

void Judge::refute(Comparison& comparison, std::size_t most_work) {
  for (const Relation relation : all_relations) {
    const bool has_own_search =
        !is_bisimilarity(comparison.relation) || comparison.relation == Relation::strong;
    const bool stands_in =
        relation == Relation::weak || relation == Relation::failures || relation == Relation::failures_div;
    if (has_own_search ? relation != comparison.relation
                       : !stands_in || !implies(comparison.relation, relation))
      continue;
    std::optional<Finding> finding = search(whole_, relation, most_work, false);
    if (!finding) continue;
    if (std::optional<Finding> shallower = search(whole_, relation, most_work, true))
      finding = std::move(shallower);
    if (!report(*finding, comparison)) continue;
    comparison.verdict = Verdict::no;
    return;
  }
}

void Judge::decide_by(const GameRules& rules, Comparison& comparison) {
  assert(whole_.lts.is_complete());
  const std::optional<FormulaId> win = attack(reduced(Relation::strong).pair, rules, formulas_, limits_);
  comparison.verdict = win ? Verdict::no : Verdict::yes;
  if (win && !report({*win}, comparison)) comparison.reason = reason_failed;
}

/// Coarser quotients start from the finer ones that are at hand.
const Judge::Reduced& Judge::reduced(Relation relation) {
  if (const auto known = reductions_.find(relation); known != reductions_.end()) return known->second;
  const Reduced* base = nullptr;
  for (const auto& [finer, known] : reductions_) {
    if (implies(finer, relation) && (base == nullptr || known.partition.count <= base->partition.count))
      base = &known;
  }
  Quotient quotient = minimise(base == nullptr ? whole_.lts : base->pair.lts, relation, limits_);
  Partition partition = std::move(quotient.partition);
  if (base != nullptr) {
    const Partition of_blocks = std::exchange(partition, base->partition);
    partition.coarsen(of_blocks);
  }
  Pair pair{quotient.lts, partition.block_of[whole_.left], partition.block_of[whole_.right]};
  return reductions_.emplace(relation, Reduced{std::move(pair), std::move(partition)}).first->second;
}

/// The smallest quotient on which the relation comes out the same.
const Pair& Judge::reduced_for(Relation relation) {
  if (has_quotient(relation)) return reduced(relation).pair;
  const Keep keep = needed_for(relation);
  return reduced(keep == Keep::everything      ? Relation::strong
                 : keep == Keep::div_branching ? Relation::div_branching
                                               : Relation::weak)
      .pair;
}

/// Between weakly bisimilar states, only a silent step that changes nothing may lack a silent answer.
bool Judge::stays_silently(StateId root) {
  const std::vector<BlockId>& block_of = classes(Relation::weak).block_of;
  const std::span<const Transition> steps = silent_successors(whole_.lts, root);
  return std::any_of(steps.begin(), steps.end(),
                     [&](Transition step) { return block_of[step.target] == block_of[root]; });
}

FormulaId Judge::separate_roots() {
  const Reduced& weak = reduced(Relation::weak);
  const bool left_stays = stays_silently(whole_.left);
  Distinguisher distinguisher(weak.pair.lts, Relation::weak, formulas_, limits_);
  std::vector<FormulaId> parts;
  for (const Transition step : silent_successors(whole_.lts, left_stays ? whole_.right : whole_.left)) {
    const BlockId changed = weak.partition.block_of[step.target];
    parts.push_back(left_stays ? distinguisher.separate(weak.pair.left, changed)
                               : distinguisher.separate(changed, weak.pair.left));
  }
  return formulas_.modality(
      left_stays ? Kind::diamond : Kind::box, false, "tau",
      formulas_.junction(left_stays ? Kind::conjunction : Kind::disjunction, std::move(parts)));
}

std::optional<Judge::Finding> Judge::search(const Pair& pair, Relation relation, std::size_t most_work,
                                            bool least_depth) {
  if (!is_linear(relation)) return play(pair, relation, most_work, least_depth);
  std::optional<Violation> own = find_violation(pair, relation, limits_, most_work);
  std::optional<Violation> other;
  if (direction_ == Direction::both_ways && (!own || least_depth))
    other = find_violation(turned(pair), relation, limits_, most_work);
  const bool swapped = other && (!own || other->trace.size() < own->trace.size());
  if (swapped) own = std::move(other);
  if (!own) return std::nullopt;
  return Finding{as_formula(*own, relation, swapped), own, swapped};
}

std::optional<Judge::Finding> Judge::play(const Pair& pair, Relation relation, std::size_t most_work,
                                          bool least_depth) {
  const GameRules rules{needed_for(relation) != Keep::everything, right_attacks_under(relation),
                        relation == Relation::coupled_sim, least_depth, most_work};
  const auto win = [&](bool is_turned) {
    const std::optional<FormulaId> formula =
        attack(is_turned ? turned(pair) : pair, rules, formulas_, limits_);
    return formula && is_turned ? formulas_.negation(*formula) : formula;
  };
  // The game has the less defined side on its left, and that is the specification.
  const bool starts_turned = relation == Relation::div_pre && direction_ == Direction::left_within_right;
  std::optional<FormulaId> own = win(starts_turned);
  if (direction_ == Direction::both_ways && !is_bisimilarity(relation) && (!own || least_depth)) {
    const std::optional<FormulaId> other = win(true);
    if (other && (!own || formulas_[*other].depth < formulas_[*own].depth)) own = other;
  }
  return own ? std::optional(Finding{*own}) : std::nullopt;
}

FormulaId Judge::as_formula(const Violation& violation, Relation relation, bool swapped) {
  const std::vector<std::string>& names = whole_.lts.labels();
  FormulaId formula = formulas_.truth(true);
  if (violation.kind == Violation::Kind::divergence) formula = formulas_.diverges_within(formula);
  if (violation.kind == Violation::Kind::refusal) {
    ActionSet refused{false, {"tau"}};
    for (const LabelId label : violation.refused) refused.labels.push_back(names[label]);
    formula = formulas_.modality(Kind::box, false, refused, formulas_.truth(false));
  }
  if (violation.trace.empty()) formula = formulas_.modality(Kind::diamond, true, "tau", formula);
  for (auto label = violation.trace.rbegin(); label != violation.trace.rend(); ++label) {
    formula = formulas_.modality(Kind::diamond, relation != Relation::trace, names[*label], formula);
  }
  return swapped ? formulas_.negation(formula) : formula;
}

/// The text that the user will see is read back, and evaluated on both inputs by the model checker.
bool Judge::report(const Finding& finding, Comparison& comparison) {
  const std::string text = print_formula(formulas_, finding.formula, time_);
  const Formula read_back = parse_formula(text);
  if (evaluate(read_back, left_, limits_).verdict != Verdict::yes ||
      evaluate(read_back, right_, limits_).verdict != Verdict::no)
    return false;
  comparison.formula = text;
  const Sides sides = direction_ == Direction::both_ways ? Sides()
                                                         : Sides{"the implementation", "the implementation",
                                                                 "the specification", "the specification"};
  if (finding.violation) {
    std::vector<std::string>& trace = comparison.trace.emplace();
    for (const LabelId label : finding.violation->trace) trace.push_back(whole_.lts.labels()[label]);
    std::ranges::replace(trace, visible_tau, "tau");
    comparison.second_leads = finding.swapped;
    comparison.reason = sentence(*finding.violation, trace, finding.swapped ? sides.swapped() : sides);
  } else {
    Reading reading = read_out(formulas_, finding.formula, sides);
    comparison.reason = std::move(reading.sentence);
    comparison.second_leads = reading.second_leads;
  }
  return true;
}

std::string Judge::sentence(const Violation& violation, const std::vector<std::string>& trace,
                            const Sides& sides) const {
  std::string deed = trace.empty() ? "" : describe_actions(trace);
  if (!trace.empty() && violation.kind != Violation::Kind::trace) deed += " and then ";
  if (violation.kind == Violation::Kind::divergence) deed += "run silently for ever";
  if (violation.kind == Violation::Kind::refusal) {
    std::vector<std::string_view> refused;
    for (const LabelId label : violation.refused) refused.emplace_back(whole_.lts.labels()[label]);
    deed += refused.empty() ? "come to rest"
                            : fmt::format("come to rest refusing {}", fmt::join(refused, " and "));
  }
  return fmt::format("{} can {}; {} cannot", sides.first, deed, sides.second_again);
}

}  // namespace ccs::explorer
