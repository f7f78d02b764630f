// Who gets the time: enumeration, the search for a counterexample and the proof search take turns on a law.
#pragma once

#include "translate/prover/proof/prove.hpp"
#include "translate/prover/refute/narrowing.hpp"

namespace ccs::prover {

/// What the inquiries into one theory share.
struct Court {
  Court(const core::Theory& laws, LawRequest asked) : theory(laws), request(std::move(asked)), prover(laws) {}

  const core::Theory& theory;
  LawRequest request;
  Prover prover;
  /// Each may serve as a lemma.
  std::vector<Proof> proofs;
  /// The laws that hold without a certificate.
  std::vector<Goal> checked;
  /// The caller has explored the laws without parameters as they stand.
  bool has_explored = false;
};

/// One law, read under one mark.
class Inquiry {
 public:
  Inquiry(Court& court, std::size_t law, Inputs mark);
  Inquiry(const Inquiry&) = delete;
  Inquiry& operator=(const Inquiry&) = delete;

  /// Settles the law if that takes next to no time. It is worth asking again once other laws are proved.
  void glance(const Options& options);
  /// Goes on until the options' deadline, or else for the request's time for a law.
  void pursue(const Options& options);

  [[nodiscard]] bool is_open() const { return finding_.verdict == Verdict::unknown; }
  [[nodiscard]] bool ran_out_of_time() const { return finding_.limit == Limit::time; }
  /// After a "no", this also looks for the inputs for which the law holds.
  LawResult conclude(const Options& options);

 private:
  using Clock = std::chrono::steady_clock;

  [[nodiscard]] const core::Law& law() const { return own_.laws[0]; }
  [[nodiscard]] bool has_streams() const;
  /// So small that checking each instance is the first thing to do.
  [[nodiscard]] bool is_small() const;
  /// The options, with a deadline for proof and search.
  [[nodiscard]] Options with_deadline(Options options) const;

  void look_quickly(const Options& options);
  void take_turns(const Options& options);
  void enumerate(Finding (Enumeration::*look)(const Options&), const Options& options);
  /// Returns false if the time ran out.
  bool prove(unsigned effort, const Options& options);
  void search(std::size_t turns, const Options& options);
  void accept(Refutation refutation, Inputs narrowest, const Options& options);
  void accept(Proof proof);
  std::optional<Inputs> widest_proved(const Options& options);
  /// Takes over the answer for a lawful instance of the law's classes, if that is the better one.
  void try_lawful_cases(const Options& options);
  /// Completes `result_`, but for `holds_for`.
  void write_up(const Options& options);

  Court& court_;
  Goal goal_;
  core::Theory own_;
  std::optional<std::size_t> count_;
  std::optional<Enumeration> enumeration_;
  std::optional<refute::Narrowing> by_values_;
  std::optional<refute::Narrowing> by_symbols_;
  std::optional<std::size_t> proofs_at_last_try_;
  Finding finding_;
  Inputs refuted_for_ = Inputs::any;  ///< and so for all wider inputs
  Clock::duration spent_{};
  LawResult result_;
};

/// The options with that share of the time that is left, if there is a deadline.
Options with_share(double share, Options options);

/// The answers to `laws`, which may use each other as lemmas.
std::vector<LawResult> settle(Court& court, const std::vector<std::size_t>& laws, const Options& options);

}  // namespace ccs::prover
