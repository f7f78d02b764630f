#include "translate/schemes/ports_observers.hpp"

#include <fmt/format.h>

#include "ccs/source/scanner.hpp"

namespace ccs::translate {
namespace {

class ObserverWriter {
 public:
  ObserverWriter(ModelWriter& out, const core::Program& program, const Shapes& shapes, Observer observer)
      : out_(out), program_(program), shapes_(shapes), observer_(observer), beta_(out.confluent("beta")) {}

  void write(std::uint32_t most_aside) {
    if (observer_ == Observer::any_order) {
      write_any_order(most_aside);
    } else {
      observer_ >= Observer::lockstep ? write_lockstep() : write_main();
    }
    write_run();
  }

 private:
  void write_main() {
    const bool aborts = observer_ == Observer::one_path_eager;
    const std::string& report =
        out_.library("Report", "An observer sees that there is an error, but not which.",
                     aborts ? " = fault(at, why).if abort(why) then 0" : " = fault(at, why).'error.0");
    out_.library("Done", "", " = 0");
    const std::string& observe = out_.library(
        "Observe",
        "Shows an atom, or shows a constructor and offers its parts in turn. Then it goes on as `next`.",
        "(v, next) = " +
            by_shape(
                "v", "p",
                [&](std::uint32_t made, const std::vector<Text>& fields) { return show(made, fields); },
                fmt::format("if abort({}) then 0", quote(no_observer)), "'rho(v).next"));
    out_.define("", "Main",
                fmt::format("({0}({1}) | {1}(v).{2}(v, {3}) | {4}) \\ {{{1}, {5}}}", out_.agent_of(0), beta_,
                            observe, out_.name("Done"), report, out_.confluent("fault")));
  }

  Text show(std::uint32_t made, const std::vector<Text>& fields) {
    const core::Constructor& constructor = program_.constructors[made];
    Text rest = "next";
    for (std::size_t index = fields.size(); index-- > (made == core::reference ? 1 : 0);) {
      rest = applied(part(made != core::cons ? "look"
                          : index == 0       ? "first"
                                             : "rest"),
                     {fields[index], rest});
    }
    if (made == core::cons && observer_ == Observer::one_path_eager)
      return fmt::format("'app.('{0}({1}).0 | {2}) \\ {{{1}}}", fields[0], beta_, rest);
    if (made == core::cons) return "'app." + rest;
    if (made == core::reference) return fmt::format("'ref({}).{}", fields[0], rest);
    return constructor.name.empty()
               ? fmt::format("'tuple({}).{}", fields.size(), rest)
               : fmt::format("'data({}, {}).{}", quote(constructor.name), fields.size(), rest);
  }

  const std::string& part(const std::string& port) {
    return out_.library(
        "Offer_" + port, "",
        fmt::format("(omega, next) = {0}.('omega({1}).0 | {1}(v).$Observe(v, {2})) \\ {{{1}}} + skip.next",
                    port, beta_, observer_ == Observer::whole ? "next" : "$Done"));
  }

  void write_any_order(std::uint32_t most_aside) {
    out_.library("Report", "", " = fault(at, why).'error.0");
    out_.library("Done", "", " = 0");
    out_.library("Numbers", "Numbers the parts that are set aside.",
                 fmt::format("(n) = if n > {0} then '{1}(0).$Numbers(n) else '{1}(n).$Numbers(n + 1)",
                             most_aside + 1, out_.confluent("number")));
    out_.library(
        "Ask", "",
        fmt::format("(n, omega, next) = ('omega({0}).0 | {0}(v).$Observe(n, v, next)) \\ {{{0}}}", beta_));
    out_.library("Offer", "",
                 "(n, omega, next) = 'look(n).$Ask(n, omega, next) + 'skip(n).next + "
                 "'aside(n).number(m).(if m == 0 then 'full.0 else (next | 'look(m).$Ask(m, omega, $Done)))");
    const auto offer_parts = [&](std::uint32_t made, const std::vector<Text>& fields) {
      Text rest = "next";
      for (std::size_t index = fields.size(); index-- > (made == core::reference ? 1 : 0);)
        rest = applied("$Offer", {"n", fields[index], rest});
      if (made == core::reference) return fmt::format("'shows(n, \"ref\", {}).{}", fields[0], rest);
      const std::string& name = program_.constructors[made].name;
      return fmt::format("'shows(n, {}, {}).{}",
                         quote(made == core::cons ? "app"
                               : name.empty()     ? "tuple"
                                                  : name),
                         fields.size(), rest);
    };
    const std::string& observe =
        out_.library("Observe", "",
                     "(n, v, next) = " + by_shape("v", "p", offer_parts,
                                                  fmt::format("if abort({}) then 0", quote(no_observer)),
                                                  "'shows(n, v).next"));
    out_.define("", "Main",
                fmt::format("({0}({1}) | {1}(v).{2}(1, v, {3}) | {4} | {5}(2)) \\ {{{1}, {6}, number}}",
                            out_.agent_of(0), beta_, observe, out_.name("Done"), out_.name("Report"),
                            out_.name("Numbers"), out_.confluent("fault")));
  }

