#include <fmt/format.h>

#include "tests/support/random.hpp"

namespace ccs::test {

std::string random_workshop(Random& random, bool keeps_shape) {
  constexpr unsigned kinds = 4;
  const auto call = [&](const std::vector<std::string>& ports) {
    const unsigned kind = random.below(kinds);
    const std::string first = random.pick(ports);
    return fmt::format("W{}({}, {})", kind, first, random.pick(ports));
  };
  std::string model;
  for (unsigned kind = 0; kind < kinds; ++kind) {
    model += fmt::format("W{}(x, y) = 0", kind);
    for (unsigned arms = 1 + random.below(2); arms > 0; --arms) {
      const std::string port = random.pick({"x", "y", "x", "y", "hub"});
      const std::string next = random.one_in(8) ? "0" : call({"x", "y"});
      switch (random.below(keeps_shape ? 6 : 10)) {
        case 0: model += " + tau." + next; break;
        case 1: model += fmt::format(" + seen{}.{}", random.below(2), next); break;
        case 2:
        case 3: model += fmt::format(" + '{}.{}", port, next); break;
        case 4:
        case 5: model += fmt::format(" + {}.{}", port, next); break;
        case 6: model += fmt::format(" + '{}([(y, 1), (x, 2)]).{}", port, next); break;
        case 7:
          model +=
              fmt::format(" + {}(m).(if m is h : t then if h is (z, n) then {})", port, call({"x", "z"}));
          break;
        case 8: model += fmt::format(" + ('{}([(new, 3)]).{}) \\ {{new}}", port, call({"x", "new"})); break;
        default: model += fmt::format(" + {}.('new.'y.0 | new.{}) \\ {{new}}", port, call({"x", "new"}));
      }
    }
    model += ";\n";
  }
  const std::string first = call({"own", "p"});
  const std::string second = call({"own", "q"});
  return model + fmt::format("Block = ({} | {}) \\ {{own}};\nMain = (Block | {} | {}) \\ {{p, q, hub}};",
                             first, second, random.pick({"Block", "Block | Block", "0"}), call({"p", "q"}));
}

}  // namespace ccs::test
