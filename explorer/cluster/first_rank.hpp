// Between the slices of a system and the first rank, a bounded stretch of rows at a time. All ranks call
// these; the pointers and the results are the first's alone.
#pragma once

#include <iosfwd>

#include "explorer/cluster/slice.hpp"

namespace ccs::explorer {

Slice scatter(Crew& crew, const Lts* lts);

/// An unexplored state keeps the transition that marks it.
Lts::Parts gather(Crew& crew, const Slice& slice);

void write_slices(Crew& crew, const Slice& slice, std::ostream* out, const std::string& silent_label);

}  // namespace ccs::explorer
