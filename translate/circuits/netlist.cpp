// The graph engine evaluates each part when the walk gets to it. A reference is a node of its graph, so a
// table of nodes finds each gate once, where `<=>` would have to try all the earlier ones.
#include "translate/circuits/netlist.hpp"

#include <fmt/format.h>

#include <map>

#include "ccs/support/effort.hpp"
#include "translate/core/lower.hpp"
#include "translate/graph/alternative.hpp"
#include "translate/graph/rewriter.hpp"

namespace ccs::translate::circuits {

using graph::Halt;
using graph::Node;
using graph::NodeId;

namespace {

class CircuitWalk {
 public:
  CircuitWalk(const core::Program& program, const Limits& limits)
      : program_(program), limits_(limits), rewriter_(program, limits), graph_(rewriter_.graph) {}

  Netlist walk() {
    netlist_.limit = within_limits([&] {
      whole_ = rewriter_.rules.start();
      rewriter_.begin_turn();
      find_outputs();
      for (std::size_t gate = 0; gate < input_lists_.size(); ++gate) connect(gate);
    });
    sort_inputs();
    netlist_.work = rewriter_.work();
    return std::move(netlist_);
  }

 private:
  void find_outputs() {
    struct Part {
      NodeId node;
      bool is_finished;
    };
    boost::unordered_flat_set<NodeId> open;
    for (std::vector<Part> pending{{whole_, false}}; !pending.empty();) {
      const Part part = pending.back();
      pending.pop_back();
      if (part.is_finished) {
        open.erase(part.node);
        continue;
      }
      const NodeId id = evaluate(part.node);
      const Node& value = graph_[id];
      if (!is_tuple(value) && !value.is_made_by(core::cons) && !value.is_made_by(core::nil)) {
        netlist_.outputs.push_back(wire(id));
        continue;
      }
      if (!open.insert(id).second) throw refusal(value, "this holds itself, so the outputs never end");
      pending.push_back({id, true});
      for (std::size_t field = value.arguments.size(); field-- > 0;)
        pending.push_back({value.arguments[field], false});
    }
  }

  void connect(std::size_t gate) {
    boost::unordered_flat_set<NodeId> seen;
    for (NodeId id = evaluate(input_lists_[gate]); !graph_[id].is_made_by(core::nil);) {
      const Node& list = graph_[id];
      if (!list.is_made_by(core::cons)) throw refusal(list, "a component's inputs must be a list of signals");
      if (!seen.insert(id).second)
        throw refusal(list, "this holds itself, so the component's inputs never end");
      const Netlist::Wire input = wire(evaluate(list.arguments[0]));
      netlist_.gates[gate].inputs.push_back(input);
      id = evaluate(list.arguments[1]);
    }
  }

  /// The constructors may have any names.
  Netlist::Wire wire(NodeId signal) {
    const Node& value = graph_[signal];
    if (value.kind == Node::Kind::data && value.number > core::reference && value.arguments.size() == 1) {
      const NodeId id = evaluate(value.arguments[0]);
      const Node& inside = graph_[id];
      if (inside.is_made_by(core::reference)) return {false, gate(id)};
      if (inside.kind == Node::Kind::string)
        return {true, inputs_.try_emplace(program_.strings[inside.number], inputs_.size()).first->second};
    }
    throw refusal(value,
                  "this is not a signal: expected `Var(\"name\")` or `Comp(ref((\"kind\", [inputs])))`");
  }

  std::size_t gate(NodeId reference) {
    if (const auto known = gates_.find(reference); known != gates_.end()) return known->second;
    const Node& content = graph_[evaluate(graph_[reference].arguments[0])];
    if (!is_tuple(content) || content.arguments.size() != 2)
      throw refusal(content, "a component's reference must hold a pair: its kind and its inputs");
    const Node& kind = graph_[evaluate(content.arguments[0])];
    if (kind.kind != Node::Kind::string) throw refusal(kind, "a component's kind must be a string");
    netlist_.gates.push_back({program_.strings[kind.number], kind.expr->place});
    input_lists_.push_back(content.arguments[1]);
    return gates_[reference] = input_lists_.size() - 1;
  }

