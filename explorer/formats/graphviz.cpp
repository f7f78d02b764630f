#include "explorer/formats/graphviz.hpp"

#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <csignal>
#include <cstdio>
#include <memory>
#include <ostream>
#include <thread>

#include "ccs/error.hpp"

namespace ccs::explorer {
namespace {

constexpr std::chrono::seconds layout_time{20};

using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

void run_dot(std::FILE* input, std::FILE* output, std::string_view advice) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, fileno(input), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, fileno(output), STDOUT_FILENO);
  std::array<std::string, 2> words{"dot", "-Tsvg"};
  std::array<char*, 3> arguments{words[0].data(), words[1].data(), nullptr};
  pid_t child = 0;
  const int failure = posix_spawnp(&child, "dot", &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (failure != 0)
    throw Error("drawing needs Graphviz's `dot` on the PATH; install the package `graphviz`, or write .dot");
  const auto deadline = std::chrono::steady_clock::now() + layout_time;
  int status = 0;
  while (waitpid(child, &status, WNOHANG) == 0) {
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
    if (std::chrono::steady_clock::now() < deadline) continue;
    kill(child, SIGKILL);
    waitpid(child, &status, 0);
    throw Error(fmt::format("Graphviz found no layout in {} seconds; {}", layout_time.count(), advice));
  }
  if (status != 0) throw Error("Graphviz could not draw the graph");
}

}  // namespace

/// Graphviz reads `\` and `&` in a label as markup.
std::string dot_escaped(std::string_view text) {
  std::string out;
  for (const char letter : text) {
    if (letter == '"' || letter == '\\') out += '\\';
    out += letter == '&' ? "&amp;" : std::string(1, static_cast<unsigned char>(letter) < ' ' ? ' ' : letter);
  }
  return out;
}

void render_svg(const std::string& dot, std::ostream& out, std::string_view advice) {
  const File input(std::tmpfile(), std::fclose);
  const File output(std::tmpfile(), std::fclose);
  if (!input || !output || std::fputs(dot.c_str(), input.get()) < 0 ||
      std::fseek(input.get(), 0, SEEK_SET) != 0) {
    throw Error("cannot write a temporary file for Graphviz");
  }
  run_dot(input.get(), output.get(), advice);
  std::rewind(output.get());
  std::array<char, 4096> block{};
  while (const std::size_t length = std::fread(block.data(), 1, block.size(), output.get())) {
    out.write(block.data(), static_cast<std::streamsize>(length));
  }
}

}  // namespace ccs::explorer
