#include "translate/haskell/front_end.hpp"

#include <algorithm>

#include "ccs/source/encoding.hpp"
#include "ccs/source/line_reader.hpp"
#include "ccs/source/scanner.hpp"
#include "translate/core/slices.hpp"
#include "translate/haskell/laws/lawful.hpp"
#include "translate/haskell/laws/properties.hpp"
#include "translate/haskell/lowering/lowering.hpp"
#include "translate/haskell/session.hpp"
#include "translate/haskell/syntax/parser.hpp"

namespace ccs::translate::haskell {
namespace {

namespace fs = std::filesystem;

/// A `Source` makes typographic characters plain, which must not happen to a literal. So they become escapes.
std::shared_ptr<const Source> source_of(std::string name, std::string text) {
  tidy_text(text);
  const std::u32string letters = code_points(text);
  text.clear();
  for (std::size_t at = 0; at < letters.size(); ++at) {
    std::string own;
    append_utf8(own, letters[at]);
    std::string plain = own;
    if (own.size() > 1 && at > 0) use_plain_characters(plain);
    const bool is_quoted = at > 0 && letters[at - 1] == '\'' && letters[at + 1] == '\'';
    text +=
        plain == own || (plain == " " && !is_quoted) ? own : escaped(letters[at]) + (is_quoted ? "" : "\\&");
  }
  return std::make_shared<const Source>(std::move(name), std::move(text));
}

std::shared_ptr<const Source> find_module(std::string module, const std::vector<fs::path>& folders,
                                          bool is_curry) {
  const bool is_included = module.starts_with('"');
  if (!is_included) std::replace(module.begin(), module.end(), '.', '/');
  for (const fs::path& folder : folders) {
    for (const char* const ending : {is_curry ? ".curry" : ".hs", is_curry ? ".lcurry" : ".lhs"}) {
      const fs::path path = folder / (is_included ? module.substr(1) : module + ending);
      if (std::error_code ignored; fs::is_regular_file(path, ignored))
        return source_of(path.string(), read_file(path));
    }
  }
  return nullptr;
}

/// `A/B.hs` with the head `module A.B` finds `A.C` from the folder above.
std::vector<fs::path> folders_beside(const Source& file) {
  std::vector<fs::path> folders{fs::path(file.name()).parent_path()};
  const std::vector<Token> tokens = tokens_of(file).all;
  if (tokens.size() < 2 || tokens[0].text != "module" || tokens[1].qualifier.empty()) return folders;
  fs::path root = folders[0] / "..";
  for (const char letter : tokens[1].qualifier) {
    if (letter == '.') root /= "..";
  }
  folders.push_back(root.lexically_normal());
  return folders;
}

}  // namespace

bool is_haskell_file(std::string_view name) {
  return name.ends_with(".hs") || name.ends_with(".lhs") || name.ends_with(".curry") ||
         name.ends_with(".lcurry");
}

Project open_project(std::string text, const std::string& name, const std::vector<fs::path>& folders) {
  Project project{source_of(name, std::move(text))};
  std::vector<fs::path> all = folders_beside(*project.file);
  all.insert(all.end(), folders.begin(), folders.end());
  World().load(*project.file, [&](const std::string& module) {
    const auto [entry, added] = project.imports.try_emplace(module);
    if (added) entry->second = find_module(module, all, name.ends_with("curry"));
    return entry->second.get();
  });
  std::erase_if(project.imports, [](const auto& entry) { return entry.second == nullptr; });
  return project;
}

Project with_target(Project project, std::string_view expression) {
  project.target = source_of(project.file->name() + " (target)", std::string(expression));
  return project;
}

Module& Session::load(const Project& project) {
  return world.load(*project.file, [&](const std::string& module) {
    const auto found = project.imports.find(module);
    return found == project.imports.end() ? nullptr : found->second.get();
  });
}

Binding& Session::target(const Project& project, Module& module) {
  Node* body = nullptr;
  if (project.target) {
    body = Parser(world.arena, module, tokens_of(*project.target)).read_whole_expression();
  } else if (module.values.contains("main")) {
    body = world.arena.named(Node::Kind::name, module.values.at("main")->place, "main");
  } else {
    const Error error(
        "there is no `main`, so name an expression, as in `" + project.file->name() + ":EXPRESSION`",
        {project.file->name()});
    throw module.unread.empty()
        ? error
        : error.with_note("note: a declaration could not be read:\n" + std::string(module.unread[0].what()));
  }
  Binding& made = *world.arena.binding("", body->place, &module, body);
  made.is_global = true;
  return made;
}

core::Program lower_target(const Project& project) {
  Session session;
  Binding& target = session.target(project, session.load(project));
  try {
    session.checker.check_target(target);
    Lowering lowering(session.world, session.checker, {false, project.arguments, project.tells_errors});
    Substitution units;
    for (const Type* const variable : variables_in(target.scheme.type))
      units[variable] = session.checker.types.library("()");
    Type* const type = session.checker.types.substituted(target.scheme.type, units);
    Node* value = target.body;
    if (spine_of(type).is("IO")) {
      value = lowering.mention(target.place, session.world.library_value("output"), {}, {value});
    } else if (project.is_shown) {
      value = lowering.mention(target.place, session.world.library_value("showResult"), {type}, {value});
    }
    return core::trimmed(lowering.finish(lowering.lower(*value)));
  } catch (const TypeTooLarge&) {
    throw too_large(target.place);
  }
}

std::string text_of_result(std::string_view result) {
  std::string text;
  char32_t letter = 0;
  for (std::size_t at = 1; at < result.size(); ++at) {
    if (is_digit(result[at])) {
      letter = letter * 10 + (result[at] - '0');
    } else if (is_digit(result[at - 1])) {
      append_utf8(text, letter);
      letter = 0;
    }
  }
  return text;
}

core::Program lower_for_reading(const Project& project) {
  Session session;
  Module& module = session.load(project);
  const auto lower_all = [&](const std::vector<Binding*>& definitions) {
    Lowering lowering(session.world, session.checker, {true});
    std::vector<core::Expr> all;
    for (Binding* const definition : definitions) {
      definition->name.empty() ? session.checker.check_target(*definition)
                               : session.checker.check(*definition);
      const Substitution types =
          lawful_types(session, definition->scheme.variables, definition->scheme.context, 1);
      Node* const name =
          definition->name.empty() ? definition->body : lowering.mention(definition->place, definition, {});
      all.push_back(lowering.lower({name, lowering.scope_at(types)}, definition->place));
    }
    const Place place{module.source, 0};
    return core::trimmed(lowering.finish(
        project.target
            ? all[0]
            : lowering.builder.list(place, all, core::make(core::Expr::Kind::construct, place, core::nil))));
  };
  try {
    if (project.target) return lower_all({&session.target(project, module)});
    std::vector<Binding*> sound;
    for (Binding* const definition : module.definitions) {
      try {
        if (states_a_law(session, *definition)) continue;
        lower_all({definition});
        sound.push_back(definition);
      } catch (const Error&) {
        // It is left out, and the others stay.
      }
    }
    return lower_all(sound);
  } catch (const TypeTooLarge&) {
    throw too_large({module.source, 0});
  }
}

}  // namespace ccs::translate::haskell
