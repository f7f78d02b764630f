// From loosest to tightest: `;`, `|`, `+`, restriction, prefix.
#include <fmt/format.h>

#include <algorithm>

#include "ccs/dialects/dialects.hpp"
#include "ccs/dialects/pseuco_syntax.hpp"
#include "ccs/dialects/pseuco_values.hpp"
#include "ccs/syntax/lookahead.hpp"

namespace ccs::dialects {
namespace {

using namespace syntax;
using Kind = PseucoNode::Kind;

/// Stands where a parameter has its number.
constexpr std::int64_t bound_by_input = -1;

class PseucoParser {
 public:
  PseucoParser(Tree& tree, PseucoFile& file)
      : tree_(tree),
        file_(file),
        scanner_(*tree.sources.back(), pseuco_lexicon, max_nesting / 2),
        scope_(tree, scanner_, static_cast<std::uint32_t>(tree.sources.size() - 1), true),
        values_(tree, scanner_, scope_) {}

  void declarations() {
    find_agents();
    while (!scanner_.at_end()) {
      const std::size_t start = scanner_.offset();
      Symbol name = none;
      try {
        declaration(name);
      } catch (const Error& mistake) {
        file_.flaws.mistakes.add(mistake);
        file_.flaws.unreadable.insert(name);
        scope_.reset();
        open_brackets_ = 0;
        scanner_.recover(start, "", [&] { return at_definition(); });
        file_.nodes.resize(file_.definitions.empty() ? 0 : file_.definitions.back().body + 1);
      }
    }
  }

  void target() {
    Definition start{none, scope_.here()};
    if (!scanner_.accept(main_term)) {
      body(start);
    } else {
      start.first_term = start.body = add({.kind = TermKind::call, .name = tree_.symbols.intern(main_term)});
      file_.definitions.push_back(start);
    }
    if (!scanner_.at_end()) scanner_.expected("the end of the agent expression");
  }

 private:
  /// A small name alone is an action, unless it is defined, as ccs++ allows.
  void find_agents() {
    for (std::string_view rest = scanner_.text(); !rest.empty();) {
      std::string_view line = rest.substr(0, rest.find('\n'));
      rest.remove_prefix(std::min(line.size() + 1, rest.size()));
      line.remove_prefix(std::min(line.find_first_not_of(" \t"), line.size()));
      if (definition_sign(line) == ":=")
        file_.agents.emplace(line.substr(0, word_length(line, pseuco_lexicon.name_symbols)));
    }
  }

  bool at_definition() {
    std::string_view rest = scanner_.text().substr(scanner_.offset());
    if (scanner_.peek_name() == "range" && definition_sign(rest).empty()) rest.remove_prefix(5);
    return definition_sign(rest) == ":=";
  }

  void declaration(Symbol& name) {
    Definition definition{tree_.symbols.intern(main_term), scope_.here()};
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
      Binder named;
      range(named);
      file_.ranges[range_name] = named;
      return;
    }
    definition.name = name = tree_.symbols.intern(word);
    if (!defined_.insert(name).second)
      scanner_.fail(definition.place.offset, fmt::format("`{}` is defined twice", word));
    const std::vector<Binder> bounds = scanner_.accept("[") ? parameters(definition) : std::vector<Binder>();
    scanner_.expect(":=");
    joined_line_.reset();
    body(definition, bounds);
    if (joined_line_ && scanner_.at_end()) {
      scanner_.fail(*joined_line_, fmt::format("this `;` makes the next line a part of `{}`, and leaves no "
                                               "main term; remove the `;`, or indent that line",
                                               word));
    }
  }

  std::vector<Binder> parameters(Definition& definition) {
    std::vector<Binder> bounds;
    do {
      definition.parameters.push_back(bounds.emplace_back(variable()).name);
    } while (scanner_.accept(","));
    scanner_.expect("]");
    return bounds;
  }

