#pragma once

#include <atomic>
#include <memory>
#include <optional>
#include <string>

namespace ccs::cli {

/// Reads lines from the terminal, with editing and history. While it lives, Ctrl-C cancels the line, or the
/// work that the last line started, and does not end the process.
class LineEditor {
 public:
  LineEditor();
  ~LineEditor();
  LineEditor(const LineEditor&) = delete;
  LineEditor& operator=(const LineEditor&) = delete;

  /// Nothing at the end of the input.
  std::optional<std::string> read();
  /// Set by Ctrl-C, until `forget_interrupt` or the next line.
  static const std::atomic<bool>& interrupt();
  static void forget_interrupt();

 private:
  struct Library;
  std::unique_ptr<Library> library_;
};

/// Takes the terminal out of editing mode, for a process that is about to end without unwinding. Safe in a
/// signal handler.
void restore_terminal();

}  // namespace ccs::cli
