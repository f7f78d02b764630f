// Models and expressions in the modelling language: constants, functions, collections, indexed ports,
// replicated agents and selective inputs.
#include <fmt/format.h>

#include <map>

#include "ccs/error.hpp"
#include "ccs/model.hpp"
#include "tests/support/random.hpp"

namespace ccs::test {
namespace {

/// Every value stays small, so that most systems are finite. `c`, `d` and `n` have indices; `m` and `n` carry
/// a number, `msg` a `Message`, `row` a list, and `link` a port.
class DataModelGenerator {
 public:
  DataModelGenerator(Random& random, bool is_mobile) : random_(random), mobile_(is_mobile) {}

  std::string model() {
    std::string text = std::string(random_declarations) +
                       "fun wire(i) = c[i % N];\nset Ports = {a, c, d};\nset Wires = {c[0], d};\n";
    text += fmt::format("P = {};\n", guarded(2, {}));
    text += fmt::format("V(x) = {};\n", guarded(2, {{"x"}}));
    text += fmt::format("W(p) = {};\n", guarded(1, {{}, {"p"}}));
    text += fmt::format("L(xs) = {};\n", guarded(1, {{}, {}, {"xs"}}));
    std::string system = component({}) + " | ";
    system += random_.one_in(2) ? component({}) : "par i : Bit . (" + component({{"i"}}) + ")";
    if (random_.one_in(3)) system = wrapped(system, {});
    return text + fmt::format("Main = ({}) \\ {{link, {}}};\n", system,
                              random_.pick({"c", "c, m, msg", "c, d, n, row", "c[0], n[1], msg",
                                            "a, c, d, m, n, msg, row"}));
  }

 private:
  struct Names {
    std::vector<std::string> numbers{};
    std::vector<std::string> ports{};
    std::vector<std::string> lists{};
  };

  /// `#` stands for a number, `@` for a port, `$` for a list and `&` for a truth.
  std::string filled(std::string_view form, const Names& names) {
    std::string text;
    for (const char letter : form) {
      text += letter == '#'   ? number(names)
              : letter == '@' ? port(names)
              : letter == '$' ? list(names)
              : letter == '&' ? truth(names)
                              : std::string(1, letter);
    }
    return text;
  }

  std::string any(const std::vector<std::string>& forms, const Names& names) {
    return filled(random_.pick(forms), names);
  }

  std::string number(const Names& names) {
    if (random_.one_in(4))
      return any({"next(#)", "(len($) % N)", "($ ++ [0])[0]", "(if & then # else 1)"}, names);
    return names.numbers.empty() || random_.one_in(4) ? random_.pick({"0", "1"})
                                                      : random_.pick(names.numbers);
  }

  std::string truth(const Names& names) {
    return random_.one_in(4) ? any({"# in $", "(exists k : $ . k != #)", "@ == c[0]"}, names)
                             : any({"# == #", "# < #", "# != 0"}, names);
  }

  std::string list(const Names& names) {
    if (random_.one_in(4)) return any({"take(1, # : $)", "[k for k : Bit when k != #]", "drop(1, $)"}, names);
    return names.lists.empty() ? random_.pick({"[]", "[0]", "[1, 0]"}) : random_.pick(names.lists);
  }

  std::string port(const Names& names) {
    return !names.ports.empty() && random_.one_in(2)
               ? random_.pick(names.ports)
               : any({"a", "c", "c[#]", "c[#]", "d[#]", "d[#, true]"}, names);
  }

  std::string call(const Names& names) {
    return any({"P", "V(#)", "V(#)", "W(@)", "W(wire(#))", "L($)"}, names);
  }

  std::string component(const Names& names) {
    const std::string agent = random_.one_in(2) ? call(names) : "(" + guarded(2, names) + ")";
    return random_.one_in(3) ? wrapped(agent, names) : agent;
  }

