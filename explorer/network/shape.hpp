#pragma once

#include "explorer/mobile/configuration.hpp"

namespace ccs::explorer {

/// The initial configuration, with every agent unqueued and every port named. The limits must outlive it.
Configuration start_of(const Code& code, const Limits& limits);

/// Whether no component ever splits, restricts, relabels, runs a behaviour or has a port in
/// the text of an output. Whether a function puts one there shows only later.
bool has_fixed_shape(const Configuration& start);

}  // namespace ccs::explorer
