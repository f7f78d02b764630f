#include "translate/machine/code.hpp"

#include <algorithm>
#include <span>
#include <unordered_map>

#include "ccs/support/sequence_set.hpp"

namespace ccs::translate::machine {

using core::Expr;
using Kind = Node::Kind;

namespace {

/// Compiles the body of one function or thunk.
class BlockCompiler {
 public:
  BlockCompiler(Code& code, const std::vector<core::VariableId>& captured) : code_(code) { bind(captured); }

  NodeId compile(const Expr& body) {
    const NodeId root = node(body);
    for (const NodeId id : own_) code_.nodes[id].environment_size = size_;
    return root;
  }

 private:
  NodeId node(const Expr& expr) {
    if (expr.is_literal() || expr.kind == Expr::Kind::closure)
      return add({.kind = Kind::value, .delayed = {delay(expr)}});
    switch (expr.kind) {
      case Expr::Kind::variable: return variable(slots_.at(expr.index));
      case Expr::Kind::call:
        return add({.kind = Kind::call, .index = expr.index, .delayed = delay_all(expr.parts)});
      case Expr::Kind::construct:
        return add({.kind = Kind::construct, .index = expr.index, .delayed = delay_all(expr.parts)});
      case Expr::Kind::apply:
        return add({.kind = Kind::apply,
                    .parts = {node(expr.parts[0])},
                    .delayed = delay_all(std::span(expr.parts).subspan(1)),
                    .place = expr.place});
      case Expr::Kind::let: return let(expr);
      case Expr::Kind::select: return plain(Kind::select, expr);
      case Expr::Kind::is_nil: return plain(Kind::is_nil, expr);
      case Expr::Kind::match: return plain(Kind::match, expr);
      case Expr::Kind::match_atom: return plain(Kind::match_atom, expr);
      case Expr::Kind::conditional: return plain(Kind::conditional, expr);
      case Expr::Kind::choice: return plain(Kind::choice, expr);
      case Expr::Kind::primitive: return plain(expr.parts.size() == 1 ? Kind::unary : Kind::binary, expr);
      case Expr::Kind::seq: return in_turn(nodes(expr.parts));
      case Expr::Kind::par:
        return with_forks(std::span(expr.parts).subspan(1),
                          [&](const auto& /*slots*/) { return node(expr.parts[0]); });
      case Expr::Kind::spar:
        return with_forks(expr.parts, [&](const auto& slots) { return in_turn(variables(slots)); });
      case Expr::Kind::amb:
        return with_forks(expr.parts, [&](const auto& slots) {
          return add({.kind = Kind::race, .parts = variables(slots), .slots = slots});
        });
      case Expr::Kind::pcond: return pcond(expr);
      case Expr::Kind::bottom: return add({Kind::bottom});
      default: return add({.kind = Kind::fail, .delayed = delay_all(expr.parts), .place = expr.place});
    }
  }

  NodeId plain(Kind kind, const Expr& expr) {
    std::vector<Slot> fields = bind(expr.binds);
    return add({kind,
                expr.index,
                static_cast<std::uint32_t>(expr.number),
                nodes(expr.parts),
                std::move(fields),
                {},
                expr.place});
  }

  NodeId let(const Expr& expr) {
    std::vector<Slot> slots = bind(expr.binds);
    std::vector<Delayed> cells;
    for (const Expr& definition : std::span(expr.parts).first(slots.size()))
      cells.push_back(own_cell(definition));
    return add({.kind = Kind::let,
                .parts = {node(expr.parts.back())},
                .slots = std::move(slots),
                .delayed = std::move(cells)});
  }

  NodeId pcond(const Expr& expr) {
    Node cells{Kind::let};
    std::vector<Slot> arms;
    for (const Expr& arm : std::span(expr.parts).subspan(1)) {
      arms.push_back(arm.kind == Expr::Kind::variable ? slots_.at(arm.index)
                                                      : cells.slots.emplace_back(size_++));
      if (arm.kind != Expr::Kind::variable) cells.delayed.push_back(own_cell(arm));
    }
    const Slot test = size_++;
    const Slot same = size_++;
    const NodeId agreed = add({.kind = Kind::value, .delayed = {Delayed{}}});
    const NodeId agree = add({.kind = Kind::same_cell,
                              .parts = {agreed, add({.kind = Kind::agree, .parts = variables(arms)})},
                              .slots = arms});
    const NodeId branch =
        add({.kind = Kind::conditional, .parts = variables({test, arms[0], arms[1]}), .place = expr.place});
    const NodeId race =
        add({.kind = Kind::race, .parts = {branch, variable(arms[0])}, .slots = {test, same}});
    cells.parts = {fork(test, node(expr.parts[0]), fork(same, agree, race))};
    return add(std::move(cells));
  }

  template <typename Body>
  NodeId with_forks(std::span<const Expr> exprs, Body body) {
    std::vector<Slot> slots;
    while (slots.size() < exprs.size()) slots.push_back(size_++);
    NodeId rest = body(slots);
    for (std::size_t index = slots.size(); index-- > 0;) rest = fork(slots[index], node(exprs[index]), rest);
    return rest;
  }

