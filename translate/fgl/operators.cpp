#include "translate/fgl/operators.hpp"

#include <fmt/format.h>

#include <array>
#include <utility>

#include "translate/core/builder.hpp"
#include "translate/fgl/blocks.hpp"
#include "translate/surface/expr_parser.hpp"
#include "translate/surface/parser.hpp"

namespace ccs::translate::fgl {

using surface::Expr;
using surface::name_at;
using Kind = Expr::Kind;

namespace {

constexpr std::array<Operator, 31> operators{{
    {"add", "+", 2},      {"", "-", 2},           {"mult", "*", 2},      {"", "/", 2},
    {"mod", "mod", 2},    {"eq", "=", 2},         {"", "<>", 2},         {"lessp", "<", 2},
    {"", ">", 2},         {"", "<=", 2},          {"", ">=", 2},         {"and", "and", 2},
    {"or", "or", 2},      {"null", "", 1},        {"atom", "", 1},       {"numberp", "", 1},
    {"head", "", 1},      {"tail", "", 1},        {"select", "", 2},     {"cons", "", 0, true},
    {"cond", "", 3},      {"apply", "", 1, true}, {"nil", "", 0},        {"error", "", 0},
    {"par", "", 1, true}, {"seq", "", 1, true},   {"spar", "", 1, true}, {"apar", "", 1, true},
    {"pcond", "", 3},     {"amb", "", 2},         {"merge", "", 2},
}};

/// No name in FGL has a prime, so none hides these.
constexpr std::string_view fixed_definitions = R"(
truth'(b) = if b then "t" else nil;
holds'(Error) = Error; holds'(nil) = nil; holds'(_) = "t";
null'(Error) = Error; null'(nil) = "t"; null'(_) = nil;
and'(Error, _) = Error; and'(nil, _) = nil; and'(_, b) = holds'(b);
or'(Error, _) = Error; or'(nil, b) = holds'(b); or'(_, _) = "t";
atom'(Error) = Error; atom'(x) = truth'(not(is_tuple'(x)));
numberp'(Error) = Error; numberp'(x) = truth'(isint(x));
integers'(a, b) = seq(spar(a, b), isint(a) and isint(b));
divisible'(a, b) = integers'(a, b) and b != 0;
mod'(a, b) = if divisible'(a, b) then a % b else Error;
is_plain'(x) = not(is_tuple'(x) or is_envelope'(x));
same'(Error, _) = Error; same'(_, Error) = Error;
same'(a, b) = truth'(is_plain'(a) and is_plain'(b) and a == b);
eq'(a, b) = seq(spar(a, b), same'(a, b));
nth'(_, nil) = Error; nth'(n, h : t) = if n == 1 then h else nth'(n - 1, t);
count'(nil) = 0; count'(_ : t) = 1 + count'(t);
pick'(n, s) = if n > 0 then nth'(n, s) else if n + count'(s) < 0 then Error else nth'(n + count'(s) + 1, s);
select'(n, t) = seq(spar(n, t), if isint(n) then pick'(n, parts'(t)) else Error);
is_true'(nil) = false; is_true'(_) = true;
pcond'(c, a, b) = pcond(is_true'(c), a, b);
stream'(nil) = nil; stream'(h : t) = h : stream'(t); stream'(_) = Error;
merge'(a, b) = case amb(seq(a, Left(a)), seq(b, Right(b))) of {
  Left(s) -> case s of { nil -> stream'(b); h : t -> h : merge'(t, b); _ -> Error };
  Right(s) -> case s of { nil -> stream'(a); h : t -> h : merge'(a, t); _ -> Error } };
)";

/// "x1, ..., xn"
std::string variables(std::size_t count) {
  std::vector<std::string> names;
  while (names.size() < count) names.push_back(fmt::format("x{}", names.size() + 1));
  return fmt::format("{}", fmt::join(names, ", "));
}

std::string tuple_pattern(std::size_t size) {
  constexpr std::array<std::string_view, 3> small{"Tuple0", "Tuple1(x1)", "x1 : x2"};
  return size < small.size() ? std::string(small[size]) : "(" + variables(size) + ")";
}

/// An operator that can overflow is written in place, so that the error is reported there:
/// `let left' = a, right' = b in if integers'(left', right') then left' + right' else Error`
Expr arithmetic(std::string_view symbol, Place place, std::vector<Expr> operands) {
  std::vector<surface::Binding> bindings;
  for (const std::size_t side : {0, 1}) {
    if (operands[side].kind == Kind::integer) continue;
    const char* const name = side == 0 ? "left'" : "right'";
    bindings.push_back(
        bind(surface::variable_at(place, name), std::exchange(operands[side], name_at(place, name))));
  }
  Expr answer = binary(place, std::string(symbol), operands[0], operands[1]);
  if (symbol[0] == '<' || symbol[0] == '>') answer = call_of(place, "truth'", exprs(std::move(answer)));
  Expr test = call_of(place, symbol == "/" ? "divisible'" : "integers'", std::move(operands));
  return let(std::move(bindings), {Kind::conditional, place, "", 0,
                                   exprs(std::move(test), std::move(answer), name_at(place, "Error"))});
}

