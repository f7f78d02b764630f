// Pattern matching, by Wadler's rules in "The Implementation of Functional Programming Languages", chapter 5.
// Neighbouring rows that start alike form a group, and a group that fails falls to the next. In Curry the
// groups are the sides of a choice instead, and a column that every row tests is taken first.
#include <algorithm>

#include "translate/haskell/lowering/lowering.hpp"

namespace ccs::translate::haskell {

using core::Expr;
using core::make;
using core::VariableId;
using Kind = Node::Kind;
using Form = Expr::Kind;

struct Lowering::Row {
  std::vector<Node*> patterns;  ///< null for one that matches anything
  Node* body;
  const Scope* scope;
  std::vector<std::pair<Node*, VariableId>> lazy{};
};

struct Lowering::Matching {
  std::vector<VariableId> subjects;
  std::vector<Row> rows;
  bool is_flexible = false;
  Place place{};
};

namespace {

/// Longer chains of tests are cut, so that nothing nests deep.
constexpr std::size_t longest_group = 64;

Binding* constructor_of(const Node& pattern) {
  Binding* const head = (pattern.kind == Kind::apply ? *pattern.parts[0] : pattern).binding;
  return head != nullptr && head->kind == Binding::Kind::constructor ? head : nullptr;
}

enum class Start : std::uint8_t { anything, test, alone };

Start start_of(const Node* pattern) {
  if (pattern == nullptr) return Start::anything;
  return pattern->kind == Kind::bang || pattern->kind == Kind::view ? Start::alone : Start::test;
}

void add_variables(Node& pattern, std::vector<Node*>& found) {
  if (pattern.kind == Kind::variable && constructor_of(pattern) == nullptr) found.push_back(&pattern);
  if (pattern.kind == Kind::typed || pattern.kind == Kind::view)
    return add_variables(*pattern.parts[pattern.kind == Kind::view ? 1 : 0], found);
  if (pattern.kind == Kind::integer) return;
  for (Node* const part : pattern.parts) add_variables(*part, found);
}

const Node* variable_of(const Node* pattern) {
  while (pattern->kind == Kind::as || pattern->kind == Kind::bang || pattern->kind == Kind::typed)
    pattern = pattern->parts[0];
  return pattern->kind == Kind::variable && constructor_of(*pattern) == nullptr ? pattern : nullptr;
}

Expr any_of(Place place, std::span<Expr> sides) {
  if (sides.size() == 1) return std::move(sides[0]);
  return make(Form::choice, place, 0, any_of(place, sides.first(sides.size() / 2)),
              any_of(place, sides.subspan(sides.size() / 2)));
}

}  // namespace

std::string Lowering::name_for(const Node& function, std::size_t position) {
  for (const Node* const clause : function.parts) {
    if (const Node* const variable = variable_of(clause->parts[position])) return core_name(variable->text);
  }
  return "arg";
}

Expr Lowering::fall_to(Join* join, Place place) {
  if (join == nullptr) return make(Form::fail, place, 0);
  if (!join->function) {
    joins_.insert(join->function.emplace(add_function(owner_ + "_otherwise", place)));
    builder.program.functions.back().is_lifted = true;
  }
  return make(Form::call, place, *join->function);
}

/// An attempt that nothing falls to is never lowered.
Expr Lowering::first_of(std::size_t count, Join* otherwise,
                        const std::function<Expr(std::size_t, Join*)>& attempt) {
  Join next;
  Expr first = attempt(0, count == 1 ? otherwise : &next);
  for (std::size_t index = 1; next.function; ++index) {
    const std::uint32_t function = *next.function;
    next = {};
    Expr body = attempt(index, index + 1 == count ? otherwise : &next);
    builder.program.functions[function].body = std::move(body);
  }
  return first;
}

Expr Lowering::match(Node& function, const Scope* scope, const std::vector<VariableId>& subjects) {
  Matching matching{subjects, {}, function.is_flexible, function.place};
  for (Node* const clause : function.parts)
    matching.rows.push_back({{clause->parts.begin(), clause->parts.end() - 1}, clause->parts.back(), scope});
  return match(std::move(matching), nullptr);
}

Expr Lowering::match_guard(Node& guard, const Scope* scope, Join* otherwise) {
  if (guard.parts[0]->binding == world_.library_value("True")) {
    Expr condition = lower(*guard.parts[1], scope);
    Expr body = lower_body(*guard.parts[2], scope, otherwise);
    if (condition.kind == Form::boolean && condition.number != 0) return body;
    return make(Form::conditional, guard.place, 0, std::move(condition), std::move(body),
                fall_to(otherwise, guard.place));
  }
  Cells cells;
  const VariableId subject = cell_for({guard.parts[1], scope}, "subject", cells);
  return cells.around(
      match({{subject}, {{{guard.parts[0]}, guard.parts[2], scope}}, false, guard.place}, otherwise));
}

/// Leaves the row's first pattern null, a literal, a constructor with its fields, a bang or a view.
void Lowering::simplify(Row& row, VariableId subject) {
  Arena& arena = world_.arena;
  for (Node*& pattern = row.patterns[0]; pattern != nullptr;) {
    const Place place = pattern->place;
    const std::vector<Node*>& parts = pattern->parts;
    if (const Binding* const constructor = constructor_of(*pattern)) {
      if (constructor->owner->kind != TypeName::Kind::newtype) return;
      pattern = parts[1];
      continue;
    }
    switch (pattern->kind) {
      case Kind::variable:
        row.scope = with(row.scope, pattern->binding, {nullptr, nullptr, subject});
        [[fallthrough]];
      case Kind::wildcard: pattern = nullptr; break;
      case Kind::as:
        row.scope = with(row.scope, parts[0]->binding, {nullptr, nullptr, subject});
        pattern = parts[1];
        break;
      case Kind::typed: pattern = parts[0]; break;
      case Kind::lazy:
        row.lazy.emplace_back(parts[0], subject);
        pattern = nullptr;
        break;
      case Kind::string:
      case Kind::list:
        pattern = parts.empty()
                      ? mention(place, world_.library_value("[]"), {})
                      : mention(place, world_.library_value(":"), {},
                                {parts[0], arena.node(Kind::list, place, {parts.begin() + 1, parts.end()})});
        return;
      case Kind::integer:
        if (!spine_of(ground(pattern->types[0], row.scope)).is_integer())
          pattern =
              arena.node(Kind::view, place, {parts[0], mention(place, world_.library_value("True"), {})});
        return;
      default: return;
    }
  }
}

/// Each variable of a lazy pattern matches all of it, once it is needed.
Expr Lowering::enter(const Row& row, Join* otherwise) {
  Cells cells;
  const Scope* scope = row.scope;
  for (const auto& [pattern, subject] : row.lazy) {
    std::vector<Node*> variables;
    add_variables(*pattern, variables);
    for (Node* const variable : variables) {
      Expr value = match({{subject}, {{{pattern}, variable, row.scope}}, false, pattern->place}, nullptr);
      const VariableId cell =
          value.kind == Form::variable ? value.index : builder.new_variable(core_name(variable->text));
      scope = with(scope, variable->binding, {nullptr, nullptr, cell});
      if (value.kind == Form::variable) continue;
      cells.variables.push_back(cell);
      cells.definitions.push_back(std::move(value));
    }
  }
  return cells.around(lower_body(*row.body, scope, otherwise));
}

Expr Lowering::match(Matching matching, Join* otherwise) {
  const Nesting nesting(depth_, matching.place, 3 * max_nesting);
  std::vector<Row>& rows = matching.rows;
  std::vector<VariableId>& subjects = matching.subjects;
  for (std::size_t column = 0; matching.is_flexible && column < subjects.size(); ++column) {
    const auto tests = [&](const Row& row) {
      return row.patterns[column] != nullptr && constructor_of(*row.patterns[column]) != nullptr;
    };
    if (!std::all_of(rows.begin(), rows.end(), tests)) continue;
    std::swap(subjects[0], subjects[column]);
    for (Row& row : rows) std::swap(row.patterns[0], row.patterns[column]);
    break;
  }
  std::vector<Matching> groups;
  Start last = Start::alone;
  for (Row& row : rows) {
    if (!subjects.empty()) simplify(row, subjects[0]);
    const Start own = subjects.empty() ? Start::alone : start_of(row.patterns[0]);
    if (own == Start::alone || own != last || groups.back().rows.size() == longest_group)
      groups.push_back({subjects, {}, matching.is_flexible, matching.place});
    groups.back().rows.push_back(std::move(row));
    last = own;
  }
  if (!matching.is_flexible) {
    return first_of(groups.size(), otherwise, [&](std::size_t index, Join* next) {
      return match_group(std::move(groups[index]), next);
    });
  }
  std::vector<Expr> sides;
  for (Matching& group : groups) sides.push_back(match_group(std::move(group), nullptr));
  return any_of(matching.place, sides);
}

Expr Lowering::match_group(Matching matching, Join* otherwise) {
  Row& first = matching.rows[0];
  if (matching.subjects.empty()) return enter(first, otherwise);
  Node* const pattern = first.patterns[0];
  if (start_of(pattern) == Start::test) return match_heads(matching, otherwise);
  const VariableId subject = matching.subjects[0];
  if (pattern == nullptr) {
    matching.subjects.erase(matching.subjects.begin());
    for (Row& row : matching.rows) row.patterns.erase(row.patterns.begin());
    return match(std::move(matching), otherwise);
  }
  const Place place = pattern->place;
  first.patterns[0] = pattern->parts.back();
  if (pattern->kind == Kind::bang)
    return make(Form::seq, place, 0, core::variable(place, subject), match(std::move(matching), otherwise));
  Cells cells{{matching.subjects[0] = builder.new_variable("seen")}};
  cells.definitions.push_back(lower(*pattern->parts[0], first.scope, {{nullptr, nullptr, subject}}));
  return cells.around(match(std::move(matching), otherwise));
}

Expr Lowering::match_heads(const Matching& matching, Join* otherwise) {
  std::vector<std::pair<const Node*, Matching>> arms;
  for (Row row : matching.rows) {
    const Node* const pattern = row.patterns[0];
    auto arm = std::find_if(arms.begin(), arms.end(), [&](const auto& other) {
      return constructor_of(*other.first) == constructor_of(*pattern) &&
             other.first->number == pattern->number;
    });
    if (arm == arms.end()) arm = arms.insert(arm, {pattern, {{}, {}, matching.is_flexible, matching.place}});
    row.patterns.erase(row.patterns.begin());
    if (pattern->kind == Kind::apply)
      row.patterns.insert(row.patterns.begin(), pattern->parts.begin() + 1, pattern->parts.end());
    arm->second.rows.push_back(std::move(row));
  }
  const Binding* const some = constructor_of(*arms[0].first);
  const Expr subject = core::variable(arms[0].first->place, matching.subjects[0]);
  std::vector<Expr> tests;
  for (auto& [pattern, rest] : arms) {
    Expr& test = tests.emplace_back(
        make(some == nullptr ? Form::match_atom : Form::match, pattern->place, 0, subject));
    for (std::size_t field = 1; pattern->kind == Kind::apply && field < pattern->parts.size(); ++field) {
      const Node* const variable = variable_of(pattern->parts[field]);
      test.binds.push_back(builder.new_variable(variable == nullptr ? "field" : core_name(variable->text)));
    }
    rest.subjects = test.binds;
    rest.subjects.insert(rest.subjects.end(), matching.subjects.begin() + 1, matching.subjects.end());
    test.parts.push_back(match(std::move(rest), otherwise));
  }
  Expr whole = fall_to(some != nullptr && arms.size() == some->owner->members.size() ? nullptr : otherwise,
                       matching.place);
  if (some != nullptr && some->owner == world_.library_type("Bool")) {
    Expr choice = make(Form::conditional, subject.place, 0, subject, whole, whole);
    for (std::size_t index = 0; index < arms.size(); ++index)
      choice.parts[constructor_of(*arms[index].first)->name == "True" ? 1 : 2] =
          std::move(tests[index].parts[1]);
    return choice;
  }
  for (std::size_t index = arms.size(); index-- > 0;) {
    const Node& pattern = *arms[index].first;
    tests[index].parts.push_back(std::move(whole));
    whole = std::move(tests[index]);
    some == nullptr ? whole.parts.push_back({Form::integer, pattern.place, {}, 0, pattern.number})
                    : void(whole.index = data.constructor(*constructor_of(pattern)));
  }
  return whole;
}

}  // namespace ccs::translate::haskell
