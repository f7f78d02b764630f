#include "cli/arguments.hpp"

#include <CLI/CLI.hpp>
#include <algorithm>

#include "ccs/source/line_reader.hpp"
#include "ccs/source/source.hpp"
#include "cli/commands/commands.hpp"
#include "cli/manual.hpp"
#include "cli/option_values.hpp"

namespace ccs::cli {
namespace {

constexpr const char* target_help =
    "FILE or FILE:NAME; a .ccs model, an .app, .fgl, .hs or .curry program or an .aut system";

CLI::Validator count_within(std::uint64_t least, std::uint64_t most = UINT64_MAX) {
  return {[=](std::string& text) { return tidy_count(text, least, most); }, ""};
}

class Grammar {
 public:
  Grammar(Arguments& arguments, bool has_ranks) : arguments_(arguments), has_ranks_(has_ranks) {
    app.set_version_flag("--version", "ccs " CCS_VERSION);
    app.add_flag("--man")->description("Print the man page");
    app.add_flag("--completion")->description("Print the completion script for bash");
    app.require_subcommand(1);
    app.footer(
        "Exit status: 0 yes or done, 1 no, 2 bad input, 3 unknown (a limit was reached).\n\n"
        "Examples:\n  ccs equiv models/call_by_need.app shared copied\n  ccs explore "
        "models/peterson.ccs:Peterson --minimize weak\n"
        "  ccs COMMAND --help");
    programs();
    models();
    questions();
    workbench();
  }

  /// The last word after the target of `check` is the formula, unless a flag stands for that.
  void join_name_to_target() {
    const bool wants_formula =
        arguments_.command == check_command && !arguments_.deadlock_free && !arguments_.divergence_free;
    if (wants_formula && arguments_.operands[1].empty()) std::swap(name_, arguments_.operands[1]);
    std::string& target = arguments_.operands[0];
    if (!name_.empty()) target = (target == "-" ? name_of(target) : target) + ":" + name_;
  }

  CLI::App app{"Translate lazy programs to CCS, explore state spaces, and decide equivalences.", "ccs"};

 private:
  void programs() {
    CLI::App* const translate =
        command("translate", translate_command, "Print a program's CCS",
                "ccs translate p.app\n  ccs translate p.app:shared --scheme paper -o p.ccs");
    target(translate);
    translate->add_option("-o,--output", arguments_.output, "Write the model to this file");

    CLI::App* const run = command("run", run_command, "Find every outcome of a program",
                                  "ccs run p.app\n  ccs run 'p.app:take(5, primes)' --engine machine\n  ccs "
                                  "run p.app --engine graph --steps 20 -o step.svg");
    target(run);
    run->add_option("--engine", arguments_.engine,
                    "Explore the translation, run the abstract machine, or rewrite the term graph")
        ->check(CLI::IsMember({"ccs", "machine", "graph"}))
        ->capture_default_str();
    CLI::Option* const steps =
        run->add_option("--steps", arguments_.steps, "Show this many steps of the graph engine")
            ->transform(count_within(0, 1'000'000));
    run->add_option("-o,--output", arguments_.output,
                    "Draw those steps: F.svg gives F-0.svg, F-1.svg, ...; or .dot")
        ->needs(steps);

    CLI::App* const draw = command("draw", draw_command, "Draw a program's function graph",
                                   "ccs draw p.fgl -o p.svg\n  ccs draw p.app:fibs");
    target(draw);
    draw->add_option("-o,--output", arguments_.output, "Write .svg or .dot (default: print DOT)");

    target(command("typecheck", typecheck_command,
                   "Check a definition by the rules for streams with a bottom",
                   "ccs typecheck models/gray_code.app:gtos"));

    CLI::App* const netlist =
        command("netlist", netlist_command, "Find the circuit that a program's references form",
                "ccs netlist p.app:adder\n  ccs netlist p.app:adder -o adder.v");
    target(netlist);
    netlist->add_option("-o,--output", arguments_.output, "Write .json, .dot, .svg or Verilog, .v");

    CLI::App* const verify = command("verify", verify_command, "Check every law or stored check of a file",
                                     "ccs verify models/laws/choice.app\n  ccs verify project.caal");
    verify
        ->add_option("file", arguments_.operands[0],
                     "A program, a model with assertions, a CWB script or a CAAL project")
        ->required();
    list_option(verify, "--law", arguments_.laws, "Only these laws, without the others as lemmas");
    verify->add_flag("--list", arguments_.list, "Name the laws, and check none");
    inputs(verify, "Read every law as if it had this mark");
    verify->add_option("--method", arguments_.method, "Only look for a proof, or only for a counterexample")
        ->check(CLI::IsMember({"proof", "search"}));
    verify->add_option("--witness", arguments_.witness, "Write the proofs to this file");

    CLI::App* const transform =
        command("transform", transform_command, "Rewrite a program, and compare the result with the original",
                "ccs transform --list\n  ccs transform p.app --apply inline,dead-let -o q.app");
    transform->add_option("target", arguments_.operands[0], "FILE.app or FILE.app:EXPRESSION");
    name(transform);
    list_option(transform, "--apply", arguments_.rules, "The rules, in order");
    transform->add_flag("--list", arguments_.list, "List the rules, and when each is sound");
    transform->add_option("-r,--relation", arguments_.relation, "The relation to compare by (default: weak)");
    transform->add_option("-o,--output", arguments_.output, "Write the program to this file");
    transform->add_flag("--definitions", arguments_.definitions,
                        "Let the verdict cover every definition, and not only the main expression");
    transform->add_flag("--safe", arguments_.safe, "Make only the rewrites that are proved");
    inputs(transform, "The arguments on which definitions are compared (default: any)");
  }

