#pragma once

#include "ccs/model.hpp"
#include "translate/core/core.hpp"

namespace ccs::translate {

/// What a translation's `Main` does with the program's value. All but the first serve proofs only.
enum class Observer : std::uint8_t {
  /// Offers each part in turn, to look at or to skip.
  whole,
  /// Forgets the other parts once it looks at one. Cyclic trees stay finite-state, and correlations are lost.
  one_path,
  /// `one_path` that evaluates a stream's head even when it is skipped, so that delayed work does not pile
  /// up.
  /// It aborts on an error.
  one_path_eager,
  /// See `translate_for_any_order`.
  any_order,
  /// The value is a pair. It compares the two sides part by part, with `'must` when both have to answer and
  /// `'done` when they have, alike. Only a last part may go unanswered on both sides. An error is `'spoilt`.
  lockstep,
  /// The same, but every part has to be answered.
  lockstep_total,
  /// The same, but any part may go unanswered on both sides, since it is also skipped without being
  /// evaluated.
  lockstep_lazy
};

/// An input stream shows each element as `'read(input, value)` when its spine is first demanded.
Model translate_ports(const core::Program& program, Observer observer = Observer::whole);

/// The `n`th of `choices` shows which way it goes, as `'pick(n, 0)` or `'pick(n, 1)`.
Model translate_with_choices_in_view(const core::Program& program,
                                     const std::vector<const core::Expr*>& choices);

/// Its observer can also set up to `most_aside` parts aside, and look at each whenever it likes, beside the
/// others. Every label says which of them it is about. Asking for one too many is `'full`.
Model translate_for_any_order(const core::Program& program, std::uint32_t most_aside = 1'000'000);
/// Only that observer has labels that start like this.
inline constexpr std::string_view any_order_mark = "'shows(";

/// Throws a located `Error` that names the first construct outside the 1982 language.
Model translate_paper(const core::Program& program);

/// The error with which `Main` stops at a function.
inline constexpr std::string_view no_observer =
    "this value is or holds a function, and a function has no observer; state a `law` that applies it to "
    "arguments";

/// What `Run` answers for values that cannot be shown.
inline constexpr std::string_view function_mark = "Function#";
inline constexpr std::string_view reference_mark = "Ref#";
/// Follows the name of a constructor that cannot have its own in CCS.
inline constexpr std::string_view namesake_mark = "#2";

}  // namespace ccs::translate
