#include "translate/laws/wording.hpp"

#include <fmt/format.h>

#include <array>
#include <map>
#include <set>
#include <span>

#include "translate/core/builder.hpp"
#include "translate/surface/expr_parser.hpp"
#include "translate/surface/printer.hpp"

namespace ccs::translate {

using core::Expr;
using core::VariableId;
using Kind = Expr::Kind;
using Written = surface::Expr;

namespace {

Written name(std::string text) { return surface::name_at({}, std::move(text)); }

Written call(Written callee, std::vector<Written> arguments) {
  if (arguments.empty()) return callee;
  arguments.insert(arguments.begin(), std::move(callee));
  return {Written::Kind::call, {}, "", 0, std::move(arguments)};
}

surface::Domain written(const core::Theory& theory, const core::Domain& domain) {
  using enum core::Domain::Kind;
  surface::Domain found{surface::Domain::Kind::named, {}, "", {}, domain.low, domain.high};
  for (const core::Domain& part : domain.parts) found.parts.push_back(written(theory, part));
  switch (domain.kind) {
    case any:
    case sealed: found.name = "any"; break;
    case variable:
      found.name = static_cast<char>(domain.index < 'A' ? 'a' + domain.index % 26 : domain.index);
      break;
    case integer: found.name = "int"; break;
    case boolean: found.name = "bool"; break;
    case list: found.name = "list"; break;
    case stream: found.name = "stream"; break;
    case data: found.name = theory.types[domain.index].name; break;
    case range: found.kind = surface::Domain::Kind::range; break;
    case tuple: found.kind = surface::Domain::Kind::tuple; break;
    case function: found.kind = surface::Domain::Kind::function; break;
  }
  return found;
}

surface::LawParameter written(const core::Theory& theory, const core::Parameter& parameter) {
  const bool is_unstated = parameter.domain.kind == core::Domain::Kind::any && parameter.mark == Inputs::any;
  return {parameter.name,
          {},
          parameter.is_expression,
          parameter.mark,
          is_unstated ? surface::Domain{} : written(theory, parameter.domain)};
}

/// Undoes the lowering, as far as it takes to be read: lifted functions go back to where they are used.
class Raising {
 public:
  using Names = std::map<VariableId, std::string>;

  /// Without `knows_variables`, they are a statement's, and the program has no names for them.
  Raising(const core::Program& program, bool knows_variables)
      : program_(program), knows_variables_(knows_variables) {
    taken_.insert(surface::keywords.begin(), surface::keywords.end());
    for (const std::string_view built_in : {"not", "seq", "fail"}) taken_.emplace(built_in);
    for (const core::Function& function : program.functions) taken_.insert(function.name);
  }

  surface::Binding define(const core::Function& function) {
    const std::set<std::string> outer = taken_;
    Names names;
    std::vector<Written> patterns;
    for (const VariableId parameter : function.parameters)
      patterns.push_back(bind(parameter, function.body, names));
    surface::Binding definition{name(function.name), {{std::move(patterns), raise(function.body, names)}}};
    taken_ = outer;
    return definition;
  }

  std::string fresh(const std::string& stem) {
    std::string found = stem;
    for (unsigned suffix = 1; !taken_.insert(found).second; ++suffix)
      found = fmt::format("{}{}", stem, suffix);
    return found;
  }

  Written raise(const Expr& expr, const Names& names) {
    switch (expr.kind) {
      case Kind::integer: return {Written::Kind::integer, {}, "", expr.number};
      case Kind::boolean: return name(expr.number != 0 ? "true" : "false");
      case Kind::string: return {Written::Kind::string, {}, program_.strings[expr.index]};
      case Kind::variable: return name(names.contains(expr.index) ? names.at(expr.index) : "_");
      case Kind::call:
      case Kind::closure: return use(expr, names);
      case Kind::let: return let(expr, names);
      case Kind::match:
      case Kind::match_atom: return cases(expr, names);
      default: return combine(expr, raise_all(expr.parts, names));
    }
  }

 private:
  std::vector<Written> raise_all(std::span<const Expr> exprs, const Names& names) {
    std::vector<Written> all;
    for (const Expr& expr : exprs) all.push_back(raise(expr, names));
    return all;
  }

  Written combine(const Expr& expr, std::vector<Written> parts) {
    switch (expr.kind) {
      case Kind::apply: return call(parts[0], {parts.begin() + 1, parts.end()});
      case Kind::construct: return constructed(expr.index, std::move(parts));
      case Kind::select:
        return call(name(expr.index == core::reference ? "deref"
                         : expr.number == 0            ? "first"
                                                       : "rest"),
                    std::move(parts));
      case Kind::conditional: return conditional(expr, std::move(parts));
      case Kind::choice: return surface::binary({}, "?", std::move(parts[0]), std::move(parts[1]));
      case Kind::primitive: return primitive(expr.primitive(), std::move(parts));
      default: break;
    }
    static const std::map<Kind, const char*> built_ins{
        {Kind::is_nil, "isnil"}, {Kind::seq, "seq"},       {Kind::spar, "spar"},
        {Kind::par, "par"},      {Kind::pcond, "pcond"},   {Kind::amb, "amb"},
        {Kind::fail, "fail"},    {Kind::bottom, "bottom"}, {Kind::input, "_"}};
    return call(name(built_ins.at(expr.kind)), std::move(parts));
  }

