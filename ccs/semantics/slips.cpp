#include "ccs/semantics/slips.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "ccs/semantics/free_names.hpp"
#include "ccs/syntax/resolve.hpp"

namespace ccs::semantics {

using namespace syntax;

namespace {

constexpr std::size_t most_slips = 10;

/// How the whole file uses each port. One that is passed as a value may be used in any way.
struct Uses {
  explicit Uses(const Tree& tree) : sends(tree.symbols.size()), receives(tree.symbols.size()) {
    std::vector<std::vector<std::uint32_t>> renamed_to(tree.symbols.size());
    const auto escape = [&](const Expr& expr) {
      if (expr.kind == ExprKind::port) sends[expr.name] = receives[expr.name] = true;
    };
    for (const Term& term : tree.terms) {
      if (term.kind == TermKind::input) receives[tree.exprs[term.subject].name] = true;
      if (term.kind == TermKind::output) sends[tree.exprs[term.subject].name] = true;
      if (is_test(term.kind)) for_each_within(tree, term.subject, escape);
      for (const ExprId value : term.kind == TermKind::restriction ? std::vector<ExprId>{} : term.values)
        for_each_within(tree, value, escape);
      for (const Renaming& pair : term.renamings) {
        if (pair.to == none) continue;
        renamed_to[tree.exprs[pair.from].name].push_back(tree.exprs[pair.to].name);
        if (tree.exprs[pair.from].kind != ExprKind::port) escape(tree.exprs[pair.to]);
      }
    }
    spread(sends, renamed_to);
    spread(receives, renamed_to);
  }

  std::vector<bool> sends;
  std::vector<bool> receives;
};

class SlipFinder {
 public:
  explicit SlipFinder(const Tree& tree)
      : tree_(tree), uses_(tree), free_names_(tree), is_settled_(tree.symbols.size()) {
    for (const Symbol port : tree.confluent_ports) is_settled_[port] = true;
  }

  std::vector<std::string> find() {
    for (const Term& term : tree_.terms) {
      if (term.kind != TermKind::restriction) continue;
      for (const ExprId id : term.values) {
        if (found_.size() < most_slips) examine(term, tree_.exprs[id]);
      }
    }
    return found_;
  }

 private:
  void examine(const Term& restriction, const Expr& port) {
    // A port that a dialect's lowering restricts has the restriction's own place.
    if (port.kind != ExprKind::port || is_settled_[port.name] ||
        port.place.offset == restriction.place.offset)
      return;
    const std::vector<Name>& free = free_names_.of(restriction.parts[0]);
    const bool sends = uses_.sends[port.name];
    const bool receives = uses_.receives[port.name];
    const std::string& name = tree_.symbols[port.name];
    if (!sends && !receives) {
      if (!is_bare_action(name))
        warn(port, fmt::format("nothing uses the restricted port `{}`{}", name, nearest(name)));
    } else if (restriction.name == none &&
               !std::binary_search(free.begin(), free.end(), port_name(port.name))) {
      if (!is_bare_action(name))
        warn(port, fmt::format("nothing within this restriction uses the port `{}`", name));
    } else if (sends != receives && (sends || tree_.dialect != Dialect::pseuco)) {
      warn(port, fmt::format("the restricted port `{}` only ever {}, so its actions never happen{}", name,
                             sends ? "sends" : "receives", nearest(name)));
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
  FreeNames free_names_;
  std::vector<bool> is_settled_;
  std::vector<std::string> found_;
};

}  // namespace

std::vector<std::string> likely_slips(const Tree& tree) {
  const auto restricts = [](const Term& term) { return term.kind == TermKind::restriction; };
  if (std::none_of(tree.terms.begin(), tree.terms.end(), restricts)) return {};
  return SlipFinder(tree).find();
}

}  // namespace ccs::semantics