/// `case c of { Error -> Error; nil -> b; _ -> a }`, in place, so that a call in an arm stays a tail call.
Expr conditional(Place place, std::vector<Expr> parts) {
  Expr whole{Kind::cases, place, "", 0, exprs(std::move(parts[0]))};
  whole.clauses.push_back({exprs(name_at(place, "Error")), name_at(place, "Error")});
  whole.clauses.push_back({exprs(name_at(place, "nil")), std::move(parts[2])});
  whole.clauses.push_back({exprs(name_at(place, "_")), std::move(parts[1])});
  return whole;
}

}  // namespace

const Operator* find_operator(std::string_view word) {
  const std::string lowered = lower_case(word);
  const auto* const found = std::find_if(operators.begin(), operators.end(), [&](const Operator& known) {
    return known.name == lowered || known.symbol == word;
  });
  return found == operators.end() ? nullptr : found;
}

std::vector<std::string_view> operator_names() {
  std::vector<std::string_view> names;
  for (const Operator& known : operators) {
    if (!known.name.empty()) names.push_back(known.name);
  }
  return names;
}

std::string own_name(const std::string& name) {
  if (name[0] == '_') return "u" + name + "''";
  const bool clashes = core::find_built_in(name) != nullptr ||
                       std::count(surface::keywords.begin(), surface::keywords.end(), name) > 0 ||
                       name == "Error" || name == "Left" || name == "Right" || name.starts_with("Tuple") ||
                       name.starts_with("Envelope");
  return clashes ? "u" + name + "''" : name;
}

Expr call_of(Place place, std::string function, std::vector<Expr> arguments) {
  arguments.insert(arguments.begin(), name_at(place, std::move(function)));
  return {Kind::call, place, "", 0, std::move(arguments)};
}

Expr OperatorWriter::use(const Operator& used, Place place, std::vector<Expr> arguments) {
  const std::string name(used.name);
  if (name == "nil" || name == "error") return name_at(place, name == "nil" ? "nil" : "Error");
  if (name == "cons") return tuple(place, std::move(arguments));
  if (name == "cond") return conditional(place, std::move(arguments));
  if (name == "par" || name == "seq" || name == "spar" || name == "apar" || name == "amb")
    return call_of(place, name == "apar" ? "spar" : name, std::move(arguments));
  if (name == "apply") {
    // A function without parameters is its value.
    const std::size_t arity = arguments.size() - 1;
    if (arity == 0) return std::move(arguments[0]);
    arities_.insert(arity);
    return call_of(place, fmt::format("apply{}'", arity), std::move(arguments));
  }
  if (used.symbol == "<>") return call_of(place, "null'", exprs(call_of(place, "eq'", std::move(arguments))));
  if (!used.symbol.empty() && used.symbol != used.name && name != "eq")
    return arithmetic(used.symbol, place, std::move(arguments));
  return call_of(place, name + "'", std::move(arguments));
}

Expr OperatorWriter::tuple(Place place, std::vector<Expr> parts) {
  tuple_sizes_.insert(parts.size());
  switch (parts.size()) {
    case 0: return name_at(place, "Tuple0");
    case 1: return call_of(place, "Tuple1", std::move(parts));
    case 2: return {Kind::binary, place, ":", 0, std::move(parts)};
    default: return {Kind::tuple, place, "", 0, std::move(parts)};
  }
}

Expr OperatorWriter::envelope(std::size_t arity, Expr function) {
  arities_.insert(arity);
  const Place place = function.place;
  return call_of(place, fmt::format("Envelope{}", arity), exprs(std::move(function)));
}

surface::Module OperatorWriter::definitions() const {
  std::string data = "data Object = Error | Tuple0 | Tuple1(part)";
  std::string is_envelope;
  std::string apply;
  for (const std::size_t arity : arities_) {
    data += fmt::format(" | Envelope{}(code)", arity);
    is_envelope += fmt::format("is_envelope'(Envelope{}(_)) = true;\n", arity);
    apply += fmt::format("apply{0}'(f, {1}) = case f of {{ Envelope{0}(code) -> code({1}); _ -> Error }};\n",
                         arity, variables(arity));
  }
  std::string is_tuple;
  std::string parts;
  std::string head;
  std::string tail;
  for (const std::size_t size : tuple_sizes_) {
    const std::string pattern = tuple_pattern(size);
    is_tuple += fmt::format("is_tuple'({}) = true;\n", pattern);
    if (size == 0) continue;
    parts += fmt::format("parts'({}) = [{}];\n", pattern, variables(size));
    head += fmt::format("head'({}) = x1;\n", pattern);
    tail += fmt::format("tail'({}) = x{};\n", pattern, size);
  }
  return surface::parse_module(
      Source("FGL operators",
             fmt::format("{};{}{}{}is_envelope'(_) = false;\n{}is_tuple'(_) = false;\n{}parts'(_) = nil;\n"
                         "{}head'(_) = Error;\n{}tail'(_) = Error;\n",
                         data, fixed_definitions, apply, is_envelope, is_tuple, parts, head, tail)));
}

}  // namespace ccs::translate::fgl