  static Written conditional(const Expr& expr, std::vector<Written> parts) {
    const auto is = [&](std::size_t arm, int truth) {
      return expr.parts[arm].kind == Kind::boolean && expr.parts[arm].number == truth;
    };
    if (is(2, 0)) return surface::binary({}, "and", std::move(parts[0]), std::move(parts[1]));
    if (is(1, 1)) return surface::binary({}, "or", std::move(parts[0]), std::move(parts[2]));
    return {Written::Kind::conditional, {}, "", 0, std::move(parts)};
  }

  static Written primitive(core::Primitive primitive, std::vector<Written> parts) {
    if (primitive == core::Primitive::negate) return {Written::Kind::negation, {}, "", 0, std::move(parts)};
    if (parts.size() == 1)
      return call(name(primitive == core::Primitive::invert ? "not" : "isint"), std::move(parts));
    return surface::binary({}, std::string(core::primitive_symbols[static_cast<std::size_t>(primitive)]),
                           std::move(parts[0]), std::move(parts[1]));
  }

  [[nodiscard]] Written constructed(std::uint32_t constructor, std::vector<Written> parts) const {
    if (constructor == core::nil) return {Written::Kind::list};
    if (constructor == core::cons && parts[1].kind == Written::Kind::list) {
      parts[1].parts.insert(parts[1].parts.begin(), std::move(parts[0]));
      return std::move(parts[1]);
    }
    if (constructor == core::cons) return surface::binary({}, ":", std::move(parts[0]), std::move(parts[1]));
    const std::string& own = program_.constructors[constructor].name;
    return own.empty() ? Written{Written::Kind::tuple, {}, "", 0, std::move(parts)}
                       : call(name(own), std::move(parts));
  }

  /// A variable that `scope` does not use is `_`.
  Written bind(VariableId variable, const Expr& scope, Names& names) {
    const std::vector<VariableId> used = core::free_variables(scope);
    if (!std::binary_search(used.begin(), used.end(), variable)) return name("_");
    return bind(variable, names);
  }

  Written bind(VariableId variable, Names& names) {
    return name(names[variable] = fresh(knows_variables_ ? program_.variables[variable] : "v"));
  }

  Written let(const Expr& expr, Names names) {
    const std::set<std::string> outer = taken_;
    std::vector<surface::Binding> bindings;
    for (const VariableId variable : expr.binds) bindings.push_back(surface::bind(bind(variable, names), {}));
    for (std::size_t index = 0; index < bindings.size(); ++index)
      bindings[index].clauses[0].body = raise(expr.parts[index], names);
    Written whole = surface::let(std::move(bindings), raise(expr.parts.back(), names));
    taken_ = outer;
    return whole;
  }

  Written cases(const Expr& expr, const Names& names) {
    Written whole{Written::Kind::cases, {}, "", 0, surface::exprs(raise(expr.parts[0], names))};
    const auto goes_on = [&](const Expr& next) {
      return (next.kind == Kind::match || next.kind == Kind::match_atom) &&
             expr.parts[0].kind == Kind::variable && next.parts[0].kind == Kind::variable &&
             next.parts[0].index == expr.parts[0].index;
    };
    const Expr* test = &expr;
    for (; test == &expr || goes_on(*test); test = &test->parts[2]) {
      const std::set<std::string> outer = taken_;
      Names inner = names;
      std::vector<Written> fields;
      for (const VariableId field : test->binds) fields.push_back(bind(field, test->parts[1], inner));
      Written pattern = test->kind == Kind::match ? constructed(test->index, std::move(fields))
                                                  : raise(test->parts[3], names);
      whole.clauses.push_back({surface::exprs(std::move(pattern)), raise(test->parts[1], inner)});
      taken_ = outer;
    }
    if (test->kind != Kind::fail) whole.clauses.push_back({surface::exprs(name("_")), raise(*test, names)});
    return whole;
  }

  Written use(const Expr& expr, const Names& names) {
    const core::Function& function = program_.functions[expr.index];
    if (!function.is_lifted) {
      std::vector<Written> arguments = raise_all(expr.parts, names);
      std::vector<Written> missing;
      while (!arguments.empty() && arguments.size() < function.parameters.size())
        arguments.push_back(missing.emplace_back(name(fresh("x"))));
      Written body = call(name(function.name), std::move(arguments));
      return missing.empty()
                 ? body
                 : Written{Written::Kind::lambda, {}, "", 0, {}, {{std::move(missing), std::move(body)}}};
    }
    const std::set<std::string> outer = taken_;
    Names inner;
    std::vector<surface::Binding> bindings;
    std::vector<Written> patterns;
    const bool knew_variables = knows_variables_;
    for (std::size_t index = 0; index < function.parameters.size(); ++index) {
      const VariableId parameter = function.parameters[index];
      std::optional<Written> argument;
      knows_variables_ = knew_variables;
      if (index < expr.parts.size()) argument = raise(expr.parts[index], names);
      knows_variables_ = true;
      if (!argument) {
        patterns.push_back(bind(parameter, function.body, inner));
      } else if (expr.parts[index].kind == Kind::variable || expr.parts[index].is_literal()) {
        inner[parameter] = argument->kind == Written::Kind::name ? argument->text
                                                                 : "(" + surface::print_expr(*argument) + ")";
      } else {
        bindings.push_back(surface::bind(bind(parameter, inner), std::move(*argument)));
      }
    }
    knows_variables_ = true;
    Written body = raise(function.body, inner);
    if (!patterns.empty())
      body = {Written::Kind::lambda, {}, "", 0, {}, {{std::move(patterns), std::move(body)}}};
    knows_variables_ = knew_variables;
    taken_ = outer;
    return surface::let(std::move(bindings), std::move(body));
  }

