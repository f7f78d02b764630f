#include "ccs/dialects/commands.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "ccs/dialects/dialects.hpp"

namespace ccs::dialects {
namespace {

using syntax::Check;

struct Comparison {
  std::string_view command;
  Check::Kind kind;
  std::string_view relation;
  /// `mustpre(A, B)` says that B passes every test that A must: B is the implementation.
  bool is_turned = false;
};

constexpr std::array<Comparison, 8> comparisons{{
    {"strongeq", Check::Kind::equivalence, "strong"},
    {"eq", Check::Kind::equivalence, "weak"},
    {"branchingeq", Check::Kind::equivalence, "branching"},
    {"cong", Check::Kind::equivalence, "congruence"},
    {"mayeq", Check::Kind::equivalence, "weak-trace"},
    {"maypre", Check::Kind::refinement, "weak-trace"},
    {"musteq", Check::Kind::equivalence, "failures-div"},
    {"mustpre", Check::Kind::refinement, "failures-div", true},
}};

std::string skipped(std::string_view command) {
  std::vector<std::string_view> known{"stable", "checkprop", "agent", "prop"};
  for (const Comparison& comparison : comparisons) known.push_back(comparison.command);
  return fmt::format("the command `{}` is skipped{}", command, suggestion(command, known));
}

}  // namespace

void CommandReader::read() {
  const std::size_t start = scanner_.offset();
  const std::string_view line = scanner_.text().substr(start, scanner_.text().find('\n', start) - start);
  if (line.starts_with('#') || line.starts_with("//") || line.starts_with("--") || line.starts_with("/*"))
    scanner_.fail(start, "in this dialect a comment starts with `*`");
  if (!definition_sign(line).empty()) scanner_.expected("a definition, whose name starts with a capital");
  const std::string_view command = scanner_.name("a definition or a command");
  // Its `proc` definitions would read as CCS, and skipping the rest would change their meaning.
  if (command == "act" || command == "init")
    scanner_.fail(start,
                  "this looks like an mCRL2 specification, which is not read; write its state space as .aut "
                  "with `mcrl22lps` and `lps2lts`");
  const auto* const comparison =
      std::find_if(comparisons.begin(), comparisons.end(),
                   [&](const Comparison& known) { return known.command == command; });
  if (comparison != comparisons.end()) {
    Check check{.kind = comparison->kind, .relation = std::string(comparison->relation)};
    scanner_.expect("(");
    check.left_offset = scanner_.offset();
    check.left = argument("an agent");
    scanner_.expect(",");
    check.right_offset = scanner_.offset();
    check.right = argument("an agent");
    scanner_.expect(")");
    if (comparison->is_turned) {
      std::swap(check.left, check.right);
      std::swap(check.left_offset, check.right_offset);
    }
    add(std::move(check), start);
  } else if (command == "checkprop" || command == "cp") {
    scanner_.expect("(");
    Check check{.left_offset = scanner_.offset()};
    check.left = argument("an agent");
    scanner_.expect(",");
    const std::size_t formula = scanner_.offset();
    argument("a formula");
    scanner_.expect(")");
    formulas_.emplace_back(tree_.checks.size(), formula);
    add(std::move(check), start);
  } else if (command == "stable") {
    Check check{.formula = "[tau]ff", .left_offset = scanner_.offset()};
    check.left = argument("an agent");
    add(std::move(check), start);
  } else if (command == "prop" && !definition_sign(scanner_.text().substr(scanner_.offset())).empty()) {
    proposition();
  } else if (const std::size_t next = scanner_.offset();
             !scanner_.at_end() &&
             scanner_.text().substr(start, next - start).find('\n') != std::string_view::npos &&
             !scanner_.peek_name().empty()) {
    scanner_.fail(start, "this command has no `;` at the end of its line");
  } else if (scanner_.at(".") || scanner_.at("+") || scanner_.at("|")) {
    scanner_.fail(start, "expected a definition such as `Main = ...;`, found an agent expression");
  } else {
    while (!scanner_.at_end() && !scanner_.at(";")) {
      const std::string_view text = argument("the command's arguments");
      // A check that follows a forgotten `;` must not be skipped with this command.
      if (!text.starts_with('(') && !text.starts_with('"') && text.find('\n') != std::string_view::npos)
        scanner_.fail(start, "this command has no `;` at the end of its line");
      if (!scanner_.accept(",")) break;
    }
    tree_.warn({0, start}, skipped(command));
  }
}

void CommandReader::proposition() {
  const std::size_t start = scanner_.offset();
  const std::string name(scanner_.name("a name"));
  Proposition defined;
  if (scanner_.accept("(")) {
    do {
      defined.parameters.emplace_back(scanner_.name("a parameter"));
    } while (scanner_.accept(","));
    scanner_.expect(")");
  }
  scanner_.expect("=");
  defined.body = scanner_.offset();
  argument("a formula");
  if (!propositions_.emplace(name, std::move(defined)).second)
    scanner_.fail(start, fmt::format("`{}` is defined twice", name));
}

std::string_view CommandReader::argument(std::string_view wanted) {
  const std::string_view text = scanner_.text();
  const std::size_t start = scanner_.offset();
  std::size_t end = start;
  int depth = 0;
  for (bool in_diamond = false; !scanner_.at_end() && !scanner_.at(";"); end = scanner_.raw_offset()) {
    const std::size_t here = scanner_.offset();
    const char letter = text[here];
    if (depth == 0 && (letter == ')' || (letter == ',' && !in_diamond))) break;
    // What follows a forgotten `;` must not be skipped along with the command.
    if (letter == '=' && text.substr(here - 1, 3).find_first_of("<>!") == std::string_view::npos &&
        text[here - 1] != '=' && !scanner_.at("==")) {
      scanner_.fail(start, "this command has no `;` at its end");
    }
    depth += letter == '(' || letter == '[' || letter == '{'   ? 1
             : letter == ')' || letter == ']' || letter == '}' ? -1
                                                               : 0;
    if (depth == 0 && (letter == '<' || letter == '>')) in_diamond = letter == '<';
    letter == '"' ? void(scanner_.string_literal()) : scanner_.move_to(here + 1);
  }
  if (end == start) scanner_.expected(wanted);
  return text.substr(start, end - start);
}

void CommandReader::add(Check check, std::size_t start) {
  for (const char letter : scanner_.text().substr(start, scanner_.raw_offset() - start)) {
    const bool is_blank = letter == ' ' || letter == '\t' || letter == '\n';
    if (!is_blank || !check.text.ends_with(' ')) check.text += is_blank ? ' ' : letter;
  }
  check.place = {0, start};
  tree_.checks.push_back(std::move(check));
}

void CommandReader::finish(Mistakes& mistakes) {
  for (const auto& [check, offset] : formulas_) {
    try {
      tree_.checks[check].formula = plain_formula(tree_, propositions_, offset);
    } catch (const Error& mistake) {
      mistakes.add(mistake);
    }
  }
}

}  // namespace ccs::dialects
