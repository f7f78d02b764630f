#include "translate/prover/laws/inquiry.hpp"

#include <fmt/format.h>

#include <deque>

#include "ccs/support/budget.hpp"
#include "translate/core/slices.hpp"
#include "translate/laws/wording.hpp"
#include "translate/prover/proof/outline.hpp"

namespace ccs::prover {

using Method = LawRequest::Method;

namespace {

/// Up to here instances are checked before anything else, and up to here they are for the simplest
/// refutation.
constexpr std::size_t few_instances = 1000;
constexpr std::size_t not_too_many_instances = 20'000;
/// A turn of the search takes a few milliseconds.
constexpr std::size_t steps_for_a_turn = 250'000;
constexpr std::size_t turns_for_each_with_symbols = 4;
constexpr std::size_t turns_before_a_long_proof = 3;

constexpr double share_for_a_first_try = 0.15;
constexpr double share_for_a_second_try = 0.75;
constexpr double share_for_a_side_question = 0.3;

/// Adds the time for which it lives.
class Stopwatch {
 public:
  explicit Stopwatch(std::chrono::steady_clock::duration& total) : total_(total) {}
  Stopwatch(const Stopwatch&) = delete;
  Stopwatch& operator=(const Stopwatch&) = delete;
  ~Stopwatch() { total_ += std::chrono::steady_clock::now() - started_; }

