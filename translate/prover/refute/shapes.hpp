#pragma once

#include <deque>
#include <map>

#include "translate/core/law.hpp"

namespace ccs::prover::refute {

namespace core = translate::core;

/// A domain, of which there is only one copy. A letter stands for `any`.
struct Shape {
  struct Variant {
    std::uint32_t constructor;
    std::vector<const Shape*> fields;
  };

  core::Domain domain;
  std::vector<const Shape*> parts;

  [[nodiscard]] bool is(core::Domain::Kind kind) const { return domain.kind == kind; }
};

class Shapes {
 public:
  explicit Shapes(const core::Theory& theory);

  const Shape* of(core::Domain domain);
  /// Those that allow the smallest values come first.
  const std::vector<Shape::Variant>& variants(const Shape* shape);
  /// Whether it has a value that is finite and defined throughout, streams aside.
  bool has_total_value(const Shape* shape) { return has_value_within(shape, greatest_height); }

  /// The type that the constructor belongs to, with `any` for its variables.
  const Shape* made_by(std::uint32_t constructor);
  const Shape* function_of(std::size_t arity);

  const Shape* any = nullptr;
  const Shape* integer = nullptr;
  const Shape* boolean = nullptr;

 private:
  static constexpr unsigned greatest_height = 12;

  bool has_value_within(const Shape* shape, unsigned height);
  bool has_value_within(const Shape::Variant& variant, unsigned height);
  std::vector<Shape::Variant> unordered_variants(const Shape* shape);

  const core::Theory& theory_;
  std::deque<Shape> shapes_;
  std::map<const Shape*, std::vector<Shape::Variant>> variants_;
  std::map<std::pair<const Shape*, unsigned>, bool> has_value_;
  std::vector<const Shape*> owners_;
  std::vector<const Shape*> functions_;
};

}  // namespace ccs::prover::refute
