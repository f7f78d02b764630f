#include "translate/haskell/lowering/data_types.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <array>

#include "ccs/source/scanner.hpp"

namespace ccs::translate::haskell {

using Domain = core::Domain;

std::string core_name(const std::string& name) {
  constexpr std::string_view symbols = "!#$%&*+./<=>?@\\^|-~:";
  constexpr std::array<std::string_view, 20> words{
      "bang",  "hash", "dollar", "percent", "and",  "times", "plus", "dot",   "slash", "less",
      "equal", "more", "query",  "at",      "back", "caret", "bar",  "minus", "tilde", "colon"};
  if (name == "()") return "Unit";
  if (name == "NIL") return "NIL_";  // In CCS that is inaction.
  std::string found;
  for (const char letter : name) {
    if (letter == ' ') break;
    const std::size_t symbol = symbols.find(letter);
    if (symbol != std::string_view::npos) {
      found.append(found.empty() ? "" : "_").append(words[symbol]);
    } else if (static_cast<unsigned char>(letter) >= 0x80) {
      found += fmt::format("u{:02X}", static_cast<unsigned char>(letter));
    } else {
      found += is_upper(letter) || is_lower(letter) || is_digit(letter) ? letter : '_';
    }
  }
  if (is_constructor_name(name) && !is_upper(found[0])) return "C" + found;
  return found.empty() || found[0] == '_' ? "v" + found : found;
}

std::vector<Type*> fields_of(Checker& checker, Binding& constructor, const std::vector<Type*>& arguments) {
  const Scheme& scheme = checker.scheme_of(constructor);
  Substitution instance;
  for (std::size_t index = 0; index < std::min(arguments.size(), scheme.variables.size()); ++index)
    instance[scheme.variables[index]] = arguments[index];
  std::vector<Type*> fields;
  for (Type* rest = scheme.type; fields.size() < constructor.fields.size();
       rest = spine_of(rest).arguments[1])
    fields.push_back(checker.types.substituted(spine_of(rest).arguments[0], instance));
  return fields;
}

std::string DataTypes::declaration_of(TypeName& type) {
  std::vector<Type*> parameters;
  while (parameters.size() < type.parameters.size())
    parameters.push_back(checker_.types.rigid(0, std::to_string(parameters.size())));
  std::string text = (type.kind == TypeName::Kind::newtype ? "newtype " : "data ") + type.name;
  for (Binding* const member : type.members) {
    text += " | " + member->name;
    for (const Field& field : member->fields) text += field.is_strict ? " !" : " _";
    try {
      for (Type* const field : fields_of(checker_, *member, parameters)) text += " " + TypeWriter()(field, 2);
    } catch (const Error&) {
      // No checked definition has this constructor.
    }
  }
  return text;
}

std::uint32_t DataTypes::number_of(TypeName& type) {
  if (numbers_.contains(&type)) return numbers_.at(&type);
  const auto [entry, added] = by_declaration_.try_emplace(declaration_of(type), types_.size());
  numbers_[&type] = entry->second;
  if (!added) return entry->second;
  declared_.push_back(&type);
  core::DataType& made = types_.emplace_back(core::DataType{core_name(type.name), {}});
  for (Binding* const member : type.members) {
    std::vector<std::string> fields;
    for (const Field& field : member->fields)
      fields.push_back(field.name.empty() ? "field" : core_name(field.name));
    std::string name = core_name(member->name);
    while (written_.contains(name)) name += '_';
    made.variants.push_back({builder_.constructor(name, fields), std::vector<Domain>(fields.size())});
    written_[name] = member;
  }
  return entry->second;
}

std::uint32_t DataTypes::constructor(Binding& written) {
  if (written.owner->name == "[]") return written.fields.empty() ? core::nil : core::cons;
  if (is_tuple_name(written.name)) return builder_.tuple(written.fields.size());
  const std::vector<Binding*>& all = written.owner->members;
  const std::uint32_t type = number_of(*written.owner);
  return types_[type].variants[std::find(all.begin(), all.end(), &written) - all.begin()].constructor;
}

Domain DataTypes::domain(Type* type, const std::vector<Type*>& variables, Place place) {
  constexpr unsigned deepest = 60;
  const Spine spine = spine_of(type);
  TypeName* const name = spine.head->name;
  const auto letter = std::find(variables.begin(), variables.end(), spine.head);
  if (letter != variables.end() && spine.arguments.empty())
    return {Domain::Kind::variable, {}, static_cast<std::uint32_t>(letter - variables.begin())};
  if (spine.is("forall") && spine.arguments.size() == 2) return domain(spine.arguments[1], variables, place);
  if (name != nullptr && name->kind == TypeName::Kind::bound && spine.arguments.empty())
    return {Domain::Kind::sealed, {}, static_cast<std::uint32_t>(name->name.size())};
  if (name == nullptr || spine.is("IO") || spine.arguments.size() != name->parameters.size() ||
      depth_ == deepest)
    throw place.error("a law over the type `" + TypeWriter()(type) + "` is not supported");
  const Nesting nesting(depth_, place);
  if (spine.is_integer()) return {Domain::Kind::integer};
  if (spine.is("Bool")) return {Domain::Kind::boolean};
  if (spine.is("Char")) return {Domain::Kind::range, {}, 0, 0, last_code_point};
  if (name->kind == TypeName::Kind::newtype)
    return domain(fields_of(checker_, *name->members[0], spine.arguments)[0], variables, place);
  std::vector<Domain> parts;
  for (Type* const argument : spine.arguments) parts.push_back(domain(argument, variables, place));
  if (spine.is("[]")) return {Domain::Kind::list, std::move(parts)};
  if (spine.is("->")) return {Domain::Kind::function, std::move(parts)};
  if (is_tuple_name(name->name))
    return {Domain::Kind::tuple, std::move(parts), builder_.tuple(spine.arguments.size())};
  return {Domain::Kind::data, std::move(parts), number_of(*name)};
}

bool DataTypes::reaches(Type* type, const std::function<bool(const Spine&)>& fits) {
  std::set<const TypeName*> seen;
  for (std::vector<Type*> pending{type}; !pending.empty();) {
    const Spine spine = spine_of(pending.back());
    pending.pop_back();
    if (fits(spine)) return true;
    pending.insert(pending.end(), spine.arguments.begin(), spine.arguments.end());
    if (spine.head->name == nullptr || !seen.insert(spine.head->name).second) continue;
    for (Binding* const member : spine.head->name->members) {
      for (Type* const field : fields_of(checker_, *member, {})) pending.push_back(field);
    }
  }
  return false;
}

std::vector<core::DataType> DataTypes::take() {
  for (std::size_t index = 0; index < types_.size(); ++index) {
    const std::vector<Binding*>& members = declared_[index]->members;
    for (std::size_t variant = 0; variant < members.size(); ++variant) {
      try {
        std::vector<Domain> fields;
        for (Type* const field : fields_of(checker_, *members[variant], {}))
          fields.push_back(domain(field, members[variant]->scheme.variables, members[variant]->place));
        types_[index].variants[variant].fields = std::move(fields);
      } catch (const Error&) {
        // Its fields stay `any`. A law over such a type has been refused.
      }
    }
  }
  return std::move(types_);
}

}  // namespace ccs::translate::haskell
