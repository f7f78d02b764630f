#include "translate/laws/instances.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <unordered_map>

#include "translate/core/slices.hpp"
#include "translate/laws/views.hpp"
#include "translate/laws/wording.hpp"

namespace ccs::translate {

using core::Domain;
using core::Expr;
using core::Law;
using core::Parameter;
using Kind = Expr::Kind;

namespace {

constexpr std::size_t most_instances = 10'000'000;
constexpr std::uint64_t most_stream_values = 1000;

bool is_stream(const Parameter& parameter) { return parameter.domain.kind == Domain::Kind::stream; }

/// Nothing unless the parameter, or each of its elements, is a boolean or in a range.
std::optional<core::InputStream> values_of(const Parameter& parameter) {
  const Domain& domain = is_stream(parameter) ? parameter.domain.parts[0] : parameter.domain;
  if (domain.kind == Domain::Kind::boolean) return core::InputStream{true};
  const std::uint64_t width =
      static_cast<std::uint64_t>(domain.high) - static_cast<std::uint64_t>(domain.low);
  if (domain.kind != Domain::Kind::range ||
      width >= (is_stream(parameter) ? most_stream_values : most_instances))
    return std::nullopt;
  return core::InputStream{false, domain.low, domain.high};
}

std::size_t value_count(const Parameter& parameter) {
  const core::InputStream values = values_of(parameter).value();
  return static_cast<std::size_t>(values.high - values.low) + 1;
}

std::size_t option_count(const Law& law, const Parameter& parameter) {
  if (is_stream(parameter)) return 1;
  const Inputs inputs = law.inputs_of(parameter);
  const std::size_t simple = value_count(parameter) + (inputs == Inputs::total ? 0 : 1);
  return inputs == Inputs::any ? simple + simple * (simple - 1) / 2 : simple;
}

Expr literal(const Parameter& parameter, std::int64_t number) {
  return {values_of(parameter).value().is_boolean ? Kind::boolean : Kind::integer,
          parameter.place,
          {},
          0,
          number};
}

Expr option(const Parameter& parameter, std::size_t index) {
  const std::size_t values = value_count(parameter);
  if (index < values)
    return literal(parameter, values_of(parameter).value().low + static_cast<std::int64_t>(index));
  if (index == values) return {Kind::bottom, parameter.place};
  std::size_t left = 0;
  for (index -= values + 1; index >= values - left; ++left) index -= values - left;
  return core::make(Kind::choice, parameter.place, 0, option(parameter, left),
                    option(parameter, left + 1 + index));
}

/// Calls `visit` with each parameter and its option in the instance with that number. The last varies
/// fastest.
template <typename Visit>
void for_each_option(const Law& law, std::size_t number, Visit visit) {
  for (std::size_t index = law.parameters.size(); index-- > 0;) {
    const std::size_t options = option_count(law, law.parameters[index]);
    visit(index, number % options);
    number /= options;
  }
}

}  // namespace

bool Instance::is_closed() const {
  return std::none_of(values.begin(), values.end(),
                      [](const Expr& value) { return value.kind == Kind::input; });
}

core::Program Instance::closed(core::Program program, std::uint32_t function, Expr main) const {
  std::vector<core::VariableId> cells;
  std::vector<Expr> definitions;
  std::unordered_map<core::VariableId, const Expr*> written_out;
  for (std::size_t index = 0; index < values.size(); ++index) {
    const bool is_expression = law().parameters[index].is_expression;
    cells.push_back(program.functions[function].parameters[index]);
    // A lambda may have captured the cell of an expression, but nothing reads it.
    definitions.push_back(is_expression ? Expr{Kind::integer, values[index].place} : values[index]);
    if (!is_expression) continue;
    for (const std::uint32_t own : {function, law().claim.right})
      written_out[program.functions[own].parameters[index]] = &values[index];
  }
  const Place place = main.place;
  program.functions[0] = {
      "program", place, {}, 0, core::let(std::move(cells), std::move(definitions), std::move(main))};
  for (core::Function& user : program.functions) {
    core::for_each_within(user.body, [&](Expr& expr) {
      if (expr.kind != Kind::apply || expr.parts.size() > 1) return;
      if (const auto found = written_out.find(expr.parts[0].index); found != written_out.end())
        expr = *found->second;
    });
  }
  return core::trimmed(std::move(program));
}

core::Program Instance::side(std::uint32_t function) const {
  return closed(builder.program, function, builder.program.functions[function].body);
}

core::Program Instance::observed_side(std::uint32_t function, unsigned prefix) const {
  core::Builder own = builder;
  Expr main = own.program.functions[function].body;
  if (!arguments.empty()) main = with_functions_applied(own, std::move(main), arguments);
  if (prefix > 0) main = first_elements(own, std::move(main), prefix);
  return closed(std::move(own.program), function, std::move(main));
}

core::Program Instance::both_sides() const {
  core::Builder own = builder;
  const core::Function& left = builder.program.functions[law().claim.left];
  Expr right{Kind::call, left.place, {}, law().claim.right};
  for (const core::VariableId cell : left.parameters) right.parts.push_back(core::variable(left.place, cell));
  Expr pair = core::make(Kind::construct, left.place, own.tuple(2), left.body, std::move(right));
  return closed(std::move(own.program), law().claim.left, std::move(pair));
}

std::vector<std::pair<std::string, std::string>> Instance::in_words() const {
  std::vector<std::pair<std::string, std::string>> words;
  for (const Expr& value : values) {
    const core::Parameter& parameter = law().parameters[words.size()];
    words.emplace_back(parameter.name, parameter.show ? parameter.show(builder.program, value)
                                                      : translate::in_words(builder.program, value));
  }
  for (const std::vector<Expr>& level : arguments) {
    for (const Expr& argument : level) {
      words.emplace_back(fmt::format("argument {}", words.size() - values.size() + 1),
                         translate::in_words(builder.program, argument));
    }
  }
  return words;
}

bool can_overflow(const core::Program& program) {
  return core::has_expr(program, [](const Expr& expr) {
    return expr.kind == Kind::primitive &&
           (expr.primitive() < core::Primitive::less || expr.primitive() == core::Primitive::negate);
  });
}

std::optional<std::size_t> Instances::count(const Law& law) {
  std::size_t count = 1;
  for (const Parameter& parameter : law.parameters) {
    // Each mention of an open stream would read another one.
    if (!values_of(parameter) || (is_stream(parameter) && parameter.is_expression)) return std::nullopt;
    if (option_count(law, parameter) > most_instances / count) return std::nullopt;
    count *= option_count(law, parameter);
  }
  return count;
}

Instances::Instances(const core::Theory& theory) : theory_(theory), order_(count(theory.laws[0]).value()) {
  const Law& law = theory.laws[0];
  std::vector<int> intricacy(order_.size());
  for (std::size_t number = 0; number < order_.size(); ++number) {
    for_each_option(law, number, [&](std::size_t index, std::size_t chosen) {
      const std::size_t values = value_count(law.parameters[index]);
      if (chosen >= values) intricacy[number] += chosen == values ? 1 : 2;
    });
  }
  std::iota(order_.begin(), order_.end(), 0);
  std::stable_sort(order_.begin(), order_.end(), [&](std::uint32_t left, std::uint32_t right) {
    return intricacy[left] < intricacy[right];
  });
}

Instance Instances::operator[](std::size_t position) const {
  Instance instance(theory_);
  const std::vector<Parameter>& parameters = instance.law().parameters;
  std::vector<core::InputStream>& inputs = instance.builder.program.inputs;
  for (const Parameter& parameter : parameters) {
    instance.values.push_back(
        core::make(Kind::input, parameter.place, static_cast<std::uint32_t>(inputs.size())));
    if (is_stream(parameter)) inputs.push_back(values_of(parameter).value());
  }
  for_each_option(instance.law(), order_[position], [&](std::size_t index, std::size_t chosen) {
    if (!is_stream(parameters[index])) instance.values[index] = option(parameters[index], chosen);
  });
  return instance;
}

void close_stream(Instance& instance, std::size_t parameter, const std::vector<std::int64_t>& prefix,
                  const std::vector<std::int64_t>& cycle) {
  const Parameter& stream = instance.law().parameters[parameter];
  const core::VariableId loop = instance.builder.new_variable("loop");
  const auto before_the_loop = [&](const std::vector<std::int64_t>& numbers) {
    std::vector<Expr> elements;
    for (const std::int64_t number : numbers) elements.push_back(literal(stream, number));
    return instance.builder.list(stream.place, std::move(elements), core::variable(stream.place, loop));
  };
  instance.values[parameter] = core::let({loop}, {before_the_loop(cycle)}, before_the_loop(prefix));
}

}  // namespace ccs::translate
