#include "translate/prover/checker/definitions.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "translate/prover/checker/descent.hpp"

namespace ccs::prover::checker {

using core::Expr;
using core::VariableId;
using Kind = Expr::Kind;

namespace {

class Translation {
 public:
  Translation(const core::Program& program, Terms& terms, std::vector<Definition>& all)
      : program_(program), terms_(terms), all_(all) {}

  void define(std::uint32_t function) {
    const core::Function& source = program_.functions[function];
    Scope scope = scope_of(source.parameters);
    all_[function].arity = source.parameters.size();
    open_ = {function};
    work_ = 0;
    Term body = terms_.fail;
    try {
      body = term_of(source.body, scope);
    } catch (const Refusal&) {
      all_[function].traits.is_beyond = true;
    }
    all_[function].labelled_body = body;
  }

 private:
  using Scope = std::map<VariableId, Term>;

  Scope scope_of(const std::vector<VariableId>& parameters) {
    Scope scope;
    for (std::uint32_t index = 0; index < parameters.size(); ++index)
      scope[parameters[index]] = terms_.make({Op::parameter, {}, index});
    return scope;
  }

  Term term_of(const Expr& expr, Scope& scope) {
    constexpr std::size_t most_work = 100'000;
    require(++work_ < most_work, "too large");
    if (expr.kind == Kind::variable) return scope.at(expr.index);
    if (expr.kind == Kind::let) return let(expr, scope);
    if (expr.kind == Kind::match) return match(expr, scope);
    if (is_continuation(expr)) {
      open_.push_back(expr.index);
      Scope own = scope;
      const Term body = term_of(program_.functions[expr.index].body, own);
      open_.pop_back();
      return body;
    }
    Parts parts;
    for (const Expr& part : expr.parts) parts.push_back(term_of(part, scope));
    return combine(expr, std::move(parts));
  }

  /// A piece of its caller that was lifted out, as later rules are. Put back, it shows which cases are left.
  [[nodiscard]] bool is_continuation(const Expr& expr) const {
    constexpr std::size_t deepest = 12;
    if (expr.kind != Kind::call || expr.parts.empty() || open_.size() > deepest ||
        std::count(open_.begin(), open_.end(), expr.index) > 0)
      return false;
    const std::vector<VariableId>& own = program_.functions[expr.index].parameters;
    return std::equal(own.begin(), own.end(), expr.parts.begin(), [](VariableId variable, const Expr& part) {
      return part.kind == Kind::variable && part.index == variable;
    });
  }

  Term labelled(Op op, Parts parts, std::uint32_t index = 0) {
    return terms_.make({op, std::move(parts), index, 0, ++labels_});
  }

  Term combine(const Expr& expr, Parts parts) {
    switch (expr.kind) {
      case Kind::integer: return terms_.integer(expr.number);
      case Kind::boolean: return terms_.boolean(expr.number != 0);
      case Kind::string: return terms_.make({Op::string, {}, expr.index});
      case Kind::call: return labelled(Op::call, parts, expr.index);
      case Kind::closure: return terms_.make({Op::closure, parts, expr.index});
      case Kind::apply: return labelled(Op::apply, parts);
      case Kind::choice: return labelled(Op::choice, parts);
      case Kind::construct:
        return expr.index == core::reference ? labelled(Op::construct, parts, expr.index)
                                             : terms_.make({Op::construct, parts, expr.index});
      case Kind::select: return terms_.make({Op::select, parts, expr.index, expr.number});
      case Kind::is_nil: return terms_.make({Op::is_nil, parts});
      case Kind::match_atom: return terms_.conditional(is_literal(parts[0], parts[3]), parts[1], parts[2]);
      case Kind::conditional: return terms_.make({Op::conditional, parts});
      case Kind::primitive: return primitive(expr.primitive(), parts);
      case Kind::seq: return nested(Op::seq, parts);
      case Kind::spar: return nested(Op::both, parts);
      case Kind::fail: return terms_.fail;
      case Kind::bottom: return terms_.bottom;
      default: throw Refusal("a race");
    }
  }

  Term is_literal(Term subject, Term literal) {
    return terms_[literal].op == Op::construct ? terms_.make({Op::is, {subject}, terms_[literal].index})
                                               : terms_.make({Op::is_atom, {subject, literal}});
  }

  Term nested(Op op, const Parts& parts) {
    Term rest = parts.back();
    for (std::size_t index = parts.size() - 1; index-- > 0;) rest = terms_.make({op, {parts[index], rest}});
    return rest;
  }

