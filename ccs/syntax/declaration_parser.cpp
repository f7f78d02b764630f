#include "ccs/syntax/declaration_parser.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "ccs/dialects/commands.hpp"
#include "ccs/dialects/dialects.hpp"
#include "ccs/syntax/lookahead.hpp"

namespace ccs::syntax {
namespace {

using Kind = dialects::Declaration::Kind;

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

}  // namespace

DeclarationParser::DeclarationParser(Tree& tree, std::uint32_t source, Dialect dialect)
    : tree_(tree),
      source_(source),
      dialect_(dialect),
      scanner_(*tree.sources[source], term_lexicon, max_nesting),
      values_(tree, scanner_, source, dialect == Dialect::cwb_nc),
      terms_(tree, scanner_, values_, dialect) {}

std::optional<dialects::Declaration> DeclarationParser::declaration() {
  const std::string comment = leading_comment();
  dialects::Declaration declared{Kind::lasting, values_.here()};
  declared_ = none;
  if (accept_head({"set", "basi", "pasi", "bpsi", "ppsi"})) {
    declared.kind = Kind::set;
    port_set();
  } else if (accept_head({"relabel"})) {
    declared.kind = Kind::relabelling;
    relabelling();
  } else if (accept_head({"prop", "bpi", "ppi"})) {
    declared.kind = Kind::proposition;
    proposition();
  } else if (const bool is_edinburgh = accept_head({"agent", "bi", "pi"});
             is_edinburgh || accept_head({"proc"}) || scanner_.at_capital() ||
             scanner_.initial() == Initial::caseless) {
    tree_.has_agent_keyword = tree_.has_agent_keyword || (is_edinburgh && dialect_ != Dialect::caal);
    declared.kind = Kind::agent;
    definition(comment, scanner_.offset() != declared.place.offset);
  } else if (scanner_.accept_word("data")) {
    data();
  } else if (scanner_.accept_word("confluent")) {
    confluent();
  } else if (at_function()) {
    function();
  } else {
    return std::nullopt;
  }
  declared_ == none ? void(declared.kind = Kind::lasting) : void(declared.name = tree_.symbols[declared_]);
  return declared;
}

void DeclarationParser::start() {
  define({none, values_.here()});
  if (!scanner_.at_end()) scanner_.expected("the end of the agent expression");
  define_divergence(tree_);
}

void DeclarationParser::quotient(const std::string& name, Place place) {
  const Symbol symbol = tree_.symbols.intern(name);
  if (name == "NIL" || tree_.constructor_index.contains(symbol)) defined_twice(symbol, place.offset);
  tree_.define_stub(symbol, place, Origin::quotient);
}

bool DeclarationParser::at_declaration() {
  for (const std::string_view keyword :
       {"agent", "proc", "set", "prop", "relabel", "data", "const", "type", "fun"}) {
    if (scanner_.accept_word(keyword)) return !scanner_.peek_name().empty();
  }
  const std::string_view rest = scanner_.text().substr(scanner_.offset());
  return dialects::definition_sign(rest.substr(0, rest.find('\n'))) == "=";
}

std::vector<Symbol> DeclarationParser::recover(std::size_t start) {
  values_.reset();
  scanner_.use(term_lexicon);
  terms_.take_unnamed_agents();
  // The arms of a `case` end in `;` too.
  const std::size_t end =
      std::min(Lookahead(scanner_.text(), start).end_of_declaration(), scanner_.text().size());
  const auto starts_declaration = [&] { return at_declaration(); };
  for (scanner_.recover(start, ";", starts_declaration);
       scanner_.raw_offset() < end && scanner_.text()[scanner_.raw_offset() - 1] == ';';)
    scanner_.recover(scanner_.raw_offset() - 1, ";", starts_declaration);
  tree_.terms.resize(tree_.definitions.empty() ? 0 : tree_.definitions.back().body + 1);
  unread_agents_.push_back(declared_);
  return std::exchange(unread_agents_, {});
}

/// Takes one of the keywords unless it is a command such as `agent A;`, which only prints.
bool DeclarationParser::accept_head(std::initializer_list<std::string_view> keywords) {
  const std::size_t start = scanner_.offset();
  const std::string_view word = scanner_.peek_name();
  if (std::find(keywords.begin(), keywords.end(), word) == keywords.end()) return false;
  scanner_.accept(word);
  const std::size_t name = scanner_.offset();
  // A synonym is a keyword only before a name, since it may also be a misplaced action.
  const bool is_bare = scanner_.peek_name().empty() && word != *keywords.begin();
  const bool prints = is_bare || (scanner_.accept(scanner_.peek_name()) && scanner_.at(";"));
  scanner_.move_to(prints ? start : name);
  return !prints;
}

std::string DeclarationParser::leading_comment() {
  const std::size_t begin = scanner_.raw_offset();
  std::string_view gap = scanner_.text().substr(begin, scanner_.offset() - begin);
  if (begin > 0) gap.remove_prefix(std::min(gap.find('\n'), gap.size()));
  const std::vector<std::string> runs = comment_runs(gap);
  if (begin == 0 && source_ == 0 && runs.size() > 1) tree_.heading = runs.front();
  return runs.back();
}

/// The workbenches, which need the keyword, let a name be defined again. CAAL does not.
void DeclarationParser::definition(const std::string& comment, bool has_keyword) {
  if (const std::size_t start = scanner_.offset(); scanner_.accept_word("NIL")) {
    if (scanner_.accept("=") && scanner_.accept("0")) return;
    scanner_.move_to(start);
  }
  Definition definition{none, values_.here()};
  definition.name = agent_or_constructor("a definition, whose name starts with a capital", true,
                                         has_keyword && dialect_ != Dialect::caal);
  definition.parameters = parameters();
  definition.comment = comment;
  scanner_.expect("=");
  define(std::move(definition));
}

/// Reads the body, and then those of the agents that it passes without naming them.
void DeclarationParser::define(Definition definition) {
  const auto read_body = [&](Definition& head) {
    head.first_parameter = tree_.parameter_count;
    head.first_term = static_cast<TermId>(tree_.terms.size());
    for (const Symbol parameter : head.parameters) values_.bind(parameter, tree_.parameter_count++);
    head.body = terms_.term();
    for (const Symbol parameter : head.parameters) values_.unbind(parameter);
    tree_.define(std::move(head));
  };
  read_body(definition);
  const std::size_t end = scanner_.raw_offset();
  for (auto unnamed = terms_.take_unnamed_agents(); !unnamed.empty();
       unnamed = terms_.take_unnamed_agents()) {
    for (auto argument = unnamed.begin(); argument != unnamed.end(); ++argument) {
      const std::size_t start = argument->place.offset;
      try {
        scanner_.move_to(start);
        read_body(*argument);
        if (!scanner_.at(",") && !scanner_.at(")")) scanner_.expected("`,` or `)`");
      } catch (const Error& as_agent) {
        for (; argument != unnamed.end(); ++argument) unread_agents_.push_back(argument->name);
        refuse_argument(start, as_agent);
      }
    }
  }
  scanner_.move_to(end);
}

/// It is neither a value nor an agent. The reading that gets further is the one that was meant.
void DeclarationParser::refuse_argument(std::size_t start, const Error& as_agent) {
  const std::size_t agent_end = scanner_.raw_offset();
  scanner_.move_to(start);
  try {
    values_.lone_argument();
  } catch (const Error&) {
    if (scanner_.raw_offset() > agent_end) throw;
  }
  scanner_.move_to(agent_end);
  throw Error(as_agent);
}

void DeclarationParser::port_set() {
  const std::size_t offset = scanner_.offset();
  const Symbol name = capital_name("a set's name, which starts with a capital");
  if (tree_.set_index.contains(name) && !tree_.has_agent_keyword && dialect_ != Dialect::cwb_nc &&
      !tree_.has_commands)
    defined_twice(name, offset);
  scanner_.expect("=");
  tree_.sets.push_back({name, terms_.port_set()});
  tree_.set_index[name] = static_cast<std::uint32_t>(tree_.sets.size() - 1);
}

void DeclarationParser::relabelling() {
  const Symbol name = capital_name("a relabelling's name, which starts with a capital");
  scanner_.expect("=");
  tree_.relabellings[name] = terms_.renamings(TermKind::relabelling);
}

void DeclarationParser::proposition() {
  declared_ = tree_.symbols.intern(scanner_.name("a name"));
  Proposition defined{.source = tree_.sources[source_]};
  for (const Symbol parameter : parameters()) defined.parameters.push_back(tree_.symbols[parameter]);
  scanner_.expect("=");
  defined.body = scanner_.offset();
  dialects::read_argument(scanner_, "a formula");
  tree_.propositions[tree_.symbols[declared_]] = std::move(defined);
}

void DeclarationParser::confluent() {
  for (const ExprId id : terms_.port_set()) {
    const Expr& port = tree_.exprs[id];
    if (port.kind != ExprKind::port)
      scanner_.fail(port.place.offset, "`confluent` takes ports without indices");
    tree_.confluent_ports.push_back(port.name);
  }
}

/// `data A, B(x)`, or `data T = A | B(x : D)`.
void DeclarationParser::data() {
  Function type{Function::Kind::data, none, values_.here()};
  const bool is_named = scanner_.accept(scanner_.peek_name()) && scanner_.at("=");
  scanner_.move_to(type.place.offset);
  if (is_named) {
    type.name = capital_name("a type's name, which starts with a capital");
    if (tree_.function_index.contains(type.name)) defined_twice(type.name, type.place.offset);
    scanner_.expect("=");
  }
  do {
    Constructor constructor{agent_or_constructor("a constructor, which starts with a capital", false, false)};
    constructor.type = type.name;
    constructor.fields = parameters(&constructor.domains);
    type.constructors.push_back(constructor.name);
    tree_.constructor_index.emplace(constructor.name, tree_.constructors.size());
    tree_.constructors.push_back(std::move(constructor));
  } while (scanner_.accept(is_named ? "|" : ","));
  if (is_named) add_function(std::move(type));
  declared_ = none;
}

/// These words were once unknown commands, which have no `=`.
bool DeclarationParser::at_function() {
  const std::string_view word = scanner_.peek_name();
  if (word != "const" && word != "type" && word != "fun") return false;
  Lookahead ahead(scanner_.text(), scanner_.offset() + word.size());
  return initial_of(ahead.next()) != Initial::no_letter && ahead.finds("=");
}

/// A function's rules may stand anywhere, and are tried in their order.
void DeclarationParser::function() {
  const std::string_view word = scanner_.name("a declaration");
  Function declared{word == "fun"     ? Function::Kind::function
                    : word == "const" ? Function::Kind::constant
                                      : Function::Kind::type,
                    none, values_.here()};
  scanner_.use(value_lexicon);
  declared.name = declared.is_type() ? capital_name("a type's name, which starts with a capital")
                                     : declared_ = tree_.symbols.intern(scanner_.name("a name"));
  const std::string name = tree_.symbols[declared.name];
  if (name == "true" || name == "false" || name == "tau" || name == "NIL")
    scanner_.fail(declared.place.offset, fmt::format("`{}` cannot be defined", name));
  if (declared.kind != Function::Kind::function && !scanner_.at("=")) scanner_.expected("`=`");
  const ExprId rule = values_.rule(declared.is_type() ? Position::domain : Position::value);
  scanner_.use(term_lexicon);
  declared.arity = tree_.exprs[rule].heads().size();
  declared.rules = {rule};
  if (const auto known = tree_.function_index.find(declared.name); known != tree_.function_index.end()) {
    Function& earlier = tree_.functions[known->second];
    if (earlier.arity == 0 || declared.arity == 0) defined_twice(declared.name, declared.place.offset);
    if (earlier.arity != declared.arity) {
      scanner_.fail(declared.place.offset,
                    fmt::format("the first rule of `{}` has {}, but this one has {}", name,
                                counted(earlier.arity, "argument"), declared.arity));
    }
    earlier.rules.push_back(rule);
  } else {
    add_function(std::move(declared));
  }
  declared_ = none;
}

void DeclarationParser::add_function(Function function) {
  if (!function.is_type() && tree_.constructor_index.contains(function.name))
    defined_twice(function.name, function.place.offset);
  tree_.function_index.emplace(function.name, tree_.functions.size());
  tree_.functions.push_back(std::move(function));
}

void DeclarationParser::override_constant(Symbol name) {
  const Place place = values_.here();
  const ExprId value = values_.expression();
  if (!scanner_.at_end()) scanner_.expected("the end of the value");
  tree_.functions[tree_.function_index.at(name)].rules = {values_.arm({}, none, value, place)};
}

/// `(a, b)`, or nothing. With `domains`, each name may have one.
std::vector<Symbol> DeclarationParser::parameters(std::vector<ExprId>* domains) {
  std::vector<Symbol> names;
  if (!scanner_.accept("(")) return names;
  do {
    const std::size_t offset = scanner_.offset();
    const Symbol name = tree_.symbols.intern(scanner_.name("a name"));
    if (std::count(names.begin(), names.end(), name) > 0) defined_twice(name, offset);
    names.push_back(name);
    if (domains != nullptr) domains->push_back(scanner_.accept(":") ? values_.domain_if_finite() : none);
  } while (scanner_.accept(","));
  scanner_.expect(")");
  return names;
}

Symbol DeclarationParser::capital_name(std::string_view wanted) {
  if (scanner_.initial() == Initial::small && dialect_ != Dialect::cwb_nc) scanner_.expected(wanted);
  return declared_ = tree_.symbols.intern(scanner_.name(wanted));
}

/// A translated program may have data that is called as its two agents to start from are.
Symbol DeclarationParser::agent_or_constructor(std::string_view wanted, bool is_agent, bool may_repeat) {
  const std::size_t offset = scanner_.offset();
  const Symbol name = capital_name(wanted);
  if (tree_.symbols[name] == "NIL") scanner_.fail(offset, "`NIL` is inaction, and cannot be defined");
  const bool may_be_both = tree_.symbols[name] == "Main" || tree_.symbols[name] == "Run";
  const bool is_own_kind = (is_agent ? tree_.definition_index : tree_.constructor_index).contains(name);
  const bool is_other_kind = (is_agent ? tree_.constructor_index : tree_.definition_index).contains(name);
  const bool is_value = !is_agent && tree_.function_index.contains(name) && !tree_.function(name).is_type();
  if ((is_own_kind && !may_repeat) || (is_other_kind && !may_be_both) || is_value)
    defined_twice(name, offset);
  return name;
}

void DeclarationParser::defined_twice(Symbol name, std::size_t offset) const {
  scanner_.fail(offset, fmt::format("`{}` is defined twice", tree_.symbols[name]));
}

void define_divergence(Tree& tree) {
  const Symbol name = tree.symbols.find(divergent_agent);
  if (name == none || tree.definition_index.contains(name)) return;
  const TermId again = tree.add(Term{.kind = TermKind::call, .name = name});
  tree.define({name,
               {},
               {},
               tree.parameter_count,
               again,
               tree.add(Term{TermKind::silent, {}, {again}}),
               "",
               Origin::made});
}

}  // namespace ccs::syntax
