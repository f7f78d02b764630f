#include <fmt/format.h>

#include <ostream>

#include "ccs/explore.hpp"

namespace ccs {
namespace {

/// `in(2, true)` is no prefix as it stands: an input names variables, and only a domain can fix their values.
std::string as_prefix(const Action& action) {
  if (action.direction != Action::Direction::input || action.values.empty()) return to_string(action);
  std::vector<std::string> binders;
  for (const Datum& value : action.values)
    binders.push_back(fmt::format("x{0} : {1}..{1}", binders.size() + 1, to_string(value)));
  return fmt::format("{}({})", action.port, fmt::join(binders, ", "));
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

void write_definitions(const Lts& lts, std::ostream& out, const std::string& first, const std::string& stem) {
  std::vector<std::string> prefixes(lts.labels().size());
  const auto agent = [&](StateId state) { return state == 0 ? first : fmt::format("{}{}", stem, state); };
  for (StateId state = 0; state < lts.state_count(); ++state) {
    std::string sum;
    for (const Transition step : lts.successors(state)) {
      const std::string& label = lts.labels()[step.label];
      if (prefixes[step.label].empty() &&
          !stands_for(prefixes[step.label] = as_prefix(lts.actions()[step.label]), label)) {
        throw Error(
            fmt::format("the label `{}` cannot be written as a CCS prefix; write .aut instead", label));
      }
      sum += fmt::format("{}{}.{}", sum.empty() ? "" : " + ", prefixes[step.label], agent(step.target));
    }
    out << agent(state) << " = " << (sum.empty() ? "0" : sum) << ";\n";
  }
}

}  // namespace

void write_model(const Lts& lts, std::ostream& out) { write_definitions(lts, out, "Main", "S"); }

void write_model(const Lts& lts, std::ostream& out, const std::string& name) {
  write_definitions(lts, out, name, name + "^min");
}

}  // namespace ccs
