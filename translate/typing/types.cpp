#include "translate/typing/types.hpp"

#include <fmt/format.h>

#include <set>

namespace ccs::translate::typing {

TypeId Types::make(Kind kind, std::vector<TypeId> parts) {
  const auto id = static_cast<TypeId>(types_.size());
  types_.push_back({kind, std::move(parts), id});
  return id;
}

TypeId Types::any_but_boolean(Breach otherwise) {
  const TypeId type = make(Kind::unknown);
  types_[type].if_boolean = std::move(otherwise);
  return type;
}

TypeId Types::find(TypeId type) {
  while (types_[type].same_as != type) type = types_[type].same_as = types_[types_[type].same_as].same_as;
  return type;
}

std::vector<TypeId> Types::within(TypeId type, Place place) {
  constexpr std::size_t largest = 10'000;
  std::vector<TypeId> order{find(type)};
  std::set<TypeId> seen{order[0]};
  for (std::size_t done = 0; done < order.size(); ++done) {
    for (const TypeId part : types_[order[done]].parts) {
      if (seen.insert(find(part)).second) order.push_back(find(part));
    }
    if (order.size() > largest)
      throw place.error(fmt::format("the type of this has more than {} parts", largest));
  }
  return order;
}

void Types::unify(TypeId expected, TypeId found, Place place) {
  std::set<std::pair<TypeId, TypeId>> compared;
  for (std::vector<std::pair<TypeId, TypeId>> pending{{expected, found}}; !pending.empty();) {
    TypeId first = find(pending.back().first);
    TypeId second = find(pending.back().second);
    pending.pop_back();
    if (first == second || !compared.emplace(first, second).second) continue;
    if (types_[second].kind == Kind::unknown) std::swap(first, second);
    Type& left = types_[first];
    Type& right = types_[second];
    if (left.kind != Kind::unknown) {
      if (left.kind != right.kind || left.parts.size() != right.parts.size())
        throw Breach{place,
                     fmt::format("this is of type {}, where {} is needed", text(found), text(expected))};
      for (std::size_t part = 0; part < left.parts.size(); ++part)
        pending.emplace_back(left.parts[part], right.parts[part]);
      continue;
    }
    if (left.if_boolean && right.kind == Kind::boolean) throw Breach(*left.if_boolean);
    const std::vector<TypeId> parts = within(second, place);
    if (std::count(parts.begin(), parts.end(), first) > 0)
      throw Breach{place, "the type of this would have to hold itself"};
    if (right.kind == Kind::unknown && !right.if_boolean) right.if_boolean = left.if_boolean;
    left.same_as = second;
  }
}

TypeId Types::instance_of(TypeId type, Place place, const std::function<Breach(const Breach&)>& relocate) {
  std::map<TypeId, TypeId> copies;
  for (const TypeId part : within(type, place)) copies[part] = make(types_[part].kind);
  for (const auto& [original, copy] : copies) {
    for (const TypeId part : types_[original].parts) types_[copy].parts.push_back(copies.at(find(part)));
    if (const std::optional<Breach>& breach = types_[original].if_boolean)
      types_[copy].if_boolean = relocate(*breach);
  }
  return copies.at(find(type));
}

void Types::default_to_streams(TypeId type, Place place) {
  for (const TypeId part : within(type, place)) {
    if (types_[part].kind != Kind::list) continue;
    const TypeId element = find(types_[part].parts[0]);
    if (types_[element].kind == Kind::unknown) unify(make(Kind::boolean), element, place);
  }
}

std::string Types::text(TypeId type) {
  std::map<TypeId, std::size_t> unknowns;
  std::string out;
  write(type, unknowns, out);
  return out;
}

/// Every level writes something before the next, so cutting the text short also bounds the depth.
void Types::write(TypeId type, std::map<TypeId, std::size_t>& unknowns, std::string& out) {
  constexpr std::size_t longest = 400;
  const Type& written = types_[find(type)];
  const auto write_parts = [&](std::size_t count, char open, char close) {
    out += open;
    for (std::size_t part = 0; part < count && out.size() < longest; ++part) {
      out += part == 0 ? "" : ", ";
      write(written.parts[part], unknowns, out);
    }
    out += out.size() < longest || out.ends_with("...") ? "" : "...";
    out += close;
  };
  switch (written.kind) {
    case Kind::unknown:
      out += fmt::format("t{}", unknowns.emplace(find(type), unknowns.size() + 1).first->second);
      break;
    case Kind::boolean: out += "Bool"; break;
    case Kind::integer: out += "Int"; break;
    case Kind::string: out += "String"; break;
    case Kind::answer: out += "AmbBool"; break;
    case Kind::list:
      types_[find(written.parts[0])].kind == Kind::boolean ? void(out += "Stream") : write_parts(1, '[', ']');
      break;
    case Kind::tuple: write_parts(written.parts.size(), '(', ')'); break;
    case Kind::function:
      write_parts(written.parts.size() - 1, '(', ')');
      out += " -> ";
      if (out.size() < longest) write(written.parts.back(), unknowns, out);
  }
}

}  // namespace ccs::translate::typing
