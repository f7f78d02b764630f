// From loosest to tightest: `;`, `|`, `+`, restriction, prefix.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "ccs/dialects/dialects.hpp"
#include "ccs/dialects/pseuco_syntax.hpp"
#include "ccs/syntax/expr_parser.hpp"

namespace ccs::dialects {
namespace {

using namespace syntax;
using Kind = PseucoNode::Kind;

/// Stands where a parameter has its number.
constexpr std::int64_t received = -1;

class PseucoParser {
 public:
  PseucoParser(Tree& tree, PseucoFile& file)
      : tree_(tree),
        file_(file),
        scanner_(*tree.sources.back(), pseuco_lexicon, max_nesting / 2),
        values_(tree, scanner_, Dialect::pseuco) {}

  void declarations() {
    while (!scanner_.at_end()) {
      const std::size_t start = scanner_.offset();
      Symbol name = none;
      try {
        declaration(name);
      } catch (const Error& mistake) {
        file_.flaws.mistakes.add(mistake);
        file_.flaws.unreadable.insert(name);
        values_.reset();
        open_brackets_ = 0;
        scanner_.recover(start, "", [&] { return at_definition(); });
        file_.nodes.resize(file_.definitions.empty() ? 0 : file_.definitions.back().body + 1);
      }
    }
  }

  void target() {
    Definition start{none, values_.here()};
    if (!scanner_.accept(main_term)) {
      body(start);
    } else {
      start.first_term = start.body = add({.kind = TermKind::call, .name = tree_.symbols.intern(main_term)});
      file_.definitions.push_back(start);
    }
    if (!scanner_.at_end()) scanner_.expected("the end of the agent expression");
  }

 private:
  bool at_definition() {
    std::string_view rest = scanner_.text().substr(scanner_.offset());
    if (scanner_.peek_name() == "range" && definition_sign(rest).empty()) rest.remove_prefix(5);
    return definition_sign(rest) == ":=";
  }

  void declaration(Symbol& name) {
    Definition definition{tree_.symbols.intern(main_term), values_.here()};
    if (!at_definition()) {
      if (definition_sign(scanner_.text().substr(scanner_.offset())) == "=")
        scanner_.fail(scanner_.offset(), "in this dialect a definition is written with `:=`");
      body(definition);
      if (!scanner_.at_end()) scanner_.expected("the end of the file after its main term");
      return;
    }
    const std::string_view word = scanner_.name("a name");
    if (word == "range" && !scanner_.peek_name().empty()) {
      const std::string range_name(scanner_.name("a name"));
      scanner_.expect(":=");
      range(ranges_[range_name]);
      return;
    }
    definition.name = name = tree_.symbols.intern(word);
    if (!defined_.insert(name).second)
      scanner_.fail(definition.place.offset, fmt::format("`{}` is defined twice", word));
    if (scanner_.accept("[")) parameters(definition);
    scanner_.expect(":=");
    joined_line_.reset();
    body(definition);
    if (joined_line_ && scanner_.at_end()) {
      scanner_.fail(*joined_line_, fmt::format("this `;` makes the next line a part of `{}`, and leaves no "
                                               "main term; remove the `;`, or indent that line",
                                               word));
    }
  }

  /// A parameter's range only makes pseuCo stop where a value is outside it, so it is read and dropped.
  void parameters(Definition& definition) {
    do {
      definition.parameters.push_back(variable().name);
    } while (scanner_.accept(","));
    scanner_.expect("]");
  }

  void body(Definition& definition) {
    definition.first_parameter = tree_.parameter_count;
    definition.first_term = static_cast<TermId>(file_.nodes.size());
    for (const Symbol parameter : definition.parameters) values_.bind(parameter, tree_.parameter_count++);
    definition.body = sequence();
    for (const Symbol parameter : definition.parameters) values_.unbind(parameter);
    file_.definitions.push_back(definition);
  }

