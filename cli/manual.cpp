#include "cli/manual.hpp"

#include <fmt/format.h>

#include <CLI/CLI.hpp>

#include "ccs/program.hpp"
#include "explorer/relations/order.hpp"

namespace ccs::cli {
namespace {

constexpr std::string_view shared_group = "Shared options";

std::string roff(std::string_view text) {
  std::string escaped = "\\&";
  for (const char letter : text) {
    escaped += letter == '\\'   ? "\\e"
               : letter == '-'  ? "\\-"
               : letter == '\'' ? "\\(aq"
               : letter == '`'  ? "\\(ga"
               : letter == '\n' ? "\n\\&"
                                : std::string(1, letter);
  }
  return escaped;
}

std::string entries(const CLI::App& command, bool shared) {
  std::string text;
  for (const CLI::Option* option : command.get_options()) {
    if ((option->get_group() == shared_group) != shared || option == command.get_help_ptr()) continue;
    const bool has_value = option->nonpositional() && option->get_items_expected_max() > 0;
    text += fmt::format(".TP\n\\fB{}\\fR {}\n{}\n", roff(option->get_name(false, true)),
                        has_value ? roff(option->get_type_name()) : "", roff(option->get_description()));
  }
  return text;
}

std::string words_of(const CLI::App& command) {
  std::string words;
  for (const CLI::Option* option : command.get_options()) {
    for (const std::string& name : option->get_lnames()) words += "--" + name + " ";
  }
  return words;
}

/// Each option whose values are a fixed set, with those.
std::map<std::string, std::string> choices_of(const CLI::App& app) {
  std::map<std::string, std::string> choices;
  for (const Relation relation : explorer::all_relations)
    choices["-r|--relation"].append(to_string(relation)) += ' ';
  for (const RuleInfo& rule : rewrite_rules()) choices["--apply"].append(rule.name) += ' ';
  choices["--minimize"] = "strong div-branching branching div-weak weak";
  for (const CLI::App* command : app.get_subcommands({})) {
    for (const CLI::Option* option : command->get_options()) {
      std::string type = option->get_type_name();
      if (!type.ends_with('}')) continue;
      std::replace(type.begin(), type.end(), ',', ' ');
      choices[option->get_name()] = type.substr(type.find('{') + 1, type.size() - type.find('{') - 2);
    }
  }
  return choices;
}

}  // namespace

std::string man_page(const CLI::App& app) {
  std::string page = fmt::format(
      ".TH CCS 1 \"\" \"{}\"\n.SH NAME\nccs \\- a toolkit for the Calculus of Communicating Systems\n"
      ".SH SYNOPSIS\n.B ccs\n.I COMMAND\n[OPTIONS] [TARGET ...]\n.SH DESCRIPTION\n{}\n.PP\n.nf\n{}\n.fi\n.SH "
      "COMMANDS\n",
      app.version(), roff(app.get_description()), roff(app.get_footer()));
  const std::vector<const CLI::App*> commands = app.get_subcommands({});
  for (const CLI::App* command : commands) {
    page +=
        fmt::format(".SS ccs {}\n{}.\n{}.PP\n.nf\n{}\n.fi\n", command->get_name(),
                    roff(command->get_description()), entries(*command, false), roff(command->get_footer()));
  }
  return page + ".SH SHARED OPTIONS\n" + entries(*commands[0], true) +
         ".SH FILES\nBelow the prefix of the installation, \\fIshare/ccs/models\\fR has the examples and "
         "\\fIshare/doc/ccs\\fR the manual.\n";
}

std::string bash_completion(const CLI::App& app) {
  std::string commands;
  std::string options;
  for (const CLI::App* command : app.get_subcommands({})) {
    commands += command->get_name() + " ";
    options += fmt::format("    {}) words='{}' ;;\n", command->get_name(), words_of(*command));
  }
  std::string values;
  for (const auto& [option, choices] : choices_of(app))
    values += fmt::format("    {}) words='{}' ;;\n", option, choices);
  return fmt::format(R"(_ccs() {{
  local current=${{COMP_WORDS[COMP_CWORD]}} words=
  [[ $current == -* ]] && case ${{COMP_WORDS[1]}} in
{}  esac
  case ${{COMP_WORDS[COMP_CWORD - 1]}} in
{}  esac
  ((COMP_CWORD == 1)) && words='{}{}'
  COMPREPLY=($(compgen -W "$words" -- "$current"))
}}
complete -o default -F _ccs ccs
)",
                     options, values, commands, words_of(app));
}

}  // namespace ccs::cli
