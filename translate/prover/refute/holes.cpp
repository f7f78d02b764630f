#include "translate/prover/refute/holes.hpp"

#include <array>

namespace ccs::prover::refute {

using Form = Hole::Form;

namespace {

/// What each way adds to the size of an instance. A constructor other than the simplest adds 1.
constexpr unsigned cost_of_bottom = 2;
constexpr unsigned cost_of_a_loop = 2;
constexpr unsigned cost_of_a_choice = 3;
constexpr unsigned cost_of_another_type = 4;
constexpr std::array<std::pair<std::int64_t, unsigned>, 8> small_integers{
    {{0, 0}, {1, 1}, {2, 2}, {-1, 2}, {3, 3}, {4, 4}, {-2, 4}, {5, 5}}};

}  // namespace

Holes::Holes(const core::Theory& theory, Decisions& decisions, bool has_symbols)
    : shapes(theory), theory_(theory), decisions_(decisions), has_symbols_(has_symbols) {
  for (const core::Parameter& parameter : theory.laws[0].parameters)
    parameter_shapes_.push_back(shapes.of(parameter.domain));
}

void Holes::reset() {
  holes_.clear();
  variables_.clear();
  arguments_.clear();
  const core::Law& law = theory_.laws[0];
  for (const core::Parameter& parameter : law.parameters)
    holes_.push_back({parameter_shapes_[holes_.size()], law.inputs_of(parameter)});
  for (HoleId id = 0; id < law.parameters.size(); ++id) {
    if (!law.parameters[id].is_expression) continue;
    holes_[id].form = Form::function;
    add_part(id, holes_[id].shape, absent);
  }
}

HoleId Holes::add_part(HoleId whole, const Shape* shape, std::uint32_t scope) {
  const auto id = static_cast<HoleId>(holes_.size());
  const bool is_in_a_stream = holes_[whole].shape->is(core::Domain::Kind::stream);
  holes_.push_back({shape, is_in_a_stream ? Inputs::total : holes_[whole].mark, whole, scope});
  holes_[whole].parts.push_back(id);
  return id;
}

std::uint32_t Holes::add_variables(std::span<const Shape* const> own, std::uint32_t scope) {
  for (const Shape* const shape : own) {
    variables_.push_back({shape, scope});
    scope = static_cast<std::uint32_t>(variables_.size() - 1);
  }
  return scope;
}

std::vector<const Shape*> Holes::fields_of(const Shape* shape, std::uint32_t constructor) {
  for (const Shape::Variant& variant : shapes.variants(shape)) {
    if (variant.constructor == constructor) return variant.fields;
  }
  return {theory_.program.constructors[constructor].fields.size(), shapes.any};
}

void Holes::add_values(const Shape* shape, unsigned cost) {
  const core::Domain& domain = shape->domain;
  if (shape->is(core::Domain::Kind::function)) {
    ways_.push_back({Form::function, cost, {}, 0, shape});
  } else if (shape->is(core::Domain::Kind::boolean)) {
    for (const unsigned truth : {0, 1})
      ways_.push_back({Form::atom, cost + truth, {Head::Kind::boolean, {truth}}, 0, shape});
  } else if (shape->is(core::Domain::Kind::integer) || shape->is(core::Domain::Kind::range)) {
    const std::uint64_t width =
        static_cast<std::uint64_t>(domain.high) - static_cast<std::uint64_t>(domain.low);
    for (const auto& [number, own_cost] :
         std::span(small_integers).first(has_symbols_ ? 1 : small_integers.size())) {
      if (shape->is(core::Domain::Kind::integer) ||
          (number >= 0 && static_cast<std::uint64_t>(number) <= width))
        ways_.push_back(
            {Form::atom, cost + own_cost, {Head::Kind::integer, {domain.low + number}}, 0, shape});
    }
  }
  bool is_free = !shape->is(core::Domain::Kind::stream) && shapes.has_total_value(shape);
  for (const Shape::Variant& variant : shapes.variants(shape))
    ways_.push_back({Form::construct,
                     cost + (std::exchange(is_free, false) ? 0 : 1),
                     {Head::Kind::data, {variant.constructor}},
                     0,
                     shape});
}

void Holes::add_other_values(const Shape* usual) {
  if (usual != shapes.integer) ways_.push_back({Form::atom, cost_of_another_type, {}, 0, shapes.integer});
  if (usual != shapes.boolean) add_values(shapes.boolean, cost_of_another_type);
  if (!usual->is(core::Domain::Kind::function))
    ways_.push_back({Form::function, cost_of_another_type + 1, {}, 0, shapes.any});
  for (std::uint32_t made = 0; made < theory_.program.constructors.size(); ++made) {
    if (made != core::reference)
      ways_.push_back({Form::construct, cost_of_another_type + 1, {Head::Kind::data, {made}}, 0, shapes.any});
  }
  for (std::uint32_t string = 0; string < theory_.program.strings.size(); ++string)
    ways_.push_back({Form::atom, cost_of_another_type, {Head::Kind::string, {string}}, 0, shapes.any});
}

void Holes::add_loops(HoleId id, const Shape* shape) {
  const bool is_stream = shape->is(core::Domain::Kind::stream);
  constexpr unsigned most_loops = 3;
  unsigned found = 0;
  for (HoleId above = holes_[id].parent;
       above != absent && holes_[above].form != Form::function && found < most_loops;
       above = holes_[above].parent) {
    if (holes_[above].form == Form::construct && holes_[above].shape == shape)
      ways_.push_back({Form::loop, (is_stream ? 0 : cost_of_a_loop) + found++, {}, above});
  }
}

void Holes::add_uses_of_variables(HoleId id) {
  const Hole& hole = holes_[id];
  const auto uses_above = [&](Form form, std::uint32_t variable) {
    unsigned count = 0;
    for (HoleId above = hole.parent; above != absent; above = holes_[above].parent)
      count += holes_[above].form == form && holes_[above].variable == variable ? 1 : 0;
    return count;
  };
  const unsigned cost = hole.scope != absent && holes_[hole.parent].form == Form::construct ? 2 : 1;
  for (std::uint32_t variable = hole.scope; variable != absent; variable = variables_[variable].before) {
    const Shape* const shape = variables_[variable].shape;
    if (shape == hole.shape) ways_.push_back({Form::variable, 1, {}, variable});
    if (uses_above(Form::test, variable) == 0) ways_.push_back({Form::test, cost, {}, variable});
    if (shape->is(core::Domain::Kind::function))
      ways_.push_back({Form::call, cost + uses_above(Form::call, variable), {}, variable});
  }
}

bool Holes::is_side_of_a_flat_choice(const Hole& hole) const {
  if (hole.parent == absent || holes_[hole.parent].form != Form::choice) return false;
  const HoleId above = holes_[hole.parent].parent;
  const HoleId whole = above != absent && holes_[above].form == Form::function && holes_[above].index == 0
                           ? above
                           : hole.parent;
  return whole < parameter_shapes_.size() && (parameter_shapes_[whole]->is(core::Domain::Kind::boolean) ||
                                              parameter_shapes_[whole]->is(core::Domain::Kind::range));
}

void Holes::list_ways(HoleId id, const Shape* wanted) {
  const Hole& hole = holes_[id];
  const bool is_any = hole.shape == shapes.any;
  const bool is_stream = hole.shape->is(core::Domain::Kind::stream);
  const Shape* const usual = !is_any ? hole.shape : wanted != nullptr ? wanted : shapes.integer;
  ways_.clear();
  add_values(usual, 0);
  // The two sides of a choice are best different.
  if (ways_.size() > 1 && hole.parent != absent && holes_[hole.parent].form == Form::choice &&
      holes_[hole.parent].parts[1] == id)
    std::swap(ways_[0].cost, ways_[1].cost);
  if (is_stream || hole.mark != Inputs::total) add_loops(id, usual);
  if (!is_stream) {
    // Where there is no total value, `bottom` ends the descent, and the instance is dropped if it must be
    // total.
    const bool has_value = shapes.has_total_value(usual);
    if (hole.mark != Inputs::total || !has_value)
      ways_.push_back({Form::bottom, has_value ? cost_of_bottom : 0});
    if (hole.mark == Inputs::any && !is_side_of_a_flat_choice(hole))
      ways_.push_back({Form::choice, cost_of_a_choice});
    add_uses_of_variables(id);
  }
  if (is_any) add_other_values(usual);
  const auto cheapest = std::min_element(
      ways_.begin(), ways_.end(), [](const Way& left, const Way& right) { return left.cost < right.cost; });
  std::rotate(ways_.begin(), cheapest, cheapest + 1);
  ways_[0].cost = 0;
}

void Holes::decide(HoleId id, const Shape* wanted) {
  list_ways(id, wanted);
  costs_.clear();
  for (const Way& way : ways_) costs_.push_back(static_cast<std::uint8_t>(way.cost));
  take(id, Way(ways_[decisions_.choose(costs_)]));
}

void Holes::take(HoleId id, const Way& way) {
  Hole& hole = holes_[id];
  const Shape* const shape = way.shape == nullptr                                    ? hole.shape
                             : way.form == Form::function && way.shape == shapes.any ? shapes.function_of(1)
                                                                                     : way.shape;
  const std::uint32_t scope = hole.scope;
  const auto next_variable = static_cast<std::uint32_t>(variables_.size());
  hole.shape = shape;
  hole.form = way.form;
  hole.head = way.head;
  hole.index = hole.variable = way.index;
  if (way.form == Form::atom && way.head.kind == Head::Kind::integer && has_symbols_) {
    constexpr std::int64_t far = std::int64_t{1} << 62U;
    hole.head.number = shape->is(core::Domain::Kind::range)
                           ? decisions_.new_symbol(shape->domain.low, shape->domain.high)
                           : decisions_.new_symbol(-far, far);
  } else if (way.form == Form::construct) {
    for (const Shape* const field : fields_of(shape, static_cast<std::uint32_t>(way.head.number.value)))
      add_part(id, field, scope);
  } else if (way.form == Form::choice) {
    for (int side = 0; side < 2; ++side) add_part(id, shape, scope);
  } else if (way.form == Form::function) {
    hole.index = static_cast<std::uint32_t>(shape->parts.size() - 1);
    hole.variable = next_variable;
    add_part(id, shape->parts.back(), add_variables(std::span(shape->parts).first(hole.index), scope));
  } else if (way.form == Form::call) {
    hole.index = next_variable;
    const std::span<const Shape* const> signature = variables_[way.index].shape->parts;
    for (const Shape* const argument : signature.first(signature.size() - 1)) add_part(id, argument, scope);
    add_part(id, shape, add_variables(signature.last(1), scope));
  }
}

HoleId Holes::arm_for(HoleId test, const Head& head) {
  for (const HoleId arm : holes_[test].parts) {
    if (holes_[arm].key.kind == head.kind && decisions_.are_equal(holes_[arm].key.number, head.number))
      return arm;
  }
  const auto first_field = static_cast<std::uint32_t>(variables_.size());
  std::uint32_t scope = holes_[test].scope;
  if (head.kind == Head::Kind::data)
    scope = add_variables(
        fields_of(variables_[holes_[test].variable].shape, static_cast<std::uint32_t>(head.number.value)),
        scope);
  const HoleId arm = add_part(test, holes_[test].shape, scope);
  holes_[arm].key = head;
  holes_[arm].first_field = first_field;
  return arm;
}

std::vector<HoleId> Holes::arguments_at(std::size_t level, std::size_t arity) {
  if (level == arguments_.size()) {
    for (arguments_.emplace_back(); arguments_.back().size() < arity;
         holes_.push_back({shapes.any, theory_.laws[0].mark}))
      arguments_.back().push_back(static_cast<HoleId>(holes_.size()));
  }
  return arguments_[level];
}

Inputs Holes::narrowest_inputs() const {
  Inputs found = Inputs::total;
  for (const Hole& hole : holes_) {
    if (hole.form == Form::choice) return Inputs::any;
    if (hole.form == Form::bottom || (hole.form == Form::loop && !hole.shape->is(core::Domain::Kind::stream)))
      found = Inputs::pure;
  }
  return found;
}

}  // namespace ccs::prover::refute