  void models() {
    CLI::App* const expand = command("expand", expand_command, "Write an agent as a sum of guarded terms",
                                     "ccs expand 'm.ccs:a.0 | b.0' --depth 2");
    target(expand);
    expand->add_option("--depth", arguments_.depth, "How many steps deep")
        ->transform(count_within(0, UINT32_MAX))
        ->capture_default_str();

    CLI::App* const explore = command(
        "explore", explore_command, "Build the reachable transition system",
        "ccs explore m.ccs:System\n  ccs explore m.ccs:System --hide tick --minimize weak -o small.svg");
    target(explore);
    checkpoint_options(explore);
    explore->add_flag("--reduce", arguments_.reduce, "Skip confluent silent steps");
    explore->add_option("--minimize", arguments_.minimize, "strong, div-branching, branching or weak");
    explore->add_option("-o,--output", arguments_.output,
                        "Write .aut, .aut.gz, .aut.zst, .dot, .svg or .ccs");
    explore
        ->add_option("--write-tau", arguments_.written_tau,
                     "How the .aut file spells the silent action: i for CADP")
        ->type_name("LABEL");

    CLI::App* const step = command("step", step_command, "Walk through the transitions at a prompt",
                                   "ccs step m.ccs:System\n  ccs step m.ccs:P --replay 'a tau c'");
    target(step);
    step->add_option("--replay", arguments_.replay,
                     "Start with this trace: labels with blanks between them, or a JSON list");
    step->add_flag("--reduce", arguments_.reduce,
                   "Skip confluent silent steps, as is the default for programs");
  }

  void questions() {
    CLI::App* const equiv = command("equiv", equiv_command, "Decide whether two targets are equivalent",
                                    "ccs equiv m.ccs Impl Spec\n  ccs equiv p.app q.app --spectrum\n  ccs "
                                    "equiv m.ccs:Impl spec.aut -r branching --witness proof.json");
    two_targets(equiv, "weak");
    CLI::Option* const spectrum = equiv->add_flag("--spectrum", arguments_.spectrum, "Decide every relation")
                                      ->excludes("--definitions");
    equiv
        ->add_option("--witness", arguments_.witness,
                     "For a bisimilarity that holds, write the relation to this file")
        ->excludes(spectrum);

    two_targets(
        command("refines", refines_command, "Decide whether the second target allows all that the first does",
                "ccs refines m.ccs Impl Spec\n  ccs refines p.app:one p.app:either -r weak-trace"),
        "failures");

    CLI::App* const check =
        command("check", check_command, "Check a formula, or freedom from deadlock or divergence",
                "ccs check m.ccs:P '[[a]]<<b>>tt'\n  ccs check m.ccs:P 'nu X. <->tt and [-]X'\n  ccs check "
                "m.ccs:P --deadlock-free -o trace.svg");
    target(check);
    checkpoint_options(check);
    CLI::Option* const formula =
        check->add_option("formula", arguments_.operands[1], "A formula of the modal mu-calculus, or @FILE");
    CLI::Option* const deadlock =
        check->add_flag("--deadlock-free", arguments_.deadlock_free, "Every reachable state has a transition")
            ->excludes(formula);
    check->add_flag("--divergence-free", arguments_.divergence_free, "No cycle of silent steps is reachable")
        ->excludes(formula)
        ->excludes(deadlock);
    picture_options(check, "Draw the run, as .svg or .dot");

    CLI::App* const witness =
        command("witness", witness_command, "Confirm a witness that `equiv` or `verify` wrote",
                "ccs witness proof.json m.ccs:Impl spec.aut");
    witness->add_option("file", arguments_.operands[0], "The witness")->required();
    CLI::Option* const left =
        witness->add_option("left", arguments_.operands[1], "The first target that it should be about");
    left->needs(witness->add_option("right", arguments_.operands[2], "The second"));
  }