  Term primitive(core::Primitive primitive, const Parts& parts) {
    using enum core::Primitive;
    switch (primitive) {
      case add: return terms_.make({Op::add, parts});
      case subtract: return terms_.make({Op::subtract, parts});
      case multiply: return terms_.make({Op::multiply, parts});
      case divide: return terms_.make({Op::divide, parts});
      case modulo: return terms_.make({Op::modulo, parts});
      case less: return terms_.make({Op::less, parts});
      case at_most: return terms_.make({Op::at_most, parts});
      case greater: return terms_.make({Op::less, {parts[1], parts[0]}});
      case at_least: return terms_.make({Op::at_most, {parts[1], parts[0]}});
      case equal: return terms_.make({Op::equal, parts});
      case unequal: return terms_.negation(terms_.make({Op::equal, parts}));
      case same_reference: return terms_.make({Op::same_reference, parts});
      case negate: return terms_.make({Op::subtract, {terms_.integer(0), parts[0]}});
      case invert: return terms_.negation(parts[0]);
      case is_integer: return terms_.make({Op::is_integer, parts});
    }
    throw Refusal("an unknown primitive");
  }

  Term match(const Expr& expr, Scope& scope) {
    const Term subject = term_of(expr.parts[0], scope);
    for (std::size_t field = 0; field < expr.binds.size(); ++field)
      scope[expr.binds[field]] =
          terms_.make({Op::field, {subject}, expr.index, static_cast<std::int64_t>(field)});
    const Term matched = term_of(expr.parts[1], scope);
    return terms_.conditional(terms_.make({Op::is, {subject}, expr.index}), matched,
                              term_of(expr.parts[2], scope));
  }

  /// For each binding, the bindings of its `let` that it needs, directly or not.
  static std::vector<std::set<std::size_t>> needs_of(const Expr& let) {
    constexpr std::size_t most_bindings = 200;
    require(let.binds.size() <= most_bindings, "too large");
    std::vector<std::set<std::size_t>> needs(let.binds.size());
    for (std::size_t user = 0; user < needs.size(); ++user) {
      const std::vector<VariableId> free = core::free_variables(let.parts[user]);
      for (std::size_t used = 0; used < needs.size(); ++used) {
        if (std::binary_search(free.begin(), free.end(), let.binds[used])) needs[user].insert(used);
      }
    }
    for (std::size_t middle = 0; middle < needs.size(); ++middle) {
      const std::set<std::size_t> further = needs[middle];
      for (std::set<std::size_t>& own : needs) {
        if (own.contains(middle)) own.insert(further.begin(), further.end());
      }
    }
    return needs;
  }

  Term let(const Expr& expr, Scope& scope) {
    const std::vector<std::set<std::size_t>> needs = needs_of(expr);
    std::vector<bool> is_bound(needs.size());
    const auto bind = [&](std::size_t binding, const auto& self) -> void {
      if (is_bound[binding]) return;
      std::vector<std::size_t> cycle;
      for (const std::size_t needed : needs[binding])
        needs[needed].contains(binding) ? cycle.push_back(needed) : self(needed, self);
      cycle.empty() ? void(scope[expr.binds[binding]] = term_of(expr.parts[binding], scope))
                    : lift(expr, cycle, scope);
      is_bound[binding] = true;
      for (const std::size_t member : cycle) is_bound[member] = true;
    };
    for (std::size_t binding = 0; binding < needs.size(); ++binding) bind(binding, bind);
    return term_of(expr.parts.back(), scope);
  }

  /// Makes each binding on the cycle a function of the cells that the cycle uses.
  void lift(const Expr& let, const std::vector<std::size_t>& cycle, Scope& scope) {
    std::set<VariableId> used;
    for (const std::size_t member : cycle) {
      for (const VariableId variable : core::free_variables(let.parts[member])) used.insert(variable);
    }
    for (const std::size_t member : cycle) used.erase(let.binds[member]);
    Scope inner = scope_of({used.begin(), used.end()});
    std::vector<std::uint32_t> knot;
    for (std::size_t count = 0; count < cycle.size(); ++count)
      knot.push_back(static_cast<std::uint32_t>(all_.size() + count));
    all_.resize(all_.size() + knot.size(), {used.size(), terms_.bottom, terms_.fail, knot});
    for (Scope* const place : {&scope, &inner}) {
      Parts cells;
      for (const VariableId variable : used) cells.push_back(place->at(variable));
      for (std::size_t index = 0; index < cycle.size(); ++index)
        (*place)[let.binds[cycle[index]]] = labelled(Op::call, cells, knot[index]);
    }
    for (std::size_t index = 0; index < cycle.size(); ++index) {
      const Term body = term_of(let.parts[cycle[index]], inner);
      all_[knot[index]].labelled_body = body;
    }
  }