  TermId sequence() {
    const Scanner::Nested nested(scanner_);
    std::vector<TermId> parts{combined(TermKind::parallel)};
    // A `;` at the end of a definition is a habit from other dialects, and sequences nothing.
    for (std::size_t sign = scanner_.offset(); scanner_.accept(";") && !scanner_.at_end() && !at_definition();
         sign = scanner_.offset()) {
      const bool starts_line = scanner_.text()[scanner_.offset() - 1] == '\n';
      if (starts_line && open_brackets_ == 0) joined_line_ = sign;
      parts.push_back(combined(TermKind::parallel));
    }
    TermId whole = parts.back();
    for (std::size_t index = parts.size() - 1; index-- > 0;)
      whole = add({.place = file_.nodes[parts[index]].term.place, .parts = {parts[index], whole}},
                  Kind::sequence);
    return whole;
  }

  TermId combined(TermKind kind) {
    Term whole{kind, values_.here()};
    do {
      whole.parts.push_back(kind == TermKind::parallel ? combined(TermKind::sum) : restricted());
    } while (scanner_.accept(kind == TermKind::parallel ? "|" : "+"));
    if (whole.parts.size() == 1) return whole.parts[0];
    if (whole.parts.back() == unbracketed_restriction_) {
      tree_.warn(file_.nodes[whole.parts.back()].term.place,
                 "this restricts only the last operand; to restrict them all, put brackets around them");
    }
    return add(std::move(whole));
  }

  TermId restricted() {
    TermId operand = prefixed();
    for (Place place = values_.here(); scanner_.accept("\\"); place = values_.here()) {
      Term restriction{TermKind::restriction, place, {operand}};
      scanner_.expect("{");
      const bool is_complement = scanner_.accept("*");
      for (bool more = is_complement ? scanner_.accept(",") : !scanner_.at("}"); more;
           more = scanner_.accept(",")) {
        restriction.values.push_back(port());
        if (scanner_.at("!") || scanner_.at("?"))
          scanner_.fail(scanner_.offset(), "restricting only one direction of a port is not supported");
      }
      scanner_.expect("}");
      unbracketed_restriction_ = operand =
          add(std::move(restriction), is_complement ? Kind::all_but : Kind::plain);
    }
    return operand;
  }

  TermId prefixed() {
    std::vector<PseucoNode> guards;
    while (read_guard(guards)) {
    }
    TermId rest = atom();
    for (auto guard = guards.rbegin(); guard != guards.rend(); ++guard) {
      for (const Binder& bound : guard->term.binders) values_.unbind(bound.name);
      guard->term.parts = {rest};
      if (guard->term.kind == TermKind::conditional)
        guard->term.parts.push_back(add({TermKind::nil, guard->term.place}));
      rest = add(std::move(guard->term), guard->kind);
    }
    return rest;
  }

  /// An action and its dot, or a `when`.
  bool read_guard(std::vector<PseucoNode>& guards) {
    PseucoNode guard{Kind::plain, {TermKind::silent, values_.here()}};
    const std::string_view name = scanner_.peek_name();
    scanner_.accept(name);
    const char next = name.empty() ? '\0' : scanner_.peek();
    const bool is_indexed = next == '(' && scanner_.offset() == guard.term.place.offset + name.size();
    if (name == "when" && next != '.' && next != '!' && next != '?') {
      guard.term.kind = TermKind::conditional;
      guard.term.subject = condition();
    } else if (next == '.' && (name == "i" || name == "tau")) {
      if (name == "tau") warn_of_tau(tree_, guard.term.place, "i");
      scanner_.expect(".");
    } else if (next == '.' || next == '!' || next == '?') {
      scanner_.move_to(guard.term.place.offset);
      action(guard);
    } else if (is_indexed) {
      scanner_.fail(scanner_.offset(),
                    "a port with an index is not supported; an agent takes its arguments in `[ ]`");
    } else {
      scanner_.move_to(guard.term.place.offset);
      return false;
    }
    guards.push_back(std::move(guard));
    return true;
  }

