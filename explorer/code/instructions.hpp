// Expressions, patterns and functions are compiled to routines of a register machine. It keeps its own stack,
// so no recursion of a model can overflow the tool's.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "ccs/syntax/tree.hpp"

namespace ccs::explorer {

/// A slot of the current frame, a constant, or a computation. Within a routine, it may be a register instead
/// of a computation.
class Operand {
 public:
  enum Bank : std::uint32_t { slots, constants, routines, registers };

  constexpr Operand() = default;
  constexpr Operand(Bank bank, std::uint32_t index) : bits_(bank << index_bits | index) {}
  static constexpr Operand slot(std::uint32_t index) { return {slots, index}; }

  [[nodiscard]] constexpr Bank bank() const { return static_cast<Bank>(bits_ >> index_bits); }
  [[nodiscard]] constexpr bool is_slot() const { return bits_ < constants << index_bits; }
  [[nodiscard]] constexpr bool is_plain() const { return bits_ < routines << index_bits; }
  [[nodiscard]] constexpr std::uint32_t index() const { return bits_ & ((1U << index_bits) - 1); }
  [[nodiscard]] constexpr std::uint32_t bits() const { return bits_; }

 private:
  static constexpr unsigned index_bits = 30;

  std::uint32_t bits_ = 0;
};

/// `a` and `b` are an instruction's two operands, and `list` its further ones. Results go to `target`.
enum class Opcode : std::uint8_t {
  move,
  big_integer,  ///< the literal that `detail` is the expression of
  arithmetic,   ///< `a op b`, which may be an ordering
  equal,
  unequal,
  cons,
  part,       ///< the field `detail` of the list cell `a`
  element,    ///< `a[b]`, which is also its `list`
  construct,  ///< `detail(list)`
  behaviour,
  built_in,      ///< `op(list)`
  check_update,  ///< that `a[b := ...]` can be done
  check_port,
  fail,  ///< with the fault `detail`

  // These jump to `address`.
  jump,
  if_true,
  if_false,
  if_equal,
  if_unequal,
  if_ordered,      ///< if `a op b`
  unless_made_by,  ///< unless `a` has the constructor `detail`, whose fields then go to `target` and on

  // A loop keeps its place in two registers. `next_*` finds them at `a`, and jumps at the end.
  start_range,
  next_number,
  start_members,
  next_member,

  // A sequence is a domain's values in their order. No model sees one.
  range,      ///< from `a` to `b`, or a fault if `a` is silence
  distinct,   ///< of `list`
  product,    ///< `detail` applied to one member of each in `list`
  chain,      ///< the members of each in `list`
  as_set,     ///< of the sequence `a`
  is_within,  ///< `list[0] in list[1]..list[2]`
  is_one_of,  ///< `list[0] in {list[1], ...}`

  // A comprehension gathers its elements on a stack.
  mark,
  gather,
  collect,  ///< all since the mark `a`, as the list or set that `op` says
  yield,    ///< `list` is one solution of the routine

  attempt,      ///< on a fault, its number goes to `target`, and the routine goes on at `address`
  end_attempt,  ///< 0 goes to `target`
  explain,      ///< the message of the fault `a`

  recall,    ///< jumps if the heap has the value of the routine `detail`
  remember,  ///< that it is `a`
  call,      ///< the routine `detail`, whose first registers get `list`
  leave      ///< with the result `a`
};

struct Instruction {
  Opcode code = Opcode::move;
  syntax::Operator op = syntax::Operator::add;
  std::uint32_t target = 0;
  Operand a{};
  Operand b{};
  std::uint32_t detail = 0;
  std::uint32_t address = 0;
  std::uint32_t list = 0;  ///< where it starts in `Program::lists`
  std::uint32_t list_size = 0;
};

struct Routine {
  std::uint32_t entry = 0;
  std::uint32_t registers = 0;
  /// Whether it only gives the result of one instruction from `arithmetic` to `part`, as most do.
  bool is_one_step = false;
};

/// What an error says about an instruction.
struct Blame {
  syntax::ExprId origin = syntax::none;
  std::vector<std::pair<syntax::ExprId, Operand>> culprits{};
};

struct Program {
  std::vector<Instruction> instructions;
  std::vector<Blame> blames;  ///< by instruction
  std::vector<Operand> lists;
  std::vector<Routine> routines;
};

}  // namespace ccs::explorer
