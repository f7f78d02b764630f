#include "translate/surface/parser.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "translate/surface/expr_parser.hpp"
#include "translate/surface/habits.hpp"
#include "translate/surface/patterns.hpp"

namespace ccs::translate::surface {
namespace {

class ModuleParser {
 public:
  ModuleParser(Module& module, const Source& source)
      : module_(module), source_(source), exprs_(source), scanner_(exprs_.scanner()) {}

  void parse() {
    Mistakes mistakes;
    while (!scanner_.at_end()) {
      const std::size_t start = scanner_.offset();
      try {
        declaration();
      } catch (const Error& mistake) {
        mistakes.add(haskell_habit(source_, start, mistake).value_or(mistake));
        module_.main.reset();
        scanner_.use(program_lexicon);
        scanner_.recover(start, "", [&] { return at_unindented_declaration(); });
      }
    }
    mistakes.report();
  }

 private:
  void declaration() {
    if (scanner_.accept_word("data")) {
      data();
    } else if (at_law()) {
      law();
    } else if (at_definition()) {
      exprs_.binding(module_.definitions);
    } else {
      module_.main = exprs_.expression();
    }
    if (!scanner_.accept(";") && !scanner_.accept(",") && !scanner_.at_end())
      scanner_.expected(module_.main ? "an operator, or the end of the program"
                                     : "`;` or `,` after the declaration");
    if (module_.main && !scanner_.at_end())
      scanner_.expected("the end of the program after its main expression");
  }

  /// An indented one is more likely a binding of a `let`.
  bool at_unindented_declaration() {
    if (scanner_.text()[scanner_.offset() - 1] != '\n') return false;
    const std::string_view rest = scanner_.text().substr(scanner_.offset());
    return scanner_.peek_name() == "data" || at_law() ||
           (!scanner_.peek_name().empty() &&
            rest.substr(0, rest.find('\n')).find(" = ") != std::string_view::npos &&
            scanner_.peek_name() != "let" && scanner_.peek_name() != "where" && scanner_.peek_name() != "in");
  }

  /// A name, perhaps with parameters, and then `=`.
  bool at_definition() {
    const std::size_t start = scanner_.offset();
    if (scanner_.peek_name() == "let") return false;
    scanner_.accept("_");
    const bool named = scanner_.accept(scanner_.peek_name()) && scanner_.raw_offset() > start;
    for (int depth = 0; !scanner_.at_end() && (depth > 0 || scanner_.at("("));) {
      depth += scanner_.at("(") ? 1 : scanner_.at(")") ? -1 : 0;
      scanner_.at("\"") ? void(scanner_.string_literal()) : scanner_.move_to(scanner_.offset() + 1);
    }
    const bool found = named && scanner_.at("=") && !scanner_.at("==");
    scanner_.move_to(start);
    return found;
  }

  void data() {
    DataType& type = module_.types.emplace_back(DataType{exprs_.identifier("the type's name"), {}});
    if (scanner_.accept("(")) {
      do {
        const Place place = exprs_.here();
        std::string variable = exprs_.identifier("a letter that stands for a domain");
        if (std::count(type.variables.begin(), type.variables.end(), variable) > 0)
          throw place.error(fmt::format("`{}` is bound twice", variable));
        type.variables.push_back(std::move(variable));
      } while (scanner_.accept(","));
      scanner_.expect(")");
    }
    scanner_.expect("=");
    do {
      type.constructors.push_back(constructor());
    } while (scanner_.accept("|"));
  }

  Constructor constructor() {
    const Place place = exprs_.here();
    if (!scanner_.at_capital() || scanner_.peek_name() == "NIL")
      scanner_.expected("a constructor, which starts with a capital");
    Constructor made{exprs_.identifier("a constructor"), place, {}};
    if (!scanner_.accept("(")) return made;
    do {
      made.fields.push_back(exprs_.identifier("a field's name"));
      made.domains.push_back(scanner_.accept(":") ? domain() : Domain{});
    } while (scanner_.accept(","));
    scanner_.expect(")");
    return made;
  }

  Inputs mark() {
    return scanner_.accept_word("pure")    ? Inputs::pure
           : scanner_.accept_word("total") ? Inputs::total
                                           : Inputs::any;
  }

  bool at_law() {
    const std::size_t start = scanner_.offset();
    mark();
    const bool found = scanner_.peek_name() == "law";
    scanner_.move_to(start);
    return found;
  }

  void law() {
    const Inputs inputs = mark();
    scanner_.expect_word("law");
    const Place place = exprs_.here();
    Law law{exprs_.identifier("the law's name"), place, inputs};
    if (!law_names_.insert(law.name).second)
      throw place.error(fmt::format("there is already a law `{}`", law.name));
    if (scanner_.accept("(") && !scanner_.accept(")")) {
      do {
        law.parameters.push_back(parameter(law));
      } while (scanner_.accept(","));
      scanner_.expect(")");
    }
    if (scanner_.accept_word("under")) {
      law.relation_place = exprs_.here();
      scanner_.use({program_lexicon.comment, "-"});
      law.relation = scanner_.name("a relation");
      scanner_.use(program_lexicon);
    }
    scanner_.expect(":");
    if (!law.claims.emplace_back(claim()).right) scanner_.expected("`~` or `refines`");
    while (scanner_.accept_word("when")) law.claims.push_back(claim());
    module_.laws.push_back(std::move(law));
  }

