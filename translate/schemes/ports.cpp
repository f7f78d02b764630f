// The `ports` scheme. [e]r is the agent that evaluates e and answers on port r. A cell is known by its port
// omega alone: a reader sends it the port beta on which it wants the value.
#include <fmt/format.h>

#include <algorithm>
#include <span>
#include <unordered_map>

#include "ccs/source/scanner.hpp"
#include "translate/schemes/ports_observers.hpp"

namespace ccs::translate {

using core::Expr;
using Kind = Expr::Kind;

namespace {

/// Agents side by side, and the ports that they keep to themselves.
struct Network {
  std::vector<Text> agents;
  std::vector<std::string> ports;

  Text with(Text last) {
    agents.push_back(std::move(last));
    return restricted(agents, ports);
  }
};

/// Whether [e] calls a function before any action.
bool calls_at_once(const Expr& expr) {
  switch (expr.kind) {
    case Kind::call: return true;
    case Kind::let: return calls_at_once(expr.parts.back());
    case Kind::choice:
    case Kind::construct: return false;
    case Kind::primitive:
    case Kind::spar:
    case Kind::par:
    case Kind::amb: return std::any_of(expr.parts.begin(), expr.parts.end(), calls_at_once);
    default: return !expr.parts.empty() && calls_at_once(expr.parts[0]);
  }
}

class PortsScheme {
 public:
  explicit PortsScheme(const core::Program& program) : program_(program), out_(program) {
    for (const core::Function& function : program.functions) {
      core::for_each_within(function.body, [&](const Expr& expr) { survey(expr); });
    }
    if (widest_ > 0) out_.declare_data(out_.name("Function") + "(arity, code)");
    // An applier is what makes the argument ports known, even if no function value is ever called.
    if (shapes_.functions) applier(widest_);
    if (mentions_references_) out_.declare_data(out_.name("Ref") + "(identity, content)");
  }

  void put_in_view(const Expr& choice) { in_view_.emplace(&choice, in_view_.size()); }

  Model translate(Observer observer, std::uint32_t most_aside = 0) {
    cell_agents();
    for (std::uint32_t index = 0; index < program_.functions.size(); ++index) define(index);
    write_observers(out_, program_, shapes_, observer, most_aside);
    return out_.finish("ports");
  }

 private:
  void survey(const Expr& expr) {
    if (expr.kind == Kind::construct && !expr.parts.empty()) shapes_.constructors.insert(expr.index);
    if (expr.kind == Kind::input) shapes_.constructors.insert(core::cons);
    if (expr.kind == Kind::closure) widest_ = std::max(widest_, arity_of(expr));
    if (expr.kind == Kind::apply) widest_ = std::max(widest_, expr.parts.size() - 1);
    shapes_.functions = shapes_.functions || expr.kind == Kind::closure;
    const bool is_reference =
        (expr.kind == Kind::construct || expr.kind == Kind::select) && expr.index == core::reference;
    mentions_references_ =
        mentions_references_ || is_reference ||
        (expr.kind == Kind::primitive && expr.primitive() == core::Primitive::same_reference);
  }

  void cell_agents() {
    out_.library(
        "CELL",
        "A cell is asked on omega to answer on beta. The first time, it starts its expression by gamma.",
        "(omega, gamma, rho) = omega(beta).'gamma.rho(y).('beta(y).0 | $NEW(omega, y))");
    out_.library("NEW", "", "(omega, y) = omega(beta).('beta(y).0 | $NEW(omega, y))");
  }

  /// F(omega_x1, ..., omega_xn, rho) = [body]rho, after a silent step if recursion would be unguarded without
  /// one
  void define(std::uint32_t index) {
    const core::Function& function = program_.functions[index];
    names_ = {};
    answer_ports_ = 0;
    std::vector<Text> parameters = name_cells(function.parameters);
    parameters.emplace_back("rho");
    const Text guard = index > 0 && calls_at_once(function.body) ? "tau." : "";
    out_.define(out_.comment_for(function), applied(out_.agent_of(index), parameters),
                guard + answer(function.body, "rho"));
  }

