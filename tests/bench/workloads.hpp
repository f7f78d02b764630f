#pragma once

#include <string>

namespace ccs::bench {

/// Writes the files of a workload, FAMILY-SIZE, into the working directory, unless they are there already.
///
/// A network is a `.ccs` (agent `System`), a `.pml` and an `.mcrl2` with the same states and transitions. A
/// shape is an `.aut`. A program is an `.app` and, for Hugs, an `.hs`.
void write_workload(const std::string& name);

}  // namespace ccs::bench
