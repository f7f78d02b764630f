#include "translate/prover/checker/types.hpp"

#include <algorithm>
#include <set>

namespace ccs::prover::checker {

using core::Domain;

namespace {

std::uint32_t letters_in(const Domain& domain) {
  std::uint32_t count = domain.kind == Domain::Kind::variable ? domain.index + 1 : 0;
  for (const Domain& part : domain.parts) count = std::max(count, letters_in(part));
  return count;
}

}  // namespace

Types::Types(const core::Theory& theory) : theory_(theory) {
  const auto letters = [&](std::size_t count) {
    std::vector<Type> all;
    for (std::uint32_t index = 0; index < count; ++index)
      all.push_back(make({Shape::letter, Inputs::total, {}, index}));
    return all;
  };
  owners_[false_tag] = owners_[true_tag] = plain(Shape::boolean);
  owners_[core::nil] = owners_[core::cons] = make({Shape::list, Inputs::total, letters(1)});
  for (std::uint32_t index = 0; index < theory.program.constructors.size(); ++index) {
    const core::Constructor& made = theory.program.constructors[index];
    if (made.name.empty())
      owners_[index] = make({Shape::tuple, Inputs::total, letters(made.fields.size()), index});
  }
  for (std::uint32_t index = 0; index < theory.types.size(); ++index) {
    std::uint32_t count = 0;
    for (const core::Variant& variant : theory.types[index].variants) {
      for (const Domain& field : variant.fields) {
        count = std::max(count, letters_in(field));
        data_holds_streams_ = data_holds_streams_ || has_stream(field, false);
      }
    }
    for (const core::Variant& variant : theory.types[index].variants)
      owners_.try_emplace(variant.constructor, make({Shape::data, Inputs::total, letters(count), index}));
  }
}

std::size_t Types::depth_of(const TypeNode& node) const {
  std::size_t depth = 0;
  for (const Type part : node.parts) depth = std::max(depth, depth_of(nodes_[part]));
  return depth + 1;
}

Type Types::make(TypeNode node) {
  constexpr std::size_t deepest = 7;
  if (node.shape != Shape::closure) {
    for (Type& part : node.parts)
      part = nodes_[part].shape == Shape::other ? plain(Shape::any) : marked(part, Inputs::total);
    const bool is_spoilt =
        std::any_of(node.parts.begin(), node.parts.end(), [&](Type part) { return is_wild(part); });
    if (is_spoilt) node = {Shape::wild, node.mark};
  }
  if (depth_of(node) > deepest) node = {Shape::wild, node.mark};
  if (node.shape == Shape::stream && node.mark == Inputs::any) node.shape = Shape::list;
  if (node.shape == Shape::wild || node.shape == Shape::stream) node.mark = std::min(node.mark, Inputs::pure);
  const auto [entry, added] = known_.try_emplace(node, nodes_.size());
  if (added) nodes_.push_back(std::move(node));
  return entry->second;
}

Type Types::marked(Type type, Inputs mark) {
  if (nodes_[type].mark == mark) return type;
  TypeNode node = nodes_[type];
  node.mark = mark;
  return make(std::move(node));
}

Type Types::at_most(Type type, Inputs mark) {
  if (mark == Inputs::total) return type;
  TypeNode node = nodes_[type];
  node.mark = std::min(mark, node.mark);
  // These two shapes promise a value, whatever their mark.
  if (node.shape == Shape::stream) node.shape = Shape::list;
  if (node.shape == Shape::other) node.shape = Shape::any;
  return make(std::move(node));
}

bool Types::has_stream(const Domain& domain, bool in_argument_only) const {
  const bool is_one =
      domain.kind == Domain::Kind::stream || (domain.kind == Domain::Kind::data && data_holds_streams_);
  if (is_one && (!in_argument_only || domain.kind == Domain::Kind::data)) return true;
  for (std::size_t index = 0; index < domain.parts.size(); ++index) {
    const bool is_argument = domain.kind == Domain::Kind::function && index + 1 < domain.parts.size();
    if (has_stream(domain.parts[index], in_argument_only && !is_argument)) return true;
  }
  return false;
}

Type Types::of_domain(const Domain& domain) {
  using enum Domain::Kind;
  TypeNode node;
  for (const Domain& part : domain.parts) node.parts.push_back(of_domain(part));
  switch (domain.kind) {
    case any:
    case sealed: return plain(Shape::any);
    case integer: return plain(Shape::integer);
    case boolean: return plain(Shape::boolean);
    case range: return make({Shape::range, Inputs::total, {}, 0, domain.low, domain.high});
    case variable: return make({Shape::letter, Inputs::total, {}, domain.index});
    case list:
    case stream: return make({Shape::list, Inputs::total, node.parts});
    case function: return make({Shape::function, Inputs::total, node.parts});
    case tuple: return make({Shape::tuple, Inputs::total, node.parts, domain.index});
    case data: break;
  }
  std::uint32_t used = 0;
  for (const core::Variant& variant : theory_.types[domain.index].variants) {
    for (const Domain& field : variant.fields) used = std::max(used, letters_in(field));
  }
  node.parts.resize(used, plain(Shape::any));
  return make({Shape::data, Inputs::total, node.parts, domain.index});
}

/// A stream within another domain counts as a list. That is a larger set, unless a function takes it.
Type Types::of_parameter(const Domain& domain, Inputs mark) {
  require(!has_stream(domain, true), "a stream is an argument or a field in a domain");
  if (domain.kind == Domain::Kind::stream)
    return make({Shape::stream, Inputs::pure, {of_domain(domain.parts[0])}});
  return marked(of_domain(domain), has_stream(domain, false) ? std::min(mark, Inputs::pure) : mark);
}

Type Types::filled(Type type, const std::map<std::uint32_t, Type>& letters) {
  TypeNode node = nodes_[type];
  if (node.shape == Shape::letter && letters.contains(node.index))
    return marked(letters.at(node.index), node.mark);
  for (Type& part : node.parts) part = filled(part, letters);
  return make(std::move(node));
}

const std::vector<Variant>& Types::variants(Type type) {
  if (const auto found = variants_.find(type); found != variants_.end()) return found->second;
  const TypeNode& node = nodes_[type];
  std::vector<Variant> all;
  if (node.shape == Shape::boolean) all = {{false_tag}, {true_tag}};
  if (node.shape == Shape::list) all = {{core::nil}, {core::cons, {node.parts[0], type}}};
  if (node.shape == Shape::stream) all = {{core::cons, {node.parts[0], type}}};
  if (node.shape == Shape::tuple) all = {{node.index, node.parts}};
  if (node.shape == Shape::data) {
    std::map<std::uint32_t, Type> letters;
    for (std::uint32_t index = 0; index < node.parts.size(); ++index) letters[index] = node.parts[index];
    for (const core::Variant& variant : theory_.types[node.index].variants) {
      all.push_back({variant.constructor});
      for (const Domain& field : variant.fields)
        all.back().fields.push_back(filled(of_domain(field), letters));
    }
  }
  for (Variant& variant : all) {
    for (Type& field : variant.fields) field = marked(field, node.mark);
  }
  if (node.shape == Shape::stream && is_flat(node.parts[0])) all[0].fields[0] = node.parts[0];
  return variants_[type] = std::move(all);
}

const Type* Types::owner(std::uint32_t constructor) const {
  const auto found = owners_.find(constructor);
  return found == owners_.end() ? nullptr : &found->second;
}

bool Types::is_spine(std::uint32_t constructor, std::size_t field) {
  const Type* const type = owner(constructor);
  if (type == nullptr) return true;
  for (const Variant& variant : variants(*type)) {
    if (variant.constructor == constructor)
      return variant.fields[field] == *type || nodes_[variant.fields[field]].shape == Shape::any;
  }
  return false;
}

bool Types::is_flat(Type type) {
  const TypeNode& node = nodes_[type];
  if (node.shape != Shape::data) return node.shape <= Shape::string;
  const std::vector<core::Variant>& all = theory_.types[node.index].variants;
  return std::all_of(all.begin(), all.end(),
                     [](const core::Variant& variant) { return variant.fields.empty(); });
}

bool Types::holds(Type type, const std::function<bool(Shape)>& fits) {
  std::set<Type> seen;
  for (std::vector<Type> pending{type}; !pending.empty();) {
    const Type next = pending.back();
    pending.pop_back();
    if (!seen.insert(next).second) continue;
    if (fits(nodes_[next].shape)) return true;
    for (const Variant& variant : variants(next))
      pending.insert(pending.end(), variant.fields.begin(), variant.fields.end());
  }
  return false;
}

bool Types::takes_itself(Type function) {
  const auto [entry, added] = takes_itself_.try_emplace(function);
  if (!added) return entry->second;
  std::set<Type> seen;
  const std::vector<Type>& signature = nodes_[function].parts;
  for (std::vector<Type> pending(signature.begin(), signature.end() - 1); !pending.empty();) {
    const Type next = pending.back();
    pending.pop_back();
    if (!seen.insert(next).second) continue;
    if (nodes_[next].shape == Shape::function)
      pending.insert(pending.end(), nodes_[next].parts.begin(), nodes_[next].parts.end());
    for (const Variant& variant : variants(next))
      pending.insert(pending.end(), variant.fields.begin(), variant.fields.end());
  }
  // A type that grows with each level is cut off as `wild`, and may hide one.
  return entry->second = seen.contains(marked(function, Inputs::total)) ||
                         std::ranges::any_of(seen, [&](Type type) { return is_wild(type); });
}

}  // namespace ccs::prover::checker
