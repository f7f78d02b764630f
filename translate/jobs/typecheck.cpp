#include "translate/jobs/typecheck.hpp"

#include "translate/core/lower.hpp"
#include "translate/typing/stream_check.hpp"

namespace ccs::translate {

std::variant<std::string, Error> check_streams(const Program& program) {
  const auto found = typing::check_streams(lowered(program));
  if (const auto* type = std::get_if<std::string>(&found)) return *type;
  const auto& [place, reason] = std::get<typing::Breach>(found);
  return place.error(reason);
}

}  // namespace ccs::translate