  Claim claim() {
    Claim found{exprs_.expression(), scanner_.accept_word("refines")};
    if (found.is_refinement || scanner_.accept("~")) found.right = exprs_.expression();
    return found;
  }

  LawParameter parameter(const Law& law) {
    const Place place = exprs_.here();
    LawParameter parameter{exprs_.identifier("a parameter"), place};
    parameter.is_expression =
        parameter.name == "expr" && !scanner_.at(":") && !scanner_.at(",") && !scanner_.at(")");
    if (parameter.is_expression) parameter.name = exprs_.identifier("a parameter");
    const auto same_name = [&](const LawParameter& other) { return other.name == parameter.name; };
    if (std::any_of(law.parameters.begin(), law.parameters.end(), same_name))
      throw place.error(fmt::format("`{}` is bound twice", parameter.name));
    if (!scanner_.accept(":")) return parameter;
    const std::size_t start = scanner_.offset();
    parameter.mark = mark();
    // A mark with no domain after it is the name of a type.
    if (scanner_.at(",") || scanner_.at(")") || scanner_.at("->")) {
      parameter.mark = Inputs::any;
      scanner_.move_to(start);
    }
    parameter.domain = domain();
    return parameter;
  }

  Domain domain() {
    const Scanner::Nested nested(scanner_);
    const Place place = exprs_.here();
    std::vector<Domain> parts = scanner_.at("(") ? domains_in_brackets() : std::vector{simple_domain()};
    if (!scanner_.accept("->"))
      return parts.size() == 1 ? std::move(parts[0])
                               : Domain{Domain::Kind::tuple, place, "", std::move(parts)};
    parts.push_back(domain());
    return {Domain::Kind::function, place, "", std::move(parts)};
  }

  std::vector<Domain> domains_in_brackets() {
    std::vector<Domain> parts;
    scanner_.expect("(");
    do {
      parts.push_back(domain());
    } while (scanner_.accept(","));
    scanner_.expect(")");
    return parts;
  }

  Domain simple_domain() {
    Domain found{Domain::Kind::range, exprs_.here()};
    if (scanner_.at_integer()) {
      found.low = scanner_.integer();
      scanner_.expect("..");
      found.high = scanner_.integer();
      if (found.low > found.high) throw found.place.error("this range is empty");
      return found;
    }
    found.kind = Domain::Kind::named;
    found.name = exprs_.identifier("a domain, such as `int`, `0..2`, `list(a)` or `a -> bool`");
    if ((found.name == "pure" || found.name == "total") && !scanner_.peek_name().empty())
      throw found.place.error("a mark stands before a parameter's whole domain, or before `law`");
    if (scanner_.at("(")) found.parts = domains_in_brackets();
    return found;
  }

  Module& module_;
  const Source& source_;
  ExprParser exprs_;
  Scanner& scanner_;
  std::set<std::string> law_names_;
};

}  // namespace

Module parse_module(Source source) {
  Module module;
  ModuleParser(module, *module.sources.emplace_back(std::make_shared<Source>(std::move(source)))).parse();
  finish_patterns(module);
  return module;
}

Expr parse_expression(Module& scope, Source source) {
  ExprParser parser(*scope.sources.emplace_back(std::make_shared<Source>(std::move(source))));
  Expr expr;
  try {
    expr = parser.expression();
    if (!parser.scanner().at_end()) parser.scanner().expected("an operator, or the end of the expression");
  } catch (const Error& mistake) {
    throw haskell_habit(*scope.sources.back(), 0, mistake).value_or(mistake);
  }
  finish_patterns(scope, expr);
  return expr;
}

const Module& prelude() {
  static const Module module = parse_module(Source("prelude", R"(fst((a, _)) = a;
snd((_, b)) = b;
take(n, s) = if n <= 0 then nil else case s of { nil -> nil; h : t -> h : take(n - 1, t) };
drop(n, s) = if n <= 0 then s else case s of { nil -> nil; _ : t -> drop(n - 1, t) };
map(f, s) = case s of { nil -> nil; h : t -> f(h) : map(f, t) };
filter(p, s) = case s of { nil -> nil; h : t -> if p(h) then h : filter(p, t) else filter(p, t) };
zipWith(f, a, b) = case a of { nil -> nil; x : xs -> case b of { nil -> nil; y : ys -> f(x, y) : zipWith(f, xs, ys) } };
foldr(f, z, s) = case s of { nil -> z; h : t -> f(h, foldr(f, z, t)) };
foldr1(f, h : t) = if isnil(t) then h else f(h, foldr1(f, t));
length(s) = case s of { nil -> 0; _ : t -> 1 + length(t) };
append(a, b) = case a of { nil -> b; h : t -> h : append(t, b) };
merge(a, b) = case amb(seq(a, Left(a)), seq(b, Right(b))) of {
  Left(s) -> case s of { nil -> b; h : t -> h : merge(t, b) };
  Right(s) -> case s of { nil -> a; h : t -> h : merge(a, t) } };
nh(h : t) = not(h) : t;
)"));
  return module;
}

}  // namespace ccs::translate::surface
