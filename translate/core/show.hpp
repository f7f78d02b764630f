// Results as text, for any engine that can say what its cells hold.
#pragma once

#include <functional>
#include <span>
#include <string>

#include "translate/core/core.hpp"

namespace ccs::translate::core {

struct ValueView {
  enum class Kind : std::uint8_t { integer, boolean, string, data, closure };

  Kind kind;
  std::int64_t number;  ///< or the index of the string or the constructor
  std::span<const std::uint32_t> fields{};
};

/// Precondition: every part of the value in the cell `root` has been evaluated.
std::string show(const Program& program, std::uint32_t root,
                 const std::function<ValueView(std::uint32_t cell)>& view);

}  // namespace ccs::translate::core
