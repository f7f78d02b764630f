#pragma once

#include <map>
#include <set>
#include <utility>
#include <vector>

#include "ccs/semantics/expansion.hpp"

namespace ccs::semantics {

/// Writes one process back as a term of the same model, with all its private ports restricted at the top.
class Reifier {
 public:
  /// New terms go into `output`, which starts as a copy of `model`. `beside` are values that will be written
  /// with the process and so need the same names for its ports.
  Reifier(const syntax::Tree& model, const FreeNames& free_names, syntax::Tree& output,
          const Process& process, const std::vector<Value>& beside = {});

  /// The process without its restrictions.
  syntax::TermId body() { return term(process_); }
  syntax::TermId restricted(syntax::TermId term);
  syntax::ExprId expr(const Value& value);

 private:
  using PortKey = std::pair<syntax::Symbol, std::int64_t>;

  syntax::ExprId with_fields(syntax::Expr whole, const Value& value);
  void survey(const Process& process);
  void survey(const Value& value);
  [[nodiscard]] Value meaning(const Process& closure, Name name) const;
  syntax::TermId term(const Process& process);
  syntax::TermId close(const Process& closure);
  void avoid_capture(const Value& value, const std::set<syntax::Symbol>& bound);
  syntax::TermId substitute(syntax::TermId id, Environment variables);
  void block_filled_ports(const syntax::Term& original, syntax::Term& restriction);
  syntax::Term substitute_own(syntax::TermId id, Environment& variables);
  syntax::ExprId substitute_expr(syntax::ExprId id, const Environment& variables);
  syntax::ExprId port_expr(syntax::Symbol name) {
    return output_.add(syntax::Expr{syntax::ExprKind::port, {}, name});
  }

  const syntax::Tree& model_;
  const FreeNames& free_names_;
  syntax::Tree& output_;
  const Process& process_;
  std::vector<PortKey> private_ports_;
  std::map<PortKey, syntax::Symbol> names_;
  std::map<PortKey, syntax::Symbol> aliases_;  ///< names to use within the closure that is being written
};

}  // namespace ccs::semantics
