#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <ostream>

#include "ccs/explore.hpp"

namespace ccs {
namespace {

/// Each has its number of fields.
using Constructors = std::map<std::string, std::uint32_t>;

Constructors constructors_in(const Lts& lts) {
  Constructors found;
  for (const Action& action : lts.actions()) {
    for (const std::vector<Datum>* values : {&action.indices, &action.values}) {
      for (const Datum& value : *values) {
        for (const Datum::Part& part : value.parts) {
          if (part.kind == Datum::Kind::constructed) found.emplace(part.name, part.fields);
        }
      }
    }
  }
  return found;
}

std::string declarations_of(const Constructors& constructors) {
  std::string text;
  for (const auto& [name, count] : constructors) {
    std::vector<std::string> fields;
    while (fields.size() < count) fields.push_back(fmt::format("x{}", fields.size() + 1));
    text += "data " + name + (count == 0 ? "" : fmt::format("({})", fmt::join(fields, ", "))) + ";\n";
  }
  return text;
}

/// An input gets a domain of one value, since not every value is a pattern.
std::string as_prefix(const Action& action) {
  if (action.direction != Action::Direction::input || action.values.empty()) return to_string(action);
  std::vector<std::string> binders;
  for (const Datum& value : action.values) {
    const std::string text = to_string(value);
    const bool is_number = value.parts[0].kind == Datum::Kind::integer;
    binders.push_back(
        fmt::format("x{} : {}", binders.size() + 1, is_number ? text + ".." + text : "[" + text + "]"));
  }
  return fmt::format("{}({})", action.port, fmt::join(binders, ", "));
}

bool stands_for(const std::string& prefix, const std::string& label, const std::string& declarations) {
  try {
    const Exploration read_back = explore(Model::parse(declarations + "Main = " + prefix + ".0").agent(),
                                          {.keep_lts = true}, {.threads = 1});
    return read_back.lts && read_back.transitions == 1 && read_back.lts->labels().back() == label;
  } catch (const Error&) {
    return false;
  }
}

void write_definitions(const Lts& lts, std::ostream& out, const std::string& first, const std::string& stem) {
  const std::string declarations = declarations_of(constructors_in(lts));
  std::vector<std::string> prefixes(lts.labels().size());
  const auto agent = [&](StateId state) { return state == 0 ? first : fmt::format("{}{}", stem, state); };
  for (StateId state = 0; state < lts.state_count(); ++state) {
    std::string sum;
    for (const Transition step : lts.successors(state)) {
      const std::string& label = lts.labels()[step.label];
      if (prefixes[step.label].empty() &&
          !stands_for(prefixes[step.label] = as_prefix(lts.actions()[step.label]), label, declarations)) {
        throw Error(
            fmt::format("the label `{}` cannot be written as a CCS prefix; write .aut instead", label));
      }
      sum += fmt::format("{}{}.{}", sum.empty() ? "" : " + ", prefixes[step.label], agent(step.target));
    }
    out << agent(state) << " = " << (sum.empty() ? "0" : sum) << ";\n";
  }
}

}  // namespace

void write_model(const Lts& lts, std::ostream& out) {
  const Constructors constructors = constructors_in(lts);
  std::string stem = "S";
  const auto is_like_a_state = [&](const auto& entry) {
    return entry.first.starts_with(stem) &&
           entry.first.find_first_not_of("0123456789", stem.size()) == std::string::npos;
  };
  while (std::ranges::any_of(constructors, is_like_a_state)) stem += '_';
  out << declarations_of(constructors);
  write_definitions(lts, out, "Main", stem);
}

void write_model(const Lts& lts, std::ostream& out, const std::string& name) {
  write_definitions(lts, out, name, name + "^min");
}

}  // namespace ccs
