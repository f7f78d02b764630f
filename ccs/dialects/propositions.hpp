// The formulas of the two Concurrency Workbenches, written out in the syntax of `ccs check`.
#pragma once

#include <string>
#include <vector>

#include "ccs/jobs/plain_formula.hpp"
#include "ccs/syntax/tree.hpp"

namespace ccs::dialects {

/// What the names in a formula may stand for.
struct Logic {
  const syntax::Propositions& propositions;
  const syntax::Tree& model;  ///< for its sets, and its name for the silent step
  /// CTL, `min X = F`, `t`, and names in either case.
  bool is_new_century = false;
};

/// The formula from `offset` up to a `)` or the end. Throws a located `Error`.
PlainFormula plain_formula(const Logic& logic, const Source& source, std::size_t offset = 0);

/// The members of the model's set of that name, as labels.
std::optional<std::vector<std::string>> set_named(const syntax::Tree& model, std::string_view name);

/// Whether that is how the model's own tool writes the silent step.
bool is_silent_name(const syntax::Tree& model, std::string_view name);

bool has_port(const syntax::Tree& model, std::string_view name);

/// Whether the text is a `.mu` file of the CWB-NC: `prop name = F`, without terminators.
bool is_mu_file(const Source& source);
/// Whether it starts with a definition of the Edinburgh workbench, rather than with a formula.
bool starts_like_script(const Source& source);
syntax::Propositions read_mu_file(const std::shared_ptr<const Source>& source);

}  // namespace ccs::dialects
