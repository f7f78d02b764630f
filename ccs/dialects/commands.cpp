#include "ccs/dialects/commands.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "ccs/dialects/assertions.hpp"
#include "ccs/dialects/dialects.hpp"
#include "ccs/source/excerpts.hpp"

namespace ccs::dialects {
namespace {

using enum Check::Kind;

enum class Form : std::uint8_t {
  pair,
  /// `mustpre(A, B)` says that B passes every test that A must: B is the implementation.
  turned_pair,
  agent,
  agent_and_formula
};

struct Question {
  std::string_view command;
  Form form;
  Check::Kind kind;
  std::string_view meaning{};  ///< a relation, or a formula
};

/// The workbench calls a state dead if it can never again do a visible action.
constexpr std::string_view always_active = "nu X. <<-tau>>tt and [-]X";
constexpr std::string_view always_visibly_active = "nu X. <<-tau>>tt and [[-]]X";

constexpr std::size_t numbered_first = 11;
constexpr std::array<Question, 29> questions{{
    {"strongeq", Form::pair, equivalence, "strong"},
    {"eq", Form::pair, equivalence, "weak"},
    {"branchingeq", Form::pair, equivalence, "branching"},
    {"cong", Form::pair, equivalence, "congruence"},
    {"mayeq", Form::pair, equivalence, "weak-trace"},
    {"maypre", Form::pair, refinement, "weak-trace"},
    {"musteq", Form::pair, equivalence, "failures-div"},
    {"mustpre", Form::turned_pair, refinement, "failures-div"},
    {"stable", Form::agent, formula, "[tau]ff"},
    {"checkprop", Form::agent_and_formula, workbench_formula},
    {"cp", Form::agent_and_formula, workbench_formula},
    {"dfstrong", Form::pair, equivalence, "strong"},
    {"df", Form::pair, equivalence, "strong"},
    {"dfweak", Form::pair, equivalence, "weak"},
    {"dftrace", Form::pair, equivalence, "weak-trace"},
    {"diveq", Form::pair, equivalence, "div-weak"},
    {"pre", Form::turned_pair, refinement, "div-pre"},
    {"precong", Form::turned_pair, precongruence},
    {"strongpre", Form::pair, strong_preorder},
    {"contraction", Form::pair, contraction},
    {"testeq", Form::pair, testing_equivalence},
    {"testpre", Form::pair, testing_preorder},
    {"twothirdseq", Form::pair, equivalence, "ready-sim"},
    {"twothirdspre", Form::pair, refinement, "ready-sim"},
    {"deadlocks", Form::agent, deadlocks, always_active},
    {"fd", Form::agent, deadlocks, always_active},
    {"deadlocksobs", Form::agent, deadlocks, always_visibly_active},
    {"fdobs", Form::agent, deadlocks, always_visibly_active},
    {"size", Form::agent, size},
}};

bool is_among(std::string_view word, std::string_view words) {
  return words.find(fmt::format(" {} ", word)) != std::string_view::npos;
}

/// Those of versions 7.0 and 7.1 that list, print or set an option.
constexpr std::string_view listing_commands =
    " actcl actders agent basi bi bpi bpsi ccs cl closure cwb derivatives div diverges dr echo findinit "
    "findinitobs freevariables freevars fv game globalmc graph help init localmc logic noreduce normalform "
    "obs "
    "output pae pase pasi pb pe pf pi ppe ppi ppsi prefixform print prop random reduce relabel save savefc "
    "savemeije set sim sort states statesexp statesobs synthesize toggle tr transitions vs ";

std::string skipped(std::string_view command) {
  if (is_among(command, listing_commands))
    return fmt::format("the command `{}` is skipped: it is no check", command);
  std::vector<std::string_view> known{"agent", "assert", "prop", "input", "clear", "quit"};
  for (const Question& question : questions) known.push_back(question.command);
  return fmt::format("the command `{}` is skipped{}", command, suggestion(command, known));
}

}  // namespace

std::string_view read_argument(Scanner& scanner, std::string_view wanted) {
  const std::string_view text = scanner.text();
  const std::size_t start = scanner.offset();
  std::size_t end = start;
  int depth = 0;
  for (bool in_diamond = false; !scanner.at_end() && !scanner.at(";"); end = scanner.raw_offset()) {
    const std::size_t here = scanner.offset();
    const char letter = text[here];
    if (depth == 0 && (letter == ')' || (letter == ',' && !in_diamond))) break;
    // What follows a forgotten `;` must not be skipped along with the command.
    if (letter == '=' && text.substr(here - 1, 3).find_first_of("<>!") == std::string_view::npos &&
        text[here - 1] != '=' && !scanner.at("==")) {
      scanner.fail(start, "this command has no `;` at its end");
    }
    depth += letter == '(' || letter == '[' || letter == '{'   ? 1
             : letter == ')' || letter == ']' || letter == '}' ? -1
                                                               : 0;
    if (depth == 0 && (letter == '<' || letter == '>')) in_diamond = letter == '<';
    letter == '"' ? void(scanner.string_literal()) : scanner.move_to(here + 1);
  }
  if (end == start) scanner.expected(wanted);
  return text.substr(start, end - start);
}

Command CommandReader::read() {
  if (skips_simulator_command()) return {};
  const std::size_t start = scanner_.offset();
  const std::string_view line = scanner_.text().substr(start, scanner_.text().find('\n', start) - start);
  if (line.starts_with('#') || line.starts_with("//") || line.starts_with("--") || line.starts_with("/*"))
    scanner_.fail(start, "in this dialect a comment starts with `*`");
  if (!definition_sign(line).empty()) scanner_.expected("a definition, whose name starts with a capital");
  const std::string_view command = scanner_.name("a definition or a command");
  // Its `proc` definitions would read as CCS, and skipping the rest would change their meaning.
  if (command == "act" || (command == "init" && !tree_.has_agent_keyword))
    scanner_.fail(start,
                  "this looks like an mCRL2 specification, which is not read; write its state space as .aut "
                  "with `mcrl22lps` and `lps2lts`");
  if (scanner_.at(".") && command != "input")
    scanner_.fail(start, "expected a definition such as `Main = ...;`, found an agent expression");
  if (command == "assert") {
    Check asserted = read_assertion(tree_, scanner_, {source_, start});
    if (asserted.flaw) tree_.warn({source_, start}, "this assertion is skipped: " + asserted.flaw->message());
    return {Command::Kind::check, std::move(asserted)};
  }
  if (std::optional<Check> found = check(command)) {
    found->place = {source_, start};
    found->text = on_one_line(scanner_.text().substr(start, scanner_.raw_offset() - start));
    return {Command::Kind::check, std::move(*found)};
  }
  if (command == "min" && scanner_.at("(")) return minimise();
  if (command == "input") return {Command::Kind::input, {}, file_name()};
  if (command == "clear") return {Command::Kind::clear};
  if (is_among(command, " quit exit bye ")) return {Command::Kind::quit};
  skip(command, start);
  return {};
}

std::optional<Check> CommandReader::check(std::string_view command) {
  const auto* const question = std::find_if(questions.begin(), questions.end(),
                                            [&](const Question& known) { return known.command == command; });
  if (question == questions.end()) return std::nullopt;
  Check check{.kind = question->kind, .is_numbered_first = question < questions.begin() + numbered_first};
  if (question->form == Form::agent) {
    const std::size_t name_end = scanner_.text().rfind(command, scanner_.offset());
    check.formula.text = question->meaning;
    check.left = argument("an agent");
    // A check that follows a forgotten `;` is no part of this agent.
    const std::size_t next_line = check.left.text.find('\n');
    if (next_line != std::string::npos && starts_small(check.left.text.substr(next_line + 1)) &&
        name_character(check.left.text.substr(next_line - 1)) > 0)
      scanner_.fail(name_end, "this command has no `;` at the end of its line");
    scanner_.move_to(check.left.place.value_or(syntax::Place{}).offset + check.left.text.size());
    return check;
  }
  check.relation = question->meaning;
  scanner_.expect("(");
  check.left = argument("an agent");
  scanner_.expect(",");
  question->form == Form::agent_and_formula ? check.formula = argument("a formula")
                                            : check.right = argument("an agent");
  scanner_.expect(")");
  if (question->form == Form::turned_pair) std::swap(check.left, check.right);
  return check;
}

Command CommandReader::minimise() {
  scanner_.expect("(");
  if (scanner_.initial() == Initial::small) scanner_.expected("an agent's name, which starts with a capital");
  Command command{Command::Kind::minimise, {}, std::string(scanner_.name("an agent's name"))};
  scanner_.expect(",");
  command.check.left = argument("an agent");
  scanner_.expect(")");
  return command;
}

/// Version 7.1 quotes the name, and 7.0 does not.
std::string CommandReader::file_name() {
  if (scanner_.at("\"")) return scanner_.string_literal();
  const std::string_view rest = scanner_.text().substr(scanner_.offset());
  const std::string_view name = rest.substr(0, rest.find_first_of("; \t\n"));
  if (name.empty()) scanner_.expected("a file's name");
  scanner_.accept(name);
  return std::string(name);
}

/// After `sim` come the simulator's own commands, and its own `quit`.
bool CommandReader::skips_simulator_command() {
  const std::string_view word = scanner_.peek_name();
  is_simulating_ =
      is_simulating_ && (scanner_.at_integer() ||
                         is_among(word, " bind break db help history lb menu quit random return sim "));
  if (!is_simulating_) return false;
  is_simulating_ = word != "quit";
  do {
    read_argument(scanner_, "a command");
  } while (scanner_.accept(","));
  return true;
}

void CommandReader::skip(std::string_view command, std::size_t start) {
  const std::size_t next = scanner_.offset();
  if (scanner_.text().substr(start, next - start).find('\n') != std::string_view::npos &&
      !scanner_.peek_name().empty())
    scanner_.fail(start, "this command has no `;` at the end of its line");
  if (scanner_.at("+") || scanner_.at("|"))
    scanner_.fail(start, "expected a definition such as `Main = ...;`, found an agent expression");
  while (!scanner_.at_end() && !scanner_.at(";")) {
    const std::string_view text = read_argument(scanner_, "the command's arguments");
    // A check that follows a forgotten `;` must not be skipped with this command.
    if (!text.starts_with('(') && !text.starts_with('"') && text.find('\n') != std::string_view::npos)
      scanner_.fail(start, "this command has no `;` at the end of its line");
    if (!scanner_.accept(",")) break;
  }
  is_simulating_ = command == "sim";
  tree_.warn({source_, start}, skipped(command));
}

Excerpt CommandReader::argument(std::string_view wanted) {
  const syntax::Place place{source_, scanner_.offset()};
  return {std::string(read_argument(scanner_, wanted)), place};
}

}  // namespace ccs::dialects
