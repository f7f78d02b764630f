#include "cli/constants.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "ccs/source/excerpts.hpp"
#include "ccs/source/source.hpp"

namespace ccs::cli {
namespace {

/// Of two values for one name the later counts.
std::map<std::string, std::string> given_constants(const Arguments& arguments) {
  std::map<std::string, std::string> values;
  for (const std::string_view text : arguments.constants) {
    const std::size_t sign = text.find('=');
    if (sign == std::string_view::npos || trimmed(text.substr(0, sign)).empty() || sign + 1 == text.size())
      throw Error(fmt::format("-D takes NAME=VALUE, as in `-D N=8`, not `{}`", text));
    values[std::string(trimmed(text.substr(0, sign)))] = text.substr(sign + 1);
  }
  return values;
}

}  // namespace

Model with_constants_given(const Arguments& arguments, const Model& model) {
  std::map<std::string, std::string> values = given_constants(arguments);
  if (values.empty()) return model;
  const std::vector<std::string> own = model.constants();
  std::erase_if(values, [&](const auto& entry) { return std::ranges::count(own, entry.first) == 0; });
  return values.empty() ? model : model.with_constants(values);
}

void require_constants(const Arguments& arguments, const std::vector<std::optional<Model>>& models) {
  std::vector<std::string> known;
  for (const std::optional<Model>& model : models) {
    if (model) std::ranges::copy(model->constants(), std::back_inserter(known));
  }
  std::ranges::sort(known);
  known.erase(std::unique(known.begin(), known.end()), known.end());
  for (const auto& [name, value] : given_constants(arguments)) {
    if (std::ranges::count(known, name) > 0) continue;
    throw Error(fmt::format("-D names `{}`, but {}", name,
                            known.empty() ? "no target declares a constant"
                                          : fmt::format("the constants are {}", fmt::join(known, ", "))));
  }
}

}  // namespace ccs::cli
