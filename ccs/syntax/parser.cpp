#include "ccs/syntax/parser.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "ccs/dialects/commands.hpp"
#include "ccs/dialects/dialects.hpp"
#include "ccs/syntax/resolve.hpp"
#include "ccs/syntax/term_parser.hpp"

namespace ccs::syntax {
namespace {

/// The runs of comment lines in the blank stretch between two declarations. The last run is the one that
/// touches the second declaration, and may be empty.
std::vector<std::string> comment_runs(std::string_view gap) {
  std::vector<std::string> runs(1);
  for (std::size_t end = gap.find('\n'); end != std::string_view::npos; end = gap.find('\n')) {
    const std::string_view line = gap.substr(0, end);
    if (const std::size_t star = line.find('*'); star != std::string_view::npos) {
      runs.back().append(line.substr(star, line.find_last_not_of(" \t\r") + 1 - star)).push_back('\n');
    } else if (!runs.back().empty()) {
      runs.emplace_back();
    }
    gap.remove_prefix(end + 1);
  }
  return runs;
}

class FileParser {
 public:
  FileParser(Tree& tree, Source source, Dialect dialect)
      : tree_(tree),
        dialect_(dialect),
        scanner_(*tree.sources.emplace_back(std::make_shared<Source>(std::move(source))), term_lexicon,
                 max_nesting),
        values_(tree, scanner_, dialect),
        terms_(tree, scanner_, values_, dialect),
        commands_(tree, scanner_) {}

  Flaws declarations() {
    Flaws flaws;
    for (std::string comment = leading_comment(); !scanner_.at_end(); comment = leading_comment()) {
      const std::size_t start = scanner_.offset();
      declared_ = none;
      try {
        declaration(comment);
        if (!scanner_.accept(";") && !scanner_.at_end() && dialect_ != Dialect::cwb_nc)
          missing_semicolon(flaws);
      } catch (const Error& mistake) {
        flaws.mistakes.add(mistake);
        flaws.unreadable.insert(declared_);
        values_.reset();
        scanner_.recover(start, ";", [&] { return at_declaration(); });
        tree_.terms.resize(tree_.definitions.empty() ? 0 : tree_.definitions.back().body + 1);
      }
    }
    commands_.finish(flaws.mistakes);
    define_divergence();
    return flaws;
  }

  void start() {
    if (scanner_.text().find(divergent_agent) != std::string_view::npos)
      tree_.symbols.intern(divergent_agent);
    define_divergence();
    Definition start{none, values_.here()};
    body(start);
    if (!scanner_.at_end()) scanner_.expected("the end of the agent expression");
    tree_.definitions.push_back(std::move(start));
  }

 private:
  void declaration(const std::string& comment) {
    if (scanner_.accept(";")) {
      scanner_.move_to(scanner_.raw_offset() - 1);
    } else if (accept_head("set")) {
      port_set();
    } else if (accept_head("relabel")) {
      relabelling();
    } else if (accept_head("agent") || accept_head("proc") || is_upper(scanner_.peek())) {
      definition(comment);
    } else if (scanner_.accept_word("data")) {
      data();
    } else if (scanner_.accept_word("confluent")) {
      for (const ExprId port : terms_.port_set()) tree_.confluent_ports.push_back(tree_.exprs[port].name);
    } else {
      commands_.read();
    }
  }

  /// Takes the keyword unless it is a command such as `agent A;`, which only prints.
  bool accept_head(std::string_view keyword) {
    const std::size_t start = scanner_.offset();
    if (!scanner_.accept_word(keyword)) return false;
    const std::size_t name = scanner_.offset();
    const bool prints = scanner_.accept(scanner_.peek_name()) && scanner_.at(";");
    scanner_.move_to(prints ? start : name);
    return !prints;
  }

  /// Leaves the cursor anywhere.
  bool at_declaration() {
    for (const std::string_view keyword : {"agent", "proc", "set", "prop", "relabel", "data"}) {
      if (scanner_.accept_word(keyword)) return !scanner_.peek_name().empty();
    }
    const std::string_view rest = scanner_.text().substr(scanner_.offset());
    return dialects::definition_sign(rest.substr(0, rest.find('\n'))) == "=";
  }

  /// The declaration itself is sound if the next one follows.
  void missing_semicolon(Flaws& flaws) {
    const std::size_t next = scanner_.offset();
    const bool follows = at_declaration();
    scanner_.move_to(next);
    if (!follows) scanner_.expected("`;`");
    flaws.mistakes.add(tree_.error({0, next}, "expected `;` before this declaration"));
  }

  /// @ = tau.@
  void define_divergence() {
    const Symbol name = tree_.symbols.find(divergent_agent);
    if (name == none || !tree_.definition_index.emplace(name, tree_.definitions.size()).second) return;
    const TermId again = tree_.add(Term{.kind = TermKind::call, .name = name});
    tree_.definitions.push_back(
        {name, {}, {}, tree_.parameter_count, again, tree_.add(Term{TermKind::silent, {}, {again}})});
  }

