#pragma once

#include <filesystem>
#include <iosfwd>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "ccs/explore.hpp"

namespace ccs {

struct Comparison {
  Verdict verdict = Verdict::unknown;
  Relation relation = Relation::weak;
  /// What made the verdict unknown or, beside a "no", cut the search for a reason short.
  Limit limit = Limit::none;
  /// For a "no": true of the first target and false of the second. It has been checked on both.
  std::string formula{};
  /// For a "no" under a trace or failures relation. A weak relation's leaves out `tau`.
  std::optional<std::vector<std::string>> trace{};
  /// Whether the reason speaks of something that the second target can do, rather than the first.
  bool second_leads = false;
  /// A plain sentence.
  std::string reason{};
  /// How many states of each target were built.
  std::pair<std::size_t, std::size_t> states{};
};

/// All of these throw `Error` when a model goes wrong in a state that they reach.
Comparison equivalent(const Target& left, const Target& right, Relation relation = Relation::weak,
                      const Options& options = {});

/// Whether `specification` allows all that `implementation` does. Throws `Error` for a bisimilarity.
Comparison refines(const Target& implementation, const Target& specification,
                   Relation relation = Relation::failures, const Options& options = {});

struct Spectrum {
  Comparison asked;
  /// Every relation, in the order of the enumeration.
  std::vector<std::pair<Relation, Verdict>> verdicts{};
  std::string summary{};
};

Spectrum spectrum(const Target& left, const Target& right, Relation asked = Relation::weak,
                  const Options& options = {});

/// Decides a bisimilarity and, if it holds, writes both systems and the relation between them to `witness`.
Comparison equivalent_with_witness(const Target& left, const Target& right, Relation relation,
                                   std::ostream& witness, const Options& options = {});

struct WitnessCheck {
  Verdict verdict = Verdict::unknown;
  Relation relation = Relation::weak;
  Limit limit = Limit::none;
  std::string flaw{};  ///< why it is rejected
};

/// Confirms a witness by the definition of its relation. With `targets`, it must also be about those two.
WitnessCheck check_witness(const std::filesystem::path& path,
                           const std::optional<std::pair<Target, Target>>& targets = {},
                           const Options& options = {});

}  // namespace ccs