  ExprId condition() {
    if (!scanner_.accept("(")) return values_.expression();
    const ExprId test = values_.expression();
    scanner_.expect(")");
    return test;
  }

  void action(PseucoNode& guard) {
    Term& term = guard.term;
    term.subject = port();
    term.kind = scanner_.accept("!") ? TermKind::output : TermKind::input;
    if (term.kind == TermKind::output) {
      if (!scanner_.at(".")) term.values = {values_.expression()};
    } else if (!scanner_.accept("?")) {
      guard.kind = Kind::bare_action;
    } else if (!scanner_.at(".")) {
      if (scanner_.peek_name().empty()) {
        scanner_.fail(
            scanner_.offset(),
            "an input that matches a value is not supported; receive a variable, and test it with `when`");
      }
      term.binders = {variable()};
    }
    scanner_.expect(".");
    for (const Binder& bound : term.binders) values_.bind(bound.name, received);
  }

  ExprId port() {
    if (scanner_.peek_name() == "i") scanner_.fail(scanner_.offset(), "`i` is the silent step, not a port");
    return values_.port();
  }

  /// `x`, `x:0..3` or `x:Range`.
  Binder variable() {
    Binder bound{none, values_.here()};
    bound.name = tree_.symbols.intern(scanner_.name("a variable"));
    if (!scanner_.accept(":")) return bound;
    const auto named = ranges_.find(scanner_.peek_name());
    if (named == ranges_.end()) {
      if (is_upper(scanner_.peek()) && !values_.is_bound(scanner_.peek_name()))
        scanner_.fail(scanner_.offset(), fmt::format("unknown range `{}`", scanner_.peek_name()));
      range(bound);
      return bound;
    }
    scanner_.accept(named->first);
    return {bound.name, bound.place, Domain::range, named->second.low, named->second.high};
  }

  void range(Binder& bound) {
    if (scanner_.at("$")) scanner_.fail(scanner_.offset(), "a range of strings is not supported");
    bound.low = values_.expression();
    scanner_.expect("..");
    bound.high = values_.expression();
    bound.domain = Domain::range;
  }

  TermId atom() {
    Term term{TermKind::nil, values_.here()};
    if (scanner_.accept("0")) return add(std::move(term));
    if (scanner_.accept("1")) return add(std::move(term), Kind::exit);
    if (scanner_.accept("(")) {
      ++open_brackets_;
      const TermId inner = sequence();
      --open_brackets_;
      scanner_.expect(")");
      unbracketed_restriction_ = none;
      return inner;
    }
    term.kind = TermKind::call;
    term.name = tree_.symbols.intern(scanner_.name("an agent expression"));
    if (scanner_.accept("[")) {
      do {
        term.values.push_back(values_.expression());
      } while (scanner_.accept(","));
      scanner_.expect("]");
    }
    return add(std::move(term));
  }

  TermId add(Term term, Kind kind = Kind::plain) {
    file_.nodes.push_back({kind, std::move(term)});
    return static_cast<TermId>(file_.nodes.size() - 1);
  }

  Tree& tree_;
  PseucoFile& file_;
  Scanner scanner_;
  ExprParser values_;
  std::map<std::string, Binder, std::less<>> ranges_;
  std::unordered_set<Symbol> defined_;
  TermId unbracketed_restriction_ = none;
  std::size_t open_brackets_ = 0;
  std::optional<std::size_t> joined_line_;  ///< the last `;` whose next line could be a main term
};

}  // namespace

void parse_pseuco_file(Tree& tree, PseucoFile& file) { PseucoParser(tree, file).declarations(); }

void parse_pseuco_target(Tree& tree, PseucoFile& file) { PseucoParser(tree, file).target(); }

}  // namespace ccs::dialects
