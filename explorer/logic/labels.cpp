#include "explorer/logic/labels.hpp"

#include <algorithm>

#include "ccs/action.hpp"
#include "ccs/source/letters.hpp"
#include "ccs/syntax/notation.hpp"

namespace ccs::explorer {
namespace {

constexpr std::string_view value_name_symbols = "_'?!#^";

/// Of the string whose opening quote is at `start`: just after its closing one.
std::size_t end_of_string(std::string_view text, std::size_t start) {
  std::size_t at = start + 1;
  while (at < text.size() && text[at] != '"') at += text[at] == '\\' ? 2 : 1;
  return std::min(at + 1, text.size());
}

bool is_hole(std::string_view pattern, std::size_t at) {
  return pattern[at] == '_' && at > 0 && is_one_of(pattern[at - 1], "([ ") && at + 1 < pattern.size() &&
         is_one_of(pattern[at + 1], ")],");
}

}  // namespace

std::string with_standard_spacing(std::string_view label) {
  std::string spaced;
  bool in_string = false;
  for (std::size_t index = 0; index < label.size(); ++index) {
    const char letter = label[index];
    if (in_string || !is_one_of(letter, " \t\n")) spaced += letter;
    if (in_string && letter == '\\' && index + 1 < label.size()) spaced += label[++index];
    if (letter == '"') in_string = !in_string;
    if (letter == ',' && !in_string) spaced += ' ';
  }
  return spaced;
}

std::size_t end_of_value(std::string_view text, std::size_t start) {
  std::size_t at = start;
  for (std::size_t depth = 0; at < text.size() && (depth > 0 || !is_one_of(text[at], ",)]}"));) {
    if (is_one_of(text[at], "([{")) ++depth;
    if (is_one_of(text[at], ")]}")) --depth;
    at = text[at] == '"' ? end_of_string(text, at) : at + 1;
  }
  return at;
}

bool fits(std::string_view pattern, std::string_view label) {
  std::size_t matched = 0;
  for (std::size_t at = 0; at < pattern.size();) {
    if (is_hole(pattern, at)) {
      const std::size_t end = end_of_value(label, matched);
      if (end == matched) return false;
      matched = end;
      ++at;
      continue;
    }
    const std::string_view piece =
        pattern.substr(at, pattern[at] == '"' ? end_of_string(pattern, at) - at : 1);
    if (!label.substr(matched).starts_with(piece)) return false;
    at += piece.size();
    matched += piece.size();
  }
  return matched == label.size();
}

bool has_computation(std::string_view values) {
  bool follows_value = false;
  for (std::size_t at = 0; at < values.size();) {
    const std::string_view rest = values.substr(at);
    const char letter = rest[0];
    if (is_one_of(letter, " \t\n()[],")) {
      if (letter == '[' && follows_value) return true;
      follows_value = is_one_of(letter, ")]") || (follows_value && is_one_of(letter, " \t\n"));
      ++at;
      continue;
    }
    const std::size_t sign = letter == '-' && rest.size() > 1 && is_digit(rest[1]) ? 1 : 0;
    const std::string_view word =
        rest.substr(0, letter == '"' ? end_of_string(rest, 0)
                                     : sign + word_length(rest.substr(sign), value_name_symbols));
    const bool is_call =
        rest.substr(word.size()).starts_with('(') && find_notation(syntax::functions, word) != nullptr;
    if (word.empty() || word == "_" || is_call || follows_value) return true;
    follows_value = true;
    at += word.size();
  }
  return false;
}

bool can_stand_bare(std::string_view label) {
  const std::string_view port = label.substr(0, label.find_first_of("(["));
  const auto is_plain = [](char letter) {
    return is_lower(letter) || is_upper(letter) || is_digit(letter) || is_one_of(letter, value_name_symbols);
  };
  if (port.empty() || !std::ranges::all_of(port, is_plain) || port[0] == '!' || label == "true" ||
      (std::ranges::all_of(label, is_digit) && label != time_label) ||
      label.find('"') != std::string_view::npos)
    return false;
  std::size_t at = port.size();
  for (const std::string_view brackets : {"[]", "()"}) {
    if (at == label.size() || label[at] != brackets[0]) continue;
    const std::size_t open = at;
    do {
      at = end_of_value(label, at + 1);
    } while (at < label.size() && label[at] == ',');
    const std::string_view values = label.substr(open + 1, at - open - 1);
    if (at == label.size() || label[at++] != brackets[1] || has_computation(values) ||
        std::ranges::count(values, '(') != std::ranges::count(values, ')'))
      return false;
  }
  return at == label.size() && label == with_standard_spacing(label);
}

}  // namespace ccs::explorer