  NodeId fork(Slot slot, NodeId work, NodeId rest) {
    return add({.kind = Kind::fork, .parts = {work, rest}, .slots = {slot}});
  }
  NodeId variable(Slot slot) { return add({.kind = Kind::variable, .slots = {slot}}); }

  NodeId in_turn(const std::vector<NodeId>& steps) {
    NodeId rest = steps.back();
    for (std::size_t index = steps.size() - 1; index-- > 0;)
      rest = add({.kind = Kind::seq, .parts = {steps[index], rest}});
    return rest;
  }

  std::vector<NodeId> variables(const std::vector<Slot>& slots) {
    std::vector<NodeId> ids;
    for (const Slot slot : slots) ids.push_back(variable(slot));
    return ids;
  }

  std::vector<NodeId> nodes(const std::vector<Expr>& exprs) {
    std::vector<NodeId> ids;
    for (const Expr& expr : exprs) ids.push_back(node(expr));
    return ids;
  }

  std::vector<Delayed> delay_all(std::span<const Expr> exprs) {
    std::vector<Delayed> cells;
    for (const Expr& expr : exprs) cells.push_back(delay(expr));
    return cells;
  }

  Delayed delay(const Expr& expr) {
    return expr.kind == Expr::Kind::variable ? Delayed{true, {}, {slots_.at(expr.index)}} : own_cell(expr);
  }

  Delayed own_cell(const Expr& expr) {
    if (expr.kind == Expr::Kind::integer) return {false, {Object::Kind::integer, 0, expr.number}};
    if (expr.kind == Expr::Kind::boolean) return {false, {Object::Kind::boolean, 0, expr.number}};
    if (expr.kind == Expr::Kind::string) return {false, {Object::Kind::string, 0, expr.index}};
    if (expr.is_literal()) return {false, {Object::Kind::data, expr.index}};
    Delayed cell{
        false, {Object::Kind::closure, expr.index}, {}, static_cast<std::uint32_t>(expr.parts.size())};
    const std::vector<core::VariableId> captured = core::free_variables(expr);
    for (const core::VariableId variable : captured) cell.captures.push_back(slots_.at(variable));
    if (expr.kind == Expr::Kind::closure) return cell;
    cell.object = {Object::Kind::thunk, BlockCompiler(code_, captured).compile(expr)};
    cell.size = code_.nodes[cell.object.tag].environment_size;
    return cell;
  }

  std::vector<Slot> bind(const std::vector<core::VariableId>& variables) {
    std::vector<Slot> slots;
    for (const core::VariableId variable : variables) slots.push_back(slots_[variable] = size_++);
    return slots;
  }

  NodeId add(Node made) {
    for (std::size_t index = 0; index < std::min(made.parts.size(), made.operands.size()); ++index) {
      const Node& part = code_.nodes[made.operands[index] = made.parts[index]];
      if (part.kind == Kind::variable) made.operand_slots[index] = part.slots[0];
    }
    for (const Delayed& cell : made.delayed)
      made.live_after.insert(made.live_after.end(), cell.captures.begin(), cell.captures.end());
    for (std::size_t index = 0; index < made.parts.size(); ++index) {
      const std::vector<Slot>& needed = code_.nodes[made.parts[index]].live;
      std::vector<Slot>& into = index == 0 ? made.live : made.live_after;
      into.insert(into.end(), needed.begin(), needed.end());
    }
    made.live.insert(made.live.end(), made.live_after.begin(), made.live_after.end());
    if (made.kind == Kind::let || made.kind == Kind::fork || made.kind == Kind::match) {
      const auto is_bound = [&](Slot slot) {
        return std::binary_search(made.slots.begin(), made.slots.end(), slot);
      };
      std::erase_if(made.live, is_bound);
      std::erase_if(made.live_after, is_bound);
    } else {
      made.live.insert(made.live.end(), made.slots.begin(), made.slots.end());
    }
    sort_unique(made.live);
    sort_unique(made.live_after);
    code_.nodes.push_back(std::move(made));
    return own_.emplace_back(static_cast<NodeId>(code_.nodes.size() - 1));
  }

  Code& code_;
  std::unordered_map<core::VariableId, Slot> slots_;
  std::vector<NodeId> own_;
  std::uint32_t size_ = 0;
};

}  // namespace

Code::Code(const core::Program& source)
    : program(source), nodes{{.kind = Kind::variable, .slots = {0}, .environment_size = 1, .live = {0}}} {
  for (const core::Function& function : program.functions) {
    bodies.push_back(BlockCompiler(*this, function.parameters).compile(function.body));
    captures.push_back(static_cast<std::uint32_t>(function.captured));
  }
  for (const core::Constructor& made : program.constructors)
    widths.push_back(static_cast<std::uint32_t>(made.fields.size()));
  ++widths[core::reference];
}

}  // namespace ccs::translate::machine
