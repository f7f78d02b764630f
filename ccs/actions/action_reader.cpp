// Labels in files. The toolkit's own come back as they were, mCRL2's multi-actions are split into their
// parts, and of any other only the port is looked for, so that it can be hidden.
#include <algorithm>
#include <charconv>
#include <optional>

#include "ccs/action.hpp"
#include "ccs/source/excerpts.hpp"

namespace ccs {
namespace {

using Direction = Action::Direction;
using Kind = Datum::Kind;

/// The pieces between the separators that stand outside all brackets and strings. Nothing if those do not
/// pair up.
std::optional<std::vector<std::string_view>> split(std::string_view text, char separator) {
  std::vector<std::string_view> pieces;
  std::size_t start = 0;
  std::ptrdiff_t depth = 0;
  bool in_string = false;
  for (std::size_t at = 0; at < text.size() && depth >= 0; ++at) {
    const char letter = text[at];
    if (in_string || letter == '"') {
      in_string = in_string != (letter == '"');
      at += letter == '\\' ? 1 : 0;
    } else if (letter == '(' || letter == '[' || letter == '{') {
      ++depth;
    } else if (letter == ')' || letter == ']' || letter == '}') {
      --depth;
    } else if (letter == separator && depth == 0) {
      pieces.push_back(trimmed(text.substr(start, at - start)));
      start = at + 1;
    }
  }
  if (depth != 0 || in_string) return std::nullopt;
  pieces.push_back(trimmed(text.substr(start)));
  return pieces;
}

/// Of the square brackets that start the text, or 0 if they are not closed.
std::size_t length_of_brackets(std::string_view text) {
  std::size_t depth = 0;
  bool in_string = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '"') in_string = !in_string;
    if (in_string) {
      at += text[at] == '\\' ? 1 : 0;
    } else if (text[at] == '[') {
      ++depth;
    } else if (text[at] == ']' && --depth == 0) {
      return at + 1;
    }
  }
  return 0;
}

std::string unquoted(std::string_view literal) {
  std::string text;
  for (std::size_t at = 1; at + 1 < literal.size(); ++at) {
    const bool is_escaped = literal[at] == '\\';
    at += is_escaped ? 1 : 0;
    text += is_escaped && literal[at] == 'n' ? '\n' : literal[at];
  }
  return text;
}

Datum read_value(std::string_view text) {
  Datum atom{{{Kind::integer}}};
  std::from_chars(text.data(), text.data() + text.size(), atom.parts[0].number);
  if (text == "true" || text == "false") atom.parts[0] = {Kind::boolean, 0, text == "true" ? 1 : 0};
  if (text.starts_with('"')) atom.parts[0] = {Kind::string, 0, 0, unquoted(text)};
  return to_string(atom) == text ? atom : Datum{{{Kind::opaque, 0, 0, std::string(text)}}};
}

/// What follows a port, if that is nothing or one list of values in brackets.
std::optional<std::vector<std::string_view>> arguments_in(std::string_view rest) {
  if (rest.empty()) return std::vector<std::string_view>{};
  if (!rest.starts_with('(') || !rest.ends_with(')')) return std::nullopt;
  return split(rest.substr(1, rest.size() - 2), ',');
}

bool is_mcrl2_action(std::string_view text) {
  const auto is_letter = [](unsigned char letter) {
    return letter == '_' || (letter < 128 && std::isalpha(letter) != 0);
  };
  const auto goes_on = [&](char letter) {
    return is_letter(letter) || letter == '\'' || (letter >= '0' && letter <= '9');
  };
  return !text.empty() && is_letter(text[0]) &&
         arguments_in({std::find_if_not(text.begin(), text.end(), goes_on), text.end()});
}

/// Where the port ends. It takes in any brackets that follow its name and hold indices.
std::size_t read_port(std::string_view label, std::vector<Datum>& indices) {
  const auto end_from = [&](std::size_t start) {
    return std::min(label.find_first_of("( ", start), label.size());
  };
  std::size_t end = label.find('[');
  if (end == 0 || end >= end_from(0)) return end_from(0);
  while (end < label.size() && label[end] == '[') {
    const std::size_t length = length_of_brackets(label.substr(end));
    const auto pieces = length > 2 ? split(label.substr(end + 1, length - 2), ',') : std::nullopt;
    if (!pieces) break;
    for (const std::string_view piece : *pieces) indices.push_back(read_value(piece));
    end += length;
  }
  if (end == end_from(end)) return end;
  indices.clear();
  return end_from(0);
}

/// The port is `out` in `'out(4)`, and in CADP's `out !4`.
Action read_single(std::string_view label, bool has_bar) {
  if (label == "tau") return {};
  Action action{label.starts_with('\'') ? Direction::output : Direction::input};
  if (action.direction == Direction::output) label.remove_prefix(1);
  const std::size_t end = read_port(label, action.indices);
  const std::string_view rest = label.substr(end);
  // What stands after a bar may be an action of its own, which hiding this port must not take along.
  if (has_bar && !trimmed(rest).starts_with('!')) return {action.direction};
  action.port = label.substr(0, end);
  if (const auto arguments = arguments_in(rest)) {
    for (const std::string_view argument : *arguments) action.values.push_back(read_value(argument));
  } else {
    action.values.push_back(read_value(trimmed(rest)));
  }
  return action;
}

Action spelt(Action action, std::string_view label) {
  if (to_string(action) != label) action.spelling = label;
  return action;
}

}  // namespace

Action read_action(std::string_view label) {
  if (label.find('|') == std::string_view::npos) return spelt(read_single(label, false), label);
  const auto pieces = split(label, '|');
  if (!pieces || pieces->size() == 1 || !std::all_of(pieces->begin(), pieces->end(), is_mcrl2_action))
    return spelt(read_single(label, !pieces || pieces->size() > 1), label);
  Action joint{Direction::joint};
  for (const std::string_view piece : *pieces) joint.parts.push_back(spelt(read_single(piece, false), piece));
  return spelt(std::move(joint), label);
}

}  // namespace ccs