  Text answer(const Expr& expr, const std::string& rho) {
    if (is_value(expr)) return fmt::format("'{}({}).0", rho, value(expr));
    switch (expr.kind) {
      case Kind::variable: return demand(cells_.at(expr.index), rho);
      case Kind::call: return call(expr, rho);
      case Kind::apply: return apply(expr, rho);
      case Kind::let: return let(expr, rho);
      case Kind::construct: return construct(expr, rho);
      case Kind::select: return select(expr, rho);
      case Kind::is_nil: return is_nil(expr, rho);
      case Kind::match:
      case Kind::match_atom: return match(expr, rho);
      case Kind::conditional: return conditional(expr, rho);
      case Kind::choice: return choice(expr, rho);
      case Kind::primitive: return primitive(expr, rho);
      case Kind::seq: return seq(expr, rho);
      case Kind::spar: return spar(expr, rho);
      case Kind::par: return par(expr, rho);
      case Kind::pcond: return pcond(expr, rho);
      case Kind::amb: return amb(expr, rho);
      case Kind::input: return input(expr, rho);
      case Kind::bottom: return out_.library("Bottom", "Runs for ever.", " = tau.$Bottom");
      default: return "0";
    }
  }

  /// [x]r = 'omega_x(r).0
  static Text demand(const std::string& omega, const std::string& rho) {
    return fmt::format("'{}({}).0", omega, rho);
  }

  /// [F(e1, ..., en)]r = (cell(x1, e1) | ... | F(omega_x1, ..., omega_xn, r)) \ the cells' ports
  Text call(const Expr& expr, const std::string& rho) {
    Network cells;
    std::vector<Text> arguments;
    for (std::size_t index = 0; index < expr.parts.size(); ++index) {
      arguments.push_back(delay(expr.parts[index],
                                program_.variables[program_.functions[expr.index].parameters[index]], cells));
    }
    arguments.push_back(rho);
    return cells.with(applied(out_.agent_of(expr.index), arguments));
  }

  /// [e(e1, ..., en)]r = e as f in (cell(x1, e1) | ... | Apply_n(f, omega_x1, ..., omega_xn, r))
  Text apply(const Expr& expr, const std::string& rho) {
    Network cells;
    std::vector<Text> arguments{names_.take("f")};
    for (const Expr& argument : std::span(expr.parts).subspan(1))
      arguments.push_back(delay(argument, "arg", cells));
    arguments.insert(arguments.end(), {rho, out_.quoted_place(expr.place)});
    return then(expr.parts[0], arguments[0], cells.with(applied(applier(expr.parts.size() - 1), arguments)));
  }

  /// [let x1 = e1, ... in e]r = (cell(x1, e1) | ... | [e]r) \ the cells' ports
  Text let(const Expr& expr, const std::string& rho) {
    Network cells;
    const std::vector<std::string> omegas = name_cells(expr.binds);
    for (std::size_t index = 0; index < omegas.size(); ++index)
      add_cell(omegas[index], expr.parts[index], program_.variables[expr.binds[index]], cells);
    return cells.with(answer(expr.parts.back(), rho));
  }

  /// [C(e1, ..., en)]r = (cell(x1, e1) | ... | 'r(C(omega_x1, ..., omega_xn)).0); a reference adds a fresh
  /// port
  Text construct(const Expr& expr, const std::string& rho) {
    Network cells;
    std::vector<Text> fields;
    if (expr.index == core::reference) fields.push_back(cells.ports.emplace_back(names_.take("identity")));
    for (std::size_t index = 0; index < expr.parts.size(); ++index)
      fields.push_back(delay(expr.parts[index], program_.constructors[expr.index].fields[index], cells));
    return cells.with(fmt::format("'{}({}).0", rho, constructed(out_, expr.index, fields)));
  }

  /// [first(e)]r = e as s in (if s is h : t then 'h(r).0 else 0)
  Text select(const Expr& expr, const std::string& rho) {
    const bool is_stream = expr.index == core::cons;
    const std::string rest =
        is_stream
            ? fmt::format(
                  "(s, rho, at) = if s is h : t then '{}(rho).0 else if s == [] then 0 else 'fault(at, {}).0",
                  expr.number == 0 ? "h" : "t", quote(core::faults::not_a_stream))
            : fmt::format(
                  "(s, rho, at) = if s is $Ref(identity, content) then 'content(rho).0 else 'fault(at, {}).0",
                  quote(core::faults::not_a_reference));
    return through(out_.library(!is_stream         ? "Deref"
                                : expr.number == 0 ? "First"
                                                   : "Rest",
                                "Asks the cell of that part to answer.", rest),
                   expr, rho);
  }

  /// [isnil(e)]r = e as s in 'r(s == []).0
  Text is_nil(const Expr& expr, const std::string& rho) {
    const std::string rest = fmt::format(
        "(s, rho, at) = if s is h : t then 'rho(false).0 else if s == [] then 'rho(true).0 else 'fault(at, "
        "{}).0",
        quote(core::faults::not_a_stream));
    return through(out_.library("IsNil", "Answers whether a stream is empty.", rest), expr, rho);
  }

