#include "ccs/semantics/expansion.hpp"

#include <algorithm>

namespace ccs::semantics {

using namespace syntax;

namespace {

constexpr unsigned max_depth = 2000;
constexpr std::size_t max_unfoldings = 1'000'000;

ProcessPtr closure(TermId term, Environment environment) {
  return std::make_shared<Process>(Process{Process::Kind::closure, term, std::move(environment)});
}

Environment with_binders(Environment environment, const Term& term, const std::vector<Value>& values) {
  for (std::size_t index = 0; index < term.binders.size(); ++index)
    environment[variable_name(term.binders[index].name)] = values[index];
  return environment;
}

/// `[to/from]` also leads `from[i]` to `to[i]`. Of several pairs that fit, that with most indices holds.
std::optional<Value> renamed(const Value& port, const std::vector<PortRenaming>& renamings) {
  for (Value start = port;; start.fields.pop_back()) {
    const auto pair = std::ranges::find(renamings, start, &PortRenaming::from);
    if (pair == renamings.end() && start.fields.empty()) return port;
    if (pair == renamings.end()) continue;
    std::optional<Value> to = pair->to;
    if (to)
      to->fields.insert(to->fields.end(), port.fields.begin() + std::ssize(start.fields), port.fields.end());
    return to;
  }
}

ProcessPtr parallel(std::vector<ProcessPtr> parts) {
  return std::make_shared<Process>(Process{Process::Kind::parallel, none, {}, std::move(parts)});
}

ProcessPtr relabelled(ProcessPtr part, std::vector<PortRenaming> renamings) {
  if (renamings.empty()) return part;
  return std::make_shared<Process>(
      Process{Process::Kind::relabelled, none, {}, {std::move(part)}, std::move(renamings)});
}

}  // namespace

ProcessPtr Expansion::start() const { return closure(tree_.start().body, {}); }

std::vector<Summand> Expansion::summands(const ProcessPtr& process, const std::vector<Value>& revealed) {
  depth_ = 0;
  unfoldings_ = 0;
  std::vector<Summand> sum = expand(process);
  std::erase_if(sum, [&](const Summand& summand) {
    return summand.port && summand.port->is_private_port() &&
           std::find(revealed.begin(), revealed.end(), summand.port->base_port()) == revealed.end();
  });
  // Maximal progress.
  if (tree_.timed &&
      std::ranges::none_of(sum, [&](const Summand& summand) { return is_silent_step(summand); }))
    sum.push_back(
        {Summand::Kind::time, [later = after_time(process)](const std::vector<Value>&) { return later; }});
  return sum;
}

std::vector<Summand> Expansion::expand(const ProcessPtr& process) {
  ++depth_;
  std::vector<Summand> sum = process->kind == Process::Kind::closure    ? expand_closure(process)
                             : process->kind == Process::Kind::parallel ? compose(process->parts)
                             : process->kind == Process::Kind::choice   ? choose(process->parts)
                                                                        : relabel(*process);
  --depth_;
  pacer_.tick(64 * (1 + sum.size()));
  return sum;
}

std::vector<Summand> Expansion::expand_closure(const ProcessPtr& closure) {
  const Term& term = tree_.terms[closure->term];
  if (depth_ > max_depth || ++unfoldings_ > max_unfoldings) {
    throw tree_.error(
        term.place,
        "unguarded recursion, or an agent too large to expand: it unfolds on and on before any action");
  }
  if (is_prefix(term.kind)) return {guard(closure)};
  if (term.kind == TermKind::delay && time_left(*closure) > 0) return {};
  if (term.kind != TermKind::sum && term.kind != TermKind::sum_over && term.kind != TermKind::nil)
    return expand(unfold(*closure));
  return choose(parts(*closure));
}

std::vector<Summand> Expansion::choose(const std::vector<ProcessPtr>& parts) {
  std::vector<Summand> sum;
  for (const ProcessPtr& part : parts) {
    for (Summand& summand : expand(part)) sum.push_back(std::move(summand));
  }
  return sum;
}

/// sum x : D when e . P  =  the sum of P{v/x}, for each v in D that makes e true. Likewise for `par`.
std::vector<ProcessPtr> Expansion::parts(const Process& process) {
  const Term& term = tree_.terms[process.term];
  std::vector<ProcessPtr> all;
  if (!is_replicated(term.kind)) {
    for (const TermId part : term.parts) all.push_back(closure(part, process.environment));
    return all;
  }
  values_.for_each_binding({{term.subject, term.patterns[0]}, term.guard}, process.environment,
                           [&](const Environment& inner) {
                             if (all.size() == max_unfoldings)
                               throw tree_.error(term.place, "this agent is too large to expand");
                             all.push_back(closure(term.parts[0], inner));
                           });
  return all;
}

std::optional<std::vector<Value>> Expansion::accept(const Summand& input, const std::vector<Value>& sent) {
  const Term& term = tree_.terms[input.prefix->term];
  if (term.width() != sent.size()) return std::nullopt;
  const Environment& outer = input.prefix->environment;
  const std::optional<Environment> inner =
      term.patterns.empty() ? values_.match({}, {}, term.guard, with_binders(outer, term, sent))
                            : values_.match(term.patterns, sent, term.guard, outer);
  if (!inner) return std::nullopt;
  std::vector<Value> bound;
  for (const Binder& binder : term.binders) bound.push_back(inner->at(variable_name(binder.name)));
  return bound;
}

Summand Expansion::guard(const ProcessPtr& prefix) {
  const Term& term = tree_.terms[prefix->term];
  Summand summand;
  summand.after = [&term, prefix](const std::vector<Value>& received) {
    return closure(term.parts[0], with_binders(prefix->environment, term, received));
  };
  if (term.kind == TermKind::silent) return summand;
  summand.kind = term.kind == TermKind::input ? Summand::Kind::input : Summand::Kind::output;
  summand.port = values_.value(term.subject, prefix->environment, Value::Kind::port);
  summand.values = values(term, prefix->environment);
  summand.prefix = prefix;
  return summand;
}

/// B1 | ... | Bn  =  sum of g.(B1 | ... Bi' ... | Bn)  +  sum of tau.(B1 | ... Bi'{e/x} ... Bj' ... | Bn)
std::vector<Summand> Expansion::compose(const std::vector<ProcessPtr>& parts) {
  const auto shared = std::make_shared<const std::vector<ProcessPtr>>(parts);
  std::vector<std::pair<std::size_t, Summand>> own;
  for (std::size_t index = 0; index < parts.size(); ++index) {
    for (Summand& summand : expand(parts[index])) own.emplace_back(index, std::move(summand));
  }
  std::vector<Summand> sum;
  for (const auto& [mover, summand] : own) {
    sum.emplace_back(summand).after = [shared, index = mover,
                                       after = summand.after](const std::vector<Value>& received) {
      std::vector<ProcessPtr> next = *shared;
      next[index] = after(received);
      return parallel(std::move(next));
    };
  }
  for (const auto& sender : own) {
    if (sender.second.kind != Summand::Kind::output || !sender.second.port) continue;
    pacer_.tick(own.size());
    for (const auto& receiver : own) {
      const Summand& input = receiver.second;
      if (receiver.first == sender.first || input.kind != Summand::Kind::input ||
          input.port != sender.second.port)
        continue;
      const std::optional<std::vector<Value>> bound = accept(input, sender.second.values);
      if (!bound) continue;
      pacer_.tick(64);
      sum.emplace_back().after = [shared, sender, receiver, bound](const std::vector<Value>&) {
        std::vector<ProcessPtr> next = *shared;
        next[sender.first] = sender.second.after({});
        next[receiver.first] = receiver.second.after(*bound);
        return parallel(std::move(next));
      };
    }
  }
  return sum;
}

/// (sum of g.B)[f]  =  sum of f(g).B[f]
std::vector<Summand> Expansion::relabel(const Process& process) {
  std::vector<Summand> sum = expand(process.parts[0]);
  for (Summand& summand : sum) {
    if (summand.port) summand.port = renamed(*summand.port, process.renamings);
    summand.after = [after = summand.after,
                     renamings = process.renamings](const std::vector<Value>& received) {
      return relabelled(after(received), renamings);
    };
  }
  return sum;
}

/// The process that a closure stands for, when it is neither guarded nor a sum.
ProcessPtr Expansion::unfold(const Process& process) {
  const Term& term = tree_.terms[process.term];
  const Environment& environment = process.environment;
  switch (term.kind) {
    case TermKind::parallel:
    case TermKind::parallel_over: return parallel(parts(process));
    case TermKind::select: {
      const std::vector<Value> subject{values_.value(term.subject, environment)};
      const std::optional<Environment> inner = values_.match(term.patterns, subject, term.guard, environment);
      return inner ? closure(term.parts[0], *inner) : closure(term.parts[1], environment);
    }
    case TermKind::delay: return closure(term.parts[0], environment);
    case TermKind::conditional: {
      const bool truth = values_.value(term.subject, environment, Value::Kind::boolean).number != 0;
      return closure(term.parts[truth ? 0 : 1], environment);
    }
    case TermKind::match: {
      const Value whole = values_.value(term.subject, environment);
      if (whole.kind != Value::Kind::data || whole.name != term.name)
        return closure(term.parts[1], environment);
      return closure(term.parts[0], with_binders(environment, term, whole.fields));
    }
    case TermKind::run: {
      const Value behaviour = values_.value(term.subject, environment, Value::Kind::behaviour);
      return call(behaviour.name, behaviour.fields, environment);
    }
    case TermKind::call: return call(term.name, values(term, environment), environment);
    case TermKind::restriction: return restrict(term, environment);
    default: return rename(term, environment);
  }
}

/// A name gets a new port. One that a variable holds, or that has an index, exists already, so its actions
/// are led to a new one instead.
ProcessPtr Expansion::restrict(const Term& term, const Environment& environment) {
  Environment inner = environment;
  std::vector<PortRenaming> blocked;
  for (const ExprId id : term.values) {
    const Expr& port = tree_.exprs[id];
    const Value fresh = Value::port(tree_.exprs[tree_.unindexed(id)].name, ++last_serial_);
    if (port.kind == ExprKind::port) {
      inner[port_name(port.name)] = fresh;
    } else {
      blocked.push_back({values_.value(id, environment, Value::Kind::port), fresh});
    }
  }
  return relabelled(closure(term.parts[0], std::move(inner)), std::move(blocked));
}

ProcessPtr Expansion::rename(const Term& term, const Environment& environment) {
  const auto port = [&](ExprId id) { return values_.value(id, environment, Value::Kind::port); };
  Environment inner = environment;
  std::vector<PortRenaming> renamings;
  for (const Renaming& pair : term.renamings) {
    if (term.kind == TermKind::substitution) {
      inner[port_name(tree_.exprs[pair.from].name)] = port(pair.to);
    } else {
      renamings.push_back({port(pair.from), pair.to == none ? std::nullopt : std::optional(port(pair.to))});
    }
  }
  return relabelled(closure(term.parts[0], std::move(inner)), std::move(renamings));
}

/// The callee sees the caller's ports, and none of its variables.
ProcessPtr Expansion::call(Symbol agent, const std::vector<Value>& arguments, Environment environment) const {
  const Definition& callee = tree_.definition(agent);
  std::erase_if(environment, [](const auto& entry) { return is_variable(entry.first); });
  for (std::size_t index = 0; index < arguments.size(); ++index) {
    environment[variable_name(callee.parameters[index])] = arguments[index];
  }
  return closure(callee.body, std::move(environment));
}

std::vector<Value> Expansion::values(const Term& term, const Environment& environment) {
  std::vector<Value> results;
  for (const ExprId expr : term.values) results.push_back(values_.value(expr, environment));
  return results;
}

}  // namespace ccs::semantics