  /// All that has been walked stays within reach of the whole, and so keeps its number.
  NodeId evaluate(NodeId id) {
    graph::Alternative part{.parts = {id}};
    SequenceSet<std::uint64_t> met;
    for (graph::Signature signature;;) {
      if (rewriter_.work() / steps_per_state > limits_.max_states) throw LimitReached{Limit::states};
      const Halt halt = rewriter_.advance(part.root(), part.decided);
      const Node& root = graph_[part.root()];
      if (halt.kind == Halt::Kind::value) return count_visit(part.root());
      if (halt.kind == Halt::Kind::choice) throw refusal(root, "the circuit depends on this choice");
      if (halt.kind == Halt::Kind::stuck)
        throw refusal(graph_[halt.node],
                      halt.fault.empty() ? "this part of the circuit has no value" : halt.fault);
      if (write_signature(graph_, part, false, signature) && !met.insert(signature).added)
        throw refusal(root, "this part of the circuit runs for ever");
      if (graph_.wants_collection(0)) graph_.collect({whole_, part.root()});
      rewriter_.begin_turn();
    }
  }

  NodeId count_visit(NodeId id) {
    rewriter_.spend(0);
    return id;
  }

  void sort_inputs() {
    std::vector<std::size_t> positions(inputs_.size());
    for (const auto& [name, index] : inputs_) {
      positions[index] = netlist_.inputs.size();
      netlist_.inputs.push_back(name);
    }
    const auto renumber = [&](std::vector<Netlist::Wire>& wires) {
      for (Netlist::Wire& renumbered : wires) {
        if (renumbered.is_input) renumbered.index = positions[renumbered.index];
      }
    };
    renumber(netlist_.outputs);
    for (Netlist::Gate& found : netlist_.gates) renumber(found.inputs);
  }

  [[nodiscard]] bool is_tuple(const Node& value) const {
    return value.kind == Node::Kind::data && program_.constructors[value.number].name.empty();
  }

  [[nodiscard]] Error refusal(const Node& node, std::string message) const {
    return (node.expr == nullptr ? program_.functions[0].place : node.expr->place).error(std::move(message));
  }

  const core::Program& program_;
  const Limits& limits_;
  graph::Rewriter rewriter_;
  graph::Graph& graph_;
  NodeId whole_ = graph::Graph::hole;
  Netlist netlist_;
  std::map<std::string, std::size_t> inputs_;
  boost::unordered_flat_map<NodeId, std::size_t> gates_;
  std::vector<NodeId> input_lists_;  ///< of the gates
};

}  // namespace

Netlist find_netlist(const Program& program, const Limits& limits) {
  return CircuitWalk(lowered(program), limits).walk();
}

Diagram schematic(const Netlist& netlist) {
  Diagram diagram{Diagram::Direction::right};
  const auto node_of = [&](Netlist::Wire wire) {
    return wire.index + (wire.is_input ? 0 : netlist.inputs.size());
  };
  for (const std::string& input : netlist.inputs) diagram.add({input, Diagram::Shape::text});
  for (const Netlist::Gate& gate : netlist.gates) {
    const std::size_t node =
        diagram.add({gate.kind, gate.kind == "latch" ? Diagram::Shape::rectangle : Diagram::Shape::ellipse});
    for (std::size_t pin = 0; pin < gate.inputs.size(); ++pin)
      diagram.arrows.push_back(
          {node_of(gate.inputs[pin]), node, gate.inputs.size() > 1 ? fmt::to_string(pin + 1) : ""});
  }
  for (std::size_t output = 0; output < netlist.outputs.size(); ++output) {
    diagram.arrows.push_back({node_of(netlist.outputs[output]),
                              diagram.add({fmt::format("out{}", output), Diagram::Shape::text})});
  }
  return diagram;
}

}  // namespace ccs::translate::circuits
