#include "ccs/syntax/parser.hpp"

#include <fmt/format.h>

#include <algorithm>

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
  FileParser(Tree& tree, Source source)
      : tree_(tree),
        scanner_(*tree.sources.emplace_back(std::make_shared<Source>(std::move(source))), term_lexicon,
                 max_nesting),
        values_(tree, scanner_),
        terms_(tree, scanner_, values_) {}

  void declarations() {
    while (true) {
      const std::string comment = leading_comment();
      if (scanner_.at_end()) return;
      if (scanner_.accept_word("set")) {
        port_set();
      } else if (scanner_.accept_word("data")) {
        data();
      } else if (scanner_.accept_word("confluent")) {
        for (const ExprId port : terms_.port_set()) tree_.confluent_ports.push_back(tree_.exprs[port].name);
      } else {
        definition(comment);
      }
      if (!scanner_.at_end()) scanner_.expect(";");
    }
  }

  void start() {
    Definition start{none, values_.here()};
    body(start);
    if (!scanner_.at_end()) scanner_.expected("the end of the agent expression");
    tree_.definitions.push_back(std::move(start));
  }

 private:
  std::string leading_comment() {
    const std::size_t begin = scanner_.raw_offset();
    std::string_view gap = scanner_.text().substr(begin, scanner_.offset() - begin);
    if (begin > 0) gap.remove_prefix(std::min(gap.find('\n'), gap.size()));
    const std::vector<std::string> runs = comment_runs(gap);
    if (begin == 0 && runs.size() > 1) tree_.heading = runs.front();
    return runs.back();
  }

  void definition(const std::string& comment) {
    scanner_.accept_word("agent");
    Definition definition{none, values_.here()};
    definition.name = new_agent_or_constructor("a definition, whose name starts with a capital");
    definition.parameters = small_names();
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
    if (!tree_.set_index.emplace(name, tree_.sets.size()).second) defined_twice(name, offset);
    scanner_.expect("=");
    tree_.sets.push_back({name, terms_.port_set()});
  }

  void data() {
    do {
      Constructor constructor{new_agent_or_constructor("a constructor, which starts with a capital")};
      constructor.fields = small_names();
      tree_.constructor_index.emplace(constructor.name, tree_.constructors.size());
      tree_.constructors.push_back(std::move(constructor));
    } while (scanner_.accept(","));
  }

  /// `(a, b)`, or nothing.
  std::vector<Symbol> small_names() {
    std::vector<Symbol> names;
    if (!scanner_.accept("(")) return names;
    do {
      const std::size_t offset = scanner_.offset();
      if (!is_lower(scanner_.peek())) scanner_.expected("a name that starts with a small letter");
      const Symbol name = tree_.symbols.intern(scanner_.name("a name"));
      if (std::count(names.begin(), names.end(), name) > 0) defined_twice(name, offset);
      names.push_back(name);
    } while (scanner_.accept(","));
    scanner_.expect(")");
    return names;
  }

  Symbol capital_name(std::string_view wanted) {
    if (!is_upper(scanner_.peek())) scanner_.expected(wanted);
    return tree_.symbols.intern(scanner_.name(wanted));
  }

  Symbol new_agent_or_constructor(std::string_view wanted) {
    const std::size_t offset = scanner_.offset();
    const Symbol name = capital_name(wanted);
    if (tree_.symbols[name] == "NIL") scanner_.fail(offset, "`NIL` is inaction, and cannot be defined");
    if (tree_.definition_index.contains(name) || tree_.constructor_index.contains(name))
      defined_twice(name, offset);
    return name;
  }

  [[noreturn]] void defined_twice(Symbol name, std::size_t offset) const {
    scanner_.fail(offset, fmt::format("`{}` is defined twice", tree_.symbols[name]));
  }

  Tree& tree_;
  Scanner scanner_;
  ExprParser values_;
  TermParser terms_;
};

}  // namespace

Tree parse_model(Source source) {
  Tree tree;
  FileParser(tree, std::move(source)).declarations();
  resolve_names(tree);
  return tree;
}

void parse_start(Tree& model, Source source) {
  FileParser(model, std::move(source)).start();
  resolve_names(model);
}

}  // namespace ccs::syntax
