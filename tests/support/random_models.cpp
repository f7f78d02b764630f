#include <fmt/format.h>

#include "tests/support/random.hpp"

namespace ccs::test {
namespace {

/// Ports have sorts: a, b and c carry nothing, m and n a number, link and leak a port, and job a behaviour.
class ModelGenerator {
 public:
  ModelGenerator(Random& random, Shape shape) : random_(random), mobile_(shape == Shape::mobile) {}

  std::string model() {
    std::string text = "data Box(content);\nset Ports = {a, b, c, m, n, link, job};\n";
    for (const char* const agent : {"P", "Q"}) text += fmt::format("{} = {};\n", agent, guarded(2, {}));
    text += fmt::format("V(x) = {};\n", guarded(2, {{"x"}}));
    text += fmt::format("W(p) = {};\n", guarded(2, {{}, {"p"}}));
    std::string system = component();
    for (unsigned more = 1 + random_.below(2); more > 0; --more) {
      system += " | " + component();
      if (random_.one_in(3)) system = wrapped(system, {});
    }
    return text + fmt::format("Main = ({}) \\ {{link, job, {}}};\n", system,
                              random_.pick({"a", "a, m", "a, b, m, n", "c"}));
  }

 private:
  struct Scope {
    std::vector<std::string> numbers{};
    std::vector<std::string> ports{};
    std::vector<std::string> behaviours{};
  };

  std::string component() {
    const std::string agent = random_.one_in(2) ? call({}) : "(" + guarded(3, {}) + ")";
    return random_.one_in(3) ? wrapped(agent, {}) : agent;
  }

  std::string port(const Scope& scope) {
    return !scope.ports.empty() && random_.one_in(2) ? random_.pick(scope.ports)
                                                     : random_.pick({"a", "b", "c"});
  }

  std::string number(const Scope& scope) {
    if (scope.numbers.empty() || random_.one_in(3)) return random_.pick({"0", "1"});
    const std::string variable = random_.pick(scope.numbers);
    return random_.one_in(2) ? variable : "(" + variable + " + 1) % 2";
  }

  std::string call(const Scope& scope) {
    const unsigned kind = random_.below(4);
    return kind < 2    ? random_.pick({"P", "Q"})
           : kind == 2 ? "V(" + number(scope) + ")"
                       : "W(" + port(scope) + ")";
  }

  std::string wrapped(const std::string& term, const Scope& scope) {
    const std::string chosen = port(scope);
    switch (random_.below(6)) {
      case 0: return fmt::format("({})[{}/{}]", term, chosen, random_.pick({"a", "b"}));
      case 1:
        return fmt::format("({})[{}]", term, random_.pick({"b/a, a/b", "n/m", "tau/c", "tau/m", "c/a, c/b"}));
      case 2: return fmt::format("({}){{{}/a}}", term, chosen);
      case 3: return fmt::format("({})[c/{}]", term, chosen);
      default: return fmt::format("({}) \\ {{{}}}", term, random_.one_in(4) ? "m" : chosen);
    }
  }

  std::string prefixed(int depth, Scope scope) {
    const std::string variable = fmt::format("v{}", random_.below(2));
    std::string action;
    switch (random_.below(mobile_ ? 12 : 7)) {
      case 0: action = "tau"; break;
      case 1:
      case 2: action = port(scope); break;
      case 3:
      case 4: action = "'" + port(scope); break;
      case 5:
        action = "'" + random_.pick({"m", "n"});
        action += "(" + number(scope) + ")";
        break;
      case 6:
        action = fmt::format("{}({} : 0..1)", random_.pick({"m", "n"}), scope.numbers.emplace_back(variable));
        break;
      case 7:
        action = random_.one_in(4) ? "'leak" : "'link";
        action += "(" + port(scope) + ")";
        break;
      case 8:
      case 9: action = fmt::format("link({})", scope.ports.emplace_back(variable + "p")); break;
      case 10: action = "'job(" + call(scope) + ")"; break;
      default: action = fmt::format("job({})", scope.behaviours.emplace_back(variable + "j"));
    }
    return action + "." +
           (depth == 0 || random_.one_in(2) ? ending(scope) : "(" + guarded(depth - 1, scope) + ")");
  }

  std::string ending(const Scope& scope) {
    if (!scope.behaviours.empty() && random_.one_in(2)) return random_.pick(scope.behaviours);
    return random_.one_in(mobile_ ? 2 : 8) ? "0" : call(scope);
  }

  std::string guarded(int depth, Scope scope) {
    const unsigned kind = depth == 0 ? 0 : random_.below(mobile_ ? 9 : 6);
    if (kind < 3) return prefixed(depth, scope);
    const std::string first = guarded(depth - 1, scope);
    if (kind == 6) return wrapped(first, scope);
    if (kind == 5 && random_.one_in(2)) {
      const std::string boxed = number(scope);
      scope.numbers.emplace_back("w");
      return fmt::format("(if Box({}) is Box(w) then ({}) else ({}))", boxed, guarded(depth - 1, scope),
                         first);
    }
    const std::string second = guarded(depth - 1, scope);
    if (kind == 5) return fmt::format("(if {} == 0 then ({}) else ({}))", number(scope), first, second);
    return fmt::format("({} {} {})", first, kind < 5 ? "+" : "|", second);
  }

  Random& random_;
  bool mobile_;
};

}  // namespace

std::string random_model(Random& random, Shape shape) { return ModelGenerator(random, shape).model(); }

}  // namespace ccs::test
