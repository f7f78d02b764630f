#pragma once

#include "translate/surface/syntax.hpp"

namespace ccs::translate::fgl {

/// By the extension, in any case.
bool is_fgl_file(std::string_view name);

/// The program in the applicative language. Its main expression is `target` if there is one, and else `main`.
/// Throws a located `Error` for bad syntax, a name that is not known, or a wrong number of arguments.
surface::Module read_module(std::shared_ptr<const Source> file, std::shared_ptr<const Source> target = {});

/// The same program for drawing only: each operator is left as a `binary` with any number of parts.
/// Precondition: the module came from `read_module`.
surface::Module as_written(const surface::Module& module);

}  // namespace ccs::translate::fgl
