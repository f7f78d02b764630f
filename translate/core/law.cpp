#include "translate/core/law.hpp"

#include "translate/core/builder.hpp"

namespace ccs::translate::core {
namespace {

void fill_in(Domain& domain, const std::vector<Domain>& arguments) {
  if (domain.kind == Domain::Kind::variable) {
    domain = domain.index < arguments.size() ? arguments[domain.index] : Domain{};
    return;
  }
  for (Domain& part : domain.parts) fill_in(part, arguments);
}

}  // namespace

std::vector<Variant> Theory::variants_of(const Domain& domain) const {
  switch (domain.kind) {
    case Domain::Kind::list: return {{nil, {}}, {cons, {domain.parts[0], domain}}};
    case Domain::Kind::stream: return {{cons, {domain.parts[0], domain}}};
    case Domain::Kind::tuple: return {{domain.index, domain.parts}};
    case Domain::Kind::data: break;
    default: return {};
  }
  std::vector<Variant> variants = types[domain.index].variants;
  for (Variant& variant : variants) {
    for (Domain& field : variant.fields) fill_in(field, domain.parts);
  }
  return variants;
}

void take_arguments(Program& program, Law& law) {
  Function& left = program.functions[law.claim.left];
  Function& right = program.functions[law.claim.right];
  if (left.body.kind != Expr::Kind::closure || right.body.kind != Expr::Kind::closure) return;
  const std::vector<VariableId> named = program.functions[left.body.index].parameters;
  if (named.size() != program.functions[right.body.index].parameters.size()) return;
  for (const VariableId own : named) {
    std::string name = program.variables[own];
    const auto is_namesake = [&](const Parameter& other) { return other.name == name; };
    while (std::any_of(law.parameters.begin(), law.parameters.end(), is_namesake)) name += '\'';
    law.parameters.push_back({name, law.place});
    for (Function* side : {&left, &right}) {
      side->parameters.push_back(static_cast<VariableId>(program.variables.size()));
      program.variables.push_back(name);
      side->body.kind = Expr::Kind::call;
      side->body.parts.push_back(variable(side->place, side->parameters.back()));
    }
  }
}

}  // namespace ccs::translate::core