  /// An agent does nothing if an argument is outside its parameter's range.
  void body(Definition& definition, const std::vector<Binder>& bounds = {}) {
    definition.first_parameter = tree_.parameter_count;
    definition.first_term = static_cast<TermId>(file_.nodes.size());
    for (const Symbol parameter : definition.parameters) scope_.bind(parameter, tree_.parameter_count++);
    definition.body = sequence();
    for (const Binder& bound : bounds) {
      if (bound.domain != Domain::range) continue;
      const ExprId value = scope_.reference(bound.name, bound.place, ExprKind::unresolved);
      definition.body = add({TermKind::conditional,
                             bound.place,
                             {definition.body, add({TermKind::nil, bound.place})},
                             is_in_range(tree_, value, bound)});
    }
    for (const Symbol parameter : definition.parameters) scope_.unbind(parameter);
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
    Term whole{kind, scope_.here()};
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
    for (Place place = scope_.here(); scanner_.accept("\\"); place = scope_.here()) {
      Term restriction{TermKind::restriction, place, {operand}};
      scanner_.expect("{");
      const bool is_complement = scanner_.accept("*");
      for (bool more = is_complement ? scanner_.accept(",") : !scanner_.at("}"); more;
           more = scanner_.accept(",")) {
        if (!scanner_.accept_word("i")) restriction.values.push_back(restricted_port());
        if (scanner_.at("!") || scanner_.at("?"))
          scanner_.fail(scanner_.offset(), "restricting only one direction of a port is not supported");
      }
      scanner_.expect("}");
      unbracketed_restriction_ = operand =
          add(std::move(restriction), is_complement ? Kind::all_but : Kind::plain);
    }
    return operand;
  }

  /// pseuCo never puts an argument into a restriction.
  ExprId restricted_port() {
    const Place place = scope_.here();
    const std::string_view name = scanner_.name("a port");
    if (scope_.is_bound(name)) {
      tree_.warn(place,
                 fmt::format("as in pseuCo, this restricts the port called `{0}`, not the one that the "
                             "variable `{0}` holds",
                             name));
    }
    return tree_.add(Expr{ExprKind::port, place, tree_.symbols.intern(name)});
  }

  TermId prefixed() {
    std::vector<PseucoNode> guards;
    bool goes_on = true;
    while (goes_on && read_guard(guards))
      goes_on = guards.back().term.kind == TermKind::conditional || scanner_.accept(".");
    TermId rest = goes_on ? atom() : add({TermKind::nil, guards.back().term.place}, Kind::open);
    for (auto guard = guards.rbegin(); guard != guards.rend(); ++guard) {
      for (const Binder& bound : guard->term.binders) scope_.unbind(bound.name);
      guard->term.parts = {rest};
      if (guard->term.kind == TermKind::conditional)
        guard->term.parts.push_back(add({TermKind::nil, guard->term.place}));
      rest = add(std::move(guard->term), guard->kind);
    }
    return rest;
  }

  /// An action, or a `when`.
  bool read_guard(std::vector<PseucoNode>& guards) {
    PseucoNode guard{Kind::plain, {TermKind::silent, scope_.here()}};
    const Place place = guard.term.place;
    const std::string_view name = scanner_.peek_name();
    if (name.empty()) return false;
    scanner_.accept(name);
    const char next = scanner_.peek();
    const bool has_direction = next == '!' || next == '?';
    const bool is_action =
        has_direction || next == '.' ||
        (initial_of(name) == Initial::small && next != '[' && !file_.agents.contains(name));
    if (name == "when" && next != '.' && !has_direction) {
      guard.term.kind = TermKind::conditional;
      guard.term.subject = condition();
    } else if (next == '(' && scanner_.offset() == place.offset + name.size()) {
      if (starts_capital(name) &&
          std::string_view("!?.").find(letter_after_brackets()) == std::string_view::npos)
        scanner_.fail(place.offset + name.size(), "an agent takes its arguments in `[ ]`");
      scanner_.move_to(place.offset);
      action(guard);
    } else if (!is_action) {
      scanner_.move_to(place.offset);
      return false;
    } else if (name == "e" && !has_direction) {
      guard = {Kind::exit, {TermKind::nil, place}};
    } else if (has_direction || (name != "i" && name != "tau")) {
      scanner_.move_to(place.offset);
      action(guard);
    } else if (name == "tau" && is_spelt_out(place)) {
      warn_of_tau(tree_, place, "i");
    }
    guards.push_back(std::move(guard));
    return true;
  }