  void workbench() {
    CLI::App* const serve = command("serve", serve_command, "Open the workbench in a browser",
                                    "ccs serve\n  ccs serve models/call_by_need.app --port 8080 --no-open");
    serve->add_option("file", arguments_.operands[0], "A model or a program to start with");
    serve->add_option("--port", arguments_.port, "Listen on this port of the loopback address; 0 picks one")
        ->transform(count_within(0, 65535));
    serve->add_flag("--no-open", arguments_.no_open, "Print the address, and start no browser");
  }

  CLI::App* command(const char* name, int (*action)(Session&), const char* summary,
                    const std::string& examples) {
    CLI::App* const added = app.add_subcommand(name, summary);
    added->footer("Examples:\n  " + examples);
    added->callback([this, action] { arguments_.command = action; });
    const auto shared = [](CLI::Option* option) { return option->group("Shared options"); };
    shared(added->add_flag("--json", arguments_.json, "Print one JSON object"));
    shared(added->add_option("--threads", arguments_.threads, "Use this many threads (default: every core)"))
        ->transform(count_within(1, 1024));
    shared(added->add_option("--max-states", arguments_.max_states, "Give up after this many states"))
        ->transform(count_within(1));
    shared(
        added->add_option("--max-memory", arguments_.max_memory, "Give up at this much memory, such as 4G"))
        ->transform(CLI::Validator(tidy_size, ""))
        ->type_name("SIZE");
    shared(added->add_option("--timeout", arguments_.timeout, "Give up after this many seconds"))
        ->transform(CLI::Validator(tidy_seconds, ""));
    shared(added->add_option("--ints", arguments_.ints, "The domain of open inputs that state none"))
        ->type_name("LO..HI");
    shared(added->add_option("-D,--define", arguments_.constants, "Give a model's constant another value"))
        ->allow_extra_args(false)
        ->type_name("NAME=VALUE");
    shared(added->add_flag("--timed", arguments_.timed, "Let time pass in a model that has no delay"));
    shared(
        added->add_flag("--untimed", arguments_.untimed, "Build a timed system, and then make time silent"));
    shared(added->add_option("--tau", arguments_.silent_labels,
                             "Another spelling of the silent action in .aut files"))
        ->allow_extra_args(false);
    shared(list_option(added, "--hide", arguments_.hidden, "Make these ports' actions silent"));
    shared(added->add_option("-i,--import-dir", arguments_.import_folders,
                             "Also look for Haskell and Curry modules here"))
        ->allow_extra_args(false)
        ->type_name("DIR");
    shared(added->add_flag("--no-reduce", arguments_.no_reduce, "Keep every interleaving"));
    shared(added->add_option("--scheme", arguments_.scheme, "How programs are translated"))
        ->check(CLI::IsMember({"ports", "paper"}))
        ->capture_default_str();
    shared(added->add_option("--dialect", arguments_.dialect,
                             "The notation of a model (default: by its content)"))
        ->check(CLI::IsMember({"ccs", "cwb", "caal", "cwb-nc", "pseuco"}, CLI::ignore_case));
    if (!has_ranks_) return added;
    shared(added->add_option("--distribute-from", arguments_.distribute_from,
                             "The first rank builds this many states alone (default: 16384)"))
        ->transform(count_within(0))
        ->type_name("STATES");
    shared(added->add_flag("--statistics", arguments_.statistics,
                           "Say what each rank sent, and its most memory"));
    return added;
  }

