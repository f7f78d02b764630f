#include "explorer/formats/graphviz.hpp"

#include <fmt/format.h>

#include <array>
#include <chrono>
#include <cstdio>
#include <memory>
#include <ostream>
#include <system_error>

#include "ccs/error.hpp"
#include "ccs/support/budget.hpp"
#include "ccs/support/child_process.hpp"

namespace ccs::explorer {
namespace {

constexpr std::chrono::seconds layout_time{20};

using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

void run_dot(std::FILE* input, std::FILE* output, const Limits& limits, std::string_view advice) {
  std::optional<ChildProcess> dot;
  try {
    dot.emplace(ChildProcess::Launch{.program = "dot",
                                     .words = {"dot", "-Tsvg"},
                                     .streams = {fileno(input), fileno(output), ChildProcess::inherited}});
  } catch (const std::system_error&) {
    throw Error("drawing needs Graphviz's `dot` on the PATH; install the package `graphviz`, or write .dot");
  }
  const auto give_up = std::chrono::steady_clock::now() + layout_time;
  // Graphviz takes none of this process's memory.
  const Limits in_time{.deadline = limits.deadline, .interrupt = limits.interrupt};
  std::optional<ChildProcess::Ending> ending;
  while (!(ending = dot->wait(std::chrono::milliseconds(50)))) {
    check(in_time);
    if (!limits.deadline && std::chrono::steady_clock::now() > give_up)
      throw Error(fmt::format("Graphviz found no layout in {} seconds; allow more with --timeout, or {}",
                              layout_time.count(), advice));
  }
  if (ending->by_signal) check(in_time);
  if (!ending->is_success()) throw Error("Graphviz could not draw the graph");
}

}  // namespace

void render_svg(const std::string& dot, std::ostream& out, const Limits& limits, std::string_view advice) {
  const File input(std::tmpfile(), std::fclose);
  const File output(std::tmpfile(), std::fclose);
  if (!input || !output || std::fputs(dot.c_str(), input.get()) < 0 ||
      std::fseek(input.get(), 0, SEEK_SET) != 0) {
    throw Error("cannot write a temporary file for Graphviz");
  }
  run_dot(input.get(), output.get(), limits, advice);
  std::rewind(output.get());
  std::array<char, 4096> block{};
  while (const std::size_t length = std::fread(block.data(), 1, block.size(), output.get())) {
    out.write(block.data(), static_cast<std::streamsize>(length));
  }
}

}  // namespace ccs::explorer
