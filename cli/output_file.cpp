#include "cli/output_file.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <boost/algorithm/string/predicate.hpp>
#include <fstream>

#include "ccs/source/compression.hpp"
#include "ccs/support/budget.hpp"
#include "ccs/support/draft_file.hpp"
#include "cli/backups.hpp"
#include "explorer/formats/graphviz.hpp"

namespace ccs::cli {

namespace fs = std::filesystem;

namespace {

std::atomic<const char*> current_draft{nullptr};
std::atomic<bool> is_abandoned{false};

/// One that a signal handler can remove.
struct Draft : DraftFile {
  explicit Draft(const fs::path& destination) : DraftFile(destination) { current_draft = name().c_str(); }
  ~Draft() { current_draft = nullptr; }
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;
};

}  // namespace

void abandon_output_files() {
  is_abandoned = true;
  if (const char* const draft = current_draft) unlink(draft);
}

void write_file_if(Session& session, const std::string& path,
                   const std::function<bool(std::ostream&)>& write) {
  const auto write_to = [&](const fs::path& file) {
    std::ofstream out(file, std::ios::binary);
    const bool wanted = !out || write(out);
    out.close();
    if (!out) throw Error("cannot write the file: " + std::generic_category().message(errno), {path});
    return wanted;
  };
  std::error_code problem;
  const fs::file_status old = fs::status(path, problem);
  if (fs::exists(old) && !fs::is_regular_file(old)) {
    write_to(path);
    return;
  }
  const fs::path destination = fs::exists(old) ? fs::canonical(path, problem) : fs::path(path);
  const Draft draft(destination);
  if (!write_to(draft.path())) return;
  if (is_abandoned) throw LimitReached{Limit::interrupt};
  if (fs::exists(old)) fs::permissions(draft.path(), old.permissions(), problem);
  if (std::ranges::any_of(session.inputs,
                          [&](const std::string& input) { return is_same_file(input, destination); })) {
    session.warn(fmt::format("{} is an input too, so its old text is kept as {}", path,
                             fs::proximate(back_up(destination), problem).string()));
  }
  problem = draft.publish();
  if (problem) throw Error("cannot write the file: " + problem.message(), {path});
}

void write_file(Session& session, const std::string& path, const std::function<void(std::ostream&)>& write) {
  write_file_if(session, path, [&](std::ostream& out) {
    write(out);
    return true;
  });
}

bool has_extension(const std::string& path, std::string_view extension) {
  return boost::iends_with(path, extension);
}

bool is_aut_name(const std::string& path) {
  return boost::iends_with(without_compression_suffix(path), ".aut");
}

Format format_of(const std::string& path) {
  if (is_aut_name(path)) return Format::aut;
  if (has_extension(path, ".ccs")) return Format::model;
  if (has_extension(path, ".dot")) return Format::dot;
  if (has_extension(path, ".svg")) return Format::svg;
  throw Error("the output's name must end in .aut, .aut.gz, .aut.zst, .dot, .svg or .ccs", {path});
}

void require_picture(const std::string& path) {
  if (!path.empty() && !has_extension(path, ".dot") && !has_extension(path, ".svg"))
    throw Error("the picture's name must end in .svg or .dot", {path});
}

void require_picture_of_run(const Arguments& arguments) {
  if (arguments.chart && !has_extension(arguments.output, ".svg"))
    throw Error("a chart's name must end in .svg", {arguments.output});
  require_picture(arguments.output);
}

void write_aut_file(Session& session, const std::string& path, const WriteAut& write) {
  write_file(session, path, [&](std::ostream& out) {
    write_compressed(compression_of_name(path), out,
                     [&](std::ostream& text) { write(text, session.arguments.written_tau); });
  });
}

void write_system(Session& session, const std::string& path, const Lts& lts, const Drawing& drawing) {
  const Format format = format_of(path);
  if (format == Format::aut) {
    write_aut_file(session, path,
                   [&](std::ostream& out, const std::string& silent) { write_aut(lts, out, silent); });
    return;
  }
  write_file(session, path, [&](std::ostream& out) {
    if (format == Format::model) write_model(lts, out);
    if (format == Format::dot) write_dot(lts, out, drawing);
    if (format == Format::svg) explorer::write_svg_within(session.options.limits, lts, out, drawing);
  });
}

}  // namespace ccs::cli
