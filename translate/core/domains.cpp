#include "translate/core/domains.hpp"

#include <fmt/format.h>

#include <array>

namespace ccs::translate::core {

using WrittenDomain = surface::Domain::Kind;

namespace {

struct BuiltInDomain {
  std::string_view name;
  Domain::Kind kind;
  std::size_t arity;
  bool yields_to_a_type;
};

constexpr std::array<BuiltInDomain, 5> built_in_domains{{{"bool", Domain::Kind::boolean, 0, false},
                                                         {"stream", Domain::Kind::stream, 1, false},
                                                         {"int", Domain::Kind::integer, 0, true},
                                                         {"list", Domain::Kind::list, 1, true},
                                                         {"any", Domain::Kind::any, 0, true}}};

}  // namespace

DomainLowering::DomainLowering(const surface::Module& module, Builder& builder, Mistakes& mistakes)
    : module_(module), builder_(builder), mistakes_(mistakes) {
  for (const surface::DataType& type : module.types) {
    std::vector<Variant> variants;
    for (const surface::Constructor& constructor : type.constructors) {
      Variant& variant =
          variants.emplace_back(Variant{builder.constructor(constructor.name, constructor.fields), {}});
      for (const surface::Domain& field : constructor.domains) variant.fields.push_back(lower(field, &type));
    }
    types_.push_back({type.name, std::move(variants)});
  }
}

Domain DomainLowering::lower(const surface::Domain& domain, const surface::DataType* owner) {
  std::vector<Domain> parts;
  for (const surface::Domain& part : domain.parts) parts.push_back(lower(part, owner));
  switch (domain.kind) {
    case WrittenDomain::unstated: return {};
    case WrittenDomain::range: return {Domain::Kind::range, {}, 0, domain.low, domain.high};
    case WrittenDomain::tuple:
      return {Domain::Kind::tuple, std::move(parts), builder_.tuple(domain.parts.size())};
    case WrittenDomain::function: return {Domain::Kind::function, std::move(parts)};
    case WrittenDomain::named: break;
  }
  const auto found = look_up(domain, owner);
  if (!found) return {};
  if (found->second == parts.size()) return {found->first.kind, std::move(parts), found->first.index};
  mistakes_.add(domain.place.error(fmt::format("`{}` takes {}, but is given {}", domain.name,
                                               counted(found->second, "domain"), parts.size())));
  return {};
}

std::optional<std::pair<Domain, std::size_t>> DomainLowering::look_up(const surface::Domain& domain,
                                                                      const surface::DataType* owner) {
  const std::string& name = domain.name;
  std::vector<std::string_view> names;
  for (std::uint32_t index = 0; owner != nullptr && index < owner->variables.size(); ++index) {
    if (names.emplace_back(owner->variables[index]) == name)
      return {{{Domain::Kind::variable, {}, index}, 0}};
  }
  std::vector<std::uint32_t> types;
  for (std::uint32_t index = 0; index < module_.types.size(); ++index) {
    if (names.emplace_back(module_.types[index].name) == name) types.push_back(index);
  }
  for (const BuiltInDomain& known : built_in_domains) {
    if (names.emplace_back(known.name) == name && (types.empty() || !known.yields_to_a_type))
      return {{{known.kind}, known.arity}};
  }
  if (types.size() == 1)
    return {{{Domain::Kind::data, {}, types[0]}, module_.types[types[0]].variables.size()}};
  const bool is_letter = types.empty() && name.size() == 1 && name != "_";
  if (is_letter && owner == nullptr)
    return {{{Domain::Kind::variable, {}, static_cast<std::uint32_t>(name[0])}, 0}};
  mistakes_.add(domain.place.error(
      !types.empty() ? fmt::format("several types are called `{}`", name)
      : is_letter    ? fmt::format("`{0}` is not bound here; write `data {1}({0})`", name, owner->name)
                     : fmt::format("unknown domain `{}`{}", name, suggestion(name, names))));
  return std::nullopt;
}

}  // namespace ccs::translate::core
