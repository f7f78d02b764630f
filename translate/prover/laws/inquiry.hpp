// Who gets the time: enumeration, the search for a counterexample and the proof search take turns on a law.
#pragma once

#include <memory>

#include "translate/prover/laws/enumeration.hpp"

namespace ccs::prover {

/// What the inquiries into one theory share.
struct Court {
  const core::Theory& theory;
  const LawRequest& request;
};

/// One law, read under one mark.
class Inquiry {
 public:
  Inquiry(Court& court, std::size_t law, Inputs mark);
  Inquiry(const Inquiry&) = delete;
  Inquiry& operator=(const Inquiry&) = delete;

  /// Settles the law if that takes next to no time.
  void glance(const Options& options);
  /// Goes on until the options' deadline, or else for the request's patience.
  void pursue(const Options& options);

  [[nodiscard]] Verdict verdict() const { return finding_.verdict; }
  [[nodiscard]] bool ran_out_of_time() const { return finding_.limit == Limit::time; }
  /// After a "no", this also looks for the inputs for which the law holds.
  LawResult conclude(const Options& options);

 private:
  [[nodiscard]] const core::Law& law() const { return own_.laws[0]; }
  [[nodiscard]] bool is_open() const { return finding_.verdict == Verdict::unknown; }
  void enumerate(Finding (Enumeration::*look)(const Options&), const Options& options);

  Court& court_;
  std::size_t law_;
  core::Theory own_;
  std::optional<std::size_t> count_;
  std::optional<Enumeration> enumeration_;
  Finding finding_;
  LawResult result_;
};

/// The answers to `laws`, which may use each other as lemmas.
std::vector<LawResult> settle(Court& court, const std::vector<std::size_t>& laws, const Options& options);

}  // namespace ccs::prover
