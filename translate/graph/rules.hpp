// The rewrite rules: the program's own, and those of the built-in operations.
#pragma once

#include <boost/unordered/unordered_flat_map.hpp>

#include "translate/graph/graph.hpp"

namespace ccs::translate::graph {

class Rules {
 public:
  Rules(const core::Program& source, Graph& graph)
      : program(source), graph_(graph), nodes_(source.variables.size()) {}

  /// The graph of the main expression.
  NodeId start() { return build(program.functions[0].body); }

  /// How many of its first arguments must have values before the node can be rewritten.
  static std::size_t needed_arguments(const Node& node);
  /// Whether the node works on all its arguments at once, so that one that is stuck stops no other.
  static bool is_concurrent(const Node& node);

  /// Precondition: the needed arguments point straight at values. If no rule fits, the node stays as it is,
  /// and `fault` says why, or is empty for a plain failure.
  bool rewrite(NodeId id);

  const core::Program& program;
  std::string fault;

 private:
  bool rewrite_operation(NodeId id, const Node& node);
  bool unfold(NodeId id, std::uint32_t function, const Arguments& arguments);
  bool apply(NodeId id, const Node& node);
  bool select(NodeId id, const Node& node);
  bool test(NodeId id, const Node& node);
  bool operate(NodeId id, const Node& node);
  bool race(NodeId id, const Node& node);
  bool redirect(NodeId id, NodeId target);
  bool refuse(std::string_view why);

  NodeId build(const core::Expr& expr);
  void build_into(NodeId id, const core::Expr& expr);
  void build_definitions(const core::Expr& let);
  const std::vector<core::VariableId>& used_by_arms(const core::Expr& test);

  Graph& graph_;
  std::vector<NodeId> nodes_;  ///< of the variables, during one rewrite
  Fingerprint inherited_;      ///< of the node being rewritten
  boost::unordered_flat_map<const core::Expr*, std::vector<core::VariableId>> used_by_arms_;
};

}  // namespace ccs::translate::graph
