#include "translate/haskell/names/world.hpp"

#include <algorithm>
#include <array>

#include "translate/haskell/names/library.hpp"
#include "translate/haskell/syntax/parser.hpp"
#include "translate/haskell/syntax/preprocessor.hpp"

namespace ccs::translate::haskell {
namespace {

using Space = World::Space;

const Source* library_source(const std::string& module) {
  static const std::map<std::string, Source> sources = [] {
    std::map<std::string, Source> all;
    for (const auto& [path, text] : library_files()) {
      std::string name(path.substr(0, path.rfind('.')));
      std::replace(name.begin(), name.end(), '/', '.');
      all.try_emplace(name, "<library>/" + std::string(path), std::string(text));
    }
    return all;
  }();
  const auto found = sources.find(module);
  return found == sources.end() ? nullptr : &found->second;
}

Entity* own(const Module& module, Space space, const std::string& name) {
  const auto& names = space == Space::values ? module.values : module.types;
  const auto found = names.find(name);
  return found == names.end() ? nullptr : found->second;
}

bool is_member(const Item& item, const Entity& entity) {
  return entity.owner != nullptr && entity.owner->name == item.name &&
         (item.has_all_members || std::count(item.members.begin(), item.members.end(), entity.name) > 0);
}

/// In a list a capitalised name is a type, unless the list hides it.
bool is_named(const Item& item, Space space, const std::string& name, bool is_hiding) {
  return item.name == name && (space == Space::types || is_hiding || !is_constructor_name(name));
}

bool is_about_floating_point(std::string_view name) {
  constexpr std::array<std::string_view, 30> names{
      "Double", "Float",   "Rational", "Fractional", "Floating",     "RealFrac",  "RealFloat", "/",
      "**",     "^^",      "recip",    "pi",         "exp",          "log",       "sqrt",      "logBase",
      "sin",    "cos",     "tan",      "asin",       "acos",         "atan",      "atan2",     "truncate",
      "round",  "ceiling", "floor",    "realToFrac", "fromRational", "toRational"};
  return std::count(names.begin(), names.end(), name) > 0;
}

Error unbound(const Module& from, Space space, const Node& name) {
  const std::string whole = "`" + name.qualifier + (name.qualifier.empty() ? "" : ".") + name.text + "`";
  if (is_about_floating_point(name.text))
    return name.place.error(whole + " needs floating point or fractions, which are not supported");
  std::string message = (space == Space::types ? "unknown type or class " : "unbound name ") + whole;
  for (const Import& import : from.imports) {
    const bool may_have_it = name.qualifier.empty() ? !import.is_qualified : import.alias == name.qualifier;
    if (import.module == nullptr && may_have_it)
      return name.place.error(message + "; it may be from `" + import.name + "`, " + import.trouble);
  }
  std::vector<std::string_view> names;
  for (const auto& entry : space == Space::values ? from.values : from.types) names.emplace_back(entry.first);
  const Error error = name.place.error(message + suggestion(name.text, names));
  return from.unread.empty() ? error
                             : error.with_note("note: a declaration could not be read:\n" +
                                               std::string(from.unread[0].what()));
}

/// Under these, text that parses would mean something else.
void refuse_extensions(const Module& module) {
  for (const char* const name :
       {"Strict", "StrictData", "RebindableSyntax", "NegativeLiterals", "LexicalNegation"}) {
    if (module.extensions.contains(name))
      throw module.source->error(module.source->text().find(name),
                                 "the extension " + std::string(name) + " is not supported");
  }
}

}  // namespace

World::World() : built_ins_(&modules_.emplace_back()) {
  built_ins_->is_library = true;
  Import all{"Ccs.All"};
  link(all, true, library_);
  all_ = all.module;
  built_ins_->imports.push_back(all);
}

Module& World::load(const Source& source, const Finder& find) {
  Loading loading{&find};
  return read(source, false, loading);
}

Module& World::generate(const std::string& text, Place place) {
  Tokens tokens = tokens_of(Source("", text));
  for (Token& token : tokens.all) token.place = place;
  Module& module = modules_.emplace_back();
  module.is_library = true;
  module.imports = built_ins_->imports;
  Parser(arena, module, std::move(tokens)).read_module();
  return module;
}

Module& World::read(const Source& source, bool is_library, Loading& loading) {
  const Nesting nesting(depth_, {&source, 0});
  Module& module = modules_.emplace_back();
  module.source = &source;
  module.is_library = is_library;
  module.is_curry = source.name().ends_with("curry");
  const auto include = [&](const std::string& name) { return (*loading.find)('"' + name); };
  Parser(arena, module, is_library ? tokens_of(source) : preprocessed(tokens_of(source), include))
      .read_module();
  refuse_extensions(module);
  const auto is_prelude = [](const Import& import) { return import.name == "Prelude"; };
  if (!is_library && !module.extensions.contains("NoImplicitPrelude") &&
      std::none_of(module.imports.begin(), module.imports.end(), is_prelude))
    module.imports.push_back({"Prelude", {&source, 0}, "Prelude"});
  for (Import& import : module.imports) {
    if (module.is_curry && is_prelude(import)) import.name = "Ccs.CurryPrelude";
    link(import, is_library, loading);
  }
  return module;
}

void World::link(Import& import, bool from_library, Loading& loading) {
  const Source* source = from_library ? nullptr : (*loading.find)(import.name);
  const bool is_library = source == nullptr;
  if (is_library) source = library_source(import.name);
  import.trouble = "which is neither beside this file, nor in a folder given with -i, nor in the library";
  if (source == nullptr) return;
  const auto [entry, added] = (is_library ? library_ : loading).known.try_emplace(import.name);
  import.trouble = "which could not be read, or imports itself";
  try {
    if (added) entry->second = &read(*source, is_library, loading);
  } catch (const Error& error) {
    import.trouble = "which could not be read: " + to_string(error.location()) + ": " + error.message();
  }
  import.module = entry->second;
}

/// Lists, functions and tuples have no declaration that could be written.
void World::declare_built_in(const std::string& name) {
  const Place place{all_->source, 0};
  TypeName* const type = arena.type_name(name, place, built_ins_);
  built_ins_->types[name] = type;
  const std::size_t count = name == "[]" ? 1 : name == "->" ? 2 : name == "()" ? 0 : name.size() - 1;
  std::vector<Field> fields;
  while (fields.size() < count) {
    type->parameters.push_back("a" + std::to_string(fields.size()));
    fields.push_back({"", arena.named(Node::Kind::name, place, type->parameters.back())});
  }
  const auto add = [&](const std::string& constructor, std::vector<Field> own_fields) {
    Binding* const member = type->members.emplace_back(arena.binding(constructor, place, built_ins_));
    member->kind = Binding::Kind::constructor;
    member->is_global = true;
    member->owner = type;
    member->fields = std::move(own_fields);
    member->fixity = {Fixity::Side::right, 5};
    built_ins_->values[constructor] = member;
  };
  if (name == "->") return;
  type->classes = {arena.library(place, "Eq"), arena.library(place, "Ord")};
  if (name == "[]") {
    add("[]", {});
    return add(":", {fields[0], {"", arena.call(place, "[]", {fields[0].type})}});
  }
  add(name, fields);
  for (const char* const derived : {"Show", "Read", "Bounded"})
    type->classes.push_back(arena.library(place, derived));
  if (name == "()") type->classes.push_back(arena.library(place, "Enum"));
}

Entity* World::built_in(Space space, const std::string& name) {
  if (name == ":" || name == "->" || name.starts_with('(') || name == "[]") {
    const std::string type = name == ":" ? "[]" : name;
    if (!built_ins_->types.contains(type)) declare_built_in(type);
    return own(*built_ins_, space, name);
  }
  const Found& found = exported(*all_, space, name);
  return found.empty() ? nullptr : *found.begin();
}

Binding* World::library_value(const std::string& name) {
  return static_cast<Binding*>(built_in(Space::values, name));
}
TypeName* World::library_type(const std::string& name) {
  return static_cast<TypeName*>(built_in(Space::types, name));
}

TypeName* World::find_type(Module& from, const Node& name) {
  if (name.kind == Node::Kind::library) return library_type(name.text);
  const Found found = in_scope(from, Space::types, name.qualifier, name.text);
  return found.size() == 1 ? static_cast<TypeName*>(*found.begin()) : nullptr;
}

Entity* World::require(Module& from, Space space, const Node& name) {
  Found found = name.kind == Node::Kind::library ? Found{built_in(space, name.text)}
                                                 : in_scope(from, space, name.qualifier, name.text);
  found.erase(nullptr);
  if (found.empty()) throw unbound(from, space, name);
  if (found.size() > 1) {
    std::set<std::string> homes;
    for (const Entity* const entity : found)
      homes.insert(entity->module->is_library ? "the library" : entity->module->name);
    throw name.place.error("`" + name.text + "` is ambiguous: it is in " + *homes.begin() + " and in " +
                           *homes.rbegin());
  }
  Entity* const entity = *found.begin();
  if (entity->error) throw Error(*entity->error);
  return entity;
}

/// A module's own names hide those that it imports, where GHC would ask which is meant.
World::Found World::in_scope(Module& from, Space space, const std::string& qualifier,
                             const std::string& name) {
  if (Entity* const entity = own(from, space, name);
      entity != nullptr && (qualifier.empty() || qualifier == from.name))
    return {entity};
  Found found;
  for (const Import& import : from.imports) {
    if (qualifier.empty() ? !import.is_qualified : import.alias == qualifier)
      found.merge(imported(import, space, name));
  }
  return found;
}

World::Found World::imported(const Import& import, Space space, const std::string& name) {
  if (import.module == nullptr) return {};
  Found found = exported(*import.module, space, name);
  if (!import.items) return found;
  std::erase_if(found, [&](const Entity* entity) {
    return import.is_hiding == std::any_of(import.items->begin(), import.items->end(), [&](const Item& item) {
             return is_named(item, space, name, import.is_hiding) || is_member(item, *entity);
           });
  });
  return found;
}

World::Found World::exported_by(Module& module, const Item& item, Space space, const std::string& name) {
  Found found;
  if (item.is_module) {
    if (item.name == module.name && own(module, space, name) != nullptr)
      found.insert(own(module, space, name));
    for (const Import& import : module.imports) {
      if (import.alias == item.name && !import.is_qualified) found.merge(imported(import, space, name));
    }
  } else if (is_named(item, space, name, false)) {
    found = in_scope(module, space, item.qualifier, name);
  } else if (space == Space::values && (item.has_all_members || !item.members.empty())) {
    found = in_scope(module, space, item.qualifier, name);
    std::erase_if(found, [&](const Entity* entity) { return !is_member(item, *entity); });
  }
  return found;
}

const World::Found& World::exported(Module& module, Space space, const std::string& name) {
  const auto [entry, added] = exports_.try_emplace({&module, space, name});
  if (!added) return entry->second;
  if (module.exports) {
    for (const Item& item : *module.exports) entry->second.merge(exported_by(module, item, space, name));
  } else if (Entity* const entity = own(module, space, name)) {
    entry->second.insert(entity);
  }
  return entry->second;
}

}  // namespace ccs::translate::haskell
