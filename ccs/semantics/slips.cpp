#include "ccs/semantics/slips.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <optional>

#include "ccs/syntax/resolve.hpp"

namespace ccs::semantics {

using namespace syntax;

namespace {

constexpr std::size_t most_slips = 10;
/// Past this, restrictions are judged by the whole file.
constexpr std::size_t most_scope_work = 2'000'000;

/// How some terms use each port. One that is passed as a value may be used in any way.
struct Uses {
  Uses(const Tree& tree, const std::vector<TermId>& terms)
      : sends(tree.symbols.size()), receives(tree.symbols.size()) {
    std::vector<std::vector<std::uint32_t>> renamed_to(tree.symbols.size());
    const auto escape = [&](const Expr& expr) {
      if (expr.kind == ExprKind::port) sends[expr.name] = receives[expr.name] = true;
    };
    const auto base = [&](ExprId port) -> const Expr& { return tree.exprs[tree.unindexed(port)]; };
    // A variable may hold any port, and so one that is relabelled.
    const bool acts_on_variable = std::any_of(terms.begin(), terms.end(), [&](TermId id) {
      const Term& term = tree.terms[id];
      return is_prefix(term.kind) && term.subject != none && base(term.subject).kind == ExprKind::variable;
    });
    for (const TermId id : terms) {
      const Term& term = tree.terms[id];
      if (term.kind == TermKind::input) receives[base(term.subject).name] = true;
      if (term.kind == TermKind::output) sends[base(term.subject).name] = true;
      if (term.kind != TermKind::substitution) for_each_value_in(tree, term, escape);
      for (const Renaming& pair : term.renamings) {
        if (pair.to == none) continue;
        renamed_to[base(pair.from).name].push_back(base(pair.to).name);
        if (acts_on_variable || base(pair.from).kind != ExprKind::port) escape(base(pair.to));
      }
    }
    spread(sends, renamed_to);
    spread(receives, renamed_to);
  }

  std::vector<bool> sends;
  std::vector<bool> receives;
};

std::vector<TermId> all_terms(const Tree& tree) {
  std::vector<TermId> terms(tree.terms.size());
  std::iota(terms.begin(), terms.end(), 0);
  return terms;
}

/// What `root` may come to run. That is anything at all if it runs a behaviour.
std::vector<TermId> terms_within(const Tree& tree, TermId root) {
  std::vector<TermId> terms{root};
  std::vector<bool> is_called(tree.symbols.size());
  for (std::size_t done = 0; done < terms.size(); ++done) {
    const Term& term = tree.terms[terms[done]];
    if (term.kind == TermKind::run) return all_terms(tree);
    terms.insert(terms.end(), term.parts.begin(), term.parts.end());
    if (term.kind != TermKind::call || is_called[term.name]) continue;
    is_called[term.name] = true;
    terms.push_back(tree.definition(term.name).body);
  }
  return terms;
}

class SlipFinder {
 public:
  explicit SlipFinder(const Tree& tree)
      : tree_(tree), uses_(tree, all_terms(tree)), is_settled_(tree.symbols.size()) {
    for (const Symbol port : tree.confluent_ports) is_settled_[port] = true;
  }

  std::vector<std::string> find() {
    std::size_t work = 0;
    for (const Term& term : tree_.terms) {
      if (term.hides && term.name == none) examine_hiding(term);
      if (term.kind != TermKind::restriction) continue;
      // A set is shared, so each of its restrictions may well use only some of its ports.
      std::optional<Uses> within;
      if (term.name == none && work < most_scope_work) {
        const std::vector<TermId> terms = terms_within(tree_, term.parts[0]);
        work += terms.size() + tree_.symbols.size();
        within.emplace(tree_, terms);
      }
      for (const ExprId id : term.values) {
        if (found_.size() < most_slips)
          examine(term, tree_.exprs[tree_.unindexed(id)], within ? *within : uses_);
      }
    }
    return found_;
  }

 private:
  void examine_hiding(const Term& hiding) {
    for (const Renaming& pair : hiding.renamings) {
      const Expr& port = tree_.exprs[tree_.unindexed(pair.from)];
      if (port.kind != ExprKind::port || is_settled_[port.name] || uses_.sends[port.name] ||
          uses_.receives[port.name] || found_.size() == most_slips)
        continue;
      const std::string& name = tree_.symbols[port.name];
      warn(port, fmt::format("nothing uses the hidden port `{}`{}", name, nearest(name)));
    }
  }

  void examine(const Term& restriction, const Expr& port, const Uses& within) {
    // A port that a dialect's lowering restricts has the restriction's own place.
    if (port.kind != ExprKind::port || is_settled_[port.name] ||
        port.place.offset == restriction.place.offset)
      return;
    const bool sends = within.sends[port.name];
    const bool receives = within.receives[port.name];
    const std::string& name = tree_.symbols[port.name];
    if (!uses_.sends[port.name] && !uses_.receives[port.name]) {
      if (!is_bare_action(name))
        warn(port, fmt::format("nothing uses the restricted port `{}`{}", name, nearest(name)));
    } else if (!sends && !receives) {
      if (!is_bare_action(name))
        warn(port, fmt::format("nothing within this restriction uses the port `{}`", name));
    } else if (sends != receives && (sends || tree_.dialect != Dialect::pseuco)) {
      const bool is_used_both_ways = uses_.sends[port.name] && uses_.receives[port.name];
      warn(port,
           fmt::format("the restricted port `{}` only ever {}{}, so its actions never happen{}", name,
                       sends ? "sends" : "receives", is_used_both_ways ? " within this restriction" : "",
                       is_used_both_ways ? "" : nearest(name)));
    }
  }

  [[nodiscard]] bool is_bare_action(const std::string& name) const {
    return tree_.dialect == Dialect::pseuco &&
           (tree_.symbols.find(name + "#") != none || tree_.symbols.find(name + "^") != none);
  }

  /// A port that lacks a partner too.
  [[nodiscard]] std::string nearest(const std::string& name) const {
    const Symbol own = tree_.symbols.find(name);
    std::vector<std::string_view> candidates;
    for (Symbol port = 0; port < uses_.sends.size(); ++port) {
      const bool fits =
          (uses_.sends[port] && !uses_.sends[own]) || (uses_.receives[port] && !uses_.receives[own]);
      if (fits && (uses_.sends[own] == uses_.receives[own] || uses_.sends[port] != uses_.receives[port]))
        candidates.emplace_back(tree_.symbols[port]);
    }
    return suggestion(name, candidates);
  }

  void warn(const Expr& port, const std::string& message) {
    is_settled_[port.name] = true;
    found_.push_back(tree_.sources[port.place.source]->warning(port.place.offset, message));
  }

  const Tree& tree_;
  Uses uses_;
  std::vector<bool> is_settled_;
  std::vector<std::string> found_;
};

}  // namespace

std::vector<std::string> likely_slips(const Tree& tree) {
  const auto restricts = [](const Term& term) { return term.kind == TermKind::restriction || term.hides; };
  if (std::none_of(tree.terms.begin(), tree.terms.end(), restricts)) return {};
  return SlipFinder(tree).find();
}

}  // namespace ccs::semantics
