#include "ccs/jobs/agents.hpp"

#include <set>

#include "ccs/semantics/expand_text.hpp"
#include "ccs/semantics/port_uses.hpp"

namespace ccs {
namespace {

std::vector<std::string> ports_in(const syntax::Tree& tree) {
  std::set<std::string> ports;
  for (const syntax::Expr& expr : tree.exprs) {
    if (expr.kind == syntax::ExprKind::port) ports.insert(tree.symbols[expr.name]);
  }
  return {ports.begin(), ports.end()};
}

}  // namespace

std::string expand_within(const Limits& limits, const Agent& agent, unsigned depth) {
  return semantics::expand_to_text(*agent.tree(), depth, limits);
}

std::vector<std::string> width_slips(const Agent& agent) { return semantics::width_slips(*agent.tree()); }

std::vector<std::string> ports_of(const Model& model) { return ports_in(model.tree()); }
std::vector<std::string> ports_of(const Agent& agent) { return ports_in(*agent.tree()); }

std::vector<std::string> files_of(const Model& model) {
  std::vector<std::string> files;
  for (const auto& source : model.tree().sources) files.push_back(source->name());
  return files;
}

}  // namespace ccs
