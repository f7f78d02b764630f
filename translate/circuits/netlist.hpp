// Circuits from observable sharing: Claessen and Sands, "Observable sharing for functional circuit
// description", section 3.1.
#pragma once

#include <iosfwd>

#include "ccs/limits.hpp"
#include "ccs/program.hpp"
#include "translate/pictures/diagram.hpp"
#include "translate/surface/place.hpp"

namespace ccs::translate::circuits {

struct Netlist {
  /// The input, or the output of the gate, with this index.
  struct Wire {
    bool is_input;
    std::size_t index;
  };

  struct Gate {
    std::string kind;
    Place place;
    std::vector<Wire> inputs{};
  };

  std::vector<std::string> inputs;  ///< in alphabetical order
  std::vector<Gate> gates;
  std::vector<Wire> outputs;
  Limit limit = Limit::none;  ///< after a limit, only the inputs and the kinds of the gates found so far hold
  std::size_t work = 0;       ///< the steps that it took
};

/// The main expression must be a signal, or tuples and lists of signals. Each reference is one gate.
/// Throws a located `Error` for any other value, and if a part has no value or depends on a choice.
Netlist find_netlist(const Program& program, const Limits& limits);

Diagram schematic(const Netlist& netlist);

/// Throws a located `Error` for a standard gate with the wrong number of inputs.
void write_verilog(const Netlist& netlist, std::ostream& out);

}  // namespace ccs::translate::circuits
