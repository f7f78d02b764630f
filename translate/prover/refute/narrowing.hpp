// The search for a counterexample, smallest first. Whatever it finds, the explorer has confirmed.
#pragma once

#include <unordered_set>

#include "translate/prover/laws/enumeration.hpp"
#include "translate/prover/refute/evaluator.hpp"

namespace ccs::prover::refute {

class Narrowing {
 public:
  /// With symbols, integers are found by the solver. Precondition: the theory has one law, and outlives this.
  Narrowing(const core::Theory& theory, bool has_symbols);

  /// Goes on for about so many steps of evaluation. Throws `LimitReached`.
  std::optional<Refutation> advance(std::size_t work, const Options& options);

  [[nodiscard]] bool is_over() const { return is_over_; }
  [[nodiscard]] std::size_t instances_tried() const { return std::max(tried_before_, tried_in_round_); }
  /// It is through with the instances below this size.
  [[nodiscard]] std::size_t size() const { return decisions_.bound(); }
  /// Of the refutation.
  [[nodiscard]] Inputs narrowest_inputs() const { return narrowest_inputs_; }

 private:
  /// How strongly the sightings speak against a claim.
  enum class Suspicion : std::uint8_t { none, faint, out_of_fuel, branching, plain };

  Suspicion try_instance();
  Suspicion judge(const core::Claim& claim, const Question& question);
  Suspicion allows(const std::vector<Sighting>& wider, const std::vector<Sighting>& narrower,
                   Relation relation);
  Suspicion allows(const Sighting& wider, const Sighting& narrower, Relation relation, bool follows_symbols);
  std::optional<Refutation> confirm(Suspicion suspicion, const Options& options);
  /// Among the instances that were passed over.
  void look_for_a_smaller(Refutation& refutation, const Options& options);
  void end_round();
  [[nodiscard]] std::size_t work_done() const;

  const core::Theory& theory_;
  bool has_symbols_;
  const core::Law& law_;
  std::vector<Question> questions_;  ///< of the conditions, and last of the claim
  Decisions decisions_;
  Holes holes_;
  Evaluator evaluator_;
  std::size_t runs_ = 0;
  std::size_t tried_ = 0;  ///< in all rounds
  std::size_t tried_before_ = 0;
  std::size_t tried_in_round_ = 0;
  bool has_seen_all_ = true;  ///< no run of this round was cut short
  bool is_over_ = false;
  bool owes_a_look_ = false;      ///< this round has passed over a suspect
  bool has_passed_over_ = false;  ///< some round has, over a likely one
  bool is_second_look_ = false;
  std::size_t lenience_ = 0;  ///< more false alarms of each kind
  Inputs narrowest_inputs_ = Inputs::any;
  std::unordered_set<std::uint64_t> cleared_;
  std::array<std::size_t, 5> false_alarms_{};  ///< by `Suspicion`
};

/// The simplest instance, if the left side seems to end in an error on it.
std::optional<Instance> simplest_if_erroneous(const core::Theory& theory);

}  // namespace ccs::prover::refute
