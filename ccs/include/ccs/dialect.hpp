#pragma once

#include <cstdint>

namespace ccs {

/// The notations that a model may be written in.
enum class Dialect : std::uint8_t {
  by_content,
  ccs,     ///< this toolkit's, which takes in CAAL's and the Edinburgh Concurrency Workbench's
  cwb_nc,  ///< the Concurrency Workbench of the New Century
  pseuco,
  caal  ///< a project that CAAL saved, with its properties
};

}  // namespace ccs
