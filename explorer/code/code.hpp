// A model compiled for exploration. Every term is a flat closure: a node, and the values of exactly those
// variables and ports that it needs. Ports that an agent takes from its context are passed like arguments.
#pragma once

#include <array>
#include <memory>
#include <span>
#include <vector>

#include "ccs/semantics/arithmetic.hpp"
#include "ccs/semantics/free_names.hpp"
#include "explorer/code/value.hpp"

namespace ccs::explorer {

using NodeId = std::uint32_t;

/// A slot of the current frame, a constant, or a computation.
class Operand {
 public:
  constexpr Operand() = default;
  static constexpr Operand slot(std::uint32_t index) { return Operand(index); }
  static constexpr Operand constant(std::uint32_t index) { return Operand(constant_mark | index); }
  static constexpr Operand computation(std::uint32_t index) { return Operand(computation_mark | index); }

  [[nodiscard]] constexpr bool is_slot() const { return bits_ < constant_mark; }
  [[nodiscard]] constexpr bool is_plain() const { return bits_ < computation_mark; }
  [[nodiscard]] constexpr std::uint32_t index() const { return bits_ & (constant_mark - 1); }
  [[nodiscard]] constexpr std::uint32_t bits() const { return bits_; }

 private:
  static constexpr std::uint32_t constant_mark = 1U << 30U;
  static constexpr std::uint32_t computation_mark = 1U << 31U;
  explicit constexpr Operand(std::uint32_t bits) : bits_(bits) {}

  std::uint32_t bits_ = 0;
};

struct Computation {
  /// `port` checks that its operand is one.
  syntax::ExprKind kind;
  syntax::Operator op;
  Symbol name;
  std::int64_t number;
  std::vector<Operand> operands;
  syntax::ExprId origin;
};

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
    run,          ///< runs `subject`, with `operands` as the ports that any behaviour may need
    parallel,
    silent,
    input,   ///< appends `arity` values; `operands` are the bounds of their domains, in pairs
    output,  ///< `operands` are plain
    sum
  };

  Kind kind = Kind::nil;
  bool is_pure_choice = false;  ///< a sum of silent prefixes
  std::uint32_t width = 0;      ///< values captured
  std::uint32_t frame_size = 0;
  std::uint32_t arity = 0;
  Operand subject{};
  Symbol constructor = none;
  Symbol remark = none;
  std::vector<Operand> operands{};
  std::vector<Edge> edges{};
  syntax::TermId origin = 0;
  /// Equal terms have one identity, and so are one state. The bodies of two definitions stay apart.
  std::uint32_t identity = 0;
  std::uint32_t definition = none;  ///< set on the node of a definition's whole body

  [[nodiscard]] bool waits() const { return kind >= Kind::silent; }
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
  std::vector<Computation> computations;
  /// By the agent's symbol. The frame is the behaviour's fields and then the `run` node's operands.
  std::vector<Edge> behaviours;
  Edge start;
};

}  // namespace ccs::explorer
