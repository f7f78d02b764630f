// Runs a side of a law on holes. It only points at instances that deserve a look, so it may cut corners: it
// has one thread, it runs out of fuel, and it follows only so many choices.
#pragma once

#include "translate/prover/refute/holes.hpp"

namespace ccs::prover::refute {

enum class Ending : std::uint8_t { value, stuck, diverges, out_of_fuel, unseen, error };

/// What one run shows of a value: the whole first, and the parts of each part side by side. A function has
/// one part, its result.
struct Sighting {
  struct Part {
    Ending ending = Ending::unseen;
    Head head{};
    std::uint32_t first = 0;
    std::uint32_t count = 0;
  };

  struct Choice {
    bool went_right;
    std::uint32_t part;  ///< that was being looked at
  };

  std::vector<Part> parts;
  std::vector<Choice> choices;
};

class Evaluator {
 public:
  Evaluator(const core::Theory& theory, Holes& holes, Decisions& decisions)
      : theory_(theory), holes_(holes), decisions_(decisions) {}

  /// One for each way that the choices go, left before right.
  std::vector<Sighting> observe(std::uint32_t side);

  /// It multiplies the fuel, and the number of parts that are looked at.
  std::size_t reach = 1;
  /// Set when a run meets what the sightings do not show faithfully: a race or a reference.
  bool has_cut_corners = false;
  std::size_t steps = 0;

 private:
  using CellId = std::uint32_t;
  using Environment = std::uint32_t;

  struct Value {
    Ending ending = Ending::value;
    Head head{};
    /// Where its fields or its captured cells start. A function that is a hole has its environment here.
    std::uint32_t cells = 0;
    HoleId hole = absent;

    explicit operator bool() const { return ending == Ending::value; }
    [[nodiscard]] bool is(Head::Kind kind) const { return head.kind == kind; }
    [[nodiscard]] bool is_made_by(std::uint32_t constructor) const {
      return is(Head::Kind::data) && head.number.value == constructor;
    }
  };

  /// Either `expr` or `hole` is to be evaluated.
  struct Work {
    const core::Expr* expr = nullptr;
    Environment environment = absent;
    HoleId hole = absent;
  };

  struct Cell {
    Work work;
    std::optional<Value> value{};
  };

  struct Binding {
    std::uint32_t variable;
    CellId cell;
    Environment outer;
  };

  void run(std::uint32_t side, Sighting& sighting);
  Value force(CellId cell, const Shape* wanted);
  Value evaluate(Work work, const Shape* wanted);
  /// These give a value, or else leave what remains to do in `work`.
  std::optional<Value> step(Work& work, const Shape* wanted);
  std::optional<Value> step_in_hole(Work& work, const Shape* wanted);
  std::optional<Value> branch(Work& work);
  std::optional<Value> race(Work& work, const Shape* wanted);
  std::optional<Value> enter(const Value& function, std::uint32_t first_argument, std::size_t count,
                             Work& work);
  Value select(const core::Expr& expr, Environment environment, const Shape* wanted);
  Value primitive(const core::Expr& expr, Environment environment);
  Value calculate(core::Primitive operation, Integer left, Integer right);
  Value apply(CellId function, const std::vector<HoleId>& arguments, Environment environment,
              const Shape* wanted);
  std::optional<bool> choose();
  bool are_equal(const Value& left, const Value& right);
  [[nodiscard]] bool is_atom(const Value& value) const;
  [[nodiscard]] std::size_t width_of(const Value& data) const;
  [[nodiscard]] std::size_t arity_of(const Value& function) const;

  CellId add_cell(Work work);
  /// Where the cells of these start.
  std::uint32_t delay(std::span<const core::Expr> exprs, Environment environment);
  std::uint32_t delay(std::span<const HoleId> holes, Environment environment);
  Environment bind(std::uint32_t variable, CellId cell, Environment outer);
  [[nodiscard]] CellId find(std::uint32_t variable, Environment environment) const;

  const core::Theory& theory_;
  Holes& holes_;
  Decisions& decisions_;
  std::vector<Cell> cells_;
  std::vector<CellId> fields_;
  std::vector<Binding> bindings_;
  std::vector<Sighting::Choice> choices_;
  std::size_t choices_made_ = 0;
  std::uint32_t part_ = 0;
  std::size_t fuel_ = 0;
  unsigned depth_ = 0;
};

}  // namespace ccs::prover::refute