  /// [case x of C(x1, ..., xn) -> a; _ -> b]r = x as v in (if v is C(omega_x1, ..., omega_xn) then [a]r else
  /// [b]r)
  Text match(const Expr& expr, const std::string& rho) {
    const std::string subject = names_.take("v");
    const Text test = expr.kind == Kind::match ? "is " + constructed(out_, expr.index, name_cells(expr.binds))
                                               : "== " + value(expr.parts[3]);
    const Text matched = answer(expr.parts[1], rho);
    return then(expr.parts[0], subject,
                fmt::format("if {} {} then {} else {}", subject, test, matched, answer(expr.parts[2], rho)));
  }

  /// [if c then a else b]r = c as v in (if v then [a]r else [b]r)
  Text conditional(const Expr& expr, const std::string& rho) {
    const std::string truth = names_.take("v");
    const Text on_true = answer(expr.parts[1], rho);
    return then(expr.parts[0], truth, branch(truth, on_true, answer(expr.parts[2], rho), expr));
  }

  /// [a ? b]r = tau.[a]r + tau.[b]r
  Text choice(const Expr& expr, const std::string& rho) {
    const Text left = answer(expr.parts[0], rho);
    if (const auto shown = in_view_.find(&expr); shown != in_view_.end())
      return fmt::format("('pick({0}, 0).{1} + 'pick({0}, 1).{2})", shown->second, left,
                         answer(expr.parts[1], rho));
    return fmt::format("(tau{}.{} + tau{}.{})", out_.remark(expr.place, "? goes left"), left,
                       out_.remark(expr.place, "? goes right"), answer(expr.parts[1], rho));
  }

  /// [g(e1, e2)]r = ([e1]rho_1 | [e2]rho_2 | rho_1(x).rho_2(y).'r(g(x, y)).0) \ {rho_1, rho_2}
  Text primitive(const Expr& expr, const std::string& rho) {
    Network operands;
    Text guards;
    std::vector<Text> arguments = evaluate_all(expr.parts, operands, guards);
    arguments.insert(arguments.end(), {rho, out_.quoted_place(expr.place)});
    return operands.with(guards + applied(out_.primitive(expr.primitive(), "rho, at"), arguments));
  }

  /// [seq(a, z)]r = ([a]rho_1 | rho_1(v).[z]r) \ {rho_1}
  Text seq(const Expr& expr, const std::string& rho) {
    Network steps;
    Text guard;
    for (const Expr& step : std::span(expr.parts).first(expr.parts.size() - 1)) {
      const std::string done = answer_port(steps);
      steps.agents.push_back(guard + answer(step, done));
      guard = fmt::format("{}({}).", done, names_.take("v"));
    }
    return steps.with(guard + answer(expr.parts.back(), rho));
  }

  /// [spar(a, z)]r = ([a]rho_1 | [z]rho_2 | rho_1(x).rho_2(y).'r(y).0) \ {rho_1, rho_2}
  Text spar(const Expr& expr, const std::string& rho) {
    Network operands;
    Text guards;
    const std::vector<Text> values = evaluate_all(expr.parts, operands, guards);
    return operands.with(fmt::format("{}'{}({}).0", guards, rho, values.back()));
  }

  /// [par(a, b)]r = ([a]r | [b]rho_1) \ {rho_1}
  Text par(const Expr& expr, const std::string& rho) {
    Network background;
    for (const Expr& other : std::span(expr.parts).subspan(1))
      background.agents.push_back(answer(other, answer_port(background)));
    return background.with(answer(expr.parts[0], rho));
  }

  /// [pcond(c, a, b)]r = (cell(a) | cell(b) | [c]race | Agree(a, b, same) | race(v).(if v then [a]r else
  /// [b]r) + same.[a]r)
  Text pcond(const Expr& expr, const std::string& rho) {
    Network whole;
    const std::string left = delay(expr.parts[1], "then", whole);
    const std::string right = delay(expr.parts[2], "else", whole);
    const std::string race = whole.ports.emplace_back(names_.take("race"));
    const std::string same = whole.ports.emplace_back(names_.take("race"));
    const std::string truth = names_.take("v");
    const std::string& agree =
        out_.library("Agree", "Signals if two cells are one, or hold equal atoms.",
                     fmt::format("(a, b, same) = if a == b then 'same.0 else ('a({0}).0 | 'b({1}).0 | "
                                 "{0}(x).{1}(y).if x is atom and x == y then 'same.0) \\ {{{0}, {1}}}",
                                 out_.confluent("rho_1"), out_.confluent("rho_2")));
    whole.agents.insert(whole.agents.end(),
                        {answer(expr.parts[0], race), applied(agree, {left, right, same})});
    return whole.with(fmt::format("({}({}).{} + {}{}.{})", race, truth,
                                  branch(truth, demand(left, rho), demand(right, rho), expr), same,
                                  out_.remark(expr.place, "the arms of pcond agree"), demand(left, rho)));
  }