  void relabelling() {
    const Symbol name = capital_name("a relabelling's name, which starts with a capital");
    scanner_.expect("=");
    tree_.relabellings[name] = terms_.renamings(TermKind::relabelling);
  }

  std::string leading_comment() {
    const std::size_t begin = scanner_.raw_offset();
    std::string_view gap = scanner_.text().substr(begin, scanner_.offset() - begin);
    if (begin > 0) gap.remove_prefix(std::min(gap.find('\n'), gap.size()));
    const std::vector<std::string> runs = comment_runs(gap);
    if (begin == 0 && runs.size() > 1) tree_.heading = runs.front();
    return runs.back();
  }

  void definition(const std::string& comment) {
    if (const std::size_t start = scanner_.offset(); scanner_.accept_word("NIL")) {
      if (scanner_.accept("=") && scanner_.accept("0")) return;
      scanner_.move_to(start);
    }
    Definition definition{none, values_.here()};
    definition.name = new_name(tree_.definition_index, "a definition, whose name starts with a capital");
    definition.parameters = parameters();
    definition.comment = comment;
    scanner_.expect("=");
    body(definition);
    tree_.definition_index.emplace(definition.name, tree_.definitions.size());
    tree_.definitions.push_back(std::move(definition));
  }

  void body(Definition& definition) {
    definition.first_parameter = tree_.parameter_count;
    definition.first_term = static_cast<TermId>(tree_.terms.size());
    for (const Symbol parameter : definition.parameters) values_.bind(parameter, tree_.parameter_count++);
    definition.body = terms_.term();
    for (const Symbol parameter : definition.parameters) values_.unbind(parameter);
  }

  void port_set() {
    const std::size_t offset = scanner_.offset();
    const Symbol name = capital_name("a set's name, which starts with a capital");
    if (tree_.set_index.contains(name)) defined_twice(name, offset);
    scanner_.expect("=");
    tree_.sets.push_back({name, terms_.port_set()});
    tree_.set_index.emplace(name, tree_.sets.size() - 1);
  }

  void data() {
    do {
      Constructor constructor{
          new_name(tree_.constructor_index, "a constructor, which starts with a capital")};
      constructor.fields = parameters();
      tree_.constructor_index.emplace(constructor.name, tree_.constructors.size());
      tree_.constructors.push_back(std::move(constructor));
    } while (scanner_.accept(","));
  }

  /// `(a, b)`, or nothing.
  std::vector<Symbol> parameters() {
    std::vector<Symbol> names;
    if (!scanner_.accept("(")) return names;
    do {
      const std::size_t offset = scanner_.offset();
      const Symbol name = tree_.symbols.intern(scanner_.name("a name"));
      if (std::count(names.begin(), names.end(), name) > 0) defined_twice(name, offset);
      names.push_back(name);
    } while (scanner_.accept(","));
    scanner_.expect(")");
    return names;
  }

  Symbol capital_name(std::string_view wanted) {
    if (!is_upper(scanner_.peek()) && dialect_ != Dialect::cwb_nc) scanner_.expected(wanted);
    return declared_ = tree_.symbols.intern(scanner_.name(wanted));
  }

  /// A translated program may have data that is called as its two agents to start from are.
  template <typename Index>
  Symbol new_name(const Index& own_kind, std::string_view wanted) {
    const std::size_t offset = scanner_.offset();
    const Symbol name = capital_name(wanted);
    if (tree_.symbols[name] == "NIL") scanner_.fail(offset, "`NIL` is inaction, and cannot be defined");
    const bool may_be_both = tree_.symbols[name] == "Main" || tree_.symbols[name] == "Run";
    if (may_be_both ? own_kind.contains(name)
                    : tree_.definition_index.contains(name) || tree_.constructor_index.contains(name))
      defined_twice(name, offset);
    return name;
  }

  [[noreturn]] void defined_twice(Symbol name, std::size_t offset) const {
    scanner_.fail(offset, fmt::format("`{}` is defined twice", tree_.symbols[name]));
  }

  Tree& tree_;
  Dialect dialect_;
  Scanner scanner_;
  ExprParser values_;
  TermParser terms_;
  dialects::CommandReader commands_;
  Symbol declared_ = none;
};

}  // namespace

Tree parse_model(Source source, Dialect dialect) {
  Tree tree;
  tree.dialect = dialect;
  resolve_names(tree, FileParser(tree, std::move(source), dialect).declarations());
  return tree;
}

void parse_start(Tree& model, Source source, Dialect dialect) {
  FileParser(model, std::move(source), dialect).start();
  resolve_names(model);
}

}  // namespace ccs::syntax
