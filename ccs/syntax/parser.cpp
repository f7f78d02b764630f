#include "ccs/syntax/parser.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "ccs/dialects/commands.hpp"
#include "ccs/source/line_reader.hpp"
#include "ccs/syntax/declaration_parser.hpp"
#include "ccs/syntax/lookahead.hpp"
#include "ccs/syntax/resolve.hpp"

namespace ccs::syntax {
namespace {

namespace fs = std::filesystem;
using dialects::Command;
using dialects::Declaration;

/// Files that each read the next in twice would double the work at every level.
constexpr std::size_t most_inputs = 1000;
constexpr std::size_t deepest_input = 100;

std::uint32_t add_source(Tree& tree, std::shared_ptr<const Source> source) {
  tree.sources.push_back(std::move(source));
  return static_cast<std::uint32_t>(tree.sources.size() - 1);
}

/// Goes through a file in order, and notes what each declaration and command does.
class ScriptReader {
 public:
  ScriptReader(Tree& tree, Dialect dialect) : tree_(tree), dialect_(dialect) {}

  void read(Source text) {
    const std::uint32_t source = add_source(tree_, std::make_shared<const Source>(std::move(text)));
    open_.push_back(source);
    for (const std::string_view name : declared_constants(tree_.sources[source]->text()))
      tree_.constant_names.emplace(name);
    DeclarationParser parser(tree_, source, dialect_);
    dialects::CommandReader commands(tree_, parser.scanner(), source);
    while (!has_quit_ && !is_over(parser.scanner())) {
      const std::size_t gap = parser.scanner().raw_offset();
      const Place place{source, parser.scanner().offset()};
      parser.scanner().move_to(gap);
      Command command;
      try {
        command = statement(parser, commands, place);
      } catch (const Error& mistake) {
        flaws.mistakes.add(mistake);
        for (const Symbol name : parser.recover(place.offset)) flaws.unreadable.insert(name);
      }
      if (command.kind == Command::Kind::input) read_in(command.name, place);
    }
    open_.pop_back();
  }

  dialects::Script script;
  Flaws flaws;

 private:
  /// Leaves the cursor before the comments, which belong to the next definition.
  static bool is_over(Scanner& scanner) {
    std::size_t gap = scanner.raw_offset();
    while (scanner.accept(";")) gap = scanner.raw_offset();
    const bool is_over = scanner.at_end();
    scanner.move_to(gap);
    return is_over;
  }

  Command statement(DeclarationParser& parser, dialects::CommandReader& commands, Place place) {
    Command command;
    if (std::optional<Declaration> declared = parser.declaration()) {
      note(std::move(*declared));
    } else {
      command = commands.read();
      obey(command, parser, place);
    }
    Scanner& scanner = parser.scanner();
    const std::size_t end = scanner.raw_offset();
    if (scanner.accept(";")) return command;
    scanner.at_end() || dialect_ == Dialect::cwb_nc ? scanner.move_to(end) : missing_semicolon(parser);
    return command;
  }

  void obey(const Command& command, DeclarationParser& parser, Place place) {
    tree_.has_commands = true;
    has_quit_ = command.kind == Command::Kind::quit;
    if (command.kind == Command::Kind::check) {
      script.checks.push_back(command.check);
      script.checks.back().position = last_use_ = script.declarations.size();
    } else if (command.kind == Command::Kind::minimise) {
      parser.quotient(command.name, place);
      last_use_ = script.declarations.size();
      note({Declaration::Kind::quotient, place, command.name, command.check.left});
    } else if (command.kind == Command::Kind::clear) {
      script.declarations.push_back({Declaration::Kind::clear, place});
      script.changes_names = true;
      latest_.clear();
      tree_.definition_index.clear();
    } else if (command.kind == Command::Kind::nothing) {
      last_use_ = script.declarations.size();
    }
  }

  void note(Declaration declared) {
    const bool is_quotient = declared.kind == Declaration::Kind::quotient;
    const auto [entry, is_new] = latest_.try_emplace(
        {is_quotient ? Declaration::Kind::agent : declared.kind, declared.name}, script.declarations.size());
    if (!is_new && declared.kind != Declaration::Kind::lasting) {
      script.changes_names = true;
      const Place earlier = script.declarations[entry->second].place;
      if (entry->second >= last_use_ && earlier.source == declared.place.source) {
        tree_.warn(declared.place,
                   fmt::format("`{}` is defined again, and no command has used its definition on line {}",
                               declared.name, tree_.sources[earlier.source]->locate(earlier.offset).line));
      }
      entry->second = script.declarations.size();
    }
    script.declarations.push_back(std::move(declared));
  }

  /// The declaration itself is sound if the next one follows.
  void missing_semicolon(DeclarationParser& parser) {
    const std::size_t next = parser.scanner().offset();
    const bool follows = parser.at_declaration();
    parser.scanner().move_to(next);
    if (!follows) parser.scanner().expected("`;`");
    flaws.mistakes.add(tree_.error({open_.back(), next}, "expected `;` before this declaration"));
  }

