// Other tools' notations. Each is lowered to the one calculus as it is read.
#pragma once

#include <string_view>

#include "ccs/model.hpp"
#include "ccs/syntax/tree.hpp"

namespace ccs::dialects {

/// The name that a pseuCo file's last term goes by. No pseuCo file can define it.
inline constexpr std::string_view main_term = "Main^";

/// `=` or `:=` if the line starts like a definition, with a name and perhaps parameters. Otherwise empty.
std::string_view definition_sign(std::string_view line);

/// Where the silent step is `own_name`, the other tool takes `tau` for an ordinary action.
void warn_of_tau(syntax::Tree& tree, syntax::Place place, std::string_view own_name);

/// By the first line that only one dialect could have.
Dialect detect(std::string_view text);

syntax::Tree read_model(Source source, Dialect dialect);

/// The model with an agent expression as its `start()`. That is written in the model's dialect, or else in
/// `ccs`.
syntax::Tree with_start(const syntax::Tree& model, const Source& expression);

/// The agent with `@` as the Edinburgh workbench has it: no silent step, but a mark, which is the label `@`.
Agent with_undefined_marked(const Agent& agent);

/// The agent read again, if its labels must change to be compared with those of `other`.
std::optional<syntax::Tree> relabelled_beside(const syntax::Tree& agent, const syntax::Tree& other);

}  // namespace ccs::dialects
