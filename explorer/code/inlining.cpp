#include "explorer/code/inlining.hpp"

#include <algorithm>

#include "explorer/support/budgets.hpp"

namespace ccs::explorer {
namespace {

class Inliner {
 public:
  explicit Inliner(Code& code) : code_(code), is_owner_(code.nodes.size()) {}

  void run() {
    for (NodeId id = 0; id < is_owner_.size(); ++id) {
      if (code_.nodes[id].waits()) note_owner(id);
    }
    note_owner(code_.start.target);
    for (const Edge& edge : code_.behaviours) note_owner(edge.target);
    // Copies are made from the nodes as they were compiled, so those change last.
    std::vector<std::pair<std::vector<Edge>, std::uint32_t>> results;
    while (results.size() < owners_.size()) {
      const Node& owner = code_.nodes[owners_[results.size()]];
      owner_kind_ = owner.kind;
      room_ = owner.room;
      copies_left_ = budgets::nodes_inlined_in_a_frame;
      std::vector<Edge> edges = owner.edges;
      lead_to_copies(edges, owner.kind, owner.frame_size);
      results.emplace_back(std::move(edges), room_);
    }
    for (std::size_t index = 0; index < results.size(); ++index) {
      Node& owner = code_.nodes[owners_[index]];
      std::tie(owner.edges, owner.room) = std::move(results[index]);
    }
  }

 private:
  using Kind = Node::Kind;

  /// Where a node's slots stand in the frame that its copy works in.
  struct Placement {
    std::span<const Operand> captured;
    std::uint32_t first_bound;

    void move(Operand& operand) const {
      if (!operand.is_slot()) return;
      const auto width = static_cast<std::uint32_t>(captured.size());
      operand = operand.index() < width ? captured[operand.index()]
                                        : Operand::slot(first_bound + operand.index() - width);
    }
  };

  /// Of a frame.
  void note_owner(NodeId id) {
    if (is_owner_[id]) return;
    is_owner_[id] = true;
    owners_.push_back(id);
  }

  /// A sum is an agent unless it is part of another. A composition within a sum needs its frame after the
  /// other alternatives have used theirs, and the frame of a node that is neither may be met in both ways.
  [[nodiscard]] bool can_share_frame(Kind kind) const {
    switch (kind) {
      case Kind::bind:
      case Kind::fresh:
      case Kind::relabel:
      case Kind::conditional:
      case Kind::match:
      case Kind::select: return true;
      case Kind::sum: return owner_kind_ == Kind::sum;
      case Kind::parallel: return owner_kind_ >= Kind::silent && owner_kind_ <= Kind::output;
      default: return false;
    }
  }

  void lead_to_copies(std::vector<Edge>& edges, Kind from, std::uint32_t frame_size) {
    const bool keeps_frame = from != Kind::sum_over && from != Kind::parallel_over;
    for (Edge& edge : edges) {
      if (keeps_frame && can_share_frame(code_.nodes[edge.target].kind) && copies_left_ > 0 &&
          code_.nodes.size() - is_owner_.size() < budgets::inlined_nodes &&
          std::ranges::find(path_, edge.target) == path_.end()) {
        edge.target = copy_of(edge.target, {edge.captures, frame_size});
        edge.captures.clear();
        edge.is_direct = code_.nodes[edge.target].kind < Kind::parallel;
      } else {
        note_owner(edge.target);
      }
    }
  }

  NodeId copy_of(NodeId id, const Placement& placement) {
    --copies_left_;
    Node copy = code_.nodes[id];
    copy.shares_frame = true;
    copy.frame_size = copy.room = placement.first_bound + copy.frame_size - copy.width;
    copy.width = placement.first_bound;
    room_ = std::max(room_, copy.frame_size);
    place(copy.subject, placement);
    for (Operand& operand : copy.operands) place(operand, placement);
    for (Edge& edge : copy.edges) {
      for (Operand& operand : edge.captures) placement.move(operand);
      if (edge.call == none) continue;
      Call call = code_.calls[std::exchange(edge.call, static_cast<std::uint32_t>(code_.calls.size()))];
      for (Operand& operand : call.arguments) placement.move(operand);
      code_.calls.push_back(std::move(call));
    }
    path_.push_back(id);
    lead_to_copies(copy.edges, copy.kind, copy.frame_size);
    path_.pop_back();
    code_.nodes.push_back(std::move(copy));
    return static_cast<NodeId>(code_.nodes.size() - 1);
  }

  /// A node's routine ends at its only `leave`.
  void place(Operand& operand, const Placement& placement) {
    placement.move(operand);
    if (operand.is_plain()) return;
    Program& program = code_.program;
    Routine routine = program.routines[operand.index()];
    const std::uint32_t entry =
        std::exchange(routine.entry, static_cast<std::uint32_t>(program.instructions.size()));
    for (std::uint32_t address = entry;; ++address) {
      Instruction step = program.instructions[address];
      Blame blame = program.blames[address];
      placement.move(step.a);
      placement.move(step.b);
      for (auto& culprit : blame.culprits) placement.move(culprit.second);
      step.address += routine.entry - entry;
      const std::uint32_t list = std::exchange(step.list, static_cast<std::uint32_t>(program.lists.size()));
      for (std::uint32_t index = 0; index < step.list_size; ++index)
        placement.move(program.lists.emplace_back(Operand(program.lists[list + index])));
      program.instructions.push_back(step);
      program.blames.push_back(std::move(blame));
      if (step.code == Opcode::leave) break;
    }
    operand = {Operand::routines, static_cast<std::uint32_t>(program.routines.size())};
    program.routines.push_back(routine);
  }

  Code& code_;
  std::vector<bool> is_owner_;  ///< by the nodes that were compiled
  std::vector<NodeId> owners_;
  // Of the owner at hand.
  Kind owner_kind_ = Kind::nil;
  std::uint32_t room_ = 0;
  std::size_t copies_left_ = 0;
  std::vector<NodeId> path_;
};

}  // namespace

void inline_unfoldings(Code& code) {
  std::size_t most_fields = 0;
  for (const syntax::Definition& definition : code.tree->definitions)
    most_fields = std::max(most_fields, definition.parameters.size());
  for (Node& node : code.nodes) {
    const std::size_t staged = node.kind == Node::Kind::run ? node.operands.size() + most_fields : 0;
    node.room = node.frame_size + static_cast<std::uint32_t>(staged);
  }
  // Time finds a node's age at the end of what it captured.
  if (!code.tree->timed) Inliner(code).run();
}

}  // namespace ccs::explorer
