#include <fmt/format.h>

#include <algorithm>

#include "ccs/action.hpp"
#include "ccs/source/scanner.hpp"

namespace ccs {
namespace {

using Kind = Datum::Kind;

void write_head(const Datum::Part& part, std::string& out) {
  switch (part.kind) {
    case Kind::integer: out += std::to_string(part.number); break;
    case Kind::boolean: out += part.number != 0 ? "true" : "false"; break;
    case Kind::string: out += quote(part.name); break;
    case Kind::list: out += part.fields == 0 ? "[]" : "["; return;
    case Kind::set: out += part.fields == 0 ? "{}" : "{"; return;
    default: out += part.name;
  }
  if (part.fields > 0) out += '(';
}

void write(const Datum& value, std::string& out) {
  struct Open {
    Kind kind;
    std::uint32_t fields_left;
  };
  std::vector<Open> open;
  for (const Datum::Part& part : value.parts) {
    write_head(part, out);
    if (part.fields > 0) {
      open.push_back({part.kind, part.fields});
      continue;
    }
    for (; !open.empty() && --open.back().fields_left == 0; open.pop_back())
      out += open.back().kind == Kind::list ? ']' : open.back().kind == Kind::set ? '}' : ')';
    if (!open.empty()) out += open.back().kind == Kind::open_list ? " : " : ", ";
  }
}

std::vector<std::string> labels_of(const std::vector<Action>& actions) {
  std::vector<std::string> labels;
  for (const Action& action : actions) labels.push_back(to_string(action));
  return labels;
}

}  // namespace

std::string to_string(const Datum& value) {
  std::string text;
  write(value, text);
  return text;
}

std::string to_string(const std::vector<Datum>& values) {
  std::string text;
  for (const Datum& value : values) write(value, &value == values.data() ? text : text += ", ");
  return text;
}

std::string indexed_name(std::string_view port, const std::vector<Datum>& indices) {
  return indices.empty() ? std::string(port) : fmt::format("{}[{}]", port, to_string(indices));
}

std::string to_string(const Action& action) {
  if (!action.spelling.empty()) return action.spelling;
  if (action.is_silent()) return "tau";
  if (action.direction == Action::Direction::joint)
    return fmt::to_string(fmt::join(labels_of(action.parts), "|"));
  std::string text = action.direction == Action::Direction::output ? "'" + action.port : action.port;
  return action.values.empty() ? text : text + "(" + to_string(action.values) + ")";
}

std::string key_of(const Action& action) {
  if (action.direction != Action::Direction::joint) return to_string(action);
  std::vector<std::string> labels = labels_of(action.parts);
  std::erase(labels, "tau");
  std::sort(labels.begin(), labels.end());
  return labels.empty() ? "tau" : fmt::to_string(fmt::join(labels, "|"));
}

}  // namespace ccs
