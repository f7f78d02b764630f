#include "translate/prover/refute/evaluator.hpp"

#include "translate/core/arithmetic.hpp"

namespace ccs::prover::refute {

using core::Expr;
using core::Primitive;
using Form = Hole::Form;
using Kind = Expr::Kind;

namespace {

constexpr std::size_t fuel_for_a_part = 3000;
constexpr std::size_t parts_looked_at = 48;
constexpr std::size_t most_parts_out_of_fuel = 2;
constexpr std::size_t most_choices = 6;
constexpr std::size_t most_levels_of_functions = 4;
constexpr unsigned greatest_depth = 600;
/// A hole's own cell is bound under its number plus this.
constexpr std::uint32_t first_loop = 1U << 30U;

Head truth(bool holds) { return {Head::Kind::boolean, {holds ? 1 : 0}}; }

}  // namespace

std::vector<Sighting> Evaluator::observe(std::uint32_t side) {
  std::vector<Sighting> sightings;
  for (choices_.clear();; choices_.back().went_right = true) {
    run(side, sightings.emplace_back());
    while (!choices_.empty() && choices_.back().went_right) choices_.pop_back();
    if (choices_.empty()) return sightings;
  }
}

void Evaluator::run(std::uint32_t side, Sighting& sighting) {
  cells_.clear();
  fields_.clear();
  bindings_.clear();
  choices_made_ = 0;
  const core::Function& function = theory_.program.functions[side];
  Environment environment = absent;
  for (HoleId hole = 0; hole < function.parameters.size(); ++hole)
    environment = bind(function.parameters[hole], add_cell({nullptr, absent, hole}), environment);
  struct Pending {
    CellId cell;
    std::size_t level = 0;
    std::size_t arity = 0;  ///< unless 0, it is the result of the function in the cell that is wanted
  };
  std::vector<Pending> pending{{add_cell({&function.body, environment})}};
  sighting.parts.resize(1);
  std::size_t out_of_fuel = 0;
  for (part_ = 0;
       part_ < std::min(pending.size(), parts_looked_at * reach) && out_of_fuel < most_parts_out_of_fuel;
       ++part_) {
    auto [cell, level, arity] = pending[part_];
    fuel_ = fuel_for_a_part * reach;
    const Value value =
        arity == 0 ? force(cell, nullptr) : apply(cell, holes_.arguments_at(level++, arity), absent, nullptr);
    steps += fuel_for_a_part * reach - fuel_;
    out_of_fuel += value.ending == Ending::out_of_fuel ? 1 : 0;
    const auto first = static_cast<std::uint32_t>(pending.size());
    for (std::size_t field = 0; value && value.is(Head::Kind::data) && field < width_of(value); ++field)
      pending.push_back({fields_[value.cells + field], level});
    const bool is_function = value && value.is(Head::Kind::function);
    if (is_function && level < most_levels_of_functions) {
      pending.push_back({add_cell({}), level, arity_of(value)});
      cells_.back().value = value;
    }
    sighting.parts[part_] = {value.ending, is_function ? Head{Head::Kind::function} : value.head, first,
                             static_cast<std::uint32_t>(pending.size()) - first};
    sighting.parts.resize(pending.size());
  }
  choices_.resize(choices_made_);
  sighting.choices = choices_;
}

Evaluator::Value Evaluator::force(CellId cell, const Shape* wanted) {
  if (const std::optional<Value>& known = cells_[cell].value) return *known;
  // A value that needs itself is stuck.
  cells_[cell].value = {Ending::stuck};
  const Value value = evaluate(cells_[cell].work, wanted);
  cells_[cell].value = value;
  return value;
}

Evaluator::Value Evaluator::evaluate(Work work, const Shape* wanted) {
  std::optional<Value> value;
  for (++depth_; !value && fuel_ > 0 && depth_ < greatest_depth;) {
    --fuel_;
    value = work.expr != nullptr ? step(work, wanted) : step_in_hole(work, wanted);
  }
  --depth_;
  return value.value_or(Value{Ending::out_of_fuel});
}

std::optional<Evaluator::Value> Evaluator::step(Work& work, const Shape* wanted) {
  const Expr& expr = *work.expr;
  const Environment environment = work.environment;
  const std::span<const Expr> parts = expr.parts;
  switch (expr.kind) {
    case Kind::integer: return Value{Ending::value, {Head::Kind::integer, {expr.number}}};
    case Kind::boolean: return Value{Ending::value, truth(expr.number != 0)};
    case Kind::string: return Value{Ending::value, {Head::Kind::string, {expr.index}}};
    case Kind::variable: return force(find(expr.index, environment), wanted);
    case Kind::closure:
      return Value{Ending::value, {Head::Kind::function, {expr.index}}, delay(parts, environment)};
    case Kind::construct:
      has_cut_corners = has_cut_corners || expr.index == core::reference;
      return Value{Ending::value, {Head::Kind::data, {expr.index}}, delay(parts, environment)};
    case Kind::call: {
      const core::Function& function = theory_.program.functions[expr.index];
      std::uint32_t argument = delay(parts, environment);
      work = {&function.body};
      for (const core::VariableId parameter : function.parameters)
        work.environment = bind(parameter, fields_[argument++], work.environment);
      return std::nullopt;
    }
    case Kind::apply: {
      const Value function =
          evaluate({parts.data(), environment}, holes_.shapes.function_of(parts.size() - 1));
      return enter(function, delay(parts.subspan(1), environment), parts.size() - 1, work);
    }
    case Kind::let: {
      const auto inner = static_cast<Environment>(bindings_.size() + expr.binds.size() - 1);
      for (std::size_t index = 0; index < expr.binds.size(); ++index)
        work.environment = bind(expr.binds[index], add_cell({&parts[index], inner}), work.environment);
      work.expr = &parts.back();
      return std::nullopt;
    }
    case Kind::select:
    case Kind::is_nil: return select(expr, environment, wanted);
    case Kind::match:
    case Kind::match_atom:
    case Kind::conditional: return branch(work);
    case Kind::primitive: return primitive(expr, environment);
    case Kind::seq:
      for (const Expr& part : parts.first(parts.size() - 1)) {
        if (const Value value = evaluate({&part, environment}, nullptr); !value) return value;
      }
      work.expr = &parts.back();
      return std::nullopt;
    case Kind::bottom: return Value{Ending::diverges};
    case Kind::fail: return Value{Ending::stuck};
    default: return race(work, wanted);
  }
}

std::optional<Evaluator::Value> Evaluator::race(Work& work, const Shape* wanted) {
  const Expr& expr = *work.expr;
  if (expr.kind == Kind::choice) {
    const std::optional<bool> goes_right = choose();
    if (!goes_right) return Value{Ending::unseen};
    work.expr = &expr.parts[*goes_right ? 1 : 0];
    return std::nullopt;
  }
  has_cut_corners = has_cut_corners || expr.kind != Kind::spar;
  std::vector<Value> values;
  for (const Expr& part : expr.parts) {
    // Each gets its share of the fuel, so that one that loops leaves some for the others.
    const std::size_t kept = fuel_ - fuel_ / (expr.parts.size() - values.size());
    fuel_ -= kept;
    values.push_back(evaluate({&part, work.environment},
                              expr.kind == Kind::pcond && values.empty() ? holes_.shapes.boolean : wanted));
    fuel_ += kept;
  }
  const Value worst =
      *std::max_element(values.rbegin(), values.rend(),
                        [](const Value& left, const Value& right) { return left.ending < right.ending; });
  if (expr.kind == Kind::spar) return worst;
  if (expr.kind == Kind::par) return values[0];
  if (expr.kind == Kind::amb && values[0] && values[1]) return values[choose().value_or(false) ? 1 : 0];
  if (expr.kind == Kind::amb) return values[0] ? values[0] : values[1] ? values[1] : worst;
  if (values[0])
    return values[0].is(Head::Kind::boolean) ? values[values[0].head.number.value != 0 ? 1 : 2]
                                             : Value{Ending::error};
  return values[1] && values[2] && is_atom(values[1]) && are_equal(values[1], values[2]) ? values[1]
                                                                                         : values[0];
}

std::optional<Evaluator::Value> Evaluator::branch(Work& work) {
  const Expr& expr = *work.expr;
  Shapes& shapes = holes_.shapes;
  const bool wants_integer = expr.kind == Kind::match_atom && expr.parts[3].kind != Kind::boolean;
  const Value subject =
      evaluate({expr.parts.data(), work.environment}, expr.kind == Kind::match ? shapes.made_by(expr.index)
                                                      : wants_integer          ? shapes.integer
                                                                               : shapes.boolean);
  if (!subject) return subject;
  if (expr.kind == Kind::conditional && !subject.is(Head::Kind::boolean)) return Value{Ending::error};
  Work literal{&expr.parts.back()};
  const bool fits = expr.kind == Kind::match ? subject.is_made_by(expr.index)
                    : expr.kind == Kind::match_atom
                        ? are_equal(subject, step(literal, nullptr).value_or(Value{}))
                        : subject.head.number.value != 0;
  for (std::size_t index = 0; fits && index < expr.binds.size(); ++index)
    work.environment = bind(expr.binds[index], fields_[subject.cells + index], work.environment);
  work.expr = &expr.parts[fits ? 1 : 2];
  return std::nullopt;
}

Evaluator::Value Evaluator::select(const Expr& expr, Environment environment, const Shape* wanted) {
  const bool is_on_a_list = expr.kind == Kind::is_nil || expr.index == core::cons;
  const Value whole =
      evaluate({expr.parts.data(), environment}, is_on_a_list ? holes_.shapes.made_by(core::cons) : nullptr);
  if (!whole) return whole;
  const bool is_nil = is_on_a_list && whole.is_made_by(core::nil);
  if (!is_nil && !whole.is_made_by(is_on_a_list ? core::cons : core::reference)) return {Ending::error};
  if (expr.kind == Kind::is_nil) return {Ending::value, truth(is_nil)};
  return is_nil ? Value{Ending::stuck} : force(fields_[whole.cells + expr.number], wanted);
}

Evaluator::Value Evaluator::primitive(const Expr& expr, Environment environment) {
  const Primitive operation = expr.primitive();
  const Shape* const wanted = operation == Primitive::invert ? holes_.shapes.boolean : holes_.shapes.integer;
  const Value left = evaluate({expr.parts.data(), environment}, wanted);
  const Value right = expr.parts.size() > 1 ? evaluate({&expr.parts[1], environment}, wanted) : left;
  if (!left || !right) return {std::max(left.ending, right.ending)};
  const auto answer = [](bool is_well_typed, bool holds) {
    return Value{is_well_typed ? Ending::value : Ending::error, truth(holds)};
  };
  switch (operation) {
    case Primitive::is_integer: return answer(true, left.is(Head::Kind::integer));
    case Primitive::invert: return answer(left.is(Head::Kind::boolean), left.head.number.value == 0);
    case Primitive::same_reference:
      return answer(left.is_made_by(core::reference) && right.is_made_by(core::reference),
                    left.cells == right.cells);
    case Primitive::equal:
    case Primitive::unequal:
      return answer(is_atom(left) && is_atom(right),
                    are_equal(left, right) == (operation == Primitive::equal));
    default: break;
  }
  if (!left.is(Head::Kind::integer) || !right.is(Head::Kind::integer)) return {Ending::error};
  return calculate(operation, operation == Primitive::negate ? Integer{} : left.head.number,
                   right.head.number);
}

Evaluator::Value Evaluator::calculate(Primitive operation, Integer left, Integer right) {
  if ((operation == Primitive::divide || operation == Primitive::modulo) && decisions_.are_equal(right, {}))
    return {Ending::error};
  const syntax::Operator own = core::arithmetic_of(operation);
  std::int64_t result = 0;
  // A proof may ignore overflow, so that is no reason to refute a law.
  if (semantics::calculate(own, left.value, right.value, result) != semantics::Fault::none)
    return {Ending::unseen};
  const TermId term = decisions_.term_of(operation, left, right);
  if (!semantics::is_ordering(own)) return {Ending::value, {Head::Kind::integer, {result, term}}};
  decisions_.note(term, result != 0);
  return {Ending::value, truth(result != 0)};
}

std::optional<Evaluator::Value> Evaluator::enter(const Value& function, std::uint32_t first_argument,
                                                 std::size_t count, Work& work) {
  if (!function) return function;
  if (!function.is(Head::Kind::function) || arity_of(function) != count) return Value{Ending::error};
  if (function.hole != absent) {
    const Hole& hole = holes_[function.hole];
    work = {nullptr, function.cells, hole.parts[0]};
    for (std::uint32_t index = 0; index < count; ++index)
      work.environment = bind(hole.variable + index, fields_[first_argument + index], work.environment);
    return std::nullopt;
  }
  const core::Function& code = theory_.program.functions[function.head.number.value];
  work = {&code.body};
  for (std::size_t index = 0; index < code.parameters.size(); ++index) {
    const std::size_t field =
        index < code.captured ? function.cells + index : first_argument + index - code.captured;
    work.environment = bind(code.parameters[index], fields_[field], work.environment);
  }
  return std::nullopt;
}

Evaluator::Value Evaluator::apply(CellId function, const std::vector<HoleId>& arguments,
                                  Environment environment, const Shape* wanted) {
  Work work;
  const Value callee = force(function, nullptr);
  const std::optional<Value> refusal = enter(callee, delay(arguments, environment), arguments.size(), work);
  return refusal ? *refusal : evaluate(work, wanted);
}

std::optional<Evaluator::Value> Evaluator::step_in_hole(Work& work, const Shape* wanted) {
  const HoleId id = work.hole;
  if (holes_[id].form == Form::open) holes_.decide(id, wanted);
  const Hole& hole = holes_[id];
  switch (hole.form) {
    case Form::atom: return Value{Ending::value, hole.head};
    case Form::function: return Value{Ending::value, {Head::Kind::function}, work.environment, id};
    case Form::construct: {
      const CellId self = add_cell({});
      const Value value{Ending::value, hole.head,
                        delay(hole.parts, bind(first_loop + id, self, work.environment))};
      return cells_[self].value = value;
    }
    case Form::loop: return force(find(first_loop + hole.index, work.environment), wanted);
    case Form::variable: return force(find(hole.variable, work.environment), wanted);
    case Form::choice: {
      const std::optional<bool> goes_right = choose();
      if (!goes_right) return Value{Ending::unseen};
      work.hole = hole.parts[*goes_right ? 1 : 0];
      return std::nullopt;
    }
    case Form::call: {
      const Hole own = hole;
      const CellId result = add_cell({nullptr, work.environment, id});
      // The call is a cell of its own, which comes back here and finds its variable bound.
      if (work.environment != absent && bindings_[work.environment].variable == own.index)
        return apply(find(own.variable, work.environment), {own.parts.begin(), own.parts.end() - 1},
                     work.environment, wanted);
      cells_[result].work.environment = bind(own.index, result, work.environment);
      work = {nullptr, cells_[result].work.environment, own.parts.back()};
      return std::nullopt;
    }
    case Form::test: break;
    default: return Value{Ending::diverges};
  }
  const Value subject = force(find(hole.variable, work.environment), nullptr);
  if (!subject) return subject;
  const bool is_opaque =
      holes_.is_sealed(id) || subject.is(Head::Kind::function) || subject.is_made_by(core::reference);
  work.hole = holes_.arm_for(id, is_opaque ? Head{Head::Kind::function} : subject.head);
  for (std::uint32_t field = 0; !is_opaque && subject.is(Head::Kind::data) && field < width_of(subject);
       ++field)
    work.environment =
        bind(holes_[work.hole].first_field + field, fields_[subject.cells + field], work.environment);
  return std::nullopt;
}

std::optional<bool> Evaluator::choose() {
  if (choices_made_ == most_choices) return std::nullopt;
  if (choices_made_ == choices_.size()) choices_.push_back({false, part_});
  return choices_[choices_made_++].went_right;
}

bool Evaluator::are_equal(const Value& left, const Value& right) {
  return left.head.kind == right.head.kind && decisions_.are_equal(left.head.number, right.head.number);
}

bool Evaluator::is_atom(const Value& value) const {
  return !value.is(Head::Kind::function) && (!value.is(Head::Kind::data) || width_of(value) == 0);
}

std::size_t Evaluator::width_of(const Value& data) const {
  return theory_.program.constructors[data.head.number.value].fields.size();
}

std::size_t Evaluator::arity_of(const Value& function) const {
  if (function.hole != absent) return holes_[function.hole].index;
  const core::Function& code = theory_.program.functions[function.head.number.value];
  return code.parameters.size() - code.captured;
}

Evaluator::CellId Evaluator::add_cell(Work work) {
  cells_.push_back({work});
  return static_cast<CellId>(cells_.size() - 1);
}

std::uint32_t Evaluator::delay(std::span<const Expr> exprs, Environment environment) {
  const auto first = static_cast<std::uint32_t>(fields_.size());
  for (const Expr& expr : exprs)
    fields_.push_back(expr.kind == Kind::variable ? find(expr.index, environment)
                                                  : add_cell({&expr, environment}));
  return first;
}

std::uint32_t Evaluator::delay(std::span<const HoleId> holes, Environment environment) {
  const auto first = static_cast<std::uint32_t>(fields_.size());
  for (const HoleId hole : holes) fields_.push_back(add_cell({nullptr, environment, hole}));
  return first;
}

Evaluator::Environment Evaluator::bind(std::uint32_t variable, CellId cell, Environment outer) {
  bindings_.push_back({variable, cell, outer});
  return static_cast<Environment>(bindings_.size() - 1);
}

Evaluator::CellId Evaluator::find(std::uint32_t variable, Environment environment) const {
  while (bindings_[environment].variable != variable) environment = bindings_[environment].outer;
  return bindings_[environment].cell;
}

}  // namespace ccs::prover::refute
