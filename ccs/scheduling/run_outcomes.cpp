#include "ccs/run_outcomes.hpp"

#include <algorithm>
#include <charconv>

#include "ccs/support/sequence_set.hpp"

namespace ccs {
namespace {

/// Takes an integer or else one character off the text. Integers come before characters.
std::pair<int, std::int64_t> next_token(std::string_view& text) {
  std::int64_t number = 0;
  const auto [end, problem] = std::from_chars(text.data(), text.data() + text.size(), number);
  const bool is_number = problem == std::errc();
  const std::pair token{is_number ? 0 : 1, is_number ? number : text[0]};
  text.remove_prefix(is_number ? static_cast<std::size_t>(end - text.data()) : 1);
  return token;
}

bool naturally_before(const std::string& first, const std::string& second) {
  std::string_view left = first;
  std::string_view right = second;
  while (!left.empty() && !right.empty()) {
    const auto order = next_token(left) <=> next_token(right);
    if (std::is_neq(order)) return std::is_lt(order);
  }
  return left.empty() && right.empty() ? first < second : left.empty();
}

}  // namespace

void Outcomes::tidy() {
  std::sort(results.begin(), results.end(), naturally_before);
  results.erase(std::unique(results.begin(), results.end()), results.end());
  sort_unique(errors);
}

}  // namespace ccs