  void checkpoint_options(CLI::App* to) {
    CLI::Option* const folder = to->add_option("--checkpoint", arguments_.checkpoint,
                                               "Save the search in this folder, and resume from it")
                                    ->type_name("DIR");
    to->add_option("--checkpoint-interval", arguments_.checkpoint_interval, "The seconds between two saves")
        ->transform(CLI::Validator(tidy_seconds, ""))
        ->type_name("SECONDS")
        ->capture_default_str()
        ->needs(folder);
  }

  static CLI::Option* list_option(CLI::App* to, const char* name, std::vector<std::string>& values,
                                  const char* help) {
    return to->add_option(name, values, help)->delimiter(',')->allow_extra_args(false)->type_name("A,B");
  }

  void file(CLI::App* to) { to->add_option("target", arguments_.operands[0], target_help)->required(); }
  void name(CLI::App* to) { to->add_option("name", name_, "FILE NAME is short for FILE:NAME"); }

  void target(CLI::App* to) {
    file(to);
    name(to);
  }

  void picture_options(CLI::App* to, const char* help) {
    to->add_flag("--chart", arguments_.chart, "Draw the run as a message sequence chart, to the .svg of -o")
        ->needs(to->add_option("-o,--output", arguments_.output, help));
  }

  void two_targets(CLI::App* to, const std::string& default_relation) {
    file(to);
    to->add_option("second", arguments_.operands[1], "The other target, or a name in that file")->required();
    to->add_option("third", arguments_.operands[2], "The other name in that file");
    to->add_option(
        "-r,--relation", arguments_.relation,
        "strong, div-branching, branching, congruence, weak, coupled-sim, sim, weak-sim, failures, "
        "failures-div, trace, weak-trace, ready-sim, div-weak or div-pre (default: " +
            default_relation + ")");
    checkpoint_options(to);
    picture_options(to, "Draw the difference, as .svg or .dot");
    to->add_flag("--definitions", arguments_.definitions, "Compare every definition that two programs share")
        ->excludes("--output");
    inputs(to, "The arguments on which functions are compared (default: any)");
  }

  void inputs(CLI::App* to, const char* help) {
    to->add_option("--inputs", arguments_.inputs, help)->check(CLI::IsMember({"any", "pure", "total"}));
  }

  Arguments& arguments_;
  bool has_ranks_;
  std::string name_;
};

}  // namespace

std::optional<int> parse_arguments(std::vector<std::string> words, const Console& console,
                                   Arguments& arguments) {
  Grammar grammar(arguments, console.cluster.ranks != nullptr);
  std::vector<std::string_view> commands;
  for (const CLI::App* command : grammar.app.get_subcommands({})) commands.emplace_back(command->get_name());
  if (words.empty()) {
    console.err << grammar.app.help();
    return bad_input;
  }
  if (words[0] == "--man" || words[0] == "--completion") {
    console.out << (words[0] == "--man" ? man_page(grammar.app) : bash_completion(grammar.app));
    return yes_or_done;
  }
  if (!words[0].starts_with('-') && std::count(commands.begin(), commands.end(), words[0]) == 0) {
    console.err << "error: unknown command `" << words[0] << "`" << suggestion(words[0], commands)
                << "\nRun `ccs --help` for the commands.\n";
    return bad_input;
  }
  try {
    // Standard input with a name, `-:A`, would pass for an option.
    for (std::string& word : words) {
      if (word.starts_with("-:")) word.replace(0, 1, name_of("-"));
    }
    // What follows `run FILE --` is the program's own, up to the next long option.
    const auto dashes = std::find(words.begin(), words.end(), "--");
    const auto is_haskell = [](const std::string& word) {
      return word.find(".hs") != std::string::npos || word.find(".lhs") != std::string::npos;
    };
    if (words[0] == "run" && dashes != words.end() && std::any_of(words.begin(), dashes, is_haskell)) {
      const auto end = std::find_if(dashes + 1, words.end(),
                                    [](const std::string& word) { return word.starts_with("--"); });
      arguments.program_arguments.assign(dashes + 1, end);
      words.erase(dashes, end);
    }
    std::reverse(words.begin(), words.end());
    grammar.app.parse(words);
    grammar.join_name_to_target();
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    if (error.get_exit_code() == 0) return grammar.app.exit(error, console.out, console.err);
    console.err << "error: " << error.what() << "\nRun with --help for usage.\n";
    return bad_input;
  }
}

}  // namespace ccs::cli
