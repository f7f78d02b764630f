// Proves laws for all inputs. Every proof that comes out has been replayed by the checker.
#pragma once

#include <memory>
#include <span>

#include "translate/prover/checker/check.hpp"

namespace ccs::prover {

struct Proof {
  Goal goal;
  boost::json::value certificate;  ///< for `check`. It holds the proofs of the laws that it uses too
  bool assumes_no_overflow = false;
  std::vector<translate::core::Statement> lemmas{};  ///< that were found for it
  std::vector<std::size_t> laws_used{};
  bool is_vacuous = false;  ///< nothing meets the law's conditions
};

struct Attempt {
  std::optional<Proof> proof{};
  /// Without a proof: a goal that seems true, and on which the search stuck.
  std::optional<translate::core::Statement> stuck_on{};
};

class Prover {
 public:
  /// The theory must outlive it.
  explicit Prover(const translate::core::Theory& theory);
  Prover(const Prover&) = delete;
  Prover& operator=(const Prover&) = delete;
  ~Prover();

  /// Effort 0 is a quick try, and 1 is all that it can do; both are bounded by work. It may use the `proved`
  /// laws of the same theory. When it reaches a limit it returns what it has.
  Attempt prove(const Goal& goal, std::span<const Proof> proved, unsigned effort, const Limits& limits = {});

 private:
  const translate::core::Theory& theory_;
  std::unique_ptr<checker::Solver> solver_;
};

}  // namespace ccs::prover
