// The `paper` scheme: the equations of Purushothaman and Subrahmanyam, "Modeling of call-by-need and stream
// primitives using CCS", with the repairs that docs/translation.md lists. [e] answers on the port rho.
#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>

#include "ccs/source/scanner.hpp"
#include "translate/schemes/model_writer.hpp"
#include "translate/schemes/schemes.hpp"

namespace ccs::translate {

using core::Expr;
using Kind = Expr::Kind;

namespace {

constexpr std::string_view stream_ports = "{delta, eta, kappa, nu, rho_A}";

/// The construct's name if the 1982 language lacks it.
std::string_view outside_1982(const Expr& expr) {
  switch (expr.kind) {
    case Kind::closure: return "a function as a value";
    case Kind::apply: return "a call of a function value";
    case Kind::let: return "`let`, `where`, `case` or a list of over 32 elements";
    case Kind::match:
    case Kind::match_atom: return "pattern matching";
    case Kind::seq: return "`seq`";
    case Kind::spar: return "`spar`";
    case Kind::par: return "`par`";
    case Kind::pcond: return "`pcond`";
    case Kind::amb: return "`amb` or `gamb`";
    case Kind::primitive:
      if (expr.primitive() == core::Primitive::is_integer) return "`isint`";
      return expr.primitive() == core::Primitive::same_reference ? "`<=>`" : "";
    case Kind::construct:
    case Kind::select:
      return expr.index == core::reference  ? "a reference"
             : expr.index > core::reference ? "a tuple or a constructor"
                                            : "";
    default: return "";
  }
}

class PaperScheme {
 public:
  explicit PaperScheme(const core::Program& program) : program_(program), out_(program) {
    for (const char* const port : {"rho", "rho_1", "rho_2", "rho_f", "rho_A", "delta", "fault"})
      out_.confluent(port);
  }

  Model translate() {
    for (const core::Function& function : program_.functions) {
      core::for_each_within(function.body, [&](const Expr& expr) { refuse_if_later(expr); });
    }
    for (std::uint32_t index = 0; index < program_.functions.size(); ++index) define(index);
    observers();
    return out_.finish("paper");
  }

 private:
  void refuse_if_later(const Expr& expr) const {
    std::string construct(outside_1982(expr));
    if (expr.kind == Kind::call && program_.functions[expr.index].is_from_prelude)
      construct = fmt::format("the prelude's `{}`", program_.functions[expr.index].name);
    if (!construct.empty())
      throw expr.place.error(
          fmt::format("the `paper` scheme cannot translate {}; use --scheme ports", construct));
  }

  /// F = tau.(CELL_x1 | ... | ([body] | rho(y).'rho_f(y).0) \ {rho}) \ {omega_x1, beta_x1, ...}
  void define(std::uint32_t index) {
    const core::Function& function = program_.functions[index];
    std::vector<Text> agents;
    std::vector<std::string> ports;
    const std::vector<std::string> names = parameter_names(function);
    for (std::size_t position = 0; position < names.size(); ++position) {
      const std::string& name = names_[function.parameters[position]] = names[position];
      agents.push_back(cell(name));
      ports.insert(ports.end(), {"omega_" + name, "beta_" + name});
    }
    Text body = answer(function.body);
    if (index > 0) {
      agents.push_back(restricted({body, "rho(y).'rho_f(y).0"}, {"rho"}));
      body = "tau." + restricted(agents, ports);
    }
    out_.define(out_.comment_for(function), out_.agent_of(index), body);
  }

  /// CELL_x = omega_x.'gamma_x.rho_x(y).'beta_x(y).NEW_x(y), and NEW_x(y) = omega_x.'beta_x(y).NEW_x(y)
  Text cell(const std::string& name) {
    for (const char* const port : {"omega_", "beta_", "gamma_", "rho_"}) out_.confluent(port + name);
    const std::string& evaluated = out_.name("NEW_" + name);
    const std::string& fresh =
        out_.library("CELL_" + name, "The cell of " + name + ".",
                     fmt::format(" = omega_{0}.'gamma_{0}.rho_{0}(y).'beta_{0}(y).{1}(y)", name, evaluated));
    out_.library("NEW_" + name, "", fmt::format("(y) = omega_{0}.'beta_{0}(y).{1}(y)", name, evaluated));
    return fresh;
  }