  const core::Program& program_;
  bool knows_variables_;
  std::set<std::string> taken_;
};

std::string stem_for(const core::Parameter& parameter) {
  using enum core::Domain::Kind;
  if (!parameter.name.empty()) return parameter.name;
  const core::Domain::Kind kind = parameter.domain.kind;
  return kind == function ? "f" : kind == list || kind == stream ? "s" : kind == integer ? "n" : "x";
}

}  // namespace

std::string in_words(const core::Program& program, const Expr& expr) {
  return surface::print_expr(Raising(program, true).raise(expr, {}));
}

std::string in_words(const core::Theory& theory, const core::Parameter& parameter) {
  if (!parameter.written.empty()) return parameter.written;
  return surface::print_parameter(written(theory, parameter));
}

std::string in_words(const core::Theory& theory, const core::Statement& statement, const std::string& name) {
  if (theory.show) return theory.show(theory.program, statement, name);
  surface::Law law{name, {}, statement.mark, {}, statement.relation};
  Raising raising(theory.program, false);
  Raising::Names names;
  for (const core::Parameter& parameter : statement.parameters) {
    surface::LawParameter& own = law.parameters.emplace_back(written(theory, parameter));
    if (own.mark <= statement.mark) own.mark = Inputs::any;
    own.name = raising.fresh(stem_for(parameter));
    names.emplace(names.size(), own.name);
  }
  const auto add = [&](const core::Statement::Sides& sides) {
    surface::Claim& claim = law.claims.emplace_back(
        surface::Claim{raising.raise(sides.left, names), sides.kind == core::Claim::Kind::refines});
    if (sides.kind != core::Claim::Kind::is_true) claim.right = raising.raise(sides.right, names);
  };
  add(statement.claim);
  for (const core::Statement::Sides& condition : statement.conditions) add(condition);
  return name.empty() ? surface::print_claims(law) : surface::print_law(law);
}

surface::Module module_of(core::Program program) {
  for (core::Function& function : program.functions) {
    if (core::find_built_in(function.name) != nullptr ||
        std::ranges::count(surface::keywords, function.name) > 0)
      function.name += '_';
    // What is called from several places would be copied to each.
    core::for_each_within(function.body, [&](const Expr& expr) {
      if (expr.kind == Kind::call) program.functions[expr.index].is_lifted = false;
    });
  }
  surface::Module module;
  std::vector<surface::Constructor> constructors;
  for (const core::Constructor& made : std::span(program.constructors).subspan(core::reference + 1)) {
    if (made.name.empty()) continue;
    surface::Constructor& own = constructors.emplace_back(surface::Constructor{made.name, {}, {}});
    for (const std::string& field : made.fields)
      own.fields.push_back(fmt::format("{}{}", field, own.fields.size() + 1));
    own.domains.resize(own.fields.size());
  }
  if (!constructors.empty()) module.types.push_back({"Value", std::move(constructors)});
  Raising raising(program, true);
  for (const core::Function& function : std::span(program.functions).subspan(1)) {
    if (!function.is_lifted) module.definitions.push_back(raising.define(function));
  }
  module.main = raising.raise(program.functions[0].body, {});
  return module;
}

core::Statement statement_of(const core::Theory& theory, const core::Law& law) {
  const auto side = [&](std::uint32_t index) {
    const core::Function& function = theory.program.functions[index];
    std::map<VariableId, VariableId> numbers;
    const auto renumber = [&](VariableId& variable) {
      variable = numbers.try_emplace(variable, numbers.size()).first->second;
    };
    for (VariableId parameter : function.parameters) renumber(parameter);
    Expr body = function.body;
    core::for_each_within(body, [&](Expr& expr) {
      if (expr.kind == Kind::variable) renumber(expr.index);
      for (VariableId& bound : expr.binds) renumber(bound);
    });
    return body;
  };
  const auto sides = [&](const core::Claim& claim) {
    return core::Statement::Sides{claim.kind, side(claim.left), side(claim.right)};
  };
  core::Statement statement{law.mark, law.parameters, law.relation, sides(law.claim)};
  for (const core::Claim& condition : law.conditions) statement.conditions.push_back(sides(condition));
  return statement;
}

}  // namespace ccs::translate
