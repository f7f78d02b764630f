// The expansion theorem (Milner, "A Calculus of Communicating Systems") as a function from a process to its
// guarded summands. It is the definition of the calculus: written to be read, and the oracle for the
// explorer.
//
// A restriction gives its ports identities that nothing else has. So it needs no node of its own, and a port
// that is sent away keeps its meaning, which is what widening its scope amounts to.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "ccs/semantics/interpreter.hpp"
#include "ccs/support/budget.hpp"

namespace ccs::semantics {

struct Process;
using ProcessPtr = std::shared_ptr<const Process>;

struct PortRenaming {
  Value from;
  std::optional<Value> to;  ///< nothing stands for `tau`
};

struct Process {
  enum class Kind : std::uint8_t {
    closure,
    parallel,
    relabelled,
    choice  ///< a sum in which time has passed
  };

  Kind kind = Kind::closure;
  syntax::TermId term = syntax::none;
  Environment environment{};
  std::vector<ProcessPtr> parts{};
  std::vector<PortRenaming> renamings{};
  std::int64_t waited = 0;  ///< of the closure of a delay
};

/// One guarded term of the sum.
struct Summand {
  enum class Kind : std::uint8_t { silent, input, output, time };

  Kind kind = Kind::silent;
  /// What follows the guard, given the values of an input's variables.
  std::function<ProcessPtr(const std::vector<Value>&)> after{};
  /// Nothing once a relabelling has made the action silent. An input still takes its values then.
  std::optional<Value> port{};
  std::vector<Value> values{};  ///< of an output
  ProcessPtr prefix{};          ///< of an input: the closure that has its binders
};

class Expansion {
 public:
  explicit Expansion(const syntax::Tree& tree, const Limits& limits = {}) : tree_(tree), limits_(limits) {}

  [[nodiscard]] ProcessPtr start() const;
  /// Leaves out the actions on restricted ports, except for those in `revealed`. In a timed model the last is
  /// a unit of time, unless one is silent. Throws `LimitReached`.
  std::vector<Summand> summands(const ProcessPtr& process, const std::vector<Value>& revealed = {});
  /// The values of the input's variables, if it takes what is sent.
  std::optional<std::vector<Value>> accept(const Summand& input, const std::vector<Value>& sent);

  /// The input has a variable without a domain.
  struct NoDomain {};
  /// It gets what is sent, and the values of the input's variables.
  using TestReception = std::function<bool(const std::vector<Value>&, const std::vector<Value>&)>;
  /// Tries what the input accepts from the environment, until one passes. Throws `NoDomain`.
  bool any_reception(const Summand& input, const TestReception& test);

 private:
  bool is_silent_step(const Summand& summand);
  std::vector<Value> offered(const Process& input, std::size_t position);
  std::vector<Value> fitting(syntax::ExprId id, syntax::ExprId declared, const Environment& environment);
  std::vector<Summand> expand(const ProcessPtr& process);
  std::vector<Summand> expand_closure(const ProcessPtr& closure);
  std::vector<ProcessPtr> parts(const Process& closure);
  Summand guard(const ProcessPtr& closure);
  std::vector<Summand> choose(const std::vector<ProcessPtr>& parts);
  std::vector<Summand> compose(const std::vector<ProcessPtr>& parts);
  std::vector<Summand> relabel(const Process& process);
  ProcessPtr unfold(const Process& closure);
  /// The same pointer if time changes nothing. Precondition: the process has been expanded.
  ProcessPtr after_time(const ProcessPtr& process);
  std::int64_t time_left(const Process& delay);
  ProcessPtr restrict(const syntax::Term& term, const Environment& environment);
  ProcessPtr rename(const syntax::Term& term, const Environment& environment);
  [[nodiscard]] ProcessPtr call(syntax::Symbol agent, const std::vector<Value>& arguments,
                                Environment environment) const;
  std::vector<Value> values(const syntax::Term& term, const Environment& environment);

  const syntax::Tree& tree_;
  Limits limits_;
  Pacer pacer_{limits_};
  Interpreter values_{tree_, limits_};
  std::int64_t last_serial_ = 0;
  unsigned depth_ = 0;
  std::size_t unfoldings_ = 0;
};

}  // namespace ccs::semantics