  Text answer(const Expr& expr) {
    switch (expr.kind) {
      case Kind::variable: return fmt::format("'omega_{0}.beta_{0}(y).'rho(y).0", names_.at(expr.index));
      case Kind::call: return call(expr);
      case Kind::construct: return stream(expr);
      case Kind::select: return through(expr.number == 0 ? first() : rest(), expr);
      case Kind::is_nil: return through(is_nil(), expr);
      case Kind::conditional: return conditional(expr);
      case Kind::choice: return choice(expr);
      case Kind::primitive: return primitive(expr);
      case Kind::bottom: return out_.library("Bottom", "Runs for ever.", " = tau.$Bottom");
      case Kind::fail: return "0";
      default: return fmt::format("'rho({}).0", out_.literal(expr));
    }
  }

  /// [F(e1, ...)] = (gamma_x1.[e1][rho_x1/rho] | ... | F | rho_f(y).'rho(y).0) \ {gamma_x1, rho_x1, ...,
  /// rho_f}
  Text call(const Expr& expr) {
    std::vector<Text> agents;
    std::vector<std::string> ports;
    const std::vector<std::string> names = parameter_names(program_.functions[expr.index]);
    for (std::size_t position = 0; position < names.size(); ++position) {
      agents.push_back(argument(names[position], expr.parts[position]));
      ports.insert(ports.end(), {"gamma_" + names[position], "rho_" + names[position]});
    }
    agents.insert(agents.end(), {out_.agent_of(expr.index), "rho_f(y).'rho(y).0"});
    ports.emplace_back("rho_f");
    return restricted(agents, ports);
  }

  Text argument(const std::string& name, const Expr& expr) {
    return fmt::format("gamma_{}{}.{}", name, out_.remark(expr.place, name + " is demanded"),
                       answer_on("rho_" + name, answer(expr)));
  }

  /// [nil] = 'rho(Q).0, and [app(e, st)] = (CELL_el | gamma_el.[e][rho_el/rho] | 'rho(W(omega_el, beta_el,
  /// [st])).0)
  Text stream(const Expr& expr) {
    makes_streams_ = true;
    if (expr.index == core::nil)
      return fmt::format("'rho({}).0", out_.library("Q", "The empty stream.", " = delta.nu.'rho_A(true).$Q"));
    std::vector<Text> carried;
    for (const core::VariableId variable : core::free_variables(expr.parts[1]))
      carried.insert(carried.end(), {"omega_" + names_.at(variable), "beta_" + names_.at(variable)});
    const Text tail = applied(out_.name(fmt::format("Tail{}", ++tails_)), carried);
    out_.define("A tail, with the ports of the cells that it needs. Each use runs a copy.", tail,
                answer(expr.parts[1]));
    const std::string& whole =
        out_.library("W", "A stream: delta forces it; eta, kappa and nu ask for first, rest and isnil.",
                     "(omega, beta, st) = delta.(eta.'omega.beta(e).'rho_A(e).$MUT(e, st) + "
                     "kappa.'rho_A(st).$W(omega, beta, st) + nu.'rho_A(false).$W(omega, beta, st))");
    out_.library("MUT", "",
                 "(e, st) = delta.(eta.'rho_A(e).$MUT(e, st) + kappa.'rho_A(st).$MUT(e, st) + "
                 "nu.'rho_A(false).$MUT(e, st))");
    return restricted({cell("el"), argument("el", expr.parts[0]),
                       fmt::format("'rho({}(omega_el, beta_el, {})).0", whole, tail)},
                      {"omega_el", "beta_el", "gamma_el", "rho_el"});
  }

  /// [first(st)] = st as s in (s | 'delta.'eta.rho_A(e).'rho(e).0) \ {delta, eta, kappa, nu, rho_A}
  const std::string& first() { return asker("FIRST", "'eta.rho_A(e).'rho(e).0"); }
  /// [rest(st)] = st as s in (s | 'delta.'kappa.rho_A(t).t) \ {delta, eta, kappa, nu, rho_A}
  const std::string& rest() { return asker("REST", "'kappa.rho_A(t).t"); }
  /// [isnil(st)] = st as s in (s | 'delta.'nu.rho_A(e).'rho(e).0) \ {delta, eta, kappa, nu, rho_A}
  const std::string& is_nil() { return asker("ISNIL", "'nu.rho_A(e).'rho(e).0"); }

  const std::string& asker(const std::string& name, std::string_view question) {
    return out_.library(
        name, "Forces a stream and asks it one question.",
        fmt::format("(s, at) = if s is agent then (s | 'delta.{}) \\ {} else 'fault(at, {}).0", question,
                    stream_ports, quote(core::faults::not_a_stream)));
  }

