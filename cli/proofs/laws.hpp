#pragma once

#include "cli/proofs/programs.hpp"
#include "translate/laws/instances.hpp"

namespace ccs::cli {

struct SideOutcomes {
  Outcomes outcomes;
  bool is_prefix = false;  ///< the side is too long to show, so these are of its first elements
};

struct Refutation {
  translate::Instance instance;
  Comparison comparison;
  SideOutcomes left{};
  SideOutcomes right{};
  std::vector<std::string> places{};
  std::optional<Relation> finest{};  ///< that still holds of this instance
};

struct LawResult {
  Verdict verdict = Verdict::unknown;
  Relation relation = Relation::weak;
  Limit limit = Limit::none;
  std::size_t instances = 0;
  std::optional<Refutation> refutation{};
  std::string proviso{};  ///< which orders of looking at a value were covered, if not all
};

/// Throws a located `Error` for a relation that does not exist.
Relation relation_of(const translate::surface::Law& law);

LawResult check_law(const translate::surface::Module& module, const translate::surface::Law& law,
                    const Options& options);

/// The error in which both sides end on the simplest instance, if they do. A law that holds so is likely
/// mistyped.
std::optional<RunError> common_error(const translate::surface::Module& module,
                                     const translate::surface::Law& law, const Options& options);

/// A law with its module, to be tried on instances.
struct Claim {
  const translate::surface::Module& module;
  const translate::surface::Law& law;
  Relation relation;

  [[nodiscard]] translate::core::Program side(const translate::surface::Expr& expr,
                                              const translate::Instance& instance,
                                              std::int64_t prefix = 0) const {
    return translate::core::lower(module, {expr, instance, prefix});
  }
  /// Precondition: every parameter has a value.
  [[nodiscard]] LawResult try_closed(const translate::Instance& instance, const Options& options) const;
  /// For every infinite stream in place of each parameter that has no value. The proof in lockstep has a
  /// limit of its own, since it costs much less than the search for a counterexample that it saves.
  [[nodiscard]] LawResult try_streams(const translate::Instance& instance, std::size_t states_in_lockstep,
                                      const Options& options) const;
};

}  // namespace ccs::cli
