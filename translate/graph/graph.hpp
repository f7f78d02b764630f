// One term graph, shared by all the alternatives of a run. A node is rewritten in place, and only in ways
// that are right for every alternative that can reach it.
#pragma once

#include <boost/container/deque.hpp>
#include <boost/container/small_vector.hpp>

#include "translate/core/core.hpp"
#include "translate/graph/fingerprint.hpp"

namespace ccs::translate::graph {

using NodeId = std::uint32_t;
using Arguments = boost::container::small_vector<NodeId, 4>;

// NOLINTNEXTLINE(bugprone-exception-escape): moving a small_vector within its own room never allocates
struct Node {
  /// The kinds before `choice` are values, in the order of `core::ValueView::Kind`.
  enum class Kind : std::uint8_t {
    integer,
    boolean,
    string,
    data,
    closure,
    choice,
    indirection,
    operation,  ///< `expr` on its arguments. A test has its subject, and then what its arms use
    winner,     ///< its argument, in an alternative that is a run only if that has a value
    no_winner,  ///< stuck, in an alternative that is a run only if neither argument has a value
    branch,     ///< `if` on three nodes
    agree,      ///< the first of two equal atoms, and otherwise stuck
    hole        ///< a value that is defined as itself
  };

  Kind kind = Kind::hole;
  bool is_in_race = false;  ///< a choice that has been pulled over a `winner`, perhaps by another alternative
  std::int64_t number = 0;  ///< or the string, constructor, function or choice
  const core::Expr* expr = nullptr;  ///< what made it
  Arguments arguments{};
  /// Only alternatives that made these decisions can reach it.
  Fingerprint fingerprint{};
  std::uint64_t descent = 0;  ///< the descent whose path it is on

  [[nodiscard]] bool is_value() const { return kind < Kind::choice; }
  [[nodiscard]] bool is_atom() const { return kind < Kind::closure && arguments.empty(); }
  [[nodiscard]] bool is_made_by(std::uint32_t constructor) const {
    return kind == Kind::data && number == constructor;
  }
  [[nodiscard]] bool is(core::Expr::Kind operation) const {
    return kind == Kind::operation && expr->kind == operation;
  }
};

class Graph {
 public:
  static constexpr NodeId hole = 0;

  Graph() { nodes_.emplace_back(); }

  /// A reference stays good while nodes are added.
  Node& operator[](NodeId id) { return nodes_[id]; }
  /// A hole, for the caller to fill.
  NodeId add(const Fingerprint& fingerprint);
  void set(NodeId id, Node::Kind kind, const core::Expr* expr, std::int64_t number,
           const Arguments& arguments);
  ChoiceId new_choice() { return choices_++; }

  NodeId past_indirections(NodeId id) {
    return nodes_[id].kind == Node::Kind::indirection ? shorten(id) : id;
  }
  /// Also goes past the choices that the fingerprint decides.
  NodeId resolve(NodeId id, const Fingerprint& decided);

  [[nodiscard]] bool wants_collection(std::size_t roots) const;
  /// Frees what the roots cannot reach, and returns which nodes stay. None of them moves.
  std::vector<bool> collect(std::vector<NodeId> roots);

 private:
  NodeId shorten(NodeId id);

  boost::container::deque<Node, void, boost::container::deque_options_t<boost::container::block_size<1024>>>
      nodes_;
  std::vector<NodeId> unused_;
  std::size_t added_ = 0;  ///< since the last collection
  std::size_t kept_ = 0;   ///< by it
  ChoiceId choices_ = 0;
};

}  // namespace ccs::translate::graph
