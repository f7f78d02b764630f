#include "ccs/source/source.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

namespace ccs {
namespace {

constexpr std::size_t excerpt_radius = 100;

std::size_t count_characters(std::string_view text) {
  return text.size() - static_cast<std::size_t>(std::count_if(text.begin(), text.end(), continues_character));
}

std::size_t line_start(std::string_view text, std::size_t offset) {
  return text.substr(0, offset).rfind('\n') + 1;
}

/// The line that holds `offset`, cut down if it is long, above a caret.
std::string excerpt(std::string_view text, std::size_t offset) {
  std::size_t begin = std::max(line_start(text, offset), offset - std::min(offset, excerpt_radius));
  std::size_t end = std::min({text.find_first_of("\r\n", offset), text.size(), offset + excerpt_radius});
  while (begin < offset && continues_character(text[begin])) ++begin;
  while (end > offset && end < text.size() && continues_character(text[end])) --end;
  std::string line(text.substr(begin, end - begin));
  std::replace_if(
      line.begin(), line.end(), [](unsigned char byte) { return byte < ' '; }, ' ');
  return fmt::format("  {}\n  {:{}}^", line, "", count_characters(text.substr(begin, offset - begin)));
}

std::string report(const std::string& message, const Location& location, const std::string& excerpt) {
  const std::string place = location.file.empty() ? "" : to_string(location) + ": ";
  return place + "error: " + message + (excerpt.empty() ? "" : "\n" + excerpt);
}

std::size_t edit_distance(std::string_view left, std::string_view right) {
  std::vector<std::size_t> row(right.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : left) {
    std::size_t diagonal = row[0]++;
    for (std::size_t column = 1; column < row.size(); ++column) {
      const std::size_t replaced = diagonal + (letter == right[column - 1] ? 0 : 1);
      diagonal = row[column];
      row[column] = std::min({replaced, row[column] + 1, row[column - 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

Error::Error(std::string message, Location location, const std::string& excerpt)
    : std::runtime_error(report(message, location, excerpt)),
      message_(std::move(message)),
      location_(std::move(location)) {}

Source::Source(std::string name, std::string text, std::size_t first_line)
    : name_(std::move(name)), text_(std::move(text)), first_line_(first_line) {}

Location Source::locate(std::size_t offset) const {
  const std::string_view before = text().substr(0, offset);
  const auto lines = static_cast<std::size_t>(std::count(before.begin(), before.end(), '\n'));
  return {name_, lines + first_line_, count_characters(before.substr(line_start(before, offset))) + 1};
}

Error Source::error(std::size_t offset, std::string message) const {
  return Error(std::move(message), locate(offset), excerpt(text_, offset));
}

LineIndex::LineIndex(const Source& source) : source_(&source), starts_{0} {
  for (std::size_t offset = 0; offset < source.text().size(); ++offset) {
    if (source.text()[offset] == '\n') starts_.push_back(offset + 1);
  }
}

Location LineIndex::locate(std::size_t offset) const {
  const auto next = std::upper_bound(starts_.begin(), starts_.end(), offset);
  return {source_->name(), static_cast<std::size_t>(next - starts_.begin()),
          count_characters(source_->text().substr(next[-1], offset - next[-1])) + 1};
}

std::string to_string(const Location& location) {
  if (location.line == 0) return location.file;
  return fmt::format("{}:{}:{}", location.file, location.line, location.column);
}

std::string suggestion(std::string_view name, const std::vector<std::string_view>& candidates) {
  constexpr std::size_t longest_compared = 100;
  if (name.size() > longest_compared) return "";
  std::size_t least = name.size() / 3 + 1;
  std::string_view nearest;
  for (const std::string_view candidate : candidates) {
    const std::size_t distance = edit_distance(name, candidate);
    if (distance < least) {
      least = distance;
      nearest = candidate;
    }
  }
  return nearest.empty() ? "" : fmt::format("; did you mean `{}`?", nearest);
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

}  // namespace ccs
