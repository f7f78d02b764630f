#include "translate/prover/refute/shapes.hpp"

namespace ccs::prover::refute {

using core::Domain;

Shapes::Shapes(const core::Theory& theory) : theory_(theory) {
  any = of({});
  integer = of({Domain::Kind::integer});
  boolean = of({Domain::Kind::boolean});
}

const Shape* Shapes::of(Domain domain) {
  if (domain.kind == Domain::Kind::variable) return any;
  std::vector<const Shape*> parts;
  for (Domain& part : domain.parts) part = parts.emplace_back(of(part))->domain;
  const auto known = std::find_if(shapes_.begin(), shapes_.end(),
                                  [&](const Shape& shape) { return shape.domain == domain; });
  return known != shapes_.end() ? &*known : &shapes_.emplace_back(Shape{std::move(domain), std::move(parts)});
}

std::vector<Shape::Variant> Shapes::unordered_variants(const Shape* shape) {
  std::vector<Shape::Variant> found;
  for (const core::Variant& variant : theory_.variants_of(shape->domain)) {
    found.push_back({variant.constructor, {}});
    for (const Domain& field : variant.fields) found.back().fields.push_back(of(field));
  }
  return found;
}

const std::vector<Shape::Variant>& Shapes::variants(const Shape* shape) {
  if (const auto known = variants_.find(shape); known != variants_.end()) return known->second;
  const auto height_of = [&](const Shape::Variant& variant) {
    unsigned height = 0;
    while (height < greatest_height && !has_value_within(variant, height)) ++height;
    return height;
  };
  std::vector<Shape::Variant> found = unordered_variants(shape);
  std::stable_sort(found.begin(), found.end(),
                   [&](const auto& left, const auto& right) { return height_of(left) < height_of(right); });
  return variants_[shape] = std::move(found);
}

bool Shapes::has_value_within(const Shape::Variant& variant, unsigned height) {
  return std::all_of(variant.fields.begin(), variant.fields.end(),
                     [&](const Shape* field) { return has_value_within(field, height); });
}

bool Shapes::has_value_within(const Shape* shape, unsigned height) {
  if (height == 0 || shape->is(Domain::Kind::sealed)) return false;
  if (shape->is(Domain::Kind::stream) || shape->is(Domain::Kind::function))
    return has_value_within(shape->parts.back(), height - 1);
  if (!shape->is(Domain::Kind::tuple) && !shape->is(Domain::Kind::data)) return true;
  if (const auto known = has_value_.find({shape, height}); known != has_value_.end()) return known->second;
  const std::vector<Shape::Variant> all = unordered_variants(shape);
  return has_value_[{shape, height}] = std::any_of(
             all.begin(), all.end(),
             [&](const Shape::Variant& variant) { return has_value_within(variant, height - 1); });
}

const Shape* Shapes::made_by(std::uint32_t constructor) {
  if (constructor >= owners_.size()) owners_.resize(constructor + 1);
  const Shape*& owner = owners_[constructor];
  if (owner != nullptr) return owner;
  if (constructor <= core::cons) return owner = of({Domain::Kind::list, {{}}});
  for (std::uint32_t index = 0; index < theory_.types.size(); ++index) {
    const core::DataType& type = theory_.types[index];
    if (std::any_of(type.variants.begin(), type.variants.end(),
                    [&](const core::Variant& own) { return own.constructor == constructor; }))
      return owner = of({Domain::Kind::data, {}, index});
  }
  return owner =
             of({Domain::Kind::tuple,
                 std::vector<Domain>(theory_.program.constructors[constructor].fields.size()), constructor});
}

const Shape* Shapes::function_of(std::size_t arity) {
  while (functions_.size() <= arity)
    functions_.push_back(of({Domain::Kind::function, std::vector<Domain>(functions_.size() + 1)}));
  return functions_[arity];
}

}  // namespace ccs::prover::refute
