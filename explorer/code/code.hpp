// A model compiled for exploration. Every term is a flat closure: a node, and the values of exactly those
// variables and ports that it needs. Ports that an agent takes from its context are passed like arguments.
// So is, in a timed model, how long the term has waited: all but a prefix capture that age last.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "ccs/semantics/arithmetic.hpp"
#include "ccs/semantics/free_names.hpp"
#include "explorer/code/instructions.hpp"
#include "explorer/code/value.hpp"

namespace ccs::explorer {

using NodeId = std::uint32_t;

/// A call that takes no step of the machine. Its arguments are plain operands in the frame that the edge
/// leaves.
struct Call {
  Symbol agent;
  std::vector<Operand> arguments;
};

/// The way to a node. `captures` are plain operands, one for each value that the node needs.
struct Edge {
  NodeId target = 0;
  std::uint32_t call = none;  ///< the first that the edge leads past
  std::vector<Operand> captures{};
  /// The target shares the frame, and has a single way on.
  bool is_direct = false;
};

struct Node {
  /// The kinds from `silent` on wait for a transition. The others unfold at once.
  enum class Kind : std::uint8_t {
    nil,
    bind,         ///< appends `operands` to the frame: a call, a substitution, or values to send
    fresh,        ///< appends a channel for each of `operands`, which say whether it is declared confluent
    relabel,      ///< `operands` are pairs: from, to
    conditional,  ///< tests `subject`
    match,        ///< if `subject` is made by `constructor`, appends its fields
    select,       ///< if `subject` yields, appends what it does
    timer,  ///< if its age has reached `subject`, appends what is left over; if not, it becomes a `delay`
    run,    ///< runs `subject`, with `operands` as the ports that any behaviour may need
    parallel,
    parallel_over,  ///< takes its edge for each solution of `subject`, with those `arity` values appended
    silent,
    /// Appends `arity` values. `operands` are the bounds of their domains, in pairs; or, for patterns,
    /// routines that yield them.
    input,
    output,  ///< `operands` are plain
    delay,   ///< waits until its age is `subject`, and offers nothing
    sum,
    sum_over  ///< like `parallel_over`
  };

  Kind kind = Kind::nil;
  bool is_pure_choice = false;  ///< a sum of silent prefixes
  bool may_queue = false;       ///< a send or receive that takes any partner on the port in a slot
  bool shares_frame = false;    ///< with the node before it, which then stands for what it captures
  std::uint32_t width = 0;      ///< values captured
  std::uint32_t frame_size = 0;
  std::uint32_t room = 0;  ///< that unfolding it needs, with the nodes that share its frame
  std::uint32_t arity = 0;
  Operand subject{};
  std::optional<Operand> filter{};  ///< of an input: yields if the values that it has appended suit it
  Symbol constructor = none;
  Symbol remark = none;
  std::vector<Operand> operands{};
  std::vector<Edge> edges{};
  syntax::TermId origin = 0;
  /// Equal terms have one identity, and so are one state. The bodies of two definitions stay apart.
  std::uint32_t identity = 0;
  std::uint32_t definition = none;  ///< set on the node of a definition's whole body

  [[nodiscard]] bool waits() const { return kind >= Kind::silent; }
  [[nodiscard]] bool is_sum() const { return kind == Kind::sum || kind == Kind::sum_over; }
  [[nodiscard]] bool is_parallel() const { return kind == Kind::parallel || kind == Kind::parallel_over; }
  [[nodiscard]] bool is_selective() const { return filter.has_value(); }
};

struct Code {
  explicit Code(std::shared_ptr<const syntax::Tree> source);

  [[nodiscard]] const syntax::Term& origin(const Node& node) const { return tree->terms[node.origin]; }
  [[nodiscard]] Value plain(Operand operand, const Value* frame) const {
    return operand.is_slot() ? frame[operand.bits()] : constants[operand.index()];
  }

  std::shared_ptr<const syntax::Tree> tree;
  semantics::FreeNames free_names;
  syntax::Symbols symbols;  ///< the tree's, and the messages of faults
  std::array<Symbol, semantics::fault_messages.size()> fault_symbols{};
  std::vector<Node> nodes;
  std::vector<NodeId> first_nodes;  ///< by identity
  std::vector<Call> calls;
  std::vector<Value> constants;
  Program program;
  /// By the agent's symbol. The frame is the behaviour's fields and then the `run` node's operands.
  std::vector<Edge> behaviours;
  Edge start;
};

}  // namespace ccs::explorer
