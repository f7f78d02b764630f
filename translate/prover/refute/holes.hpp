// An instance under construction. A part of it is a hole until a run demands it, and only then is it decided
// (Runciman, Naylor and Lindblad, "SmallCheck and Lazy SmallCheck"). A function is a tree of tests on its
// arguments, with an arm for each value that it has been given.
#pragma once

#include "translate/laws/instances.hpp"
#include "translate/prover/refute/decisions.hpp"
#include "translate/prover/refute/shapes.hpp"

namespace ccs::prover::refute {

using HoleId = std::uint32_t;
inline constexpr std::uint32_t absent = ~std::uint32_t{0};

/// What a test sees of a value.
struct Head {
  enum class Kind : std::uint8_t { integer, boolean, string, data, function };

  Kind kind = Kind::integer;
  Integer number{};  ///< or the index of the string or the constructor
};

struct Hole {
  enum class Form : std::uint8_t {
    open,
    atom,       ///< `head`
    construct,  ///< `head`, with `parts`
    function,   ///< `parts[0]`, with `variable` and those after it for its `index` parameters
    bottom,
    choice,
    loop,      ///< the same cell as the hole `index`, which is around this one
    variable,  ///< `variable`
    test,      ///< of `variable`. `parts` are its arms
    call       ///< variable `index` is `variable` applied to the first parts; the last part is the body
  };

  const Shape* shape;
  Inputs mark;
  HoleId parent = absent;
  std::uint32_t scope = absent;  ///< the last variable that it sees
  Form form = Form::open;
  Head head{};
  std::uint32_t index = 0;
  std::uint32_t variable = 0;
  std::vector<HoleId> parts{};
  Head key{};                     ///< of an arm
  std::uint32_t first_field = 0;  ///< of an arm: the first variable that its pattern binds
};

class Holes {
 public:
  Holes(const core::Theory& theory, Decisions& decisions, bool has_symbols);

  /// Forgets all that was decided. The first holes are the law's parameters; an expression is a function of
  /// no arguments.
  void reset();
  const Hole& operator[](HoleId hole) const { return holes_[hole]; }

  /// `wanted` is the shape that the demand expects, which counts where the domain is `any`.
  void decide(HoleId id, const Shape* wanted);
  /// Whether the test sees no more of its variable than of a function.
  [[nodiscard]] bool is_sealed(HoleId test) const {
    return variables_[holes_[test].variable].shape->is(core::Domain::Kind::sealed);
  }
  HoleId arm_for(HoleId test, const Head& head);
  /// For the functions that lie so deep within other functions' results. The first one to ask sets the arity.
  std::vector<HoleId> arguments_at(std::size_t level, std::size_t arity);

  /// The narrowest inputs among which the instance is.
  [[nodiscard]] Inputs narrowest_inputs() const;
  /// With the simplest values in what was never demanded. Nothing if it is not one of the law's instances.
  std::optional<translate::Instance> instance();

  Shapes shapes;

 private:
  struct Variable {
    const Shape* shape;
    std::uint32_t before;
  };

  struct Way {
    Hole::Form form;
    unsigned cost;
    Head head{};
    std::uint32_t index = 0;
    const Shape* shape = nullptr;
  };

  void list_ways(HoleId id, const Shape* wanted);
  void add_values(const Shape* shape, unsigned cost);
  void add_other_values(const Shape* usual);
  void add_loops(HoleId id, const Shape* shape);
  void add_uses_of_variables(HoleId id);
  void take(HoleId id, const Way& way);
  HoleId add_part(HoleId whole, const Shape* shape, std::uint32_t scope);
  std::uint32_t add_variables(std::span<const Shape* const> own, std::uint32_t scope);
  std::vector<const Shape*> fields_of(const Shape* shape, std::uint32_t constructor);
  /// Whether it is a side of a choice that is a whole parameter over `bool` or a range.
  [[nodiscard]] bool is_side_of_a_flat_choice(const Hole& hole) const;

  friend class InstanceWriter;

  const core::Theory& theory_;
  Decisions& decisions_;
  bool has_symbols_;
  std::vector<const Shape*> parameter_shapes_;
  std::vector<Hole> holes_;
  std::vector<Variable> variables_;
  std::vector<std::vector<HoleId>> arguments_;
  std::vector<Way> ways_;
  std::vector<std::uint8_t> costs_;
};

}  // namespace ccs::prover::refute
