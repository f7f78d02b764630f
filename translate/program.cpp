#include "ccs/program.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "ccs/source/line_reader.hpp"
#include "translate/core/lower.hpp"
#include "translate/fgl/front_end.hpp"
#include "translate/haskell/front_end.hpp"
#include "translate/jobs/applicative.hpp"
#include "translate/machine/machine.hpp"
#include "translate/rewrites/workspace.hpp"
#include "translate/schemes/schemes.hpp"
#include "translate/surface/parser.hpp"
#include "translate/surface/printer.hpp"

namespace ccs {

using namespace translate;

namespace {

surface::Module module_of(haskell::Project project) {
  const std::shared_ptr<const Source> file = project.file;
  return {.sources = {file}, .haskell = std::make_shared<const haskell::Project>(std::move(project))};
}

/// To the engines an `error` is a failure like any other, so the machine runs the program again for the
/// messages.
std::vector<RunError> messages_of(haskell::Project project, std::chrono::steady_clock::duration first_run) {
  project.tells_errors = true;
  std::vector<RunError> errors;
  try {
    const core::Program program = haskell::lower_target(project);
    if (!core::has_expr(program, [](const core::Expr& expr) {
          return expr.kind == core::Expr::Kind::fail && !expr.parts.empty();
        }))
      return {};
    Limits limits;
    limits.deadline = std::chrono::steady_clock::now() + 2 * first_run + std::chrono::seconds(1);
    errors = machine::find_outcomes(program, limits, {}).errors;
  } catch (const Error&) {
    // A message needs what is not supported.
  }
  std::erase_if(errors, [](const RunError& error) { return !error.message.starts_with('['); });
  for (RunError& error : errors) error.message = haskell::text_of_result(error.message);
  return errors;
}

}  // namespace

Program::Program(surface::Module module)
    : module_(std::make_shared<const surface::Module>(std::move(module))) {
  core::check_names(*module_);
}

Program Program::parse(std::string text, std::string file_name) {
  return parse(std::move(text), std::move(file_name), {});
}

Program Program::parse(std::string text, std::string file_name,
                       const std::vector<std::filesystem::path>& import_folders) {
  if (haskell::is_haskell_file(file_name))
    return Program(module_of(haskell::open_project(std::move(text), file_name, import_folders)));
  Source source(std::move(file_name), std::move(text));
  if (fgl::is_fgl_file(source.name()))
    return Program(fgl::read_module(std::make_shared<Source>(std::move(source))));
  return Program(surface::parse_module(std::move(source)));
}

Program Program::load(const std::filesystem::path& path) { return parse(read_file(path), name_of(path)); }

Program Program::with_arguments(std::vector<std::string> arguments) const {
  if (!module_->haskell) throw Error("only a Haskell program takes arguments", {module_->sources[0]->name()});
  haskell::Project project = *module_->haskell;
  project.arguments = std::move(arguments);
  return Program(module_of(std::move(project)));
}

Program Program::with_main(std::string_view expression) const {
  if (module_->haskell) return Program(module_of(haskell::with_target(*module_->haskell, expression)));
  const std::shared_ptr<const Source>& file = module_->sources[0];
  Source target(file->name() + " (target)", std::string(expression));
  if (fgl::is_fgl_file(file->name()))
    return Program(fgl::read_module(file, std::make_shared<Source>(std::move(target))));
  surface::Module module = *module_;
  module.main = surface::parse_expression(module, std::move(target));
  return Program(std::move(module));
}

Model Program::translate(Scheme scheme) const {
  return scheme == Scheme::ports ? translate_ports(lowered(*this)) : translate_paper(lowered(*this));
}

Outcomes Program::run_machine(const Limits& limits,
                              const std::function<void(const std::string&)>& on_result) const {
  return run_by([&](const Program& program,
                    const OnResult& tell) { return machine::find_outcomes(lowered(program), limits, tell); },
                on_result);
}

Outcomes Program::run_by(const std::function<Outcomes(const Program&, const OnResult&)>& engine,
                         const OnResult& on_result) const {
  if (!module_->haskell) return engine(*this, on_result);
  haskell::Project project = *module_->haskell;
  project.is_shown = true;
  const auto started = std::chrono::steady_clock::now();
  Outcomes outcomes = engine(Program(module_of(project)), [&](const std::string& result) {
    if (on_result) on_result(haskell::text_of_result(result));
  });
  for (std::string& result : outcomes.results) result = haskell::text_of_result(result);
  if (outcomes.may_fail && outcomes.limit == Limit::none)
    std::ranges::move(messages_of(project, std::chrono::steady_clock::now() - started),
                      std::back_inserter(outcomes.errors));
  outcomes.tidy();
  return outcomes;
}

Program::Rewritten Program::rewrite(std::string_view rule) const {
  return rewrites::rewrite(as_applicative(*this), rule, {});
}

Program::Rewritten rewrites::rewrite(const Program& program, std::string_view rule, const Gate& gate) {
  std::vector<std::string_view> names;
  for (const rewrites::Rule& known : rewrites::all_rules()) {
    names.push_back(known.info.name);
    if (known.info.name != rule) continue;
    rewrites::Workspace workspace(program.module(), gate);
    const std::size_t count = known.apply(workspace);
    // Reading the text back proves that it can be, and gives every part its new place.
    const std::string& name = program.module().sources[0]->name();
    return {Program::parse(surface::print_module(workspace.finish()),
                           name.ends_with(" (rewritten)") ? name : name + " (rewritten)"),
            count};
  }
  const std::string hint = suggestion(rule, names);
  throw Error(fmt::format("unknown rule `{}`{} The rules are {}", rule, hint.empty() ? "." : hint,
                          fmt::join(names, ", ")));
}

std::string Program::text() const {
  if (!module_->haskell) return surface::print_module(*module_);
  if (module_->haskell->target)
    throw Error("a Haskell or Curry program with a target has no text of its own",
                {module_->sources[0]->name()});
  return std::string(module_->sources[0]->text());
}

std::vector<RuleInfo> rewrite_rules() {
  std::vector<RuleInfo> infos;
  for (const rewrites::Rule& rule : rewrites::all_rules()) infos.push_back(rule.info);
  return infos;
}

std::string readable_result(std::string_view result) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 3> marks{
      {{function_mark, "<function>"}, {reference_mark, "<ref>"}, {namesake_mark, ""}}};
  std::string text;
  bool in_string = false;
  while (!result.empty()) {
    const auto* const mark = std::find_if(marks.begin(), marks.end(),
                                          [&](const auto& pair) { return result.starts_with(pair.first); });
    const bool is_mark = !in_string && mark != marks.end();
    const std::size_t length = is_mark                                               ? mark->first.size()
                               : in_string && result[0] == '\\' && result.size() > 1 ? 2
                                                                                     : 1;
    if (result[0] == '"') in_string = !in_string;
    text += is_mark ? mark->second : result.substr(0, length);
    result.remove_prefix(length);
  }
  return text;
}

}  // namespace ccs
