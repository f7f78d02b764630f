// Structural Verilog-2001. Every name from the program gets a prefix, so that none is a keyword or a wire.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <ostream>

#include "ccs/source/scanner.hpp"
#include "translate/circuits/netlist.hpp"

namespace ccs::translate::circuits {
namespace {

struct StandardGate {
  std::string_view kind;
  std::string_view verilog;
  std::size_t inputs;
  bool takes_more = false;
  std::string_view first_input{};  ///< before the gate's own
};

constexpr std::array<StandardGate, 12> standard_gates{{{"and", "and", 1, true},
                                                       {"or", "or", 1, true},
                                                       {"xor", "xor", 1, true},
                                                       {"nand", "nand", 1, true},
                                                       {"nor", "nor", 1, true},
                                                       {"xnor", "xnor", 1, true},
                                                       {"inv", "not", 1},
                                                       {"not", "not", 1},
                                                       {"buf", "buf", 1},
                                                       {"low", "buf", 0, false, "1'b0"},
                                                       {"high", "buf", 0, false, "1'b1"},
                                                       {"latch", "circuit_latch", 1, false, "clock"}}};

constexpr std::string_view latch_module = R"(
// Starts at 0, and takes its input at each rising edge.
module circuit_latch(output reg q = 1'b0, input clock, input d);
  always @(posedge clock) q <= d;
endmodule
)";

/// Different names stay different: any other byte than a letter, a digit or `_` is `$` and its code.
std::string identifier(std::string prefix, const std::string& name) {
  for (const char letter : name) {
    const bool is_plain = is_lower(letter) || is_upper(letter) || is_digit(letter) || letter == '_';
    prefix += is_plain ? std::string(1, letter) : fmt::format("${:02x}", static_cast<unsigned char>(letter));
  }
  return prefix;
}

std::string name_of(const Netlist& netlist, Netlist::Wire wire) {
  return wire.is_input ? identifier("in_", netlist.inputs[wire.index]) : fmt::format("w{}", wire.index);
}

std::string instance(const Netlist& netlist, std::size_t index) {
  const Netlist::Gate& gate = netlist.gates[index];
  const auto* const standard =
      std::find_if(standard_gates.begin(), standard_gates.end(),
                   [&](const StandardGate& known) { return known.kind == gate.kind; });
  const bool is_standard = standard != standard_gates.end();
  const std::size_t given = gate.inputs.size();
  if (is_standard && given != standard->inputs && !(standard->takes_more && given > standard->inputs)) {
    throw gate.place.error(fmt::format("`{}` takes {}{}, but is given {}", gate.kind,
                                       standard->takes_more ? "at least " : "",
                                       counted(standard->inputs, "input"), given));
  }
  std::vector<std::string> pins{name_of(netlist, {false, index})};
  if (is_standard && !standard->first_input.empty()) pins.emplace_back(standard->first_input);
  for (const Netlist::Wire input : gate.inputs) pins.push_back(name_of(netlist, input));
  return fmt::format("  {} g{}({});\n",
                     is_standard ? std::string(standard->verilog) : identifier("cell_", gate.kind), index,
                     fmt::join(pins, ", "));
}

}  // namespace

void write_verilog(const Netlist& netlist, std::ostream& out) {
  out << "module circuit(\n  input clock";
  for (std::size_t input = 0; input < netlist.inputs.size(); ++input)
    out << ",\n  input " << name_of(netlist, {true, input});
  for (std::size_t output = 0; output < netlist.outputs.size(); ++output) out << ",\n  output out" << output;
  out << "\n);\n";
  for (std::size_t gate = 0; gate < netlist.gates.size(); ++gate) out << "  wire w" << gate << ";\n";
  for (std::size_t gate = 0; gate < netlist.gates.size(); ++gate) out << instance(netlist, gate);
  for (std::size_t output = 0; output < netlist.outputs.size(); ++output)
    out << "  assign out" << output << " = " << name_of(netlist, netlist.outputs[output]) << ";\n";
  out << "endmodule\n";
  if (std::any_of(netlist.gates.begin(), netlist.gates.end(),
                  [](const Netlist::Gate& gate) { return gate.kind == "latch"; }))
    out << latch_module;
}

}  // namespace ccs::translate::circuits
