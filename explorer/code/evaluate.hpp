#pragma once

#include "explorer/code/code.hpp"

namespace ccs::explorer {

/// The result is a fault for a wrong type, an overflow or a division by zero. `abort` throws its `Error`.
Value compute(const Code& code, Operand computation, const Value* frame, Heap& heap);

semantics::Fault fault_of(Value result);
/// Precondition: the result is a fault.
const Computation& failed_step(const Code& code, Value result);

}  // namespace ccs::explorer
