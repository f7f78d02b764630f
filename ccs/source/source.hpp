#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "ccs/error.hpp"
#include "ccs/source/encoding.hpp"

namespace ccs {

/// A named text, and errors that point into it. The text is made tidy and plain as encoding.hpp says.
class Source {
 public:
  Source(std::string name, std::string text);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] std::string_view text() const { return text_; }
  [[nodiscard]] Location locate(std::size_t offset) const;
  /// The inverse of `locate`. The end of the text for a place beyond it.
  [[nodiscard]] std::size_t offset_of(const Location& place) const;
  [[nodiscard]] Error error(std::size_t offset, std::string message) const;
  /// A whole report, like an error's.
  [[nodiscard]] std::string warning(std::size_t offset, std::string_view message) const;

 private:
  static constexpr std::size_t stretch = 256;

  std::string name_;
  std::string text_;
  Shifts shifts_;
  std::vector<std::size_t> line_starts_{0};
  /// Counted at every `stretch` bytes, since a generated file may be one long line.
  std::vector<std::size_t> characters_before_{0};
};

/// The errors of one file, to be reported in one go.
class Mistakes {
 public:
  /// Reports them at once when there are many, so that a file of another kind is refused quickly.
  void add(Error mistake);
  /// Throws them as one `Error`, in the order of the text, if there are any.
  void report();
  [[nodiscard]] bool empty() const { return found_.empty(); }

 private:
  static constexpr std::size_t most = 20;
  std::vector<Error> found_;
};

/// An error at `offset` within one line of a file. `place` needs no column.
Error error_in(std::string_view line, std::size_t offset, std::string message, Location place);

std::string to_string(const Location& location);

/// "; did you mean `X`?" for the candidate nearest to `name`, or nothing when none is near.
std::string suggestion(std::string_view name, const std::vector<std::string_view>& candidates);

/// "1 state", "2 states".
std::string counted(std::size_t count, std::string_view noun);

std::size_t count_characters(std::string_view text);

inline bool continues_character(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U; }

}  // namespace ccs
