#include "translate/prover/checker/solver.hpp"

#include <z3++.h>

#include <unordered_map>
#include <utility>

namespace ccs::prover::checker {
namespace {

/// Any value is coded by two integers: its kind, and which one of that kind it is.
struct Code {
  z3::expr kind;
  z3::expr value;
};

enum Kind : int { undefined, integer, boolean };

class Encoding {
 public:
  Encoding(Logic& logic, z3::solver& solver) : logic_(logic), solver_(solver), context_(solver.ctx()) {}

  z3::expr equal(const Equation& equation) {
    const Code left = code(equation.left);
    const Code right = code(equation.right);
    return left.kind == right.kind && left.value == right.value;
  }

  z3::expr is_undefined(Term term) { return code(term).kind == number(undefined); }

 private:
  z3::expr number(std::int64_t value) { return context_.int_val(value); }

  Code code(Term term) {
    if (const auto found = codes_.find(term); found != codes_.end()) return found->second;
    return codes_.emplace(term, make(term)).first->second;
  }

  Code make(Term term) {
    const Node& node = logic_.terms[term];
    if (node.op == Op::bottom) return {number(undefined), number(0)};
    if (node.op == Op::integer) return {number(integer), number(node.number)};
    if (node.op == Op::construct && node.index >= false_tag)
      return {number(boolean), number(node.index - false_tag)};
    if (node.op == Op::conditional && logic_.is_boolean(node.parts[0])) {
      const z3::expr test = code(node.parts[0]).value == 1;
      const Code then = code(node.parts[1]);
      const Code otherwise = code(node.parts[2]);
      return after(node.parts[0],
                   {z3::ite(test, then.kind, otherwise.kind), z3::ite(test, then.value, otherwise.value)});
    }
    if (node.op == Op::seq && !logic_.is_wild(node.parts[0]))
      return after(node.parts[0], code(node.parts[1]));
    if (is_concurrent(node.op) && node.op <= Op::equal && !logic_.is_wild(term))
      return after(node.parts[0],
                   after(node.parts[1], primitive(node.op, code(node.parts[0]), code(node.parts[1]))));
    return opaque(term);
  }

  Code after(Term demanded, const Code& result) {
    if (logic_.is_total(demanded)) return result;
    const z3::expr hangs = is_undefined(demanded);
    return {z3::ite(hangs, number(undefined), result.kind), z3::ite(hangs, number(0), result.value)};
  }

  Code primitive(Op op, const Code& left, const Code& right) {
    const z3::expr& x = left.value;
    const z3::expr& y = right.value;
    const auto truth = [&](const z3::expr& holds) {
      return Code{number(boolean), z3::ite(holds, number(1), number(0))};
    };
    // Z3's division leaves a remainder that is never negative, so it rounds down if the divisor is positive.
    const auto quotient = [&] {
      return z3::ite(y > 0, x / y, z3::ite(y < 0, (-x) / (-y), number(0))).simplify();
    };
    switch (op) {
      case Op::add: return {number(integer), x + y};
      case Op::subtract: return {number(integer), x - y};
      case Op::multiply: return {number(integer), x * y};
      case Op::divide:
      case Op::quotient: return {number(integer), quotient()};
      case Op::modulo:
      case Op::remainder: return {number(integer), x - y * quotient()};
      case Op::less: return truth(x < y);
      case Op::at_most: return truth(x <= y);
      default: return truth(left.kind == right.kind && x == y);
    }
  }

  /// An unknown function of its parts, within what its type allows.
  Code opaque(Term term) {
    const Node& node = logic_.terms[term];
    z3::expr_vector arguments(context_);
    z3::sort_vector sorts(context_);
    for (const Term part : node.parts) {
      const Code own = code(part);
      for (const z3::expr& half : {own.kind, own.value}) {
        arguments.push_back(half);
        sorts.push_back(context_.int_sort());
      }
    }
    const std::string name = std::to_string(static_cast<int>(node.op)) + "_" + std::to_string(node.index) +
                             "_" + std::to_string(node.op == Op::variable ? 0 : node.number);
    const auto unknown = [&](const std::string& half) {
      return context_.function((half + name).c_str(), sorts, context_.int_sort())(arguments);
    };
    const TypeNode& type = logic_.type_of(term);
    const bool is_number = logic_.is_integer(term);
    const bool is_known = is_number || type.shape == Shape::boolean;
    const z3::expr kind = number(is_number ? integer : boolean);
    Code result{is_known && type.mark == Inputs::total ? kind : unknown("kind"), unknown("value")};
    z3::expr is_defined = is_known ? result.kind == kind : result.kind != number(undefined);
    if (type.shape == Shape::boolean) is_defined = is_defined && (result.value == 0 || result.value == 1);
    if (type.shape == Shape::range)
      is_defined = is_defined && number(type.low) <= result.value && result.value <= number(type.high);
    solver_.add(type.mark == Inputs::total
                    ? is_defined
                    : is_defined || (result.kind == number(undefined) && result.value == 0));
    return result;
  }

  Logic& logic_;
  z3::solver& solver_;
  z3::context& context_;
  std::unordered_map<Term, Code> codes_;
};

}  // namespace

struct Solver::Z3 {
  z3::context context;
  z3::solver solver{context, z3::solver::simple()};
  unsigned effort = 0;
};

Solver::Solver() = default;
Solver::~Solver() = default;

bool Solver::proves(Logic& logic, const Sequent& sequent) {
  if (!z3_) z3_ = std::make_unique<Z3>();
  z3::solver& solver = z3_->solver;
  try {
    if (std::exchange(z3_->effort, effort) != effort) {
      z3::params settings(z3_->context);
      settings.set("rlimit", effort);
      settings.set("ctrl_c", false);
      // The default one can run on for minutes past the limit when unknowns are multiplied.
      settings.set("arith.solver", 2U);
      solver.set(settings);
    }
    solver.push();
    Encoding encoding(logic, solver);
    for (const Equation& fact : sequent.facts) solver.add(encoding.equal(fact));
    solver.add(!encoding.equal(sequent.claim));
    if (sequent.is_inclusion) solver.add(!encoding.is_undefined(sequent.claim.left));
    const bool holds = solver.check() == z3::unsat;
    solver.pop();
    return holds;
  } catch (const z3::exception&) {
    z3_.reset();
    return false;
  } catch (...) {
    z3_.reset();  // or what was asserted would stay
    throw;
  }
}

}  // namespace ccs::prover::checker
