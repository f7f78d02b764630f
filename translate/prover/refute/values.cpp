#include "translate/prover/refute/values.hpp"

#include "translate/prover/refute/evaluator.hpp"

namespace ccs::prover::refute {

namespace {

core::Expr value_at(const Sighting& sighting, std::uint32_t index, std::size_t end, core::Expr::Kind slow) {
  using enum core::Expr::Kind;
  const Sighting::Part& part = sighting.parts[index];
  if (index >= end || part.ending == Ending::unseen) return {input};
  if (part.ending != Ending::value) return {part.ending == Ending::out_of_fuel ? slow : fail};
  const std::int64_t number = part.head.number.value;
  if (part.head.kind == Head::Kind::integer) return {integer, {}, {}, 0, number};
  if (part.head.kind == Head::Kind::boolean) return {boolean, {}, {}, 0, number};
  if (part.head.kind != Head::Kind::data) return {input};
  core::Expr whole{construct, {}, {}, static_cast<std::uint32_t>(number)};
  for (std::uint32_t field = 0; field < part.count; ++field)
    whole.parts.push_back(value_at(sighting, part.first + field, end, slow));
  return whole;
}

}  // namespace

std::vector<core::Expr> partial_values_of(core::Program program, core::Expr::Kind slow) {
  constexpr std::size_t reach = 8;
  constexpr std::size_t parts_of_an_endless_value = 16;
  const core::Theory theory{std::move(program), {}, {core::Law{""}}};
  Decisions decisions;
  Holes holes(theory, decisions, false);
  Evaluator evaluator(theory, holes, decisions);
  evaluator.reach = reach;
  std::vector<core::Expr> values;
  for (const Sighting& sighting : evaluator.observe(0))
    values.push_back(value_at(
        sighting, 0, sighting.parts.back().ending == Ending::unseen ? parts_of_an_endless_value : SIZE_MAX,
        slow));
  return values;
}

}  // namespace ccs::prover::refute
