// The core program as the abstract machine runs it: variables are slots of an environment, and each delayed
// expression has an environment of its own with just the cells that it needs.
#pragma once

#include <array>
#include <vector>

#include "translate/core/core.hpp"

namespace ccs::translate::machine {

using NodeId = std::uint32_t;
using Slot = std::uint32_t;
inline constexpr Slot no_slot = ~Slot{0};

/// What a cell holds. The kinds before `thunk` are values, in the order of `core::ValueView::Kind`.
struct Object {
  enum class Kind : std::uint8_t { integer, boolean, string, data, closure, thunk, running };

  Kind kind = Kind::integer;
  std::uint32_t tag = 0;     ///< a constructor, a function, a thunk's node, or the first thread that waits
  std::int64_t payload = 0;  ///< a number, a string's index, or where the fields or the environment start

  [[nodiscard]] bool is_value() const { return kind < Kind::thunk; }
  [[nodiscard]] bool is_made_by(std::uint32_t constructor) const {
    return kind == Kind::data && tag == constructor;
  }
  bool operator==(const Object&) const = default;
};

/// How to get a cell for an argument.
struct Delayed {
  bool is_shared = false;  ///< it is the cell in `captures[0]`
  Object object{};
  std::vector<Slot> captures{};
  std::uint32_t size = 0;  ///< of its environment or fields
};

struct Node {
  enum class Kind : std::uint8_t {
    variable,  ///< `slots[0]`
    value,     ///< `delayed[0]`
    construct,
    call,
    let,        ///< `slots` get `delayed`; then `parts[0]`
    fork,       ///< a new thread evaluates `parts[0]` into a cell in `slots[0]`; then `parts[1]`
    same_cell,  ///< `parts[0]` if `slots` hold one cell, else `parts[1]`
    choice,
    race,  ///< `parts[i]`, for any `slots[i]` that has a value
    fail,  ///< once it has reported the value of `delayed[0]`, if there is one
    bottom,
    // These evaluate `parts[0]` first.
    apply,
    select,
    is_nil,
    match,
    match_atom,
    conditional,
    seq,
    unary,
    binary,
    agree  ///< true for two equal atoms, and otherwise stuck
  };

  Kind kind = Kind::fail;
  std::uint32_t index = 0;  ///< as in the core expression
  std::uint32_t field = 0;
  std::vector<NodeId> parts{};
  std::vector<Slot> slots{};
  std::vector<Delayed> delayed{};
  Place place{};
  std::uint32_t environment_size = 0;
  /// Copies of `parts[0]` and `parts[1]`, and the slot of each that is a variable, so that the commonest
  /// steps follow no pointer.
  std::array<NodeId, 2> operands{};
  std::array<Slot, 2> operand_slots{no_slot, no_slot};
  std::vector<Slot> live{};        ///< the slots that it may read
  std::vector<Slot> live_after{};  ///< those that it may read once `parts[0]` has its value
};

struct Code {
  explicit Code(const core::Program& source);

  /// Evaluates the cell in slot 0.
  static constexpr NodeId demand = 0;

  [[nodiscard]] std::uint32_t field_count(const Object& value) const {
    return value.kind == Object::Kind::data      ? widths[value.tag]
           : value.kind == Object::Kind::closure ? captures[value.tag]
                                                 : 0;
  }

  const core::Program& program;
  std::vector<Node> nodes;
  std::vector<NodeId> bodies;           ///< of the functions
  std::vector<std::uint32_t> captures;  ///< of each function
  std::vector<std::uint32_t>
      widths;  ///< of each constructor. A reference has one more field, for its identity
};

}  // namespace ccs::translate::machine
