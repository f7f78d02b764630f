#pragma once

#include "ccs/source/source.hpp"

namespace ccs::translate {

/// The source is owned by the module.
struct Place {
  const Source* source = nullptr;
  std::size_t offset = 0;

  [[nodiscard]] Error error(std::string message) const { return source->error(offset, std::move(message)); }
};

}  // namespace ccs::translate
