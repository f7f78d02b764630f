#include <fmt/format.h>

#include <ostream>

#include "ccs/explore.hpp"

namespace ccs {
namespace {

/// `in(2, true)` is no prefix as it stands: an input names variables, and only a domain can fix their values.
std::string as_prefix(const std::string& label) {
  const std::size_t open = label.find('(');
  if (label.starts_with('\'') || open == std::string::npos || !label.ends_with(')')) return label;
  std::string prefix = label.substr(0, open + 1);
  std::string_view values = std::string_view(label).substr(open + 1, label.size() - open - 2);
  for (int variable = 1;; ++variable) {
    const std::size_t comma = values.find(", ");
    prefix += fmt::format("x{0} : {1}..{1}", variable, values.substr(0, comma));
    if (comma == std::string_view::npos) return prefix + ")";
    prefix += ", ";
    values.remove_prefix(comma + 2);
  }
}

bool stands_for(const std::string& prefix, const std::string& label) {
  try {
    const Exploration read_back =
        explore(Model::parse("Main = " + prefix + ".0").agent(), {.keep_lts = true}, {.threads = 1});
    return read_back.lts && read_back.transitions == 1 && read_back.lts->labels().back() == label;
  } catch (const Error&) {
    return false;
  }
}

}  // namespace

void write_model(const Lts& lts, std::ostream& out) {
  std::vector<std::string> prefixes(lts.labels().size());
  const auto agent = [](StateId state) { return state == 0 ? "Main" : fmt::format("S{}", state); };
  for (StateId state = 0; state < lts.state_count(); ++state) {
    std::string sum;
    for (const Transition step : lts.successors(state)) {
      const std::string& label = lts.labels()[step.label];
      if (prefixes[step.label].empty() && !stands_for(prefixes[step.label] = as_prefix(label), label)) {
        throw Error(
            fmt::format("the label `{}` cannot be written as a CCS prefix; write .aut instead", label));
      }
      sum += fmt::format("{}{}.{}", sum.empty() ? "" : " + ", prefixes[step.label], agent(step.target));
    }
    out << agent(state) << " = " << (sum.empty() ? "0" : sum) << ";\n";
  }
}

}  // namespace ccs
