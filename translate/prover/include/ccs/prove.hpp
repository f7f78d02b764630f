// Questions about programs that need both a translation and a search. The answers are the command's.
#pragma once

#include <chrono>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "ccs/compare.hpp"
#include "ccs/inputs.hpp"
#include "ccs/program.hpp"

namespace ccs {

struct Question {
  Relation relation = Relation::weak;
  bool is_refinement = false;
};

/// `equivalent` or `refines`.
Comparison ask(const Question& question, const Target& left, const Target& right,
               const Options& options = {});

/// Not every order of looking at a value's parts was tried, only those that set so many aside for later.
struct Proviso {
  unsigned parts_aside = 0;

  friend auto operator<=>(const Proviso&, const Proviso&) = default;
};

std::string to_string(const Proviso& proviso);

struct Counterexample {
  struct Side {
    Outcomes outcomes{};
    bool is_prefix = false;  ///< the side is too long to show, so these are of its first elements
    /// In Haskell or Curry: each value that it has, also one that is defined only in part.
    std::vector<std::string> values{};
  };

  /// Each parameter's name and value, and then the arguments on which functions among the results differ.
  std::vector<std::pair<std::string, std::string>> instance{};
  /// Of the two closed sides, by the explorer.
  Comparison comparison{};
  Side left{};
  Side right{};
  std::vector<std::string> places{};  ///< along the run that the comparison's formula speaks of
  std::optional<Relation> finest{};   ///< that still holds of this instance
};

/// A step of a proof. The law's come first, and then each lemma's, from depth 0.
struct ProofLine {
  std::size_t depth = 0;  ///< it grows where a step leaves several goals
  std::string goal{};     ///< before the step
  std::string rule{};
  std::string detail{};  ///< the terms or the lemma that it takes
};

struct LawResult {
  enum class Method : std::uint8_t { none, proof, instances };

  /// Where it comes from: a law or a definition, or in Haskell and Curry also a rule or a property.
  enum class Origin : std::uint8_t { applicative, definition, rule, property };
  struct Parameter {
    std::string text;  ///< `x : 0..2`
    Inputs inputs = Inputs::any;
    bool is_stream = false;
  };

  std::string name{};
  Question question{};
  Inputs inputs = Inputs::any;
  std::vector<Parameter> parameters{};
  Verdict verdict = Verdict::unknown;
  Method method = Method::none;
  /// The limit of `Options` that made the verdict unknown, if one did.
  Limit limit = Limit::none;
  double seconds = 0;
  Origin origin = Origin::applicative;
  Location place{};
  /// The type that each type variable with a class constraint stood for.
  std::vector<std::pair<std::string, std::string>> types{};
  /// With `LawRequest::outlines_proofs`: the proof of a "yes", or of `holds_for`, if it has a certificate.
  std::vector<ProofLine> proof{};

  // With a "yes".
  std::size_t instances = 0;  ///< how many, if each was checked. Streams are not counted
  std::optional<Proviso> proviso{};
  bool assumes_no_overflow = false;
  bool is_vacuous = false;               ///< no instance meets the conditions
  std::optional<RunError> only_error{};  ///< in which both sides end on the simplest instance
  std::vector<std::string> lemmas{};     ///< that the prover found, as laws
  std::vector<std::string> laws_used{};
  std::vector<std::string> assumes{};  ///< of the instances of its classes

  // With a "no".
  std::optional<Counterexample> counterexample{};
  std::optional<Inputs> holds_for{};  ///< the widest inputs for which it was proved
  Inputs fails_for = Inputs::any;     ///< the narrowest inputs among which the counterexample is
  std::vector<std::string>
      holds_at{};  ///< lawful types at which it was proved, as `a = Int`. Also with "unknown"

  // With an "unknown".
  std::string stuck_on{};  ///< a law that would have helped the proof on
  std::string refusal{};   ///< what kept a Haskell or Curry law from being judged: an error, or an overflow
  std::size_t instances_tried = 0;
  std::size_t size_tried = 0;  ///< the search was through with all smaller instances
};

struct LawRequest {
  enum class Method : std::uint8_t { both, proof, search };

  std::vector<std::string> only{};  ///< the names of the laws; empty for all
  std::optional<Inputs> inputs{};   ///< in place of each law's own mark
  Method method = Method::both;
  /// For each law's proof and search, unless `Options` has a deadline.
  std::chrono::milliseconds time_for_a_law = std::chrono::seconds(10);
  /// Gets the proofs of the laws that hold, for `check_proofs`.
  std::ostream* witness = nullptr;
  /// Called for each law, in order, once its answer is final.
  std::function<void(const LawResult&)> on_result{};
  bool outlines_proofs = false;
};

std::vector<std::string> law_names(const Program& program);

/// Throws `Error` if the program states no law, or not one that is asked for.
std::vector<LawResult> verify_laws(const Program& program, const LawRequest& request = {},
                                   const Options& options = {});

struct ProgramComparison {
  Comparison comparison{};
  std::optional<Proviso> proviso{};
  std::optional<RunError> only_error{};  ///< with a "yes": both end in an error, and in nothing else
  /// Set if the values hold functions, or if the prover was asked since there are too many states.
  std::optional<LawResult> as_law{};
};

/// Compares the main expressions, in every order of looking at their parts, and functions on all arguments.
ProgramComparison compare_programs(const Program& left, const Program& right, const Question& question = {},
                                   const LawRequest& request = {}, const Options& options = {});

struct DefinitionsComparison {
  std::vector<LawResult> shared{};
  std::vector<std::string> only_left{};
  std::vector<std::string> only_right{};
};

/// Compares each definition that both have, or those that `request.only` names.
DefinitionsComparison compare_definitions(const Program& left, const Program& right,
                                          const Question& question = {}, const LawRequest& request = {},
                                          const Options& options = {});

/// "No" if any is, and else "unknown" if any is.
Verdict verdict_of(const std::vector<LawResult>& results);

struct ProofsCheck {
  Verdict verdict = Verdict::unknown;
  Limit limit = Limit::none;
  std::vector<std::string> confirmed{};  ///< each law as it was proved
  bool assumes_no_overflow = false;
  std::string flaw{};  ///< why the witness is rejected
};

/// Whether the text is what `LawRequest::witness` got, rather than another kind of witness.
bool holds_proofs(std::string_view witness);

/// Confirms each proof. With `programs`, they must also be about those two.
ProofsCheck check_proofs(std::string_view witness,
                         const std::optional<std::pair<Program, Program>>& programs = {},
                         const Options& options = {});

}  // namespace ccs