  /// [amb(a, b)]r = ([a]race_1 | [b]race_2 | race_1(v).'r(v).0 + race_2(v).'r(v).0) \ {race_1, race_2}
  Text amb(const Expr& expr, const std::string& rho) {
    Network sides;
    std::vector<Text> takers;
    for (const Expr& side : expr.parts) {
      const std::string race = sides.ports.emplace_back(names_.take("race"));
      sides.agents.push_back(answer(side, race));
      takers.push_back(fmt::format(
          "{}(winner){}.'{}(winner).0", race,
          out_.remark(expr.place, takers.empty() ? "amb takes the left" : "amb takes the right"), rho));
    }
    return sides.with(fmt::format("({})", fmt::join(takers, " + ")));
  }

  /// Input(r) = the sum over v of 'read(k, v).[v : Input]r
  Text input(const Expr& expr, const std::string& rho) {
    const core::InputStream& domain = program_.inputs[expr.index];
    const std::string own = fmt::format("Input{}", expr.index);
    std::vector<Text> reads;
    for (std::int64_t step = 0; step <= domain.high - domain.low; ++step) {
      reads.push_back(fmt::format(
          "'read({0}, {1}).${2}_next({1}, rho)", expr.index,
          domain.is_boolean ? fmt::to_string(step != 0) : fmt::to_string(domain.low + step), own));
    }
    out_.library(own + "_next", "",
                 fmt::format("(v, rho) = ($NEW({0}, v) | $CELL({1}, {2}, {3}) | {2}.${4}({3}) | 'rho({0} : "
                             "{1}).0) \\ {{{0}, {1}, {2}, {3}}}",
                             out_.confluent("omega_head"), out_.confluent("omega_tail"),
                             out_.confluent("gamma_tail"), out_.confluent("rho_tail"), own));
    return applied(out_.library(own, "", fmt::format("(rho) = {}", fmt::join(reads, " + "))), {rho});
  }

  /// "e as v in P" = ([e]rho_1 | rho_1(v).P) \ {rho_1}
  Text then(const Expr& expr, const std::string& variable, const Text& rest) {
    Network whole;
    const std::string port = answer_port(whole);
    whole.agents.push_back(answer(expr, port));
    return whole.with(fmt::format("{}({}).{}", port, variable, rest));
  }

  Text through(const std::string& agent, const Expr& expr, const std::string& rho) {
    const std::string subject = names_.take("s");
    return then(expr.parts[0], subject, applied(agent, {subject, rho, out_.quoted_place(expr.place)}));
  }

  Text branch(const std::string& truth, const Text& on_true, const Text& on_false, const Expr& whole) {
    const Expr& test = whole.parts[0];
    const bool is_boolean = test.kind == Kind::is_nil || test.kind == Kind::boolean ||
                            (test.kind == Kind::primitive && test.primitive() >= core::Primitive::less &&
                             test.primitive() != core::Primitive::negate);
    if (is_boolean) return fmt::format("if {} then {} else {}", truth, on_true, on_false);
    return fmt::format("if {0} == true then {1} else if {0} == false then {2} else {3}", truth, on_true,
                       on_false, out_.fault(whole.place, core::faults::not_a_boolean));
  }

  /// Starts every operand that is not a value already, and adds the inputs that wait for them to `guards`.
  std::vector<Text> evaluate_all(const std::vector<Expr>& operands, Network& network, Text& guards) {
    std::vector<Text> values;
    for (const Expr& operand : operands) {
      values.push_back(is_value(operand) ? value(operand) : names_.take("v"));
      if (is_value(operand)) continue;
      const std::string port = answer_port(network);
      network.agents.push_back(answer(operand, port));
      guards += fmt::format("{}({}).", port, values.back());
    }
    return values;
  }

  /// The port of a cell for the expression. A variable has one already.
  std::string delay(const Expr& expr, const std::string& name, Network& network) {
    if (expr.kind == Kind::variable) return cells_.at(expr.index);
    std::string omega = names_.take("omega_" + name);
    add_cell(omega, expr, name, network);
    return omega;
  }