  std::string wrapped(const std::string& term, const Names& names) {
    return "(" + term + ")" +
           any({"[d/c]", "[c/d, d/c]", "[c[#]/a]", "[a/c[#]]", "[d/c, c[1]/c[0]]", "[@/d[#]]", "[n[#]/m]",
                "[d[1]/c]", " / {c}", " / {c[#], msg}", " / Wires", " \\ {c[#]}", " \\ {d}", " \\ Wires",
                "{d[#]/a}", "{d/c}"},
               names);
  }

  std::string action(Names& names) {
    const unsigned kind = random_.below(mobile_ ? 11 : 9);
    if (kind < 4) return any({"tau", "@", "@", "'@", "'@", "@ when & "}, names);
    if (kind < 6)
      return any({"'m(#)", "'n[#](#)", "'msg(Data(#))", "'msg(Pair(#, &))", "'msg(Stop)", "'row($)"}, names);
    if (kind == 6)
      return any({"m(0)", "m(_ : Bit)", "msg(Stop)", "msg(Pair(_, true))", "row([])", "n[#](One)"}, names);
    if (kind == 9) return any({"'link(@)", "'link(@)", "'link(@)", "'leak(@)"}, names);
    if (kind == 10) {
      names.ports.emplace_back("q");
      return any({"link(q)", "link(q) when q != @ "}, {names.numbers});
    }
    const std::string head = any({"m(v : Bit)", "n[#](v : 0..1)", "m(v : $)", "msg(Data(v))",
                                  "msg(Pair(v, _))", "row([v : 0..1])", "row([v : {0, 1}, 0])"},
                                 names);
    names.numbers.emplace_back("v");
    return random_.one_in(2) ? head : head + filled(" when & ", names);
  }

  std::string prefixed(int depth, Names names) {
    const std::string first = action(names);
    if (depth > 0 && random_.one_in(2)) return first + ".(" + guarded(depth - 1, names) + ")";
    return first + "." + (random_.one_in(mobile_ ? 2 : 5) ? "0" : call(names));
  }

  std::string guarded(int depth, const Names& names) {
    const unsigned kind = depth == 0 ? 0 : random_.below(mobile_ ? 11 : 8);
    if (kind < 2) return prefixed(depth, names);
    Names inner = names;
    inner.numbers.emplace_back("w");
    if (kind < 4 || kind == 8) {
      const std::string head = any({"w : Bit", "w : $", "w : 0..#", "w : {#, #}", "(w, _) : (Bit, bool)",
                                    "Data(w) : Message", "u : Bit, w : u..1"},
                                   names);
      const std::string filter = random_.one_in(2) ? "" : filled(" when &", inner);
      return fmt::format("{} {}{} . ({})", kind == 8 ? "par" : "sum", head, filter,
                         guarded(depth - 1, inner));
    }
    if (kind == 9) return wrapped(guarded(depth - 1, names), names);
    const std::string first = guarded(depth - 1, kind < 6 ? inner : names);
    if (kind == 4) return any({"let w = # in", "let (_, w) = ($, #) in"}, names) + " (" + first + ")";
    const std::string second = guarded(depth - 1, names);
    if (kind != 5) return fmt::format("({} {} {})", first, kind == 10 ? "|" : "+", second);
    const std::string subject = list(names);
    const std::string pattern = any({"[w]", "w : _", "[1, w]", "w : _ when w == #"}, inner);
    return fmt::format("case {} of {{ {} -> {}; {} -> {} }}", subject, pattern, first,
                       random_.pick({"_", "[]"}), second);
  }