 private:
  std::chrono::steady_clock::duration& total_;
  std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
};

Limit limit_reached(const Options& options) {
  return within_limits([&] { ccs::check(options.limits); });
}

/// As in `data Stream = Cons Int Stream`, which has no finite value.
bool has_an_empty_domain(const core::Theory& theory) {
  refute::Shapes shapes(theory);
  const core::Law& law = theory.laws[0];
  return std::ranges::any_of(law.parameters, [&](const core::Parameter& parameter) {
    return parameter.domain.kind == core::Domain::Kind::data && law.inputs_of(parameter) == Inputs::total &&
           !shapes.has_total_value(shapes.of(parameter.domain));
  });
}

std::string in_words(const std::vector<std::pair<std::string, std::string>>& types) {
  std::string text;
  for (const auto& [variable, type] : types)
    text += fmt::format("{}{} = {}", text.empty() ? "" : ", ", variable, type);
  return text;
}

Inputs narrowest_inputs_of(const Instance& instance) {
  Inputs found = Inputs::total;
  for (const core::Expr& value : instance.values) {
    if (value.kind == core::Expr::Kind::choice) return Inputs::any;
    if (value.kind == core::Expr::Kind::bottom) found = Inputs::pure;
  }
  return found;
}

}  // namespace

Options with_share(double share, Options options) {
  const auto now = std::chrono::steady_clock::now();
  if (auto& deadline = options.limits.deadline)
    deadline = now + std::chrono::duration_cast<std::chrono::nanoseconds>((*deadline - now) * share);
  return options;
}

Inquiry::Inquiry(Court& court, std::size_t law, Inputs mark)
    : court_(court), own_(core::focused(court.theory, law)) {
  core::Law& own = own_.laws[0];
  own.mark = mark;
  result_ = {own.name, question_of(own, own.claim), mark};
  goal_ = {law, mark, result_.question.relation};
  for (const core::Claim& condition : own.conditions) question_of(own, condition);
  for (const core::Parameter& parameter : own.parameters) {
    result_.parameters.push_back({translate::in_words(own_, parameter), own.inputs_of(parameter),
                                  parameter.domain.kind == core::Domain::Kind::stream});
  }
  if (own.place.source != nullptr) result_.place = own.place.source->locate(own.place.offset);
  if (own.refusal) result_.refusal = to_string(own.refusal->location()) + ": " + own.refusal->message();
  if (!court.has_explored) count_ = translate::Instances::count(own);
  if (own.foreign) {
    result_.origin = static_cast<LawResult::Origin>(static_cast<int>(own.foreign->kind) + 1);
    result_.types = own.foreign->types;
    // Nobody who writes `Char` means to wait for a million instances.
    if (count_ > not_too_many_instances) count_.reset();
  }
  if (own.claim.left != own.claim.right) return;
  finding_.verdict = Verdict::yes;
  result_.method = LawResult::Method::proof;
  court.checked.push_back(goal_);
}

bool Inquiry::has_streams() const {
  return std::any_of(result_.parameters.begin(), result_.parameters.end(),
                     [](const auto& parameter) { return parameter.is_stream; });
}

bool Inquiry::is_small() const {
  return count_ && *count_ <= few_instances && !has_streams() && court_.request.method != Method::proof &&
         court_.request.witness == nullptr;
}

Options Inquiry::with_deadline(Options options) const {
  if (!options.limits.deadline)
    options.limits.deadline = Clock::now() + court_.request.time_for_a_law - spent_;
  return options;
}

void Inquiry::enumerate(Finding (Enumeration::*look)(const Options&), const Options& options) {
  // Checking a stream's instance is a proof.
  if (!count_ || !is_open() || court_.request.method == (has_streams() ? Method::search : Method::proof))
    return;
  if (!enumeration_) enumeration_.emplace(own_);
  try {
    finding_ = (*enumeration_.*look)(options);
  } catch (const Error& error) {
    if (!is_about_a_function(error)) throw law().place.error(error.message());
    count_.reset();
  }
  if (is_open()) return;
  result_.method =
      has_streams() && !finding_.refutation ? LawResult::Method::proof : LawResult::Method::instances;
  if (finding_.refutation) {
    refuted_for_ = narrowest_inputs_of(finding_.refutation->instance);
  } else {
    result_.instances = count_.value_or(0);
    result_.is_vacuous = finding_.is_vacuous;
    result_.assumes_no_overflow = finding_.overflows != Verdict::no;
    court_.checked.push_back(goal_);
  }
}

bool Inquiry::prove(unsigned effort, const Options& options) {
  if (!is_open() || court_.request.method == Method::search) return true;
  if (effort == 0 && std::exchange(proofs_at_last_try_, court_.proofs.size()) == court_.proofs.size())
    return true;
  Attempt attempt = court_.prover.prove(goal_, court_.proofs, effort, options.limits);
  if (attempt.stuck_on)
    result_.stuck_on = translate::in_words(court_.theory, *attempt.stuck_on, law().name + "_lemma");
  if (attempt.proof) accept(std::move(*attempt.proof));
  return limit_reached(options) == Limit::none;
}

void Inquiry::accept(Proof proof) {
  finding_ = {Verdict::yes};
  result_.method = LawResult::Method::proof;
  result_.assumes_no_overflow = proof.assumes_no_overflow && translate::can_overflow(own_.program);
  result_.is_vacuous = proof.is_vacuous;
  for (const core::Statement& lemma : proof.lemmas)
    result_.lemmas.push_back(translate::in_words(
        court_.theory, lemma, fmt::format("{}_{}", law().name, result_.lemmas.size() + 1)));
  for (const std::size_t used : proof.laws_used) result_.laws_used.push_back(court_.theory.laws[used].name);
  if (court_.request.outlines_proofs) result_.proof = outline_of(court_.theory, proof);
  court_.proofs.push_back(std::move(proof));
}

void Inquiry::search(std::size_t turns, const Options& options) {
  if (!is_open() || court_.request.method == Method::proof) return;
  refute::Narrowing& by_values = by_values_ ? *by_values_ : by_values_.emplace(own_, false);
  within_limits([&] {
    for (std::size_t turn = 1; turn <= turns && is_open(); ++turn) {
      const bool wants_symbols = by_values.is_over() || turn % turns_for_each_with_symbols == 0;
      if (wants_symbols && !by_symbols_) by_symbols_.emplace(own_, true);
      refute::Narrowing& next =
          wants_symbols && by_symbols_ && !by_symbols_->is_over() ? *by_symbols_ : by_values;
      if (next.is_over()) return;
      if (std::optional<Refutation> found = next.advance(steps_for_a_turn, options))
        accept(std::move(*found), next.narrowest_inputs(), options);
    }
  });
  result_.instances_tried = by_values.instances_tried();
  result_.size_tried = by_values.size();
}

void Inquiry::accept(Refutation refutation, Inputs narrowest, const Options& options) {
  // A finite domain has an order of its own.
  if (count_ && *count_ <= not_too_many_instances && !has_streams())
    enumerate(&Enumeration::look_quickly, options);
  if (finding_.refutation) return;
  finding_ = {Verdict::no, Limit::none, std::move(refutation)};
  result_.method = LawResult::Method::instances;
  refuted_for_ = narrowest;
}

void Inquiry::look_quickly(const Options& options) {
  if (!by_values_) search(1, options);
  prove(0, options);
}

void Inquiry::glance(const Options& options) {
  const Options bounded = with_deadline(options);
  const Stopwatch stopwatch(spent_);
  if (!law().refusal && (!is_small() || enumeration_)) look_quickly(bounded);
}

void Inquiry::take_turns(const Options& options) {
  constexpr std::size_t endless = Limits::unlimited;
  look_quickly(options);
  search(turns_before_a_long_proof, options);
  if (has_streams()) enumerate(&Enumeration::look_quickly, with_share(share_for_a_side_question, options));
  const bool is_alone = court_.request.method != Method::both;
  const bool has_tried_all = prove(1, is_alone ? options : with_share(share_for_a_first_try, options));
  search(endless, with_share(share_for_a_first_try, options));
  if (!has_tried_all && !is_alone) prove(1, with_share(share_for_a_second_try, options));
  if (has_streams()) enumerate(&Enumeration::look_thoroughly, with_share(share_for_a_second_try, options));
  if (!count_ || has_streams()) search(endless, options);
}

void Inquiry::pursue(const Options& options) {
  if (law().refusal) return;
  const bool has_cases = law().foreign && !law().foreign->cases.empty();
  const Options bounded = with_share(has_cases ? share_for_a_side_question : 1, with_deadline(options));
  const Stopwatch stopwatch(spent_);
  if (is_small()) enumerate(&Enumeration::look_quickly, with_share(share_for_a_side_question, bounded));
  take_turns(count_ && !has_streams() && options.limits.deadline
                 ? with_share(share_for_a_side_question, bounded)
                 : bounded);
  if (!has_streams()) enumerate(&Enumeration::look_thoroughly, options);
  if (!is_open()) return;
  // The end of the request's own time is no limit of the options.
  if (finding_.limit == Limit::time) finding_.limit = Limit::none;
  finding_.limit = std::max(finding_.limit, limit_reached(options));
}

std::optional<Inputs> Inquiry::widest_proved(const Options& options) {
  for (const Inputs mark : {Inputs::pure, Inputs::total}) {
    if (mark <= std::max(refuted_for_, goal_.mark)) continue;
    Inquiry narrower(court_, goal_.law, mark);
    narrower.pursue(with_share(share_for_a_side_question, options));
    if (narrower.finding_.verdict == Verdict::yes) {
      result_.assumes_no_overflow = narrower.result_.assumes_no_overflow;
      result_.proof = narrower.result_.proof;
      return mark;
    }
    if (narrower.finding_.verdict == Verdict::no) refuted_for_ = narrower.refuted_for_;
  }
  return std::nullopt;
}

void Inquiry::write_up(const Options& options) {
  result_.verdict = finding_.verdict;
  result_.limit = finding_.limit;
  result_.proviso = finding_.proviso;
  if (!is_open()) result_.stuck_on.clear();
  if (finding_.refutation) {
    result_.counterexample = describe(*finding_.refutation, options);
    result_.fails_for = std::max(refuted_for_, goal_.mark);
  } else if (is_open() && finding_.overflows == Verdict::yes) {
    result_.refusal = overflow_in_words;
  } else if (is_open() && result_.stuck_on.empty() && !law().refusal &&
             court_.request.method != Method::search) {
    core::Statement whole = translate::statement_of(court_.theory, court_.theory.laws[goal_.law]);
    whole.mark = goal_.mark;
    result_.stuck_on = translate::in_words(court_.theory, whole, law().name + "_lemma");
  }
  if (finding_.verdict != Verdict::yes || law().claim.left == law().claim.right) return;
  if (law().foreign) result_.assumes = law().foreign->assumptions;
  result_.is_vacuous = result_.is_vacuous || has_an_empty_domain(own_);
  if (const std::optional<Instance> simplest =
          law().conditions.empty() ? refute::simplest_if_erroneous(own_) : std::nullopt)
    result_.only_error =
        only_error_of(simplest->side(law().claim.left), simplest->side(law().claim.right), options);
}

void Inquiry::try_lawful_cases(const Options& options) {
  for (const std::size_t lawful : law().foreign->cases) {
    const Options share = with_share(share_for_a_second_try, with_deadline(options));
    const Stopwatch stopwatch(spent_);
    Inquiry own(court_, lawful, goal_.mark);
    own.pursue(share);
    const bool is_typical = own.law().foreign->is_typical && goal_.mark == Inputs::total;

    if (own.finding_.verdict == Verdict::yes && !is_typical) {
      result_.holds_at.push_back(in_words(own.result_.types));
      continue;
    }
    if (own.is_open() && !(is_open() && is_typical)) continue;
    own.write_up(options);
    own.result_.name = result_.name;
    own.result_.holds_at = result_.holds_at;
    if (own.is_open()) own.result_.limit = limit_reached(options);
    // It speaks of all types, but the methods are no parameters any more.
    if (own.finding_.verdict == Verdict::yes && !law().refusal)
      std::copy_n(result_.parameters.begin(),
                  std::min(result_.parameters.size(), own.result_.parameters.size()),
                  own.result_.parameters.begin());
    result_ = own.result_;
    refuted_for_ = own.refuted_for_;
    return;
  }
}

LawResult Inquiry::conclude(const Options& options) {
  {
    const Stopwatch stopwatch(spent_);
    write_up(options);
  }
  if (law().foreign && finding_.verdict != Verdict::yes) try_lawful_cases(options);
  const Options bounded = with_deadline(options);
  const Clock::time_point started = Clock::now();
  if (result_.counterexample && !law().refusal) result_.holds_for = widest_proved(bounded);
  result_.seconds = std::chrono::duration<double>(spent_ + (Clock::now() - started)).count();
  return result_;
}

std::vector<LawResult> settle(Court& court, const std::vector<std::size_t>& laws, const Options& options) {
  std::deque<Inquiry> inquiries;
  for (const std::size_t law : laws)
    inquiries.emplace_back(court, law, court.request.inputs.value_or(court.theory.laws[law].mark));
  // With a deadline each law first gets its share, so that an endless one starves none of the others.
  const auto share_of = [&](std::size_t index) {
    const auto others = std::count_if(inquiries.begin() + static_cast<std::ptrdiff_t>(index) + 1,
                                      inquiries.end(), [](const Inquiry& other) { return other.is_open(); });
    return with_share(1.0 / static_cast<double>(others + 1), options);
  };
  std::vector<std::optional<LawResult>> answers(laws.size());
  std::vector<LawResult> results;
  const auto conclude = [&](std::size_t index) {
    answers[index] = inquiries[index].conclude(share_of(index));
    while (results.size() < laws.size() && answers[results.size()]) {
      results.push_back(answers[results.size()].value_or(LawResult{}));
      if (court.request.on_result) court.request.on_result(results.back());
    }
  };
  for (std::size_t index = 0; index < laws.size(); ++index) inquiries[index].glance(share_of(index));
  for (std::size_t index = 0; index < laws.size(); ++index) {
    inquiries[index].pursue(share_of(index));
    if (!inquiries[index].is_open()) conclude(index);
  }
  // What is left gets the time that is left, and the lemmas that came after it.
  for (std::size_t index = 0; index < laws.size(); ++index) {
    if (answers[index]) continue;
    Options encore = share_of(index);
    if (!encore.limits.deadline)
      encore.limits.deadline = std::chrono::steady_clock::now() + court.request.time_for_a_law / 20;
    inquiries[index].ran_out_of_time() ? inquiries[index].pursue(encore) : inquiries[index].glance(encore);
    conclude(index);
  }
  return results;
}

}  // namespace ccs::prover
