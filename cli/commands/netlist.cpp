#include "translate/circuits/netlist.hpp"

#include <fmt/format.h>

#include <boost/json/serialize.hpp>
#include <map>
#include <ostream>

#include "ccs/source/scanner.hpp"
#include "cli/commands/commands.hpp"
#include "cli/diagrams.hpp"
#include "cli/output_file.hpp"
#include "cli/reports.hpp"
#include "cli/targets.hpp"

namespace ccs::cli {

namespace json = boost::json;
using translate::circuits::Netlist;

namespace {

json::array wires_to_json(const Netlist& netlist, const std::vector<Netlist::Wire>& wires) {
  json::array all;
  for (const Netlist::Wire wire : wires)
    wire.is_input ? all.emplace_back(netlist.inputs[wire.index]) : all.emplace_back(wire.index);
  return all;
}

std::string wires_text(const Netlist& netlist, const std::vector<Netlist::Wire>& wires) {
  std::vector<std::string> names;
  for (const Netlist::Wire wire : wires)
    names.push_back(wire.is_input ? quote(netlist.inputs[wire.index]) : fmt::format("w{}", wire.index));
  return fmt::format("{}", fmt::join(names, ", "));
}

/// After a limit there are no wires, which would pass for the whole circuit.
json::object fields_of(const Netlist& netlist, const std::map<std::string, std::size_t>& components) {
  const bool complete = netlist.limit == Limit::none;
  json::object fields{{"components", json::object(components.begin(), components.end())},
                      {"inputs", to_json(netlist.inputs)},
                      {"gates", nullptr},
                      {"outputs", nullptr},
                      {"complete", complete}};
  if (!complete) return fields;
  json::array& gates = fields["gates"].emplace_array();
  for (const Netlist::Gate& gate : netlist.gates)
    gates.push_back(json::object{{"kind", gate.kind}, {"inputs", wires_to_json(netlist, gate.inputs)}});
  fields["outputs"] = wires_to_json(netlist, netlist.outputs);
  return fields;
}

void say_gates(Session& session, const Netlist& netlist) {
  std::string text;
  for (std::size_t index = 0; index < netlist.gates.size(); ++index) {
    const Netlist::Gate& gate = netlist.gates[index];
    text += fmt::format("w{} = {}({})\n", index, gate.kind, wires_text(netlist, gate.inputs));
  }
  session.say(text + "outputs: " + wires_text(netlist, netlist.outputs));
}

}  // namespace

int netlist_command(Session& session) {
  const std::string& output = session.arguments.output;
  const bool draws = has_extension(output, ".dot") || has_extension(output, ".svg");
  if (!output.empty() && !draws && !has_extension(output, ".json") && !has_extension(output, ".v"))
    throw Error("the output's name must end in .json, .dot, .svg or .v", {output});
  const Program program = load_program(session, session.arguments.operands[0]);
  const Netlist netlist = translate::circuits::find_netlist(program, session.options.limits);
  const bool complete = netlist.limit == Limit::none;

  std::map<std::string, std::size_t> components;
  for (const Netlist::Gate& gate : netlist.gates) ++components[gate.kind];
  json::object fields = fields_of(netlist, components);
  session.report_limit(netlist.limit, fields);
  if (output.empty()) {
    if (complete) say_gates(session, netlist);
  } else if (!complete) {
    session.warn(fmt::format("{} was not written: it would pass for the whole circuit", output));
  } else if (draws) {
    write_diagram(session, output, schematic(netlist));
  } else {
    write_file(session, output, [&](std::ostream& out) {
      has_extension(output, ".v") ? write_verilog(netlist, out)
                                  : void(out << json::serialize(fields) << '\n');
    });
  }
  std::vector<std::string> counts;
  for (const auto& [kind, count] : components) counts.push_back(fmt::format("{} {}", count, kind));
  session.say(fmt::format("-- {}{}{}; {}, {}{}", counted(netlist.gates.size(), "component"),
                          counts.empty() ? "" : ": ", fmt::join(counts, ", "),
                          counted(netlist.inputs.size(), "input"), counted(netlist.outputs.size(), "output"),
                          complete ? "" : " so far"));
  session.answer(fields);
  return complete ? yes_or_done : unknown;
}

}  // namespace ccs::cli
