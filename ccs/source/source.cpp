#include "ccs/source/source.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/iterator/counting_iterator.hpp>
#include <numeric>
#include <tuple>
#include <utility>

namespace ccs {
namespace {

constexpr std::size_t excerpt_radius = 100;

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

std::string report(const std::vector<Error>& mistakes) {
  std::string text;
  for (const Error& mistake : mistakes) text.append(text.empty() ? "" : "\n").append(mistake.what());
  return text;
}

/// Letters that differ only in case are the same, and swapping two neighbours is one edit.
std::size_t edit_distance(std::string_view left, std::string_view right) {
  const auto same = [&](std::size_t row, std::size_t column) {
    return std::tolower(static_cast<unsigned char>(left[row - 1])) ==
           std::tolower(static_cast<unsigned char>(right[column - 1]));
  };
  std::vector<std::size_t> older(right.size() + 1);
  std::vector<std::size_t> previous(older);
  std::vector<std::size_t> current(older);
  std::iota(current.begin(), current.end(), 0);
  for (std::size_t row = 1; row <= left.size(); ++row) {
    older.swap(previous);
    previous.swap(current);
    current[0] = row;
    for (std::size_t column = 1; column <= right.size(); ++column) {
      current[column] = std::min({previous[column - 1] + (same(row, column) ? 0 : 1), previous[column] + 1,
                                  current[column - 1] + 1});
      if (row > 1 && column > 1 && same(row, column - 1) && same(row - 1, column))
        current[column] = std::min(current[column], older[column - 2] + 1);
    }
  }
  return current.back();
}

}  // namespace

Error::Error(std::string message, Location location, const std::string& excerpt)
    : std::runtime_error(report(message, location, excerpt)),
      message_(std::move(message)),
      location_(std::move(location)) {}

Error::Error(const std::vector<Error>& mistakes)
    : std::runtime_error(report(mistakes)),
      message_(mistakes[0].message_),
      location_(mistakes[0].location_) {}

Source::Source(std::string name, std::string text) : name_(std::move(name)), text_(std::move(text)) {
  if (text_.starts_with(byte_order_mark)) text_.erase(0, byte_order_mark.size());
  tidy_text(text_);
  shifts_ = use_plain_characters(text_);
  for (std::size_t end = text_.find('\n'); end != std::string::npos; end = text_.find('\n', end + 1))
    line_starts_.push_back(end + 1);
  for (std::size_t start = 0; start + stretch <= text_.size(); start += stretch)
    characters_before_.push_back(characters_before_.back() +
                                 count_characters(std::string_view(text_).substr(start, stretch)));
}

Location Source::locate(std::size_t offset) const {
  const auto next = std::upper_bound(line_starts_.begin(), line_starts_.end(), offset);
  const auto between = [&](const std::vector<std::size_t>& offsets, std::size_t end) {
    return static_cast<std::size_t>(std::lower_bound(offsets.begin(), offsets.end(), end) -
                                    std::lower_bound(offsets.begin(), offsets.end(), next[-1]));
  };
  const auto characters = [&](std::size_t end) {
    return characters_before_[end / stretch] +
           count_characters(text().substr(end - end % stretch, end % stretch));
  };
  return {name_, static_cast<std::size_t>(next - line_starts_.begin()),
          characters(std::min(offset, text_.size())) - characters(next[-1]) +
              between(shifts_.removed, offset + 1) - between(shifts_.added, offset) + 1};
}

std::size_t Source::offset_of(const Location& place) const {
  const auto is_before = [&](std::size_t offset) {
    const Location found = locate(offset);
    return std::tie(found.line, found.column) < std::tie(place.line, place.column);
  };
  return *std::partition_point(boost::counting_iterator<std::size_t>(0),
                               boost::counting_iterator<std::size_t>(text_.size()), is_before);
}

Error Source::error(std::size_t offset, std::string message) const {
  return Error(std::move(message), locate(offset), excerpt(text_, offset));
}

std::string Source::warning(std::size_t offset, std::string_view message) const {
  return fmt::format("{}: warning: {}\n{}", to_string(locate(offset)), message, excerpt(text_, offset));
}

void Mistakes::add(Error mistake) {
  const auto repeats = [&](const Error& other) { return std::string_view(other.what()) == mistake.what(); };
  if (std::none_of(found_.begin(), found_.end(), repeats)) found_.push_back(std::move(mistake));
  if (found_.size() == most) report();
}

void Mistakes::report() {
  if (found_.empty()) return;
  std::stable_sort(found_.begin(), found_.end(), [](const Error& left, const Error& right) {
    return std::tie(left.location().line, left.location().column) <
           std::tie(right.location().line, right.location().column);
  });
  if (found_.size() == most)
    found_.emplace_back(fmt::format("stopped after {} errors", most), Location{found_[0].location().file});
  throw Error(std::exchange(found_, {}));
}

Error error_in(std::string_view line, std::size_t offset, std::string message, Location place) {
  place.column = count_characters(line.substr(0, offset)) + 1;
  return Error(std::move(message), std::move(place), excerpt(line, offset));
}

std::size_t count_characters(std::string_view text) {
  return text.size() - static_cast<std::size_t>(std::count_if(text.begin(), text.end(), continues_character));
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
    if (candidate == name || candidate.size() > name.size() + least) continue;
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
