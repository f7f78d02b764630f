#include "ccs/dialects/dialects.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "ccs/dialects/caal.hpp"
#include "ccs/dialects/pseuco.hpp"
#include "ccs/source/scanner.hpp"
#include "ccs/syntax/parser.hpp"

namespace ccs::dialects {
namespace {

void skip_blanks(std::string_view& text) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t\n"), text.size()));
}

std::string_view take_name(std::string_view& text) {
  skip_blanks(text);
  const std::string_view name = text.substr(0, word_length(text, "_'-?!#^%$"));
  text.remove_prefix(name.size());
  skip_blanks(text);
  return name;
}

/// `by_content` if the line does not tell.
Dialect dialect_of(std::string_view line) {
  std::string_view rest = line;
  const std::string_view word = take_name(rest);
  const bool name_follows = initial_of(rest) != Initial::no_letter;
  if (word == "proc" && name_follows) return Dialect::cwb_nc;
  if ((word == "agent" || word == "data" || word == "bi" || word == "const" || word == "type" ||
       word == "fun") &&
      name_follows)
    return Dialect::ccs;
  const std::string_view sign = definition_sign(word == "range" && name_follows ? rest : line);
  return sign == ":=" ? Dialect::pseuco : sign == "=" ? Dialect::ccs : Dialect::by_content;
}

/// Takes the next line that holds more than a comment of any dialect.
std::string_view take_line(std::string_view& text) {
  for (skip_blanks(text); !text.empty(); skip_blanks(text)) {
    if (text.starts_with("(*")) {
      const std::size_t length = nested_comment_length(text);
      text.remove_prefix(length == 0 ? text.size() : length);
      continue;
    }
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(line.size());
    if (!line.starts_with('*') && !line.starts_with('#') && !line.starts_with("//")) return line;
  }
  return "";
}

}  // namespace

std::string_view definition_sign(std::string_view line) {
  if (take_name(line).empty()) return "";
  if (line.starts_with('(') || line.starts_with('[')) {
    line.remove_prefix(std::min(line.find(line[0] == '(' ? ')' : ']'), line.size() - 1) + 1);
    skip_blanks(line);
  }
  return line.starts_with(":=") ? ":=" : line.starts_with('=') && !line.starts_with("==") ? "=" : "";
}

void warn_of_tau(syntax::Tree& tree, syntax::Place place, std::string_view own_name) {
  tree.warn(place, fmt::format("this is read as the silent step, but this dialect's own tool has `{}` for "
                               "that, and takes `tau` for an ordinary action",
                               own_name));
}

Dialect detect(std::string_view text) {
  std::string_view rest = text;
  const std::string_view first = take_line(rest);
  if (first.starts_with('{')) return Dialect::caal;
  for (std::string_view line = first; !line.empty(); line = take_line(rest)) {
    if (const Dialect found = dialect_of(line); found != Dialect::by_content) return found;
  }
  // Without a definition it is a script of commands, or a term, which only pseuCo takes for a file.
  std::string_view after_word = first;
  const bool starts_small_word = starts_small(take_name(after_word));
  if (starts_small_word && first.find(';') != std::string_view::npos && !after_word.empty() &&
      after_word.find_first_of(".;+|\\") != 0 &&
      first.substr(0, first.size() - after_word.size()).find_first_of("!?") == std::string_view::npos &&
      !first.starts_with("when"))
    return Dialect::ccs;
  if (text.starts_with("(*") || first.starts_with("when ") || first.starts_with("when("))
    return Dialect::pseuco;
  const bool is_one_term = !first.empty() && text.find('\'') == std::string_view::npos &&
                           first.find('=') == std::string_view::npos && !text.starts_with('*') &&
                           text[text.find_last_not_of(" \t\n")] != ';';
  return is_one_term || first.find_first_of("!?") != std::string_view::npos ? Dialect::pseuco : Dialect::ccs;
}

syntax::Tree read_model(Source source, Dialect dialect) {
  if (dialect == Dialect::by_content) dialect = detect(source.text());
  if (dialect == Dialect::caal) return read_caal_project(source);
  if (dialect == Dialect::pseuco) return read_pseuco(std::make_shared<const Source>(std::move(source)));
  return syntax::parse_model(std::move(source), dialect);
}

syntax::Tree with_start(const syntax::Tree& model, const Source& expression) {
  const auto read_as = [&](Dialect dialect) {
    if (dialect == Dialect::pseuco) {
      syntax::Tree tree =
          read_pseuco(model.sources[0], std::make_shared<const Source>(expression), model.alphabet);
      tree.timed = model.timed;
      return tree;
    }
    syntax::Tree tree = model;
    syntax::parse_start(tree, expression, dialect);
    return tree;
  };
  if (model.dialect == Dialect::ccs) return read_as(Dialect::ccs);
  try {
    return read_as(model.dialect);
  } catch (const Error& own) {
    try {
      syntax::Tree tree = read_as(Dialect::ccs);
      if (model.dialect == Dialect::pseuco) show_bare_actions(tree);
      return tree;
    } catch (const Error&) {
      throw own;
    }
  }
}

Agent with_undefined_marked(const Agent& agent) {
  auto tree = std::make_shared<syntax::Tree>(*agent.tree());
  const syntax::Symbol name = tree->symbols.find(syntax::divergent_agent);
  if (!tree->definition_index.contains(name)) return agent;
  const syntax::ExprId mark = tree->add(syntax::Expr{syntax::ExprKind::port, {}, name});
  syntax::Term& body = tree->terms[tree->definition(name).body];
  body.kind = syntax::TermKind::input;
  body.subject = mark;
  return Agent(std::move(tree));
}

std::optional<syntax::Tree> relabelled_beside(const syntax::Tree& agent, const syntax::Tree& other) {
  if (agent.dialect != Dialect::pseuco || other.dialect != Dialect::pseuco) return std::nullopt;
  syntax::Alphabet joint = agent.alphabet;
  joint.inputs.insert(other.alphabet.inputs.begin(), other.alphabet.inputs.end());
  joint.has_termination = joint.has_termination || other.alphabet.has_termination;
  if (joint == agent.alphabet) return std::nullopt;
  syntax::Tree model = read_pseuco(agent.sources[0], nullptr, std::move(joint));
  model.timed = agent.timed;
  return with_start(model, *agent.sources.back());
}

}  // namespace ccs::dialects