  const core::Program& program_;
  Terms& terms_;
  std::vector<Definition>& all_;
  std::vector<std::uint32_t> open_;  ///< the functions whose bodies are being read
  std::uint32_t labels_ = 0;
  std::size_t work_ = 0;
};

}  // namespace

Traits& Traits::operator|=(const Traits& other) {
  for (const auto trait : {&Traits::applies, &Traits::chooses, &Traits::mentions, &Traits::is_beyond,
                           &Traits::computes, &Traits::ties_a_knot, &Traits::copies_cells})
    this->*trait = this->*trait || other.*trait;
  return *this;
}

Definitions::Definitions(const core::Program& program, Terms& terms)
    : terms_(terms), all_(program.functions.size()) {
  Translation translation(program, terms, all_);
  for (std::uint32_t function = 0; function < program.functions.size(); ++function)
    translation.define(function);
  find_traits();
  for (Definition& definition : all_) {
    std::set<std::uint32_t> needless;
    for (const Term term : terms.subterms(definition.labelled_body)) {
      const Node& node = terms[term];
      if (node.op == Op::call && !all_[node.index].traits.has_effects()) needless.insert(node.label);
    }
    definition.labelled_body = terms.relabel(
        definition.labelled_body, [&](std::uint32_t label) { return needless.contains(label) ? 0 : label; });
    definition.body = terms.erase(definition.labelled_body);
  }
}

void Definitions::find_traits() {
  for (bool grew = true; grew;) {
    grew = false;
    for (std::size_t function = all_.size(); function-- > 0;) {
      Definition& definition = all_[function];
      const Traits before = definition.traits;
      definition.traits |= traits_of(definition.labelled_body);
      if (!definition.knot.empty() && terms_[definition.labelled_body].op != Op::closure) {
        definition.traits.ties_a_knot = true;
        definition.traits.copies_cells = definition.traits.has_effects();
      }
      grew = grew || definition.traits != before;
    }
  }
}

Traits Definitions::traits_of(Term term) const {
  Traits traits;
  for (const Term inner : terms_.subterms(term)) {
    const Node& node = terms_[inner];
    if (node.op == Op::call || node.op == Op::closure) traits |= all_[node.index].traits;
    if (node.op == Op::apply) (node.parts.size() == 1 ? traits.mentions : traits.applies) = true;
    if (node.op == Op::choice || (node.op == Op::construct && node.index == core::reference))
      traits.chooses = true;
    if (node.op >= Op::add && node.op <= Op::modulo) traits.computes = true;
  }
  return traits;
}

std::vector<std::uint32_t> Definitions::reached_from(std::span<const Term> roots) const {
  std::vector<std::uint32_t> reached;
  std::vector<bool> is_reached(all_.size());
  const auto scan = [&](std::span<const Term> some) {
    for (const Term term : terms_.subterms(some)) {
      const Node& node = terms_[term];
      if ((node.op != Op::call && node.op != Op::closure) || is_reached[node.index]) continue;
      is_reached[node.index] = true;
      reached.push_back(node.index);
    }
  };
  scan(roots);
  for (std::size_t done = 0; done < reached.size();) scan({&all_[reached[done++]].body, 1});
  return reached;
}

bool Definitions::reaches(std::uint32_t from, std::uint32_t to) {
  const auto [entry, added] = reached_.try_emplace(from);
  if (added) entry->second = reached_from({&all_[from].body, 1});
  return std::find(entry->second.begin(), entry->second.end(), to) != entry->second.end();
}

bool Definitions::is_recursive(std::uint32_t function) { return reaches(function, function); }

bool Definitions::descends(std::uint32_t function) {
  if (const auto found = descends_.find(function); found != descends_.end()) return found->second;
  std::vector<std::uint32_t> cycle = reached_from({&all_[function].body, 1});
  std::erase_if(cycle, [&](std::uint32_t other) { return !reaches(other, function); });
  return descends_[function] = calls_descend(terms_, *this, cycle);
}

}  // namespace ccs::prover::checker