  /// [if c then a else b] = c as x in (if x then [a] else [b])
  Text conditional(const Expr& expr) {
    const Text test = answer(expr.parts[0]);
    const Text on_true = answer(expr.parts[1]);
    return then(test, "x",
                fmt::format("if x == true then {} else if x == false then {} else {}", on_true,
                            answer(expr.parts[2]), out_.fault(expr.place, core::faults::not_a_boolean)));
  }

  /// [a ? b] = tau.[a] + tau.[b]
  Text choice(const Expr& expr) {
    const Text left = answer(expr.parts[0]);
    return fmt::format("(tau{}.{} + tau{}.{})", out_.remark(expr.place, "? goes left"), left,
                       out_.remark(expr.place, "? goes right"), answer(expr.parts[1]));
  }

  /// [g(e1, e2)] = ([e1][rho_1/rho] | [e2][rho_2/rho] | rho_1(x).rho_2(y).'rho(g(x, y)).0) \ {rho_1, rho_2}
  Text primitive(const Expr& expr) {
    const std::string& apply = out_.primitive(expr.primitive(), "at");
    if (expr.parts.size() == 1) return through(apply, expr);
    const Text left = answer_on("rho_1", answer(expr.parts[0]));
    return restricted({left, answer_on("rho_2", answer(expr.parts[1])),
                       fmt::format("rho_1(x).rho_2(y).{}(x, y, {})", apply, out_.quoted_place(expr.place))},
                      {"rho_1", "rho_2"});
  }

  Text through(const std::string& agent, const Expr& expr) {
    return then(answer(expr.parts[0]), "x", applied(agent, {"x", out_.quoted_place(expr.place)}));
  }

  /// "e as x in P" = ([e][rho_1/rho] | rho_1(x).P) \ {rho_1}
  static Text then(const Text& agent, std::string_view variable, const Text& rest) {
    return restricted({answer_on("rho_1", agent), fmt::format("rho_1({}).{}", variable, rest)}, {"rho_1"});
  }

  static Text answer_on(const std::string& port, const Text& agent) {
    return fmt::format("({})[{}/rho]", agent, port);
  }

  /// They show the same labels as those of the `ports` scheme.
  void observers() {
    Text observe = "'rho(v).next";
    Text force = "'rho(v).0";
    if (makes_streams_) {
      const auto ask = [](const std::string& agent) { return agent + "(v, \"\")"; };
      const auto unless_empty = [&](const Text& empty, const Text& otherwise) {
        return "if v is agent then " +
               then(ask(is_nil()), "empty", fmt::format("if empty then {} else {}", empty, otherwise)) +
               " else ";
      };
      out_.library("Offer_first", "",
                   "(v, next) = first." + then(ask(first()), "x", "$Observe(x, next)") + " + skip.next");
      out_.library("Offer_rest", "",
                   "(v, next) = rest." + then(ask(rest()), "x", "$Observe(x, next)") + " + skip.next");
      observe = unless_empty("'rho([]).next", "'app.$Offer_first(v, $Offer_rest(v, next))") + observe;
      force =
          unless_empty("'rho([]).0", then(then(ask(first()), "x", "$Force(x)"), "h",
                                          then(then(ask(rest()), "x", "$Force(x)"), "t", "'rho(h : t).0"))) +
          force;
    }
    const Text start =
        applied(out_.library("Observe", "Shows an atom, or shows a stream and offers its parts in turn.",
                             "(v, next) = " + observe),
                {"x", out_.library("Done", "", " = 0")});
    out_.define("", "Main",
                restricted({then(out_.agent_of(0), "x", start), "fault(at, why).'error.0"}, {"fault"}));
    out_.define("", "Run",
                then(out_.agent_of(0), "x",
                     applied(out_.library("Force", "Evaluates a whole stream.", "(v) = " + force), {"x"})));
  }

  /// `rho_f`, `rho_A` and `rho_el` have other jobs.
  [[nodiscard]] std::vector<std::string> parameter_names(const core::Function& function) const {
    UniqueNames names;
    for (const char* const taken : {"f", "A", "el"}) names.reserve(taken);
    std::vector<std::string> chosen;
    for (const core::VariableId parameter : function.parameters)
      chosen.push_back(names.take(program_.variables[parameter]));
    return chosen;
  }

  const core::Program& program_;
  ModelWriter out_;
  std::unordered_map<core::VariableId, std::string> names_;
  std::size_t tails_ = 0;
  bool makes_streams_ = false;
};

}  // namespace

Model translate_paper(const core::Program& program) { return PaperScheme(program).translate(); }

}  // namespace ccs::translate