  /// Beside the file that names it, or beside the main file, or else in the working folder.
  [[nodiscard]] fs::path find(const std::string& name) const {
    std::error_code ignored;
    for (const std::uint32_t source : {open_.back(), open_.front()}) {
      fs::path path = fs::path(tree_.sources[source]->name()).parent_path() / name;
      if (fs::exists(path, ignored)) return path;
    }
    return name;
  }

  [[nodiscard]] std::string obstacle(const fs::path& path) const {
    std::error_code ignored;
    if (!fs::exists(path, ignored)) return "there is no such file";
    if (!fs::is_regular_file(path, ignored)) return "it is no regular file";
    const auto is_same = [&](std::uint32_t source) {
      return fs::equivalent(path, tree_.sources[source]->name(), ignored);
    };
    if (std::any_of(open_.begin(), open_.end(), is_same))
      return "it is being read already, so these inputs form a cycle";
    return tree_.sources.size() > most_inputs || open_.size() > deepest_input ? "there are too many inputs"
                                                                              : "";
  }

  void read_in(const std::string& name, Place place) {
    const fs::path path = find(name);
    std::string problem = obstacle(path);
    std::string text;
    try {
      if (problem.empty()) text = read_file(path == "-" ? "./-" : path);
    } catch (const Error& error) {
      problem = error.message();
    }
    if (problem.empty()) {
      read(Source(path.string(), std::move(text)));
      return;
    }
    const std::string message = fmt::format("`{}` cannot be read in: {}", name, problem);
    tree_.warn(place, message);
    if (script.lost_inputs.size() < deepest_input) script.lost_inputs.push_back(tree_.error(place, message));
  }

  Tree& tree_;
  Dialect dialect_;
  std::vector<std::uint32_t> open_;
  std::map<std::pair<Declaration::Kind, std::string>, std::size_t> latest_;
  std::size_t last_use_ = 0;  ///< how many declarations stood before the last command
  bool has_quit_ = false;
};

std::shared_ptr<const Source> known_quotient(const Tree& tree, std::size_t position) {
  if (!tree.quotients) return nullptr;
  const std::scoped_lock lock(tree.quotients->mutex);
  const auto entry = tree.quotients->known.find(position);
  return entry == tree.quotients->known.end() ? nullptr : entry->second;
}

}  // namespace

Tree parse_model(Source source, Dialect dialect) {
  Tree tree;
  tree.dialect = dialect == Dialect::caal ? Dialect::ccs : dialect;
  ScriptReader reader(tree, dialect);
  reader.read(std::move(source));
  number_checks(reader.script, tree);
  tree.position = reader.script.declarations.size();
  tree.script = std::make_shared<const dialects::Script>(std::move(reader.script));
  if (tree.script->changes_names) {
    reader.flaws.mistakes.report();
    Tree last = parse_again(tree, tree.position);
    last.heading = tree.heading;
    for (std::string& warning : std::exchange(last.warnings, tree.warnings)) {
      if (std::count(tree.warnings.begin(), tree.warnings.end(), warning) == 0)
        last.warnings.push_back(std::move(warning));
    }
    return last;
  }
  define_divergence(tree);
  resolve_names(tree, std::move(reader.flaws));
  return tree;
}

Tree parse_again(const Tree& model, std::size_t position) {
  Tree tree;
  tree.sources = model.sources;
  tree.dialect = model.dialect;
  tree.script = model.script;
  tree.quotients = model.quotients;
  tree.position = position;
  tree.constant_names = model.constant_names;
  tree.overrides = model.overrides;
  tree.timed = model.timed;
  for (const std::size_t index : in_force(*tree.script, position)) {
    const Declaration& declared = tree.script->declarations[index];
    const std::shared_ptr<const Source> computed = known_quotient(tree, index);
    DeclarationParser parser(tree, computed ? add_source(tree, computed) : declared.place.source,
                             computed ? Dialect::ccs : tree.dialect);
    if (computed) {
      while (parser.declaration()) parser.scanner().expect(";");
    } else if (declared.kind == Declaration::Kind::quotient) {
      parser.quotient(declared.name, declared.place);
    } else {
      parser.scanner().move_to(declared.place.offset);
      parser.declaration();
    }
  }
  for (const auto& [name, source] : tree.overrides)
    DeclarationParser(tree, source, Dialect::ccs).override_constant(tree.symbols.find(name));
  define_divergence(tree);
  resolve_names(tree);
  return tree;
}

void override_constant(Tree& model, const std::string& name, Source value) {
  const std::uint32_t source = add_source(model, std::make_shared<const Source>(std::move(value)));
  model.overrides[name] = source;
  DeclarationParser(model, source, Dialect::ccs).override_constant(model.symbols.find(name));
  resolve_names(model);
}

void parse_start(Tree& model, Source source, Dialect dialect) {
  const std::uint32_t target = add_source(model, std::make_shared<const Source>(std::move(source)));
  DeclarationParser(model, target, dialect).start();
  resolve_names(model);
}

}  // namespace ccs::syntax