  /// cell(x, e) = CELL(omega_x, gamma_x, rho_x) | gamma_x.[e]rho_x, or NEW(omega_x, e) if e is a value
  void add_cell(const std::string& omega, const Expr& expr, const std::string& name, Network& network) {
    network.ports.push_back(out_.confluent(omega));
    if (is_value(expr)) {
      network.agents.push_back(applied(out_.name("NEW"), {omega, value(expr)}));
      return;
    }
    const std::string suffix = omega.substr(omega.find('_'));
    const std::string& gamma = out_.confluent(network.ports.emplace_back("gamma" + suffix));
    const std::string& rho = out_.confluent(network.ports.emplace_back("rho" + suffix));
    network.agents.push_back(applied(out_.name("CELL"), {omega, gamma, rho}));
    network.agents.push_back(
        fmt::format("{}{}.{}", gamma, out_.remark(expr.place, name + " is demanded"), answer(expr, rho)));
  }

  static bool is_value(const Expr& expr) { return expr.is_literal() || expr.kind == Kind::closure; }

  /// A closure is a behaviour that holds the cells it captured. Its arguments and answer are its free ports.
  Text value(const Expr& expr) {
    if (expr.is_literal()) return out_.literal(expr);
    std::vector<Text> captured;
    std::vector<Text> parameters;
    for (const Expr& part : expr.parts) {
      captured.push_back(cells_.at(part.index));
      parameters.push_back(fmt::format("omega_{}", parameters.size() + 1));
    }
    std::vector<Text> passed = parameters;
    for (std::size_t index = 1; index <= arity_of(expr); ++index)
      passed.push_back(fmt::format("argument{}", index));
    passed.emplace_back("answer");
    const std::string& agent = out_.agent_of(expr.index);
    const std::string& code =
        out_.library(agent + "_code", agent + " as a value.",
                     fmt::format("{} = {}", applied("", parameters), applied(agent, passed)));
    return fmt::format("{}({}, {})", out_.name("Function"), arity_of(expr), applied(code, captured));
  }

  /// It binds the argument ports of wider functions too, or every caller would have to carry them.
  const std::string& applier(std::size_t arity) {
    std::vector<Text> parameters;
    std::vector<Text> pairs;
    for (std::size_t index = 1; index <= widest_; ++index) {
      if (index <= arity) parameters.push_back(fmt::format("omega_{}", index));
      pairs.push_back(fmt::format("{}/argument{}", parameters.back(), index));
    }
    const Text refusal = fmt::format("'fault(at, {}).0", quote(core::faults::not_a_function(arity)));
    return out_.library(fmt::format("Apply{}", arity),
                        "Runs a function's code with its argument ports bound to these cells.",
                        fmt::format("(f, {0}, rho, at) = if f is $Function(arity, code) then (if arity == "
                                    "{1} then code{{{2}, rho/answer}} else {3}) else {3}",
                                    fmt::join(parameters, ", "), arity, fmt::join(pairs, ", "), refusal));
  }

  [[nodiscard]] std::size_t arity_of(const Expr& closure) const {
    return program_.functions[closure.index].parameters.size() - closure.parts.size();
  }

  std::string answer_port(Network& network) {
    return out_.confluent(network.ports.emplace_back(fmt::format("rho_{}", ++answer_ports_)));
  }

  std::vector<std::string> name_cells(const std::vector<core::VariableId>& variables) {
    std::vector<std::string> omegas;
    for (const core::VariableId variable : variables)
      omegas.push_back(cells_[variable] = names_.take("omega_" + program_.variables[variable]));
    return omegas;
  }

  const core::Program& program_;
  ModelWriter out_;
  Shapes shapes_;
  std::size_t widest_ = 0;  ///< the most arguments that a function value takes or is given
  bool mentions_references_ = false;
  UniqueNames names_;  ///< within the function at hand
  std::size_t answer_ports_ = 0;
  std::unordered_map<core::VariableId, std::string> cells_;
  std::unordered_map<const Expr*, std::size_t> in_view_;
};

}  // namespace

Model translate_ports(const core::Program& program, Observer observer) {
  return PortsScheme(program).translate(observer);
}

Model translate_with_choices_in_view(const core::Program& program, const std::vector<const Expr*>& choices) {
  PortsScheme scheme(program);
  for (const Expr* const choice : choices) scheme.put_in_view(*choice);
  return scheme.translate(Observer::whole);
}

Model translate_for_any_order(const core::Program& program, std::uint32_t most_aside) {
  return PortsScheme(program).translate(Observer::any_order, most_aside);
}

}  // namespace ccs::translate
