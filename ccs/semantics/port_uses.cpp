#include "ccs/semantics/port_uses.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

#include "ccs/semantics/free_names.hpp"

namespace ccs::semantics {

using namespace syntax;

namespace {

constexpr std::size_t most_work = 1'000'000;

/// A name, and the restriction that made it. All the ports that one restriction makes of one name count as
/// one, whatever their indices.
using Port = std::pair<Symbol, TermId>;
constexpr Port any_port{none, none};

struct Context {
  /// What names stand for. A variable that is not listed may hold any port, and a port is the public one.
  std::map<Name, Port> names;
  /// Every relabelling on the way out, as one. A port that maps to `any_port` is hidden.
  std::map<Port, Port> relabelling;

  friend auto operator<=>(const Context&, const Context&) = default;
};

class UseFinder {
 public:
  explicit UseFinder(const Tree& tree) : tree_(tree), free_(tree) {}

  std::optional<std::vector<PortUse>> find() {
    for (reach(tree_.start().body, {}, 0); !pending_.empty();) {
      if (work_ > most_work) return std::nullopt;
      const Visit next = pending_.back();
      pending_.pop_back();
      if (!visit(next)) return std::nullopt;
    }
    return std::move(uses_);
  }

 private:
  struct Visit {
    TermId term;
    const Context* context;
    std::uint32_t component;

    friend auto operator<=>(const Visit&, const Visit&) = default;
  };

  void reach(TermId term, Context context, std::uint32_t component) {
    const std::vector<Name>& needed = free_.of(term);
    work_ += 1 + context.names.size() + context.relabelling.size();
    std::erase_if(context.names, [&](const auto& entry) {
      return entry.second == any_port ? is_variable(entry.first)
                                      : !std::binary_search(needed.begin(), needed.end(), entry.first);
    });
    const Visit next{term, &*contexts_.insert(std::move(context)).first, component};
    if (seen_.insert(next).second) pending_.push_back(next);
  }

  [[nodiscard]] Port port_of(ExprId id, const Context& context) const {
    const Expr& expr = tree_.exprs[tree_.unindexed(id)];
    if (expr.kind != ExprKind::port && expr.kind != ExprKind::variable) return any_port;
    const auto bound =
        context.names.find(expr.kind == ExprKind::port ? port_name(expr.name) : variable_name(expr.name));
    return bound != context.names.end()  ? bound->second
           : expr.kind == ExprKind::port ? Port{expr.name, none}
                                         : any_port;
  }

  /// Returns false where nothing can be said.
  bool visit(const Visit& at) {
    const Term& term = tree_.terms[at.term];
    Context inner = *at.context;
    for (const Binder& binder : term.binders) inner.names.erase(variable_name(binder.name));
    switch (term.kind) {
      case TermKind::input:
      case TermKind::output: note(at, term); break;
      case TermKind::call: call(at, tree_.definition(term.name), term.values); break;
      case TermKind::run: run_any(at); break;
      case TermKind::restriction:
        for (const ExprId id : term.values) {
          const Expr& port = tree_.exprs[id];
          if (port.kind == ExprKind::port) inner.names[port_name(port.name)] = {port.name, at.term};
        }
        break;
      case TermKind::substitution:
        for (const Renaming& pair : term.renamings)
          inner.names[port_name(tree_.exprs[pair.from].name)] = port_of(pair.to, *at.context);
        break;
      case TermKind::relabelling:
        if (!relabel(term, *at.context, inner)) return false;
        break;
      default: break;
    }
    for (const TermId part : term.parts) {
      const auto component = [&](TermId arm) {
        return components_.try_emplace({arm, at.context}, components_.size() + 1).first->second;
      };
      const bool forks = term.kind == TermKind::parallel || term.kind == TermKind::parallel_over;
      reach(part, inner, forks ? component(part) : at.component);
      // The copies of one term are each other's partners.
      if (term.kind == TermKind::parallel_over) reach(part, inner, component(~part));
    }
    return true;
  }

  bool relabel(const Term& term, const Context& outer, Context& inner) const {
    for (auto pair = term.renamings.rbegin(); pair != term.renamings.rend(); ++pair) {
      const Port from = port_of(pair->from, outer);
      const Port to = pair->to == none ? any_port : port_of(pair->to, outer);
      // The other indices keep their name, so the pair stands for two ports.
      if (tree_.exprs[pair->from].kind != ExprKind::port && has_indices_) return false;
      if (from == any_port || (to == any_port && pair->to != none)) return false;
      const auto further = outer.relabelling.find(to);
      inner.relabelling[from] = further == outer.relabelling.end() ? to : further->second;
    }
    return true;
  }

