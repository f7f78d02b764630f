#include "ccs/semantics/reify.hpp"

#include <algorithm>

namespace ccs::semantics {

using namespace syntax;

namespace {

/// Every name that is bound somewhere within the term.
std::set<Symbol> bound_within(const Tree& tree, TermId root) {
  std::set<Symbol> bound;
  for (std::vector<TermId> pending{root}; !pending.empty();) {
    const Term& term = tree.terms[pending.back()];
    pending.pop_back();
    pending.insert(pending.end(), term.parts.begin(), term.parts.end());
    for (const Binder& binder : term.binders) bound.insert(binder.name);
    if (term.kind == TermKind::restriction || term.kind == TermKind::substitution) {
      for_each_expr(term, [&](ExprId port) { bound.insert(tree.exprs[port].name); });
    }
    for_each_expr(term, [&](ExprId id) {
      for_each_within(tree, id, [&](const Expr& expr) {
        if (expr.kind == ExprKind::binding) bound.insert(expr.name);
      });
    });
  }
  return bound;
}

}  // namespace

Reifier::Reifier(const Tree& model, const FreeNames& free_names, Tree& output, const Process& process,
                 const std::vector<Value>& beside)
    : model_(model), free_names_(free_names), output_(output), process_(process) {
  for (const Value& value : beside) survey(value);
  survey(process);
  std::set<Symbol> taken;
  for (const auto& [port, name] : names_) {
    if (port.second == 0) taken.insert(name);
  }
  for (const PortKey& port : private_ports_) {
    Symbol name = port.first;
    for (int suffix = 1;
         !(name == port.first ? free_names.can_be_rebound(name) : name >= model.symbols.size()) ||
         !taken.insert(name).second;
         ++suffix) {
      name = output.symbols.intern(model.symbols[port.first] + "'" + std::to_string(suffix));
    }
    names_[port] = name;
  }
}

TermId Reifier::restricted(TermId term) {
  if (private_ports_.empty()) return term;
  Term restriction{TermKind::restriction, {}, {term}};
  for (const PortKey& port : private_ports_) restriction.values.push_back(port_expr(names_.at(port)));
  return output_.add(std::move(restriction));
}

ExprId Reifier::expr(const Value& value) {
  switch (value.kind) {
    case Value::Kind::integer: return output_.add(Expr{ExprKind::integer, {}, none, value.number});
    case Value::Kind::boolean: return output_.add(Expr{ExprKind::boolean, {}, none, value.number});
    case Value::Kind::string:
      return output_.add(Expr{ExprKind::string, {}, output_.symbols.intern(value.text)});
    case Value::Kind::unknown: return output_.add(Expr{ExprKind::variable, {}, value.name});
    case Value::Kind::port: {
      const PortKey port{value.name, value.number};
      ExprId whole = port_expr(aliases_.contains(port) ? aliases_.at(port) : names_.at(port));
      for (const Value& indices : value.fields)
        whole = with_fields({ExprKind::operation, {}, none, 0, {whole}, Operator::index}, indices);
      return whole;
    }
    case Value::Kind::set:
      return with_fields({ExprKind::operation, {}, none, 0, {}, Operator::set_literal}, value);
    case Value::Kind::data: return with_fields({ExprKind::construct, {}, value.name}, value);
    default: return with_fields({ExprKind::behaviour, {}, value.name}, value);
  }
}

ExprId Reifier::with_fields(Expr whole, const Value& value) {
  for (const Value& field : value.fields) whole.operands.push_back(expr(field));
  return output_.add(std::move(whole));
}

void Reifier::survey(const Process& process) {
  if (process.kind == Process::Kind::closure) {
    for (const Name name : free_names_.of(process.term)) survey(meaning(process, name));
  }
  for (const ProcessPtr& part : process.parts) survey(*part);
  for (const PortRenaming& pair : process.renamings) {
    survey(pair.from);
    if (pair.to) survey(*pair.to);
  }
}

void Reifier::survey(const Value& value) {
  for (const Value& field : value.fields) survey(field);
  if (value.kind != Value::Kind::port) return;
  const PortKey port{value.name, value.number};
  if (names_.emplace(port, value.name).second && value.is_private_port()) private_ports_.push_back(port);
}

Value Reifier::meaning(const Process& closure, Name name) const {
  const auto entry = closure.environment.find(name);
  return entry == closure.environment.end() ? Value::port(symbol_of(name)) : entry->second;
}

TermId Reifier::term(const Process& process) {
  if (process.kind == Process::Kind::closure) return close(process);
  Term whole{process.kind == Process::Kind::parallel ? TermKind::parallel
             : process.kind == Process::Kind::choice ? TermKind::sum
                                                     : TermKind::relabelling};
  for (const ProcessPtr& part : process.parts) {
    const TermId written = term(*part);
    const Term& inner = output_.terms[written];
    if (whole.kind != TermKind::relabelling && inner.kind == whole.kind) {
      whole.parts.insert(whole.parts.end(), inner.parts.begin(), inner.parts.end());
    } else if (inner.kind != TermKind::nil) {
      whole.parts.push_back(written);
    }
  }
  if (whole.parts.empty()) return output_.add(Term{});
  if (whole.kind != TermKind::relabelling && whole.parts.size() == 1) return whole.parts[0];
  for (auto pair = process.renamings.begin(); pair != process.renamings.end(); ++pair) {
    const auto same_port = [&](const PortRenaming& other) { return other.from == pair->from; };
    if (std::any_of(process.renamings.begin(), pair, same_port)) continue;
    whole.renamings.push_back({pair->to ? expr(*pair->to) : none, expr(pair->from)});
  }
  return output_.add(std::move(whole));
}

/// The closure's term with its variables filled in, under a substitution for the ports that go by other
/// names.
TermId Reifier::close(const Process& closure) {
  std::set<Symbol> bound = bound_within(model_, closure.term);
  Term substitution{TermKind::substitution};
  Environment variables;
  for (const Name name : free_names_.of(closure.term)) {
    const Value value = meaning(closure, name);
    if (is_variable(name)) {
      variables[name] = value;
    } else if (!value.fields.empty() || names_.at({value.name, value.number}) != symbol_of(name)) {
      substitution.renamings.push_back({expr(value), port_expr(symbol_of(name))});
      bound.insert(symbol_of(name));
    }
  }
  for (const auto& variable : variables) avoid_capture(variable.second, bound);
  TermId filled = substitute(closure.term, std::move(variables));
  if (closure.waited > 0) {
    Term shorter = output_.terms[filled];
    const Value whole = Interpreter(model_).value(model_.terms[closure.term].subject, closure.environment);
    shorter.subject = expr(Value::integer(whole.number - closure.waited));
    filled = output_.add(std::move(shorter));
  }
  for (const auto& [port, alias] : std::exchange(aliases_, {})) {
    substitution.renamings.push_back({port_expr(names_.at(port)), port_expr(alias)});
  }
  if (substitution.renamings.empty()) return filled;
  substitution.parts = {filled};
  return output_.add(std::move(substitution));
}

void Reifier::avoid_capture(const Value& value, const std::set<Symbol>& bound) {
  for (const Value& field : value.fields) avoid_capture(field, bound);
  const PortKey port{value.name, value.number};
  if (value.kind != Value::Kind::port || !bound.contains(names_.at(port))) return;
  std::string alias = output_.symbols[names_.at(port)] + "^";
  while (model_.symbols.find(alias) != none) alias += "^";
  aliases_[port] = output_.symbols.intern(alias);
}

TermId Reifier::substitute(TermId id, Environment variables) {
  std::vector<Term> prefixes;
  for (; !variables.empty() && is_prefix(model_.terms[id].kind); id = model_.terms[id].parts[0]) {
    prefixes.push_back(substitute_own(id, variables));
  }
  if (!variables.empty()) {
    Environment in_first_part = variables;
    Term rest = substitute_own(id, in_first_part);
    for (TermId& part : rest.parts)
      part = substitute(part, &part == rest.parts.data() ? in_first_part : variables);
    if (rest.kind == TermKind::restriction) block_filled_ports(model_.terms[id], rest);
    id = output_.add(std::move(rest));
  }
  for (auto prefix = prefixes.rbegin(); prefix != prefixes.rend(); ++prefix) {
    prefix->parts = {id};
    id = output_.add(std::move(*prefix));
  }
  return id;
}

/// `P \ {x}` blocks the port that `x` holds but makes no new one, so once filled in it is `P[n/port] \ {n}`.
void Reifier::block_filled_ports(const Term& original, Term& restriction) {
  for (std::size_t index = 0; index < original.values.size(); ++index) {
    const ExprId filled = restriction.values[index];
    if (filled == original.values[index] || model_.exprs[original.values[index]].kind != ExprKind::variable)
      continue;
    restriction.values[index] = port_expr(output_.symbols.fresh("blocked"));
    Term relabelling{TermKind::relabelling, {}, restriction.parts};
    relabelling.renamings = {{restriction.values[index], filled}};
    restriction.parts = {output_.add(std::move(relabelling))};
  }
}

/// Fills in the term's own expressions, and takes what it binds out of `variables`.
Term Reifier::substitute_own(TermId id, Environment& variables) {
  Term term = model_.terms[id];
  const auto fill = [&](ExprId& slot) {
    if (slot != none) slot = substitute_expr(slot, variables);
  };
  fill(term.subject);
  std::for_each(term.values.begin(), term.values.end(), fill);
  std::for_each(term.patterns.begin(), term.patterns.end(), fill);
  for (Renaming& pair : term.renamings) {
    fill(pair.to);
    fill(pair.from);
  }
  for (Binder& binder : term.binders) {
    fill(binder.low);
    fill(binder.high);
  }
  for (const Binder& binder : term.binders) variables.erase(variable_name(binder.name));
  fill(term.guard);
  return term;
}

ExprId Reifier::substitute_expr(ExprId id, const Environment& variables) {
  Expr copy = model_.exprs[id];
  if (copy.kind == ExprKind::variable && variables.contains(variable_name(copy.name))) {
    return expr(variables.at(variable_name(copy.name)));
  }
  if (copy.operands.empty()) return id;
  for (ExprId& operand : copy.operands) operand = substitute_expr(operand, variables);
  return output_.add(std::move(copy));
}

}  // namespace ccs::semantics
