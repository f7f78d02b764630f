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
  const auto ends_name = [](char letter) {
    return !is_lower(letter) && !is_upper(letter) && !is_digit(letter) &&
           std::string_view("_'-?!#^%").find(letter) == std::string_view::npos;
  };
  const std::string_view name(text.begin(), std::find_if(text.begin(), text.end(), ends_name));
  text.remove_prefix(name.size());
  skip_blanks(text);
  return name;
}

/// `by_content` if the line does not tell.
Dialect dialect_of(std::string_view line) {
  std::string_view rest = line;
  const std::string_view word = take_name(rest);
  const bool name_follows = !rest.empty() && (is_upper(rest[0]) || is_lower(rest[0]));
  if (word == "proc" && name_follows) return Dialect::cwb_nc;
  if ((word == "agent" || word == "data") && name_follows) return Dialect::ccs;
  const std::string_view sign = definition_sign(word == "range" && name_follows ? rest : line);
  return sign == ":=" ? Dialect::pseuco : sign == "=" ? Dialect::ccs : Dialect::by_content;
}

/// Takes the next line that holds more than a comment of any dialect.
std::string_view take_line(std::string_view& text) {
  for (skip_blanks(text); !text.empty(); skip_blanks(text)) {
    if (text.starts_with("(*")) {
      text.remove_prefix(std::min(text.find("*)", 2), text.size() - 2) + 2);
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
  // Only pseuCo has files with no definition.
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
    if (dialect == Dialect::pseuco)
      return read_pseuco(model.sources[0], std::make_shared<const Source>(expression), model.alphabet);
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

std::optional<syntax::Tree> relabelled_beside(const syntax::Tree& agent, const syntax::Tree& other) {
  if (agent.dialect != Dialect::pseuco || other.dialect != Dialect::pseuco) return std::nullopt;
  syntax::Alphabet joint = agent.alphabet;
  joint.inputs.insert(other.alphabet.inputs.begin(), other.alphabet.inputs.end());
  joint.has_termination = joint.has_termination || other.alphabet.has_termination;
  if (joint == agent.alphabet) return std::nullopt;
  return with_start(read_pseuco(agent.sources[0], nullptr, std::move(joint)), *agent.sources.back());
}

}  // namespace ccs::dialects