  void note(const Visit& at, const Term& prefix) {
    Port port = port_of(prefix.subject, *at.context);
    if (const auto renamed = at.context->relabelling.find(port); renamed != at.context->relabelling.end()) {
      if (renamed->second == any_port) return;
      port = renamed->second;
    }
    const bool sends = prefix.kind == TermKind::output;
    uses_.push_back({port.first, port.second, sends, prefix.width(), at.term, at.component});
  }

  void call(const Visit& at, const Definition& callee, const std::vector<ExprId>& arguments) {
    Context inner = *at.context;
    std::erase_if(inner.names, [](const auto& entry) { return is_variable(entry.first); });
    for (std::size_t index = 0; index < arguments.size(); ++index)
      inner.names[variable_name(callee.parameters[index])] = port_of(arguments[index], *at.context);
    reach(callee.body, std::move(inner), at.component);
  }

  void run_any(const Visit& at) {
    work_ += tree_.exprs.size();
    for (const Expr& expr : tree_.exprs) {
      if (expr.kind == ExprKind::behaviour && tree_.definition_index.contains(expr.name))
        call(at, tree_.definition(expr.name), {});
    }
  }

  const Tree& tree_;
  FreeNames free_;
  bool has_indices_ =
      std::ranges::any_of(tree_.exprs, [](const Expr& expr) { return expr.is(Operator::index); });
  std::set<Context> contexts_;
  std::set<Visit> seen_;
  std::vector<Visit> pending_;
  std::map<std::pair<TermId, const Context*>, std::uint32_t> components_;
  std::vector<PortUse> uses_;
  std::size_t work_ = 0;
};

std::string values_text(std::size_t width) { return width == 0 ? "no value" : counted(width, "value"); }

}  // namespace

std::optional<std::vector<PortUse>> find_port_uses(const Tree& tree) { return UseFinder(tree).find(); }

bool may_show(const Tree& tree, const std::vector<PortUse>& uses, const Action& action) {
  // A private port that was sent to the environment goes by a number.
  if (action.is_silent() || action.port.starts_with('#')) return true;
  const Symbol port = tree.symbols.find(action.base_port());
  return port != none && std::any_of(uses.begin(), uses.end(), [&](const PortUse& use) {
           return (use.port == none || (use.port == port && use.restriction == none)) &&
                  use.sends == (action.direction == Action::Direction::output) &&
                  use.width == action.values.size();
         });
}

std::vector<std::string> width_slips(const Tree& tree) {
  constexpr std::size_t most_slips = 10;
  const auto has_values = [](const Term& term) { return is_prefix(term.kind) && term.width() > 0; };
  if (std::none_of(tree.terms.begin(), tree.terms.end(), has_values)) return {};
  std::vector<PortUse> uses = find_port_uses(tree).value_or(std::vector<PortUse>());
  std::ranges::stable_sort(uses, {}, &PortUse::prefix);
  // A few uses of each port, direction and width will do: all that matters is to have two components.
  std::map<Port, std::map<std::pair<bool, std::size_t>, std::vector<const PortUse*>>> kinds;
  for (const PortUse& use : uses) {
    std::vector<const PortUse*>& same = kinds[{use.port, use.restriction}][{use.sends, use.width}];
    if (same.empty() || (same.size() == 1 && same[0]->component != use.component)) same.push_back(&use);
  }
  const auto& of_any_port = kinds[any_port];
  const auto has_partner = [&](const PortUse& use) {
    return kinds[{use.port, use.restriction}].contains({!use.sends, use.width}) ||
           of_any_port.contains({!use.sends, use.width});
  };
  std::vector<std::string> found;
  std::set<TermId> blamed;
  for (const PortUse& use : uses) {
    if (use.port == none || found.size() == most_slips || blamed.contains(use.prefix) || has_partner(use))
      continue;
    const PortUse* other = nullptr;
    for (const auto& [kind, same] : kinds[{use.port, use.restriction}]) {
      for (const PortUse* const candidate : same) {
        // On a public port, either of the two may be meant for the environment, unless both lack a partner.
        if (candidate->sends != use.sends && candidate->component != use.component &&
            (use.restriction != none || !has_partner(*candidate)))
          other = candidate;
      }
    }
    if (other == nullptr) continue;
    blamed.insert({use.prefix, other->prefix});
    const Place here = tree.terms[use.prefix].place;
    const Place there = tree.terms[other->prefix].place;
    found.push_back(tree.sources[here.source]->warning(
        here.offset,
        fmt::format("this {} {} on `{}`, but the {} at {} has {}: of different widths, the two never meet",
                    use.sends ? "sends" : "receives", values_text(use.width), tree.symbols[use.port],
                    use.sends ? "receive" : "send",
                    to_string(tree.sources[there.source]->locate(there.offset)), values_text(other->width))));
  }
  return found;
}

}  // namespace ccs::semantics
