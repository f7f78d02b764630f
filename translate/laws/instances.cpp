#include "translate/laws/instances.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

namespace ccs::translate {

using surface::Expr;
using surface::LawParameter;

namespace {

constexpr std::size_t most_instances = 10'000'000;

std::size_t value_count(const LawParameter& parameter) {
  return static_cast<std::size_t>(parameter.high - parameter.low) + 1;
}

std::size_t option_count(const LawParameter& parameter) {
  const std::size_t simple = value_count(parameter) + 1;
  return parameter.kind == LawParameter::Kind::stream ? 1 : simple + simple * (simple - 1) / 2;
}

Expr literal(const LawParameter& parameter, std::int64_t number) {
  if (parameter.is_boolean) return surface::name_at(parameter.place, number != 0 ? "true" : "false");
  return {Expr::Kind::integer, parameter.place, "", number};
}

Expr option(const LawParameter& parameter, std::size_t index) {
  const std::size_t values = value_count(parameter);
  if (index < values) return literal(parameter, parameter.low + static_cast<std::int64_t>(index));
  if (index == values) return surface::name_at(parameter.place, "bottom");
  std::size_t left = 0;
  for (index -= values + 1; index >= values - left; ++left) index -= values - left;
  return binary(parameter.place, "?", option(parameter, left), option(parameter, left + 1 + index));
}

/// Calls `visit` with each parameter and its option in the instance with that number. The last varies
/// fastest.
template <typename Visit>
void for_each_option(const surface::Law& law, std::size_t number, Visit visit) {
  for (std::size_t index = law.parameters.size(); index-- > 0;) {
    visit(index, number % option_count(law.parameters[index]));
    number /= option_count(law.parameters[index]);
  }
}

}  // namespace

Instances::Instances(const surface::Law& law) : law_(law) {
  std::size_t count = 1;
  for (const LawParameter& parameter : law.parameters) {
    count *= option_count(parameter);
    if (count > most_instances)
      throw law.place.error(
          fmt::format("this law has over {} instances; use smaller domains", most_instances));
  }
  std::vector<int> intricacy(count);
  for (std::size_t number = 0; number < count; ++number) {
    for_each_option(law, number, [&](std::size_t index, std::size_t chosen) {
      const std::size_t values = value_count(law.parameters[index]);
      intricacy[number] += chosen < values ? 0 : chosen == values ? 1 : 2;
    });
  }
  order_.resize(count);
  std::iota(order_.begin(), order_.end(), 0);
  std::stable_sort(order_.begin(), order_.end(), [&](std::uint32_t left, std::uint32_t right) {
    return intricacy[left] < intricacy[right];
  });
}

Instance Instances::operator[](std::size_t position) const {
  Instance instance(law_.parameters.size());
  for_each_option(law_, order_[position], [&](std::size_t index, std::size_t chosen) {
    const LawParameter& parameter = instance[index].parameter = law_.parameters[index];
    if (parameter.kind != LawParameter::Kind::stream) instance[index].value = option(parameter, chosen);
  });
  return instance;
}

/// A long run of elements is a list that `append` joins on, since `:` would nest too deep.
Expr lasso(const LawParameter& stream, const std::vector<std::int64_t>& prefix,
           const std::vector<std::int64_t>& cycle) {
  constexpr std::size_t longest_written_out = 8;
  const Place place = stream.place;
  const auto before = [&](const std::vector<std::int64_t>& numbers, Expr rest) {
    Expr list{Expr::Kind::list, place};
    for (const std::int64_t number : numbers) list.parts.push_back(literal(stream, number));
    if (numbers.size() > longest_written_out)
      return Expr{Expr::Kind::call, place, "", 0,
                  exprs(surface::name_at(place, "append"), std::move(list), std::move(rest))};
    for (auto element = list.parts.rbegin(); element != list.parts.rend(); ++element)
      rest = binary(place, ":", *element, std::move(rest));
    return rest;
  };
  const Expr loop = surface::name_at(place, "loop");
  return let({bind(surface::variable_at(place, loop.text), before(cycle, loop))}, before(prefix, loop));
}

}  // namespace ccs::translate
