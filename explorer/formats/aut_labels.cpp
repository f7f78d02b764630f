#include "explorer/formats/aut_labels.hpp"

#include <algorithm>
#include <array>

namespace ccs::explorer {
namespace {

struct Reference {
  char letter;
  std::string_view text;
};

constexpr std::array<Reference, 6> references{
    {{'"', "&quot;"}, {'&', "&amp;"}, {')', "&#41;"}, {'|', "&#124;"}, {'\n', "&#10;"}, {'\r', "&#13;"}}};
constexpr std::string_view empty_label = "&empty;";

/// Follows the brackets, and says whether this letter closes one that is not open.
bool is_stray(char letter, std::size_t& depth) {
  if (letter == ')' && depth == 0) return true;
  depth = letter == '(' ? depth + 1 : letter == ')' ? depth - 1 : depth;
  return false;
}

bool is_unreadable(std::string_view label) {
  std::size_t depth = 0;
  return label.empty() || label.ends_with('|') || label.find_first_of("\"\r\n") != std::string_view::npos ||
         std::any_of(label.begin(), label.end(), [&](char letter) { return is_stray(letter, depth); });
}

std::string escaped(std::string_view label) {
  std::string text(label.empty() ? empty_label : "");
  std::size_t depth = 0;
  for (const char letter : label) {
    const auto* const reference = std::ranges::find(references, letter, &Reference::letter);
    const bool is_replaced = is_stray(letter, depth) || (letter != ')' && reference != references.end());
    is_replaced ? text += reference->text : text += letter;
  }
  return text;
}

std::string unescaped(std::string_view text) {
  std::string label;
  while (!text.empty() && (text != empty_label || !label.empty())) {
    const auto* const reference = std::ranges::find_if(
        references, [&](const Reference& known) { return text.starts_with(known.text); });
    label += reference == references.end() ? text[0] : reference->letter;
    text.remove_prefix(reference == references.end() ? 1 : reference->text.size());
  }
  return label;
}

/// So is a label that would pass for the escaped form of another, however often that was escaped.
bool needs_escaping(std::string_view text) {
  constexpr int most_layers = 8;
  std::string label(text);
  for (int layer = 0; !is_unreadable(label); ++layer) {
    if (label.find('&') == std::string::npos) return false;
    std::string inner = unescaped(label);
    if (escaped(inner) != label) return false;
    if (layer == most_layers) break;
    label = std::move(inner);
  }
  return true;
}

}  // namespace

std::string label_to_aut(std::string_view label) {
  return needs_escaping(label) ? escaped(label) : std::string(label);
}

std::string label_from_aut(std::string_view text) {
  if (text.find('&') == std::string_view::npos) return std::string(text);
  const std::string label = unescaped(text);
  return label_to_aut(label) == text ? label : std::string(text);
}

}  // namespace ccs::explorer
