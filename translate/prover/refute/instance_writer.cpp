// Turns the holes, as far as they are decided, into closed expressions.
#include "translate/prover/refute/holes.hpp"

namespace ccs::prover::refute {

using core::Expr;
using core::make;
using core::VariableId;
using Form = Hole::Form;
using Kind = Expr::Kind;

class InstanceWriter {
 public:
  explicit InstanceWriter(Holes& holes)
      : holes_(holes), instance_(holes.theory_), place_(instance_.law().place) {}

  std::optional<translate::Instance> write() {
    for (const core::Parameter& parameter : instance_.law().parameters) {
      const auto id = static_cast<HoleId>(instance_.values.size());
      place_ = parameter.place;
      instance_.values.push_back(expr_of(parameter.is_expression ? holes_[id].parts[0] : id));
    }
    for (const std::vector<HoleId>& level : holes_.arguments_) instance_.arguments.push_back(exprs_of(level));
    return is_instance_ ? std::optional(std::move(instance_)) : std::nullopt;
  }

 private:
  static bool are_alike(const Expr& left, const Expr& right) {
    return left.kind == right.kind && left.index == right.index && left.number == right.number &&
           left.binds == right.binds &&
           std::equal(left.parts.begin(), left.parts.end(), right.parts.begin(), right.parts.end(),
                      are_alike);
  }

  std::vector<Expr> exprs_of(const std::vector<HoleId>& ids) {
    std::vector<Expr> exprs;
    for (const HoleId id : ids) exprs.push_back(expr_of(id));
    return exprs;
  }

  VariableId variable(std::uint32_t own) {
    const auto [entry, added] = variables_.try_emplace(own);
    if (added) entry->second = instance_.builder.new_variable("v");
    return entry->second;
  }

  std::vector<VariableId> variables(std::uint32_t first, std::size_t count) {
    std::vector<VariableId> all;
    while (all.size() < count) all.push_back(variable(first++));
    return all;
  }

  [[nodiscard]] Expr atom(const Head& head) const {
    if (head.kind == Head::Kind::string)
      return make(Kind::string, place_, static_cast<std::uint32_t>(head.number.value));
    return {
        head.kind == Head::Kind::boolean ? Kind::boolean : Kind::integer, place_, {}, 0, head.number.value};
  }

  Expr expr_of(HoleId id) {
    if (holes_[id].form == Form::open) {
      holes_.list_ways(id, nullptr);
      holes_.take(id, Holes::Way(holes_.ways_[0]));
    }
    const Hole hole = holes_[id];
    switch (hole.form) {
      case Form::atom: return atom(hole.head);
      case Form::construct: return constructed(id, hole);
      case Form::function:
        return instance_.builder.lift("input", place_, variables(hole.variable, hole.index),
                                      expr_of(hole.parts[0]));
      case Form::choice: return choice(hole);
      case Form::loop:
        if (!loops_.contains(hole.index)) loops_[hole.index] = instance_.builder.new_variable("loop");
        return core::variable(place_, loops_[hole.index]);
      case Form::variable: return core::variable(place_, variable(hole.variable));
      case Form::test: return test(id, hole);
      case Form::call: return call(hole);
      default: is_instance_ = is_instance_ && hole.mark != Inputs::total; return {Kind::bottom, place_};
    }
  }

  Expr constructed(HoleId id, const Hole& hole) {
    Expr whole{Kind::construct, place_, exprs_of(hole.parts),
               static_cast<std::uint32_t>(hole.head.number.value)};
    if (!loops_.contains(id)) return whole;
    return core::let({loops_[id]}, {std::move(whole)}, core::variable(place_, loops_[id]));
  }

  Expr choice(const Hole& hole) {
    Expr whole{Kind::choice, place_, exprs_of(hole.parts)};
    if (holes_.is_side_of_a_flat_choice(holes_[hole.parts[0]]) && are_alike(whole.parts[0], whole.parts[1]))
      is_instance_ = false;
    return whole;
  }

  Expr call(const Hole& hole) {
    std::vector<Expr> parts = exprs_of(hole.parts);
    Expr body = std::move(parts.back());
    parts.pop_back();
    parts.insert(parts.begin(), core::variable(place_, variable(hole.variable)));
    Expr result{Kind::apply, place_, std::move(parts)};
    if (body.kind == Kind::variable && body.index == variable(hole.index)) return result;
    return core::let({variable(hole.index)}, {std::move(result)}, std::move(body));
  }

  /// An arm that needs no fields stands for all values that no run has met.
  Expr test(HoleId id, const Hole& hole) {
    std::vector<Expr> tests;
    std::optional<Expr> otherwise;
    const Expr subject = core::variable(place_, variable(hole.variable));
    for (const HoleId arm : hole.parts) {
      const Head key = holes_[arm].key;
      const auto made = static_cast<std::uint32_t>(key.number.value);
      Expr body = expr_of(arm);
      if (key.kind == Head::Kind::function) {
        otherwise = std::move(body);
      } else if (key.kind == Head::Kind::data) {
        tests.push_back(make(Kind::match, place_, made, subject, std::move(body), Expr{}));
        tests.back().binds =
            variables(holes_[arm].first_field, holes_.theory_.program.constructors[made].fields.size());
      } else {
        tests.push_back(make(Kind::match_atom, place_, 0, subject, std::move(body), Expr{}, atom(key)));
      }
    }
    for (auto last = tests.rbegin(); last != tests.rend() && !otherwise; ++last) {
      if (last->binds.empty()) otherwise = last->parts[1];
    }
    if (!otherwise) otherwise = expr_of(holes_.add_part(id, hole.shape, absent));
    std::erase_if(tests, [&](const Expr& own) { return are_alike(own.parts[1], *otherwise); });
    if (tests.empty()) return make(Kind::seq, place_, 0, subject, std::move(*otherwise));
    for (; !tests.empty(); tests.pop_back()) {
      tests.back().parts[2] = std::move(*otherwise);
      otherwise = std::move(tests.back());
    }
    return std::move(*otherwise);
  }

  Holes& holes_;
  translate::Instance instance_;
  translate::Place place_;
  bool is_instance_ = true;
  std::map<std::uint32_t, VariableId> variables_;
  std::map<HoleId, VariableId> loops_;
};

std::optional<translate::Instance> Holes::instance() { return InstanceWriter(*this).write(); }

}  // namespace ccs::prover::refute
