#include "cli/targets.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "explorer/lts/operations.hpp"

namespace ccs::cli {
namespace {

bool is_file(const std::string& path) {
  std::error_code ignored;
  return std::filesystem::exists(path, ignored) && !std::filesystem::is_directory(path, ignored);
}

/// Both a path and an expression may hold a colon, so the file is the shortest part that exists.
std::size_t end_of_path(const std::string& text) {
  if (is_file(text)) return text.size();
  for (std::size_t colon = text.find(':'); colon != std::string::npos; colon = text.find(':', colon + 1)) {
    if (is_file(text.substr(0, colon))) return colon;
  }
  return std::min(text.find(':'), text.size());
}

void warn_of_unmarked_silence(Session& session, const std::string& path, const Lts& lts) {
  if (std::count(lts.labels().begin(), lts.labels().end(), "i") == 0 || explorer::has_silent_step(lts))
    return;
  session.warn(fmt::format(
      "{} has the action `i` and no `tau`; if `i` is silent there, as in CADP's files, pass --tau i", path));
}

Input load(Session& session, const std::string& path, const std::string& name) {
  Input input{name.empty() ? path : path + ":" + name, name};
  std::string extension = std::filesystem::path(path).extension().string();
  std::transform(extension.begin(), extension.end(), extension.begin(),
                 [](unsigned char letter) { return std::tolower(letter); });
  if (extension == ".app" || extension == ".fgl") {
    input.program = name.empty() ? Program::load(path) : Program::load(path).with_main(name);
  } else if (extension == ".aut") {
    if (!name.empty()) throw Error("an .aut file has one system, and takes no name", {path});
    warn_of_unmarked_silence(session, path,
                             input.lts.emplace(read_aut(path, session.arguments.silent_labels)));
  } else {
    input.model = Model::load(path);
  }
  return input;
}

}  // namespace

Input load(Session& session, const std::string& text) {
  const std::size_t end = end_of_path(text);
  return load(session, text.substr(0, end), text.substr(std::min(end + 1, text.size())));
}

Program load_program(Session& session, const std::string& text) {
  const Input input = load(session, text);
  if (!input.program) throw Error("this needs a program, in an .app or .fgl file", {text});
  return *input.program;
}

std::pair<Input, Input> load_both(Session& session) {
  const auto& [first, second, third] = session.arguments.operands;
  Input left = third.empty() ? load(session, first) : load(session, first, second);
  return {std::move(left), third.empty() ? load(session, second) : load(session, first, third)};
}

Scheme scheme_of(const Session& session) {
  return session.arguments.scheme == "paper" ? Scheme::paper : Scheme::ports;
}

Target as_target(const Session& session, const Input& input) {
  if (input.program) return input.program->translate(scheme_of(session)).agent();
  if (input.model) return input.model->agent(input.name);
  return input.lts.value();
}

void note_assumptions(Session& session, const Input& input, boost::json::object& fields) {
  if (!input.model || !input.model->declares_confluence() || !session.options.reduce ||
      fields.contains("assumes_confluence"))
    return;
  fields["assumes_confluence"] = true;
  session.say(fmt::format("  this takes the `confluent` declaration of {} on trust; --no-reduce does not",
                          input.text));
}

}  // namespace ccs::cli
