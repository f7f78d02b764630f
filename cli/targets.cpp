#include "cli/targets.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "ccs/jobs/agents.hpp"
#include "ccs/jobs/outline.hpp"
#include "ccs/source/compression.hpp"
#include "ccs/source/line_reader.hpp"
#include "ccs/source/scanner.hpp"
#include "cli/backups.hpp"
#include "cli/checkpoints.hpp"
#include "cli/constants.hpp"
#include "cli/output_file.hpp"
#include "explorer/formats/aut_reader.hpp"
#include "explorer/jobs/runs.hpp"
#include "explorer/jobs/scripts.hpp"
#include "translate/jobs/outline.hpp"
#include "translate/prover/jobs/runs.hpp"

namespace ccs::cli {
namespace {

bool is_file(const std::string& path) {
  std::error_code ignored;
  return std::filesystem::exists(path, ignored) && !std::filesystem::is_directory(path, ignored);
}

void warn_of_unmarked_silence(Session& session, const std::string& path, const Lts& lts) {
  if (!explorer::has_unmarked_silence(lts)) return;
  session.warn(fmt::format(
      "{} has the action `i` and no `tau`; if `i` is silent there, as in CADP's files, pass --tau i", path));
}

std::string in_small_letters(std::string text) {
  std::transform(text.begin(), text.end(), text.begin(),
                 [](unsigned char letter) { return std::tolower(letter); });
  return text;
}

std::string read_target(Session& session, const std::string& path) {
  std::string text = read_file(path);
  session.text_checksums.insert(checksum_of(text));
  return text;
}

/// `--dialect` is for the plain texts of a command, so a CAAL project stays one.
Model load_model(Session& session, const std::string& path, const std::string& name) {
  const std::string wanted = in_small_letters(session.arguments.dialect);
  Dialect dialect = wanted == "cwb-nc"   ? Dialect::cwb_nc
                    : wanted == "pseuco" ? Dialect::pseuco
                                         : Dialect::ccs;
  const std::string text = read_target(session, path);
  if (wanted.empty() || is_caal_project(text)) dialect = Dialect::by_content;
  Model model = with_constants_given(session.arguments, Model::parse(text, name_of(path), dialect));
  if (session.arguments.timed) model = model.with_time();
  for (const std::string& warning : warnings_for(model, name)) session.report_warning(warning);
  return explorer::with_quotients(model, session.options);
}

/// The extension that a file would have, for one whose own says nothing.
std::string extension_by_content(const std::string& path) {
  std::string start;
  LineReader(path).next(start);
  const Source source("", start);
  Scanner scanner(source, {"--", "_"}, 0);
  if (scanner.accept_word("des") && scanner.accept("(") && scanner.at_integer()) return ".aut";
  scanner.move_to(0);
  if (in_small_letters(std::string(scanner.peek_name())) == "function") return ".fgl";
  const std::string text = read_file(path);
  // Of two readings that both fail, the one that got further is the likelier.
  const auto reach = [&](const auto& read) {
    try {
      read();
      return std::pair{Limits::unlimited, Limits::unlimited};
    } catch (const Error& error) {
      return std::pair{error.location().line, error.location().column};
    }
  };
  bool has_main = false;
  const auto as_program = reach([&] { has_main = translate::has_main(Program::parse(text)); });
  return has_main || as_program > reach([&] { Model::parse(text); }) ? ".app" : ".ccs";
}

/// Some of these would parse as CCS, and mean something else.
void refuse_other_languages(const std::string& path, std::string_view extension) {
  constexpr std::string_view by_mcrl2 =
      "write its state space as .aut with `mcrl22lps`, `lps2lts` or `ltsconvert`";
  constexpr std::string_view by_cadp = "write its state space as .aut with CADP's `generator` and `bcg_io`";
  constexpr std::array<std::array<std::string_view, 3>, 9> languages{{
      {".mcrl2", "an mCRL2 specification", by_mcrl2},
      {".lps", "a linear process of mCRL2", by_mcrl2},
      {".lts", "a state space in mCRL2's binary format", by_mcrl2},
      {".fsm", "a state space in the FSM format", by_mcrl2},
      {".lotos", "a LOTOS specification", by_cadp},
      {".lot", "a LOTOS specification", by_cadp},
      {".lnt", "an LNT specification", by_cadp},
      {".bcg", "a state space in CADP's binary format", by_cadp},
      {".pseuco", "a program in the pseuCo language", "save the CCS that pseuCo translates it to"},
  }};
  for (const auto& [own, kind, advice] : languages) {
    if (own == extension)
      throw Error(fmt::format("by its name this is {}, which is not read; {}", kind, advice), {path});
  }
}

/// An editor may have added `.txt`, and a compressor its own suffix, to the name that was typed.
std::string extension_of(const std::string& path) {
  const std::filesystem::path name = in_small_letters(std::string(without_compression_suffix(path)));
  const std::string inner = name.stem().extension().string();
  const bool is_added = name.extension() == ".txt" && (inner == ".app" || inner == ".fgl" ||
                                                       inner == ".aut" || inner == ".ccs" || inner == ".cwb");
  return is_added ? inner : name.extension().string();
}

bool reads_as_model(const std::string& path) {
  try {
    Model::load(path);
    return true;
  } catch (const Error&) {
    return false;
  }
}

std::vector<std::string> ports_in(const Session& session, const Input& input) {
  if (input.model) return ports_of(*input.model);
  if (input.program) {
    // A file of laws or functions has no value to observe.
    const bool has_value = translate::has_main(*input.program);
    return has_value ? ports_of(input.program->translate(scheme_of(session))) : std::vector<std::string>();
  }
  std::vector<std::string> ports = input.lts.value().labels();
  for (const Action& action : input.lts.value().actions()) {
    if (!action.port.empty()) ports.push_back(action.port);
    for (const Action& part : action.parts) ports.push_back(part.port);
  }
  return ports;
}

Program load_haskell(Session& session, const std::string& path, const std::string& name) {
  const Arguments& arguments = session.arguments;
  const Program program = Program::parse(read_target(session, path), name_of(path),
                                         {arguments.import_folders.begin(), arguments.import_folders.end()});
  std::ranges::copy(translate::imported_files(program), std::back_inserter(session.inputs));
  return (name.empty() ? program : program.with_main(name)).with_arguments(arguments.program_arguments);
}

Input load(Session& session, std::string path, const std::string& name) {
  Input input{name.empty() ? path : path + ":" + name, name};
  if (path == name_of("-")) path = "-";
  session.inputs.push_back(path);
  std::string extension = extension_of(path);
  constexpr std::array<std::string_view, 6> known{".app", ".fgl", ".aut", ".ccs", ".cwb", ".caal"};
  if (session.arguments.dialect.empty()) refuse_other_languages(path, extension);
  const bool is_haskell =
      extension == ".hs" || extension == ".lhs" || extension == ".curry" || extension == ".lcurry";
  if (!is_haskell && std::count(known.begin(), known.end(), extension) == 0) {
    const bool is_model = !session.arguments.dialect.empty() || (extension == ".txt" && reads_as_model(path));
    extension = is_model ? ".ccs" : extension_by_content(path);
  }
  if (is_haskell) {
    input.program = load_haskell(session, path, name);
  } else if (extension == ".app" || extension == ".fgl") {
    const Program program = Program::parse(
        read_target(session, path),
        name_of(path) + (extension == ".app" || has_extension(path, extension) ? "" : extension));
    input.program = name.empty() ? program : program.with_main(name);
  } else if (extension == ".aut") {
    if (!name.empty()) throw Error("an .aut file has one system, and takes no name", {path});
    input.lts = explorer::read_aut_within(session.options.limits, path, session.arguments.silent_labels);
    warn_of_unmarked_silence(session, path, *input.lts);
  } else {
    input.model = load_model(session, path, name);
  }
  if (input.program && session.arguments.timed)
    throw Error("--timed is for models, and this is a program", {path});
  if (input.model) std::ranges::copy(files_of(*input.model), std::back_inserter(session.inputs));
  if (!session.arguments.hidden.empty()) session.note_ports(ports_in(session, input));
  return input;
}

/// A delay in either of two targets of one file makes both timed. Other files are each what they are.
void align_time(Session& session, std::pair<Input, Input>& inputs) {
  if (!inputs.first.model || !inputs.second.model) return;
  const auto has_time = [](const Input& input) {
    return input.model.value().is_timed() ||
           (input.name.find('.') != std::string::npos && is_timed(input.model.value().agent(input.name)));
  };
  const bool is_left_timed = has_time(inputs.first);
  if (is_left_timed == has_time(inputs.second)) return;
  const Input& timed = is_left_timed ? inputs.first : inputs.second;
  Input& other = is_left_timed ? inputs.second : inputs.first;
  if (is_same_file(files_of(timed.model.value())[0], files_of(other.model.value())[0])) {
    other.model = other.model.value().with_time();
  } else if (!session.arguments.untimed) {
    session.warn(fmt::format(
        "time passes in {} and not in {}; --timed lets it pass in both, and --untimed makes it silent",
        timed.text, other.text));
  }
}

Input load_target(Session& session, const std::string& text) {
  const std::size_t end = end_of_path(text);
  return load(session, text.substr(0, end), text.substr(std::min(end + 1, text.size())));
}

}  // namespace

/// Both a path and an expression may hold a colon, so the file is the shortest part that exists.
std::size_t end_of_path(const std::string& text) {
  if (is_file(text)) return text.size();
  for (std::size_t colon = text.find(':'); colon != std::string::npos; colon = text.find(':', colon + 1)) {
    if (is_file(text.substr(0, colon))) return colon;
  }
  // Neither exists, so the error names the file as its extension suggests.
  const std::size_t dot = text.starts_with(name_of("-")) ? std::string::npos : text.find('.');
  return std::min(text.find(':', dot == std::string::npos ? 0 : dot), text.size());
}

Input load(Session& session, const std::string& text) {
  Input input = load_target(session, text);
  require_constants(session.arguments, {input.model});
  open_checkpoints(session, {input.name});
  return input;
}

Program load_program(Session& session, const std::string& text) {
  const Input input = load(session, text);
  if (!input.program) throw Error("this needs a program, in an .app, .fgl, .hs or .curry file", {text});
  return *input.program;
}

std::pair<Input, Input> load_both(Session& session, const std::string& left, const std::string& right) {
  std::pair<Input, Input> inputs{load_target(session, left), load_target(session, right)};
  require_constants(session.arguments, {inputs.first.model, inputs.second.model});
  align_time(session, inputs);
  open_checkpoints(session, {inputs.first.name, inputs.second.name});
  return inputs;
}

std::pair<Input, Input> load_both(Session& session) {
  const auto& [first, second, third] = session.arguments.operands;
  if (third.empty()) return load_both(session, first, second);
  std::pair<Input, Input> inputs{load(session, first, second), load(session, first, third)};
  require_constants(session.arguments, {inputs.first.model});
  align_time(session, inputs);
  open_checkpoints(session, {second, third});
  return inputs;
}

Scheme scheme_of(const Session& session) {
  return session.arguments.scheme == "paper" ? Scheme::paper : Scheme::ports;
}

Agent with_slips_told(Session& session, Agent agent) {
  for (const std::string& slip : width_slips(agent)) session.report_warning(slip);
  if (!session.arguments.hidden.empty()) session.note_ports(ports_of(agent));
  return agent;
}

Target as_target(Session& session, const Input& input, const std::vector<std::string>& labels) {
  if (input.program && scheme_of(session) == Scheme::ports)
    return prover::observed_for(labels, *input.program).agent();
  if (input.program) return input.program->translate(scheme_of(session)).agent();
  if (input.model) return with_slips_told(session, input.model->agent(input.name));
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