  Random& random_;
  bool mobile_;
};

/// `I` is an integer, `B` a boolean, `L` a list of integers, `S` a set of them, `D` a domain of them, and `X`
/// anything. `i` is a variable.
const std::vector<std::string>& forms_of(char sort, bool is_leaf) {
  static const std::map<std::pair<char, bool>, std::vector<std::string>> forms{
      {{'I', true}, {"0", "1", "2", "-1", "3", "i", "i", "N", "9223372036854775807"}},
      {{'B', true}, {"true", "false"}},
      {{'L', true}, {"[]", "[1]", "[2, 0, 1]", "[i, i]", "Row"}},
      {{'S', true}, {"{}", "{1}", "{2, 0, 2}", "Bit"}},
      {{'D', true}, {"Bit", "0..2", "[1, 1]", "{2, 0}"}},
      {{'X', true}, {"Stop", "Message", "\"s\"", "a", "c[1]", "c[0][1]", "c[0, 1]", "[P]", "(1 : 2)"}},
      {{'I', false},
       {"(%I + %I)",
        "(%I * %I)",
        "(%I / %I)",
        "(%I - %I)",
        "len(%L)",
        "len(%S)",
        "head(%L)",
        "%L[%I]",
        "min(%I, %I)",
        "max(%S)",
        "min(%L)",
        "abs(%I)",
        "total(%L)",
        "next(%I)",
        "sign(%I)",
        "(if %B then %I else %I)",
        "(let i = %I in %I)",
        "(let (i, _) = (%I, %X) in %I)",
        "case %L of { [] -> %I; [i] when %B -> %I; _ : i : _ -> %I }",
        "(if %X is Data(i) then %I else %I)"}},
      {{'B', false},
       {"(%B and %B)", "(%B or %B)", "(not %B)", "(%I < %I)", "(%X == %X)", "(%S != %S)", "(%I in %L)",
        "(%I in %S)", "(%I in 0..1)", "(forall i : %D . %B)", "(exists j : %D, i : %D when %B . %B)",
        "defined(%I)", "(%X is atom)", "(%X is port)"}},
      {{'L', false},
       {"[%I, %I]", "(%I : %L)", "(%L ++ %L)", "tail(%L)", "take(%I, %L)", "drop(%I, %L)",
        "repeat(min(%I, 3), %I)", "%L[%I := %I]", "[3, 4, 5][i := 0][sign(i) := 7]", "[%I for i : %D]",
        "[%I for (i, _) : (%D, bool) when %B]", "[i for Pair(i, true) : Message]"}},
      {{'S', false},
       {"{%I, %I}", "union(%S, %S)", "inter(%S, %S)", "diff(%S, %S)", "{%I for i : %D when %B}"}},
      {{'D', false}, {"%L", "%S", "max(%I, -1)..min(%I, 3)"}},
      {{'X', false},
       {"%I", "%B", "%L", "%S", "{%X, %X, %X}", "(%X, %X)", "[%X]", "Data(%I)", "c[%X]", "why(%X)",
        "[x for x : {%X, %X}]", "union({%X}, {%X})", "join(%I, %B)"}}};
  return forms.at({sort, is_leaf});
}

std::string expression_of(Random& random, char sort, int depth) {
  if (sort != 'D' && random.one_in(40)) sort = 'X';
  const std::string form = random.pick(forms_of(sort, depth == 0 || random.one_in(5)));
  std::string text;
  for (std::size_t at = 0; at < form.size(); ++at)
    text += form[at] == '%' ? expression_of(random, form[++at], depth - 1) : std::string(1, form[at]);
  return sort == 'D' || text.find_first_of(" [(") == std::string::npos ? text : "(" + text + ")";
}

}  // namespace

std::string random_data_model(Random& random, Shape shape) {
  for (;;) {
    std::string model = DataModelGenerator(random, shape == Shape::mobile).model();
    try {
      static_cast<void>(Model::parse(model, "m.ccs").agent());
      return model;
    } catch (const Error& error) {
      if (std::string_view(error.what()).find("restricts one index") == std::string_view::npos) throw;
    }
  }
}

std::string random_expression(Random& random, int depth) { return expression_of(random, 'X', depth); }

}  // namespace ccs::test
