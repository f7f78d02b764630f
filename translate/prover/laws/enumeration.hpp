// A law over finite domains, or over streams of them, checked instance by instance through CCS.
#pragma once

#include "translate/laws/instances.hpp"
#include "translate/prover/programs/observed.hpp"

namespace ccs::prover {

using translate::Instance;

struct Refutation {
  Instance instance;
  Comparison comparison;
};

/// What is known of one instance, or of them all.
struct Finding {
  Verdict verdict = Verdict::unknown;
  Limit limit = Limit::none;
  std::optional<Refutation> refutation{};
  std::optional<Proviso> proviso{};
  bool is_vacuous = false;          ///< a "yes" only because the conditions fail
  Verdict overflows = Verdict::no;  ///< in Haskell or Curry, where that leaves the verdict unknown
};

/// What the claim, or a condition, asks. Throws a located `Error` for a relation that does not exist or fit.
Question question_of(const core::Law& law, const core::Claim& claim);

/// Precondition: the instance is closed.
Finding try_closed(const Instance& instance, const Options& options);

/// For every infinite stream in place of each open one. The proof in lockstep has a limit of its own, since
/// it costs much less than the search for a counterexample that it saves.
Finding try_streams(const Instance& instance, std::size_t states_in_lockstep, const Options& options);

/// Every instance gets a quick look before any gets a long one, so that an endless one hides no refutation.
/// Both throw `Error` if an observer meets a function.
class Enumeration {
 public:
  /// Precondition: as for `Instances`.
  explicit Enumeration(const core::Theory& theory) : instances_(theory) {}

  /// After a limit, it goes on from where it was.
  Finding look_quickly(const Options& options);
  Finding look_thoroughly(const Options& options);

 private:
  void note_proved(const Finding& finding);

  translate::Instances instances_;
  std::size_t looked_at_ = 0;
  std::vector<std::size_t> open_;
  Finding proved_{.verdict = Verdict::yes, .is_vacuous = true};
  Finding first_open_;
};

/// Adds what helps to understand it.
Counterexample describe(const Refutation& refutation, const Options& options);

}  // namespace ccs::prover
