#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <vector>

namespace ccs {

/// A place in a file. Lines and columns count characters from 1; line 0 stands for no place.
struct Location {
  std::string file;
  std::size_t line = 0;
  std::size_t column = 0;
};

/// Bad input. `what()` is the whole report: the place, the message, and the line with a caret.
class Error : public std::runtime_error {
 public:
  explicit Error(std::string message, Location location = {}, const std::string& excerpt = "");
  /// One report of several mistakes. Its message and location are the first's. Precondition: there is one.
  explicit Error(const std::vector<Error>& mistakes);

  [[nodiscard]] const std::string& message() const { return message_; }
  [[nodiscard]] const Location& location() const { return location_; }

  /// The same error, with more lines at the end of its report.
  [[nodiscard]] Error with_note(const std::string& lines) const {
    Error longer = *this;
    longer.std::runtime_error::operator=(std::runtime_error(what() + ("\n" + lines)));
    return longer;
  }

 private:
  std::string message_;
  Location location_;
};

}  // namespace ccs
