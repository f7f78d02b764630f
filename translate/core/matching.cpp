#include "translate/core/matching.hpp"

#include <fmt/format.h>

#include <utility>

namespace ccs::translate::core {

using Kind = Expr::Kind;
using Written = surface::Expr::Kind;

Expr Matcher::match(const std::vector<surface::Clause>& clauses, const std::vector<VariableId>& subjects,
                    const std::function<Expr(const surface::Expr&)>& lower_body) {
  constexpr std::size_t longest_chain = 16;
  std::vector<std::vector<Expr>> tests(clauses.size());
  std::vector<Expr> bodies;
  for (std::size_t rule = 0; rule < clauses.size(); ++rule) {
    const std::size_t outer = scope_.size();
    for (std::size_t index = 0; index < subjects.size(); ++index)
      add_tests(clauses[rule].patterns[index], subjects[index], tests[rule]);
    bodies.push_back(lower_body(clauses[rule].body));
    scope_.unbind_to(outer);
  }
  Expr rest = make(Kind::fail, clauses[0].body.place, 0);
  for (std::size_t rule = clauses.size(); rule-- > 0;) {
    // The later rules become a function if several tests fall back on them, or if they would nest too deep.
    if (!rest.parts.empty() &&
        (tests[rule].size() > 1 || (tests[rule].size() == 1 && (rule + 1) % longest_chain == 0))) {
      rest = builder_.lift(fmt::format("{}_from_rule_{}", owner_, rule + 2), clauses[rule + 1].body.place, {},
                           std::move(rest));
    }
    rest = chain(std::move(tests[rule]), std::move(bodies[rule]), std::move(rest));
  }
  return rest;
}

void Matcher::bind_lazily(const surface::Expr& pattern, VariableId whole, std::vector<VariableId>& variables,
                          std::vector<Expr>& definitions) {
  for_each_variable(pattern, [&](const surface::Expr& name) {
    variables.push_back(scope_.at(name.text));
    const std::size_t outer = scope_.size();
    std::vector<Expr> tests;
    add_tests(pattern, whole, tests);
    definitions.push_back(chain(std::move(tests), variable(name.place, scope_.at(name.text)),
                                make(Kind::fail, pattern.place, 0)));
    scope_.unbind_to(outer);
  });
}

void Matcher::add_tests(const surface::Expr& pattern, VariableId subject, std::vector<Expr>& tests) {
  const Place place = pattern.place;
  if (tests.size() > surface::max_nesting)
    throw place.error(fmt::format("a rule's patterns may make at most {} tests", surface::max_nesting));
  const auto fields = [&](std::uint32_t constructor, std::size_t first_part) {
    const std::vector<VariableId> cells = test_constructor(constructor, place, subject, tests);
    for (std::size_t index = 0; index < cells.size(); ++index) {
      const surface::Expr& field = pattern.parts[first_part + index];
      if (field.kind == Written::variable) builder_.program.variables[cells[index]] = field.text;
      add_tests(field, cells[index], tests);
    }
  };
  const auto atom = [&](Expr literal) {
    tests.push_back(
        make(Kind::match_atom, place, 0, variable(place, subject), Expr{}, Expr{}, std::move(literal)));
  };
  const auto named = [&](const std::string& name) {
    return constructors_.contains(name) ? builder_.constructor(name, constructors_.at(name)) : cons;
  };
  switch (pattern.kind) {
    case Written::variable: scope_.bind(pattern.text, subject); break;
    case Written::integer: atom({Kind::integer, place, {}, 0, pattern.number}); break;
    case Written::string: atom(builder_.string(place, pattern.text)); break;
    case Written::binary: fields(cons, 0); break;
    case Written::tuple: fields(builder_.tuple(pattern.parts.size()), 0); break;
    case Written::call: fields(named(pattern.parts[0].text), 1); break;
    case Written::list:
      for (const surface::Expr& element : pattern.parts) {
        const std::vector<VariableId> cells = test_constructor(cons, place, subject, tests);
        add_tests(element, cells[0], tests);
        subject = cells[1];
      }
      test_constructor(nil, place, subject, tests);
      break;
    default:
      if (constructors_.contains(pattern.text) || pattern.text == "nil") {
        fields(pattern.text == "nil" ? nil : named(pattern.text), 0);
      } else if (pattern.text != "_") {
        atom(builder_.built_in(pattern.text, place, {}));
      }
  }
}

std::vector<VariableId> Matcher::test_constructor(std::uint32_t constructor, Place place, VariableId subject,
                                                  std::vector<Expr>& tests) {
  Expr& test =
      tests.emplace_back(make(Kind::match, place, constructor, variable(place, subject), Expr{}, Expr{}));
  for (const std::string& field : builder_.program.constructors[constructor].fields)
    test.binds.push_back(builder_.new_variable(field));
  return test.binds;
}

Expr Matcher::chain(std::vector<Expr> tests, Expr success, Expr failure) {
  for (; !tests.empty(); tests.pop_back()) {
    tests.back().parts[1] = std::move(success);
    tests.back().parts[2] = tests.size() == 1 ? std::exchange(failure, {}) : failure;
    success = std::move(tests.back());
  }
  return success;
}

}  // namespace ccs::translate::core
