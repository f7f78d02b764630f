#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "ccs/error.hpp"

namespace ccs {

/// A named text, and errors that point into it.
class Source {
 public:
  Source(std::string name, std::string text, std::size_t first_line = 1);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] std::string_view text() const { return text_; }
  [[nodiscard]] Location locate(std::size_t offset) const;
  [[nodiscard]] Error error(std::size_t offset, std::string message) const;

 private:
  std::string name_;
  std::string text_;
  std::size_t first_line_;
};

/// Answers many `locate` queries without counting lines from the top for each.
class LineIndex {
 public:
  explicit LineIndex(const Source& source);
  [[nodiscard]] Location locate(std::size_t offset) const;

 private:
  const Source* source_;
  std::vector<std::size_t> starts_;
};

std::string to_string(const Location& location);

/// "; did you mean `X`?" for the candidate nearest to `name`, or nothing when none is near.
std::string suggestion(std::string_view name, const std::vector<std::string_view>& candidates);

/// "1 state", "2 states".
std::string counted(std::size_t count, std::string_view noun);

inline bool continues_character(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U; }

}  // namespace ccs
