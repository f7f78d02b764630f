#include "translate/prover/refute/narrowing.hpp"

#include "ccs/support/budget.hpp"
#include "ccs/support/sequence_set.hpp"
#include "explorer/relations/order.hpp"

namespace ccs::prover::refute {
namespace {

constexpr std::size_t steps_for_a_run = 100;
constexpr std::size_t steps_for_a_question = 10'000;
constexpr std::size_t steps_for_a_false_alarm = 100'000;
/// While rounds are as short as this, each one looks twice as far.
constexpr std::size_t few_instances = 12;
constexpr std::size_t greatest_reach = 64;
/// Instances nest no deeper than this, which keeps them within what can be translated.
constexpr unsigned greatest_size = 150;

std::uint64_t hash_of(const Sighting& sighting) {
  std::uint64_t hash = 0;
  for (const Sighting::Part& part : sighting.parts) {
    const bool has_value = part.ending == Ending::value;
    hash = mix(mix(hash + 1 + (has_value ? 1 + static_cast<unsigned>(part.head.kind) : 0)) +
               (has_value ? part.head.number.value : 0));
  }
  return hash;
}

/// Of the tree of choices, and then of all within it. A choice is as good as one of its sides if that can
/// silently become the other.
std::vector<std::uint64_t> hashes_of(std::span<const Sighting> runs, std::size_t depth) {
  const auto goes_left = [&](const Sighting& run) {
    return depth >= run.choices.size() || !run.choices[depth].went_right;
  };
  const auto count = static_cast<std::size_t>(std::count_if(runs.begin(), runs.end(), goes_left));
  if (count == 0 || count == runs.size()) return {hash_of(runs[0])};
  std::vector<std::uint64_t> left = hashes_of(runs.first(count), depth + 1);
  std::vector<std::uint64_t> right = hashes_of(runs.subspan(count), depth + 1);
  if (std::count(left.begin(), left.end(), right[0]) > 0) return left;
  if (std::count(right.begin(), right.end(), left[0]) > 0) return right;
  left.insert(left.begin(), mix(mix(left[0]) + mix(right[0]) + runs.back().choices[depth].part));
  left.insert(left.end(), right.begin(), right.end());
  return left;
}

/// Whether the relation lets a part that ends like `narrower` pass for one that ends like `wider`.
bool ending_allows(Ending wider, Ending narrower, Relation relation) {
  const auto as_seen = [&](Ending ending) {
    if (ending != Ending::diverges && ending != Ending::out_of_fuel) return ending;
    return observes_divergence(relation) ? Ending::diverges : Ending::stuck;
  };
  if (as_seen(wider) == as_seen(narrower)) return true;
  if (relation == Relation::weak_trace || relation == Relation::weak_sim)
    return as_seen(narrower) == Ending::stuck;
  return as_seen(relation == Relation::failures ? narrower : wider) == Ending::diverges &&
         (relation == Relation::failures || relation == Relation::failures_div ||
          relation == Relation::div_pre);
}

}  // namespace

Narrowing::Narrowing(const core::Theory& theory, bool has_symbols)
    : theory_(theory),
      has_symbols_(has_symbols),
      law_(theory.laws[0]),
      holes_(theory, decisions_, has_symbols),
      evaluator_(theory, holes_, decisions_) {
  for (const core::Claim& condition : law_.conditions) questions_.push_back(question_of(law_, condition));
  questions_.push_back(question_of(law_, law_.claim));
}

Narrowing::Suspicion Narrowing::allows(const Sighting& wider, const Sighting& narrower, Relation relation,
                                       bool follows_symbols) {
  Suspicion found = Suspicion::none;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> pairs{{0, 0}};
  for (std::size_t done = 0; done < pairs.size(); ++done) {
    const Sighting::Part& one = wider.parts[pairs[done].first];
    const Sighting::Part& other = narrower.parts[pairs[done].second];
    const bool is_out_of_fuel = one.ending == Ending::out_of_fuel || other.ending == Ending::out_of_fuel;
    const bool is_unseen = one.ending == Ending::unseen || other.ending == Ending::unseen;
    has_seen_all_ = has_seen_all_ && !is_out_of_fuel && !is_unseen;
    if (is_unseen) continue;
    if (!ending_allows(one.ending, other.ending, relation)) {
      if (!is_out_of_fuel) return Suspicion::plain;
      found = Suspicion::out_of_fuel;
    }
    if (one.ending != Ending::value || other.ending != Ending::value) continue;
    if (one.head.kind != other.head.kind ||
        !(follows_symbols ? decisions_.are_equal(one.head.number, other.head.number)
                          : one.head.number.value == other.head.number.value))
      return Suspicion::plain;
    for (std::uint32_t index = 0; index < std::min(one.count, other.count); ++index)
      pairs.emplace_back(one.first + index, other.first + index);
  }
  return found;
}

Narrowing::Suspicion Narrowing::allows(const std::vector<Sighting>& wider,
                                       const std::vector<Sighting>& narrower, Relation relation) {
  Suspicion worst = Suspicion::none;
  for (const Sighting& run : narrower) {
    Suspicion best = Suspicion::plain;
    for (auto match = wider.begin(); match != wider.end() && best != Suspicion::none; ++match)
      best = std::min(best, allows(*match, run, relation, wider.size() == 1));
    worst = std::max(worst, best);
  }
  return worst;
}

Narrowing::Suspicion Narrowing::judge(const core::Claim& claim, const Question& question) {
  evaluator_.has_cut_corners = false;
  const std::vector<Sighting> left = evaluator_.observe(claim.left);
  const std::vector<Sighting> right = evaluator_.observe(claim.right);
  runs_ += left.size() + right.size();
  Suspicion found = allows(right, left, question.relation);
  if (!question.is_refinement) found = std::max(found, allows(left, right, question.relation));
  if (found != Suspicion::none) return found;
  const bool sees_branching = explorer::implies(question.relation, Relation::weak_sim);
  if (sees_branching && !question.is_refinement && left.size() + right.size() > 2 &&
      hashes_of(left, 0)[0] != hashes_of(right, 0)[0])
    return Suspicion::branching;
  // The operands of a primitive choose in either order, and here in only one.
  const bool may_differ = evaluator_.has_cut_corners || !counts_only_visible_steps(question.relation) ||
                          (question.relation != Relation::weak_trace && left.size() + right.size() > 4);
  return may_differ ? Suspicion::faint : Suspicion::none;
}

Narrowing::Suspicion Narrowing::try_instance() {
  holes_.reset();
  for (std::size_t index = 0; index < law_.conditions.size(); ++index) {
    if (judge(law_.conditions[index], questions_[index]) > Suspicion::faint) return Suspicion::none;
  }
  return judge(law_.claim, questions_.back());
}

/// The explorer is a thousand times slower than a run here, so each kind of suspicion gets only so many false
/// alarms for the instances tried. An instance that is passed over comes up again in the next round.
std::optional<Refutation> Narrowing::confirm(Suspicion suspicion, const Options& options) {
  struct Allowance {
    std::size_t at_first;
    std::size_t instances_for_another;
    std::size_t states;
  };
  constexpr std::array<Allowance, 5> allowances{
      {{}, {1, 2000, 2000}, {1, 10'000, 100}, {4, 300, 2000}, {8, 300, 5000}}};
  const auto kind = static_cast<std::size_t>(suspicion);
  const std::uint64_t hash = mix(decisions_.hash() + kind);
  if (suspicion == Suspicion::none || cleared_.contains(hash)) return std::nullopt;
  if (false_alarms_[kind] >=
      lenience_ + allowances[kind].at_first + tried_ / allowances[kind].instances_for_another) {
    owes_a_look_ = true;
    has_passed_over_ = has_passed_over_ || suspicion >= Suspicion::branching;
    return std::nullopt;
  }
  cleared_.insert(hash);
  const std::optional<Instance> instance = holes_.instance();
  if (!instance) return std::nullopt;
  try {
    const std::size_t states =
        allowances[kind].states * (suspicion == Suspicion::plain ? evaluator_.reach : 1);
    if (Finding finding = try_closed(*instance, with_at_most(states, options)); finding.refutation)
      return std::move(finding.refutation);
  } catch (const Error&) {
    // The instance is too large to translate, or holds a function where no run here has met one.
  }
  ++false_alarms_[kind];
  return std::nullopt;
}

void Narrowing::end_round() {
  const bool can_look_further = !has_seen_all_ && evaluator_.reach < greatest_reach;
  is_over_ = decisions_.bound() > greatest_size ||
             (decisions_.were_exhausted() && !can_look_further && !owes_a_look_);
  if (can_look_further && (tried_in_round_ <= few_instances || decisions_.were_exhausted()))
    evaluator_.reach *= 2;
  if (std::exchange(owes_a_look_, false) && decisions_.were_exhausted()) lenience_ = 2 * lenience_ + 1;
  tried_before_ = std::exchange(tried_in_round_, 0);
  has_seen_all_ = true;
}

std::size_t Narrowing::work_done() const {
  std::size_t work =
      evaluator_.steps + runs_ * steps_for_a_run + decisions_.questions_asked() * steps_for_a_question;
  for (const std::size_t count : false_alarms_) work += count * steps_for_a_false_alarm;
  return work;
}

void Narrowing::look_for_a_smaller(Refutation& refutation, const Options& options) {
  constexpr std::size_t more_false_alarms = 40;
  Narrowing again(theory_, has_symbols_);
  again.lenience_ = more_false_alarms;
  again.is_second_look_ = true;
  within_limits([&] {
    while (again.size() < size() && !again.is_over() &&
           again.work_done() < work_done() + 2 * more_false_alarms * steps_for_a_false_alarm) {
      std::optional<Refutation> smaller = again.advance(1, options);
      if (!smaller) continue;
      refutation = std::move(*smaller);
      narrowest_inputs_ = again.narrowest_inputs_;
      return;
    }
  });
}

std::optional<Refutation> Narrowing::advance(std::size_t work, const Options& options) {
  for (const std::size_t until = work_done() + work; !is_over_ && work_done() < until;) {
    check(options.limits);
    ++tried_;
    ++tried_in_round_;
    if (std::optional<Refutation> refutation = confirm(try_instance(), options)) {
      narrowest_inputs_ = holes_.narrowest_inputs();
      if (has_passed_over_ && !is_second_look_) look_for_a_smaller(*refutation, options);
      return refutation;
    }
    if (!decisions_.advance(options.limits)) end_round();
  }
  return std::nullopt;
}

std::optional<Instance> simplest_if_erroneous(const core::Theory& theory) {
  Decisions decisions;
  Holes holes(theory, decisions, false);
  holes.reset();
  const auto has_error = [](const Sighting& run) {
    return std::any_of(run.parts.begin(), run.parts.end(),
                       [](const Sighting::Part& part) { return part.ending == Ending::error; });
  };
  const std::vector<Sighting> runs = Evaluator(theory, holes, decisions).observe(theory.laws[0].claim.left);
  return std::any_of(runs.begin(), runs.end(), has_error) ? holes.instance() : std::nullopt;
}

}  // namespace ccs::prover::refute