  void write_run() {
    const auto gather = [&](std::uint32_t made, const std::vector<Text>& fields) {
      if (made == core::reference) return mark(reference_mark);
      const std::vector<Text> values = numbered("v", fields.size());
      Text whole = fmt::format("'rho({}).0", constructed(out_, made, values));
      for (std::size_t index = fields.size(); index-- > 0;) {
        whole = fmt::format("($Print({0}, {1}) | {1}({2}).{3})", fields[index], beta_, values[index], whole);
      }
      return fmt::format("{} \\ {{{}}}", whole, beta_);
    };
    if (shapes_.constructors.empty() && !shapes_.functions) {
      out_.define("", "Run", applied(out_.agent_of(0), {"rho"}));
      return;
    }
    const std::string& force = out_.library(
        "Force", "Evaluates every part of a value, from left to right, and answers with the whole.",
        "(v, rho) = " +
            by_shape("v", "p", gather, shapes_.functions ? mark(function_mark) : "", "'rho(v).0"));
    out_.library("Print", "",
                 fmt::format("(omega, rho) = ('omega({0}).0 | {0}(v).$Force(v, rho)) \\ {{{0}}}", beta_));
    out_.define("", "Run",
                fmt::format("({0}({1}) | {1}(v).{2}(v, rho)) \\ {{{1}}}", out_.agent_of(0), beta_, force));
  }

  Text mark(std::string_view constructor) {
    out_.declare_data(std::string(constructor));
    return fmt::format("'rho({}).0", constructor);
  }

  void write_lockstep() {
    out_.library("Done", "", " = 0");
    out_.library("Compare", "",
                 fmt::format("(a, b, next) = {}",
                             observer_ == Observer::lockstep_lazy ? "tau.$Ask(a, b, $Done) + tau.next"
                             : observer_ == Observer::lockstep
                                 ? "if next == $Done then $Ask(a, b, next) else 'must.$Ask(a, b, next)"
                                 : "'must.$Ask(a, b, next)"));
    out_.library("Ask", "",
                 "(a, b, next) = ('a(race).0 | 'b(race_2).0 | (race(x).'must.race_2(y).$Match(x, y, next) + "
                 "race_2(y).'must.race(x).$Match(x, y, next))) \\ {race, race_2}");
    const auto descend = [&](std::uint32_t made, const std::vector<Text>& fields) {
      const std::vector<Text> others = numbered("q", fields.size());
      Text rest = "$Done";
      for (std::size_t index = fields.size(); index-- > 0;)
        rest = applied("$Compare", {fields[index], others[index], rest});
      return fmt::format("(if y is {} then 'done.(tau.{} + tau.next))", constructed(out_, made, others),
                         rest);
    };
    out_.library("Match", "",
                 "(x, y, next) = " + by_shape("x", "p", descend, "0", "if x == y then 'done.next"));
    out_.define("", "Main",
                fmt::format("({0}({1}) | {1}(v).(if v is (a, b) then {2}(a, b, {3})) | fault(at, "
                            "why).'spoilt.0) \\ {{{1}, {4}}}",
                            out_.agent_of(0), beta_, out_.name("Compare"), out_.name("Done"),
                            out_.confluent("fault")));
  }

  template <typename OnConstructor>
  Text by_shape(const std::string& value, const std::string& stem, OnConstructor on_constructor,
                const Text& on_function, const Text& on_atom) {
    Text text;
    for (const std::uint32_t made : shapes_.constructors) {
      const std::vector<Text> fields =
          numbered(stem, program_.constructors[made].fields.size() + (made == core::reference ? 1 : 0));
      text += fmt::format("if {} is {} then {} else ", value, constructed(out_, made, fields),
                          on_constructor(made, fields));
    }
    if (shapes_.functions)
      text += fmt::format("if {} is $Function(arity, code) then ({}) else ", value, on_function);
    return text + on_atom;
  }

  static std::vector<Text> numbered(const std::string& stem, std::size_t count) {
    std::vector<Text> names;
    while (names.size() < count) names.push_back(fmt::format("{}{}", stem, names.size() + 1));
    return names;
  }

  ModelWriter& out_;
  const core::Program& program_;
  const Shapes& shapes_;
  Observer observer_;
  std::string beta_;
};

}  // namespace

Text constructed(ModelWriter& out, std::uint32_t constructor, const std::vector<Text>& fields) {
  if (constructor == core::nil) return "[]";
  if (constructor == core::cons) return fields[0] + " : " + fields[1];
  return applied(constructor == core::reference ? out.name("Ref") : out.constructor(constructor), fields);
}

void write_observers(ModelWriter& out, const core::Program& program, const Shapes& shapes, Observer observer,
                     std::uint32_t most_aside) {
  ObserverWriter(out, program, shapes, observer).write(most_aside);
}

}  // namespace ccs::translate
