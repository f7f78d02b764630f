#include "tests/support/random_timed_models.hpp"

#include <fmt/format.h>

namespace ccs::test {
namespace {

/// With a delay before some of the agents that follow a prefix, and some of the alternatives.
std::string with_delays(Random& random, const std::string& model) {
  std::string timed;
  bool is_in_pattern = false;
  for (std::size_t at = 0; at < model.size(); ++at) {
    timed += model[at];
    is_in_pattern = model[at] == ':' || (is_in_pattern && model[at] != ')');
    const bool ends_prefix = model[at] == '.' && !is_in_pattern;
    const bool ends_operator = (model[at] == '+' || model[at] == '|') && model.substr(at + 1, 2) != " 1";
    if ((ends_prefix || ends_operator) && random.one_in(3)) timed += fmt::format(" {}.", 1 + random.below(3));
  }
  return timed;
}

/// Choices that delays lead back into, which only a set of alternatives keeps finite. Nothing recurs through
/// a composition or a renaming, where time would multiply it.
std::string random_timed_term(Random& random, int depth, bool is_guarded, bool may_recur = true) {
  const unsigned kind = depth == 0 ? 0 : random.below(12);
  const auto part = [&] {
    return random_timed_term(random, depth - 1, is_guarded || kind < 7, may_recur && kind < 10);
  };
  if (kind == 0) return is_guarded && may_recur ? random.pick({"P", "Q", "0"}) : random.pick({"R", "0"});
  if (kind < 7) {
    const std::string prefix =
        kind < 4 ? random.pick({"1", "2", "3"}) : random.pick({"a", "'a", "b", "'b", "c", "tau"});
    return prefix + "." + part();
  }
  const std::string first = part();
  if (kind == 11) return fmt::format("({}){}", first, random.pick({" \\ {a}", "[b/a]", "[tau/c]"}));
  return fmt::format("({} {} {})", first, kind < 10 ? "+" : "|", part());
}

}  // namespace

std::string random_timed_model(Random& random) {
  if (random.one_in(3))
    return with_delays(random, random_model(random, random.one_in(2) ? Shape::mobile : Shape::network));
  const std::string first = random_timed_term(random, 4, false);
  const std::string second = random_timed_term(random, 3, false);
  return fmt::format(
      "P = {};\nQ = {};\nR = 2.R + 1.a.0;\nMain = {};\n", first, second,
      random.pick({"P", "P + Q", "(P | Q) \\ {a}", "(P | Q | Q) \\ {a, b}", "(P | Q) \\ {a} + c.0"}));
}

}  // namespace ccs::test
