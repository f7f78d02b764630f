#pragma once

#include "explorer/code/code.hpp"

namespace ccs::explorer {

/// Throws a located `Error` for a wrong type, an overflow or a division by zero.
Value compute(const Code& code, Operand computation, const Value* frame, Heap& heap);

inline Value evaluate(const Code& code, Operand operand, const Value* frame, Heap& heap) {
  return operand.is_plain() ? code.plain(operand, frame) : compute(code, operand, frame, heap);
}

/// The node's subject, its port or test or behaviour, has the wrong type.
[[noreturn]] void blame_subject(const Code& code, const Node& node, semantics::Fault fault);

}  // namespace ccs::explorer
