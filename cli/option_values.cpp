#include "cli/option_values.hpp"

#include <fmt/format.h>

#include <boost/algorithm/string/case_conv.hpp>
#include <boost/algorithm/string/trim.hpp>
#include <charconv>
#include <cmath>
#include <optional>

namespace ccs::cli {
namespace {

/// Takes the number off the start of the text. It has no sign but `+`, and is never `nan` or `inf`.
template <typename Number>
std::optional<Number> take_number(std::string& text) {
  boost::trim(text);
  if (text.starts_with('+')) text.erase(0, 1);
  if (text.find_first_of("0123456789.") != 0) return std::nullopt;
  Number number{};
  const auto [end, problem] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (problem != std::errc{}) return std::nullopt;
  text.erase(0, static_cast<std::size_t>(end - text.data()));
  return number;
}

std::optional<int> power_of(std::string unit) {
  boost::trim(unit);
  boost::to_lower(unit);
  if (unit.empty() || unit == "b") return 0;
  const std::size_t position = std::string_view("kmgtpe").find(unit[0]);
  unit.erase(0, 1);
  if (position == std::string_view::npos || (!unit.empty() && unit != "b" && unit != "i" && unit != "ib"))
    return std::nullopt;
  return 10 * static_cast<int>(position + 1);
}

}  // namespace

std::string tidy_count(std::string& text, std::uint64_t least, std::uint64_t most) {
  std::string rest = text;
  const std::optional<std::uint64_t> count = take_number<std::uint64_t>(rest);
  if (!count || !rest.empty() || *count < least || *count > most) {
    return most == UINT64_MAX
               ? fmt::format("it must be at least {}, a whole number, not `{}`", least, text)
               : fmt::format("it must be a whole number from {} to {}, not `{}`", least, most, text);
  }
  text = std::to_string(*count);
  return "";
}

std::string tidy_size(std::string& text) {
  std::string rest = text;
  const std::optional<long double> number = take_number<long double>(rest);
  const std::optional<int> power = power_of(rest);
  if (!number || !power) return fmt::format("it must be a size, such as 512M or 1.5G, not `{}`", text);
  const long double bytes = std::ldexp(*number, *power);
  if (bytes > static_cast<long double>(UINT64_MAX)) return fmt::format("`{}` is too large", text);
  text = std::to_string(static_cast<std::uint64_t>(bytes));
  return "";
}

std::string tidy_seconds(std::string& text) {
  constexpr double longest = 1e9;
  std::string rest = text;
  const std::optional<double> seconds = take_number<double>(rest);
  if (!seconds || !rest.empty() || *seconds > longest)
    return fmt::format("it must be from 0 to {:.0f} seconds, such as 10 or 0.5, not `{}`", longest, text);
  text = fmt::format("{}", *seconds);
  return "";
}

}  // namespace ccs::cli