  char letter_after_brackets() {
    scanner_.move_to(Lookahead(scanner_).end_of_next());
    return scanner_.peek();
  }

  /// The letter `τ` is read as `tau` too, and that one pseuCo knows.
  [[nodiscard]] bool is_spelt_out(Place place) const {
    const Source& source = *tree_.sources[place.source];
    return source.locate(place.offset + 3).column == source.locate(place.offset).column + 3;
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
      if (const ExprId value = values_.sent_value(); value != none) term.values = {value};
    } else if (!scanner_.accept("?")) {
      guard.kind = Kind::bare_action;
    } else if (const Place place = scope_.here(); !starts_line(scanner_) && scanner_.accept("(")) {
      const ExprId wanted = values_.expression();
      scanner_.expect(")");
      guard.kind = Kind::match;
      term.binders = {{tree_.symbols.intern("v^"), place, Domain::range, wanted, wanted}};
    } else if (at_variable()) {
      term.binders = {variable()};
    }
    for (const Binder& bound : term.binders) scope_.bind(bound.name, bound_by_input);
  }

  /// A name on the next line may start a definition, or the main term.
  bool at_variable() {
    const std::size_t start = scanner_.offset();
    const std::string_view name = scanner_.peek_name();
    if (name.empty() || !starts_line(scanner_)) return !name.empty();
    const bool goes_on =
        scanner_.accept(name) && (scanner_.at(".") || (scanner_.at(":") && !scanner_.at(":=")));
    scanner_.move_to(start);
    return goes_on;
  }

  ExprId port() {
    if (scanner_.peek_name() == "i") scanner_.fail(scanner_.offset(), "`i` is the silent step, not a port");
    const ExprId named = scope_.port();
    const std::size_t end = scanner_.raw_offset();
    const Place place = scope_.here();
    if (place.offset != end || !scanner_.at("(")) return named;
    return scope_.operation(Operator::index, place, {named, condition()});
  }

  /// `x`, `x:0..3` or `x:Range`.
  Binder variable() {
    Binder bound{none, scope_.here()};
    bound.name = tree_.symbols.intern(scanner_.name("a variable"));
    if (scanner_.accept(":")) range(bound);
    return bound;
  }

  void range(Binder& bound) {
    bound.domain = Domain::range;
    const std::string_view name = scanner_.peek_name();
    if (const auto named = file_.ranges.find(name); named != file_.ranges.end()) {
      scanner_.accept(name);
      bound.low = named->second.low;
      bound.high = named->second.high;
      return;
    }
    if (starts_capital(name) && !scope_.is_bound(name))
      scanner_.fail(scanner_.offset(), fmt::format("unknown range `{}`", name));
    if (scanner_.at("..") || (!name.empty() && name.find_first_not_of('$') == std::string_view::npos))
      scanner_.fail(scanner_.offset(), "a range of strings is not supported");
    bound.low = values_.expression();
    scanner_.expect("..");
    bound.high = values_.bound();
  }

  TermId atom() {
    Term term{TermKind::nil, scope_.here()};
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
  ExprParser scope_;
  PseucoValues values_;
  std::unordered_set<Symbol> defined_;
  TermId unbracketed_restriction_ = none;
  std::size_t open_brackets_ = 0;
  std::optional<std::size_t> joined_line_;  ///< the last `;` whose next line could be a main term
};

}  // namespace

void parse_pseuco_file(Tree& tree, PseucoFile& file) { PseucoParser(tree, file).declarations(); }

void parse_pseuco_target(Tree& tree, PseucoFile& file) { PseucoParser(tree, file).target(); }

}  // namespace ccs::dialects
