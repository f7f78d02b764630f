#pragma once

#include <functional>
#include <optional>
#include <span>
#include <unordered_map>

#include "explorer/code/code.hpp"

namespace ccs::explorer {

/// Compiles the expressions of a model's terms, and the functions that they call, into the code's program.
class RoutineCompiler {
 public:
  /// Where a variable or port stands in the frame of the node at hand.
  using Slots = std::function<Operand(semantics::Name)>;

  /// Works out the constants that are quick to compute and need no heap.
  explicit RoutineCompiler(Code& code);

  Operand constant(Value value);
  /// Plain if it can be.
  Operand operand(syntax::ExprId id, const Slots& slots);
  /// The same, and an error unless it is a port.
  Operand port(syntax::ExprId id, const Slots& slots);

  /// These give routines that yield the values of the terms' variables: for each member of their domains, in
  /// replicated terms that stand within each other; if the subject matches; if the received values do.
  Operand replication(std::span<const syntax::Term* const> terms, const Slots& slots);
  Operand selection(const syntax::Term& term, const Slots& slots);
  Operand reception(const syntax::Term& input, std::uint32_t first_received, const Slots& slots);
  /// Yields what the environment may send for the pattern. The slot `ints` and the next hold the ends of
  /// `--ints`, or silence.
  Operand receivable(syntax::ExprId pattern, std::uint32_t ints, const Slots& slots);

  /// Compiles the functions that the routines so far call.
  void finish();

 private:
  using ExprId = syntax::ExprId;
  using Expr = syntax::Expr;
  /// The jumps that wait for one address.
  using Label = std::vector<std::uint32_t>;
  /// What to go back to when a scope ends.
  struct Scope {
    std::uint32_t registers;
    std::size_t names;
  };
  /// The instruction that takes a loop's next member.
  using Loop = std::uint32_t;

  // In routine_compiler.cpp: routines, and the means to write them.
  void fold_constants();
  template <typename Body>
  Operand routine(const Slots& slots, Body body);
  std::uint32_t routine_of(Symbol function);
  void compile_function(const syntax::Function& function);
  [[nodiscard]] std::vector<Symbol> ports_of(const syntax::Function& function) const;
  void yield_if_guard_holds(const syntax::Term& term, Label& otherwise);
  std::uint32_t emit(Instruction step, Blame blame = {});
  std::uint32_t emit_with(Instruction step, std::span<const Operand> list, Blame blame = {});
  void land(const Label& label);
  Operand fresh(std::uint32_t count = 1);
  [[nodiscard]] Scope enter() const { return {next_register_, bound_.size()}; }
  void leave(Scope scope);
  void bind(semantics::Name name, Operand value);
  Operand find(semantics::Name name);

  // In expression_compiler.cpp.
  std::optional<Operand> immediate(ExprId id);
  [[nodiscard]] std::optional<std::int64_t> folded(ExprId id) const;
  Operand value(ExprId id);
  std::vector<Operand> values(std::span<const ExprId> ids);
  [[nodiscard]] Blame blame_operands(ExprId id, std::span<const Operand> operands) const;
  void compute(ExprId id, Operand target);
  void operation(ExprId id, Operand target);
  void strict_operation(ExprId id, Operand target);
  void updates(ExprId id, Operand target);
  void membership(const Expr& expr, Operand target);
  void attempt(const Expr& expr, Operand target);
  void call(ExprId id, Operand target);
  /// Jumps if the truth is that one. `user` is blamed if it is no boolean.
  void branch(ExprId id, bool truth, Label& label, ExprId user);
  void guard(ExprId id, Label& otherwise);
  void match(ExprId pattern, Operand subject, Label& otherwise);
  /// Leaves the routine with the result, if there is no target.
  void arms(std::span<const ExprId> all, std::span<const Operand> subjects, std::optional<Operand> target,
            Label& done);
  void loop(ExprId id, Operand target);
  /// What follows runs for each member that matches.
  Loop open_loop(ExprId domain, ExprId pattern);
  void close_loops(std::span<const Loop> loops);
  void repeat_unless(ExprId filter, Loop loop);
  /// The range that a domain is, if any.
  [[nodiscard]] ExprId as_range(ExprId domain) const;
  /// A list, a set or a sequence.
  Operand members(ExprId domain);
  Operand product(Symbol constructor, std::span<const Operand> columns, ExprId origin);
  Operand fitting(ExprId pattern, ExprId declared, std::uint32_t ints);

  Code& code_;
  const syntax::Tree& tree_;
  Program& program_;
  std::unordered_map<std::uint64_t, std::uint32_t> constant_index_;
  std::unordered_map<Symbol, Value> known_constants_;
  std::unordered_map<Symbol, std::uint32_t> function_routines_;
  std::vector<Symbol> uncompiled_;
  // Of the routine at hand.
  const Slots* slots_ = nullptr;
  std::uint32_t next_register_ = 0;
  std::uint32_t most_registers_ = 0;
  std::unordered_map<semantics::Name, std::vector<Operand>> names_;
  std::vector<semantics::Name> bound_;
};

}  // namespace ccs::explorer
