// The instances of a law: one expression for each parameter.
#pragma once

#include <cstdint>
#include <vector>

#include "translate/core/lower.hpp"

namespace ccs::translate {

using Instance = std::vector<core::Argument>;

/// Simplest first. A parameter ranges over its values, then `bottom`, then each choice between two of those.
/// Streams are left open. Throws `Error` if there are too many to list.
class Instances {
 public:
  explicit Instances(const surface::Law& law);

  [[nodiscard]] std::size_t size() const { return order_.size(); }
  Instance operator[](std::size_t position) const;

 private:
  const surface::Law& law_;
  std::vector<std::uint32_t> order_;
};

/// `prefix` and then `cycle` for ever. Precondition: `cycle` is not empty.
surface::Expr lasso(const surface::LawParameter& stream, const std::vector<std::int64_t>& prefix,
                    const std::vector<std::int64_t>& cycle);

}  // namespace ccs::translate
