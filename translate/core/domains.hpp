#pragma once

#include "translate/core/builder.hpp"
#include "translate/core/law.hpp"

namespace ccs::translate::core {

/// Looks up the names in a module's domains. What is wrong with one goes to `mistakes`.
class DomainLowering {
 public:
  DomainLowering(const surface::Module& module, Builder& builder, Mistakes& mistakes);

  Domain of_parameter(const surface::Domain& domain) { return lower(domain, nullptr); }
  /// In the order of the module's.
  std::vector<DataType> take_types() { return std::move(types_); }

 private:
  /// `owner` is the type whose field has the domain.
  Domain lower(const surface::Domain& domain, const surface::DataType* owner);
  /// With the number of domains that it takes.
  std::optional<std::pair<Domain, std::size_t>> look_up(const surface::Domain& domain,
                                                        const surface::DataType* owner);

  const surface::Module& module_;
  Builder& builder_;
  Mistakes& mistakes_;
  std::vector<DataType> types_;
};

}  // namespace ccs::translate::core
