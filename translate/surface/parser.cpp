#include "translate/surface/parser.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "translate/surface/expr_parser.hpp"
#include "translate/surface/patterns.hpp"

namespace ccs::translate::surface {
namespace {

class ModuleParser {
 public:
  ModuleParser(Module& module, const Source& source)
      : module_(module), exprs_(source), scanner_(exprs_.scanner()) {}

  void parse() {
    Mistakes mistakes;
    while (!scanner_.at_end()) {
      const std::size_t start = scanner_.offset();
      try {
        declaration();
      } catch (const Error& mistake) {
        mistakes.add(mistake);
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
    } else if (scanner_.accept_word("law")) {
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
    return scanner_.peek_name() == "data" || scanner_.peek_name() == "law" ||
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
    scanner_.expect("=");
    do {
      const Place place = exprs_.here();
      if (!is_upper(scanner_.peek()) || scanner_.peek_name() == "NIL")
        scanner_.expected("a constructor, which starts with a capital");
      Constructor& constructor =
          type.constructors.emplace_back(Constructor{exprs_.identifier("a constructor"), place, {}});
      if (!scanner_.accept("(")) continue;
      do {
        constructor.fields.push_back(exprs_.identifier("a field's name"));
      } while (scanner_.accept(","));
      scanner_.expect(")");
    } while (scanner_.accept("|"));
  }

  void law() {
    const Place place = exprs_.here();
    Law law{exprs_.identifier("the law's name"), place};
    if (std::any_of(module_.laws.begin(), module_.laws.end(),
                    [&](const Law& other) { return other.name == law.name; })) {
      throw place.error(fmt::format("there is already a law `{}`", law.name));
    }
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
    law.left = exprs_.expression();
    scanner_.expect("~");
    law.right = exprs_.expression();
    module_.laws.push_back(std::move(law));
  }

  LawParameter parameter(const Law& law) {
    constexpr std::uint64_t largest_domain = 1000;
    LawParameter parameter{LawParameter::Kind::cell, "", exprs_.here()};
    parameter.name = exprs_.identifier("a parameter");
    if (parameter.name == "expr" && !scanner_.at(":"))
      parameter = {LawParameter::Kind::expression, exprs_.identifier("a parameter"), parameter.place};
    const auto same_name = [&](const LawParameter& other) { return other.name == parameter.name; };
    if (std::any_of(law.parameters.begin(), law.parameters.end(), same_name)) {
      throw parameter.place.error(fmt::format("`{}` is bound twice", parameter.name));
    }
    scanner_.expect(":");
    const bool is_stream = parameter.kind == LawParameter::Kind::cell && scanner_.accept_word("stream");
    if (is_stream) {
      parameter.kind = LawParameter::Kind::stream;
      scanner_.expect("(");
    }
    const Place domain = exprs_.here();
    parameter.is_boolean = scanner_.accept_word("bool");
    if (!parameter.is_boolean) {
      if (!scanner_.at_integer()) scanner_.expected("a domain: `0..2`, `bool` or `stream(...)`");
      parameter.low = scanner_.integer();
      scanner_.expect("..");
      parameter.high = scanner_.integer();
    }
    if (parameter.low > parameter.high ||
        static_cast<std::uint64_t>(parameter.high) - static_cast<std::uint64_t>(parameter.low) >=
            largest_domain) {
      throw domain.error(fmt::format("a domain has from 1 to {} values", largest_domain));
    }
    if (is_stream) scanner_.expect(")");
    return parameter;
  }

  Module& module_;
  ExprParser exprs_;
  Scanner& scanner_;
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
  Expr expr = parser.expression();
  if (!parser.scanner().at_end()) parser.scanner().expected("an operator, or the end of the expression");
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
