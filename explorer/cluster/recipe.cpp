#include "explorer/cluster/recipe.hpp"

#include "explorer/cluster/packing.hpp"

namespace ccs::explorer {
namespace {

using Texts = std::vector<std::pair<std::string, std::string>>;

/// What the engines read of a tree, but for its names and their indexes. `Tree` may be const.
template <typename Tree>
auto content_of(Tree& tree) {
  return std::tie(tree.exprs, tree.terms, tree.definitions, tree.sets, tree.constructors, tree.functions,
                  tree.confluent_ports, tree.parameter_count, tree.dialect, tree.timed);
}

template <typename Tree>
auto indexes_of(Tree& tree) {
  return std::array{&tree.function_index, &tree.definition_index, &tree.set_index, &tree.constructor_index};
}

using Indexes = std::vector<std::map<syntax::Symbol, std::uint32_t>>;
using Relabellings = std::map<syntax::Symbol, std::vector<syntax::Renaming>>;

}  // namespace

std::string Recipe::key() const {
  std::vector<std::string> names;
  for (syntax::Symbol symbol = 0; symbol < tree->symbols.size(); ++symbol)
    names.push_back(tree->symbols[symbol]);
  Indexes indexes;
  for (const auto* index : indexes_of(*tree)) indexes.emplace_back(index->begin(), index->end());
  const Relabellings relabellings(tree->relabellings.begin(), tree->relabellings.end());
  return std::apply(
      [&](const auto&... content) { return pack(manner, names, indexes, relabellings, content...); },
      content_of(*tree));
}

std::string Recipe::packed() const {
  Texts texts;
  for (const auto& source : tree->sources) texts.emplace_back(source->name(), source->text());
  return pack(key(), texts);
}

Recipe Recipe::unpacked(std::string bytes) {
  std::string key;
  Texts texts;
  unpack_into(std::move(bytes), key, texts);
  const auto tree = std::make_shared<syntax::Tree>();
  Manner manner;
  std::vector<std::string> names;
  Indexes indexes;
  Relabellings relabellings;
  std::apply([&](auto&... content) { unpack_into(key, manner, names, indexes, relabellings, content...); },
             content_of(*tree));
  for (const std::string& name : names) tree->symbols.intern(name);
  for (std::size_t index = 0; index < indexes.size(); ++index)
    *indexes_of(*tree)[index] = {indexes[index].begin(), indexes[index].end()};
  tree->relabellings = {relabellings.begin(), relabellings.end()};
  for (const auto& [name, text] : texts) tree->sources.push_back(std::make_shared<const Source>(name, text));
  return {tree, manner};
}

}  // namespace ccs::explorer
