#include "cli/line_editor.hpp"

#include <histedit.h>
#include <termios.h>
#include <unistd.h>

#include <clocale>
#include <csignal>
#include <cstdio>

namespace ccs::cli {
namespace {

std::atomic<bool> is_interrupted{false};
std::atomic<bool> is_editing{false};
termios usual_mode;

const char* prompt(EditLine* /*editor*/) { return "> "; }

}  // namespace

struct LineEditor::Library {
  std::unique_ptr<History, void (*)(History*)> lines{history_init(), history_end};
  std::unique_ptr<EditLine, void (*)(EditLine*)> editor{el_init("ccs", stdin, stdout, stderr), el_end};
  struct sigaction earlier_handler {};
};

LineEditor::LineEditor() {
  constexpr int lines_kept = 1000;
  // Models are UTF-8 whatever the locale says, and so are their labels.
  if (std::setlocale(LC_CTYPE, "C.UTF-8") == nullptr) static_cast<void>(std::setlocale(LC_CTYPE, ""));
  is_editing = tcgetattr(STDIN_FILENO, &usual_mode) == 0;
  library_ = std::make_unique<Library>();
  HistEvent event;
  history(library_->lines.get(), &event, H_SETSIZE, lines_kept);
  history(library_->lines.get(), &event, H_SETUNIQUE, 1);
  EditLine* const editor = library_->editor.get();
  el_set(editor, EL_PROMPT, prompt);
  el_set(editor, EL_EDITOR, "emacs");
  el_set(editor, EL_HIST, history, library_->lines.get());
  el_set(editor, EL_BIND, "^R", "em-inc-search-prev", nullptr);
  el_set(editor, EL_BIND, "\\e[3~", "ed-delete-next-char", nullptr);
  el_source(editor, nullptr);
  // Without `SA_RESTART`, the signal ends the wait for a key.
  struct sigaction handler {};
  handler.sa_handler = [](int) { is_interrupted = true; };
  sigaction(SIGINT, &handler, &library_->earlier_handler);
}

LineEditor::~LineEditor() {
  sigaction(SIGINT, &library_->earlier_handler, nullptr);
  is_editing = false;
}

std::optional<std::string> LineEditor::read() {
  for (int length = 0;; el_reset(library_->editor.get())) {
    forget_interrupt();
    const char* const line = el_gets(library_->editor.get(), &length);
    if (line == nullptr && !is_interrupted) return std::nullopt;
    if (line != nullptr) {
      HistEvent event;
      if (length > 1) history(library_->lines.get(), &event, H_ENTER, line);
      return line;
    }
    static_cast<void>(std::puts("^C"));
  }
}

const std::atomic<bool>& LineEditor::interrupt() { return is_interrupted; }
void LineEditor::forget_interrupt() { is_interrupted = false; }

void restore_terminal() {
  if (is_editing) tcsetattr(STDIN_FILENO, TCSANOW, &usual_mode);
}

}  // namespace ccs::cli
