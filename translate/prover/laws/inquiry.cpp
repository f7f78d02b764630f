#include "translate/prover/laws/inquiry.hpp"

#include <deque>

#include "translate/core/slices.hpp"
#include "translate/laws/wording.hpp"

namespace ccs::prover {

using Clock = std::chrono::steady_clock;

Inquiry::Inquiry(Court& court, std::size_t law, Inputs mark)
    : court_(court), law_(law), own_(core::focused(court.theory, law)) {
  own_.laws[0].mark = mark;
  count_ = translate::Instances::count(own_.laws[0]);
  result_ = {own_.laws[0].name, question_of(own_.laws[0], own_.laws[0].claim), mark};
  for (const core::Claim& condition : own_.laws[0].conditions) question_of(own_.laws[0], condition);
  for (const core::Parameter& parameter : own_.laws[0].parameters) {
    result_.parameters.push_back({translate::in_words(own_, parameter), own_.laws[0].inputs_of(parameter),
                                  parameter.domain.kind == core::Domain::Kind::stream});
  }
}

void Inquiry::enumerate(Finding (Enumeration::*look)(const Options&), const Options& options) {
  if (!count_ || !is_open()) return;
  if (!enumeration_) enumeration_.emplace(own_);
  try {
    finding_ = (*enumeration_.*look)(options);
  } catch (const Error& error) {
    throw law().place.error(error.message());
  }
  if (finding_.verdict == Verdict::yes)
    result_.only_error = only_error_of(enumeration_->simplest().side(law().claim.left), options);
}

void Inquiry::glance(const Options& /*options*/) {}

void Inquiry::pursue(const Options& options) { enumerate(&Enumeration::look_patiently, options); }

LawResult Inquiry::conclude(const Options& options) {
  result_.verdict = finding_.verdict;
  result_.limit = finding_.limit;
  result_.proviso = finding_.proviso;
  result_.instances = count_.value_or(0);
  result_.method = LawResult::Method::instances;
  if (finding_.refutation) result_.counterexample = describe(*finding_.refutation, options);
  return result_;
}

std::vector<LawResult> settle(Court& court, const std::vector<std::size_t>& laws, const Options& options) {
  std::deque<Inquiry> inquiries;
  for (const std::size_t law : laws)
    inquiries.emplace_back(court, law, court.request.inputs.value_or(court.theory.laws[law].mark));
  // With a time limit each law first gets its share, so that an endless one starves none of the others.
  const auto deadline = options.limits.deadline;
  for (std::size_t index = 0; deadline && index + 1 < laws.size(); ++index) {
    Options share = options;
    share.limits.deadline =
        Clock::now() + (*deadline - Clock::now()) / static_cast<long>(laws.size() - index);
    inquiries[index].pursue(share);
  }
  std::vector<LawResult> results;
  for (Inquiry& inquiry : inquiries) {
    inquiry.pursue(options);
    results.push_back(inquiry.conclude(options));
    if (court.request.on_result) court.request.on_result(results.back());
  }
  return results;
}

}  // namespace ccs::prover
