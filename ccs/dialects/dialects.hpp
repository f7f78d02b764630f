// Other tools' notations. Each is lowered to the one calculus as it is read.
#pragma once

#include <string_view>

#include "ccs/syntax/tree.hpp"

namespace ccs::dialects {

/// The name that a pseuCo file's last term goes by. No pseuCo file can define it.
inline constexpr std::string_view main_term = "Main^";

/// `=` or `:=` if the line starts like a definition, with a name and perhaps parameters. Otherwise empty.
std::string_view definition_sign(std::string_view line);

/// By the first line that only one dialect could have.
Dialect detect(std::string_view text);

syntax::Tree read_model(Source source, Dialect dialect);

/// The model with an agent expression as its `start()`. That is written in the model's dialect, or else in
/// `ccs`.
syntax::Tree with_start(const syntax::Tree& model, const Source& expression);

}  // namespace ccs::dialects
