// Modules, imports, equations and RULES pragmas.
#include <algorithm>
#include <utility>

#include "translate/haskell/syntax/parser.hpp"

namespace ccs::translate::haskell {

using Kind = Node::Kind;
using Lexeme = Token::Kind;

namespace {

bool is_variable(const Node* node) { return node->kind == Kind::name && !is_constructor_name(node->text); }

int bracket_change(const Token& token) {
  if (token.kind != Lexeme::keyword) return 0;
  return token.text.find_first_of("([{") == 0 ? 1 : token.text.find_first_of(")]}") == 0 ? -1 : 0;
}

void add_variables(const Node* pattern, std::vector<const Node*>& found) {
  if (is_variable(pattern)) found.push_back(pattern);
  if (pattern->kind == Kind::let) throw pattern->place.error("this is no pattern");
  if (pattern->kind == Kind::field || pattern->kind == Kind::typed)
    return add_variables(pattern->parts[pattern->kind == Kind::field ? 1 : 0], found);
  for (const Node* const part : pattern->parts) add_variables(part, found);
}

/// The name that the left side of an equation defines, and then its patterns. Empty for a pattern binding.
std::vector<Node*> as_rule(Arena& arena, Node* left) {
  if (is_variable(left)) return {left};
  const std::vector<Node*>& parts = left->parts;
  if (left->kind == Kind::apply) {
    std::vector<Node*> found = as_rule(arena, parts[0]);
    if (!found.empty()) found.insert(found.end(), parts.begin() + 1, parts.end());
    return found;
  }
  bool is_operator = false;
  for (auto part = parts.begin(); left->kind == Kind::operators && part != parts.end(); ++part) {
    if (is_operator && is_variable(*part)) {
      return {*part, arena.node(Kind::operators, left->place, {parts.begin(), part}),
              arena.node(Kind::operators, left->place, {part + 1, parts.end()})};
    }
    if ((*part)->kind != Kind::minus) is_operator = !is_operator;
  }
  return {};
}

}  // namespace

Parser::Parser(Arena& arena, Module& module, Tokens tokens)
    : arena_(arena), module_(module), inlined_(std::move(tokens.inlined)), in_(std::move(tokens.all)) {
  module.extensions.merge(tokens.extensions);
}

void Parser::declare(std::map<std::string, Entity*>& names, Entity* entity) {
  const auto [earlier, added] = names.emplace(entity->name, entity);
  if (!added)
    entity->error = earlier->second->error = entity->place.error("`" + entity->name + "` is defined twice");
}

Binding* Parser::entry(Group& group, const std::string& name, Place place) {
  Binding*& found = group.by_name[name];
  if (found == nullptr) {
    found = group.bindings.emplace_back(arena_.binding(name, place, &module_));
    found->is_inline = module_.is_library && inlined_.contains(name);
  }
  return group.touched.emplace_back(found);
}

void Parser::define(Group& group, const Node* name, Node* body) {
  Binding* const defined = entry(group, name->text, name->place);
  if (defined->body != nullptr) throw name->place.error("`" + name->text + "` is defined twice");
  defined->place = name->place;
  defined->body = body;
}

void Parser::equation(Group& group, Node* left) {
  std::vector<Node*> parts = as_rule(arena_, left);
  Binding* const previous = std::exchange(group.last, nullptr);
  Node* const body = right_side("=");
  if (parts.empty()) return pattern_binding(group, left, body);
  const Node* const name = parts[0];
  parts.erase(parts.begin());
  Binding* const defined = group.last = entry(group, name->text, name->place);
  if (parts.empty() && module_.is_curry && defined == previous && defined->arity() == 0) {
    defined->body = arena_.call(name->place, "?", {defined->body, body});
    return;
  }
  if (parts.empty()) return define(group, name, body);
  Node* const function = arena_.lambda(name->place, parts, body);
  function->is_flexible = module_.is_curry;
  defined->has_rules = true;
  if (defined->body == nullptr || (defined != previous && !module_.is_curry))
    return define(group, name, function);
  if (defined->arity() != parts.size())
    throw name->place.error("the rules of `" + name->text + "` have different numbers of arguments");
  defined->body->parts.push_back(function->parts[0]);
}

/// `whole = value`, and `x = case whole of pattern -> x` for each variable.
void Parser::pattern_binding(Group& group, Node* pattern, Node* value) {
  const Place place = pattern->place;
  const bool is_strict = pattern->kind == Kind::bang;
  if (is_strict && is_variable(pattern->parts[0])) {
    define(group, pattern->parts[0], value);
    group.by_name.at(pattern->parts[0]->text)->is_strict = true;
    return;
  }
  std::vector<const Node*> variables;
  add_variables(pattern, variables);
  const Node* const whole = arena_.named(Kind::name, place, arena_.fresh_name("whole"));
  define(group, whole, value);
  const auto matching = [&](Node* result) {
    return arena_.node(Kind::apply, place,
                       {arena_.lambda(place, {arena_.copy(pattern)}, result), arena_.copy(whole)});
  };
  for (const Node* const variable : variables) define(group, variable, matching(arena_.copy(variable)));
  if (!is_strict) return;
  define(group, arena_.named(Kind::name, place, arena_.fresh_name("matched")),
         matching(arena_.tuple(place, {})));
  group.bindings.back()->is_strict = true;
}

void Parser::fixity_declaration(Group& group) {
  const std::string word = in_.take().text;
  Fixity fixity{word == "infixl"   ? Fixity::Side::left
                : word == "infixr" ? Fixity::Side::right
                                   : Fixity::Side::none};
  if (in_.at(Lexeme::integer)) {
    if (in_.peek().number > fixity.precedence) throw in_.place().error("a precedence is from 0 to 9");
    fixity.precedence = static_cast<int>(in_.take().number);
  }
  do {
    group.fixities[take_operator()->text] = fixity;
  } while (in_.accept(","));
}

/// `x, y :: type`, or Curry's `x, y free`.
void Parser::variables_declaration(Group& group, Node* first) {
  std::vector<Node*> names{first};
  while (in_.accept(",")) names.push_back(plain_atom());
  const bool is_free = module_.is_curry && in_.accept("free");
  if (!is_free) in_.expect("::");
  Node* const signature = is_free ? nullptr : qualified_type();
  if (names.size() == 1 && !is_free && in_.at("="))
    return equation(group, arena_.node(Kind::typed, first->place, {first, signature}));
  for (const Node* const name : names) {
    if (!is_variable(name)) throw name->place.error("expected a variable");
    if (is_free) {
      define(group, name, arena_.library(name->place, "aValue"));
    } else if (std::exchange(entry(group, name->text, name->place)->signature, signature) != nullptr) {
      throw name->place.error("`" + name->text + "` has two signatures");
    }
  }
}

void Parser::declaration(Group& group) {
  if (in_.at("infix") || in_.at("infixl") || in_.at("infixr")) return fixity_declaration(group);
  Node* const left = operators();
  if (in_.at(",") || in_.at("::") || in_.at("free")) return variables_declaration(group, left);
  equation(group, left);
}

void Parser::close(Group& group) {
  for (Binding* const binding : group.bindings) {
    if (group.fixities.contains(binding->name)) binding->fixity = group.fixities.at(binding->name);
    if (binding->body != nullptr || binding->error) continue;
    if (binding->module->is_library) {
      binding->kind = Binding::Kind::primitive;
    } else {
      binding->error = binding->place.error("`" + binding->name + "` has a signature, but no definition");
    }
  }
}

std::vector<Binding*> Parser::local_bindings() {
  Group group;
  in_.block([&] { declaration(group); });
  close(group);
  for (const Binding* const binding : group.bindings) {
    if (binding->error) throw Error(*binding->error);
  }
  return std::move(group.bindings);
}

/// A function that has lost a rule must not be used, so this marks all that the declaration may have defined.
void Parser::spoil(Group& group, const Error& error, const std::vector<Token>& tokens) {
  module_.unread.push_back(error);
  if (tokens[0].kind == Lexeme::keyword && tokens[0].text.size() > 1) return;
  const auto end = std::find_if(tokens.begin(), tokens.end(), [](const Token& token) {
    return token.kind == Lexeme::keyword && (token.text == "=" || token.text == "|" || token.text == "::");
  });
  // An operator is defined outside all brackets, or within the first, as in `(f . g) x`.
  const int outermost = tokens[0].text == "(" ? 1 : 0;
  int depth = 0;
  bool is_infix = false;
  for (auto token = tokens.begin(); token != end; ++token) {
    depth += bracket_change(*token);
    const bool is_quoted =
        token != tokens.begin() && token[-1].text == "`" && token + 1 != end && token[1].text == "`";
    const bool is_operator =
        is_quoted || (token->kind == Lexeme::symbol && !(token->text == "!" && token->is_prefix));
    if (!is_operator || depth > outermost || is_constructor_name(token->text)) continue;
    entry(group, token->text, token->place)->error = error;
    is_infix = is_infix || depth == 0;
  }
  const auto first = std::find_if(tokens.begin(), end, [](const Token& token) { return token.text != "("; });
  if (first != end && first->kind == Lexeme::variable && !is_infix)
    entry(group, first->text, first->place)->error = error;
}

void Parser::members(Group& group) {
  in_.block([&] {
    in_.recovering(
        [&] { declaration(group); },
        [&](const Error& error, const std::vector<Token>& tokens) { spoil(group, error, tokens); });
  });
  for (Binding* const member : group.bindings) member->is_global = true;
}

/// `"name" [phase] forall x (y :: T). left = right` is `\x (y :: T) -> rewrites left right`.
void Parser::rule(Binding& law, Declaration& written) {
  if (in_.at("[") && (in_.at("~", 1) || in_.peek(1).kind == Lexeme::integer)) {
    while (!in_.accept("]")) in_.take();
  }
  std::vector<Node*> parameters;
  while (in_.accept("forall")) {
    parameters.clear();  // Of two lists, the first has the type variables.
    while (!in_.accept(".")) parameters.push_back(plain_atom());
  }
  Place start = in_.place();
  Node* const left = operators();
  written.sides[0] = in_.text_since(start);
  in_.expect("=");
  start = in_.place();
  Node* const claim = arena_.call(left->place, "rewrites", {left, expression()});
  written.sides[1] = in_.text_since(start);
  law.body = parameters.empty() ? claim : arena_.lambda(law.place, std::move(parameters), claim);
}

void Parser::rules() {
  for (in_.begin_item(); !in_.accept("#-}"); in_.begin_item()) {
    if (in_.accept(";")) continue;
    if (!in_.at(Lexeme::string)) throw in_.unexpected("the name of a rule, in quotes");
    Binding* const law = module_.definitions.emplace_back(arena_.binding("", in_.place(), &module_));
    for (const char32_t letter : in_.peek().letters) append_utf8(law->name, letter);
    law->is_rule = law->is_global = law->has_rules = true;
    Declaration written{{}, {law}};
    try {
      in_.recovering(
          [&] {
            in_.take();
            rule(*law, written);
          },
          [&](const Error& error, const std::vector<Token>& /*tokens*/) { law->error = error; });
    } catch (const Error& error) {
      law->error = error;
      throw;
    }
    written.text = in_.text_since(law->place);
    module_.declarations.push_back(written);
    if (law->error && in_.raw().kind != Lexeme::string && in_.raw().text != "#-}") return;
  }
}

std::string Parser::module_name() {
  if (!in_.at(Lexeme::constructor)) throw in_.unexpected("the name of a module");
  const Token& token = in_.take();
  return token.qualifier.empty() ? token.text : token.qualifier + "." + token.text;
}

std::vector<Item> Parser::items() {
  const auto name = [&] {
    const bool is_operator = in_.accept("(");
    const Node* const found = take_name();
    if (is_operator) in_.expect(")");
    return found;
  };
  std::vector<Item> all;
  in_.expect("(");
  while (!in_.accept(")")) {
    if (in_.accept(",")) continue;
    if (in_.accept("module")) {
      all.push_back({"", module_name(), true});
      continue;
    }
    in_.accept("type");
    const Node* const own = name();
    Item& item = all.emplace_back(Item{own->qualifier, own->text});
    if (!in_.accept("(")) continue;
    item.has_all_members = in_.accept("..");
    while (!in_.accept(")")) {
      if (!in_.accept(",")) item.members.push_back(name()->text);
    }
  }
  return all;
}

void Parser::import() {
  Import found;
  found.is_qualified = in_.accept("qualified");
  found.place = in_.place();
  found.name = module_name();
  found.is_qualified = in_.accept("qualified") || found.is_qualified;
  found.alias = in_.accept("as") ? module_name() : found.name;
  found.is_hiding = in_.accept("hiding");
  if (in_.at("(")) found.items = items();
  module_.imports.push_back(std::move(found));
}

void Parser::top_declaration(Group& group) {
  const Place place = in_.place();
  if (in_.at("family", 1) && (in_.at("type") || in_.at("data")))
    throw place.error("type families are not supported");
  if (in_.at("foreign")) throw place.error("the foreign interface is not supported");
  if (in_.at("deriving")) throw place.error("the extension StandaloneDeriving is not supported");
  if (in_.accept("import")) return import();
  if (in_.accept("{-# RULES")) return rules();
  if (in_.accept("data")) return data_declaration(TypeName::Kind::data);
  if (in_.accept("newtype")) return data_declaration(TypeName::Kind::newtype);
  if (in_.accept("type")) return data_declaration(TypeName::Kind::synonym);
  if (in_.accept("class")) return class_declaration();
  if (in_.accept("instance")) return instance_declaration();
  if (!in_.accept("default")) return declaration(group);
  const Node* const types = atomic_type();
  const std::string& first = types->parts.size() > 1 ? types->parts[1]->text : types->text;
  if (first != "Int" && first != "Integer" && first != "()") module_.extensions.insert("default");
}

void Parser::read_module() {
  if (in_.accept("module")) {
    module_.name = module_name();
    if (in_.at("(")) module_.exports = items();
    in_.expect("where");
  }
  Group group;
  in_.block([&] {
    const Place start = in_.place();
    const bool is_kept = !module_.is_library && !in_.at("{-# RULES");
    group.touched.clear();
    in_.recovering(
        [&] { top_declaration(group); },
        [&](const Error& error, const std::vector<Token>& tokens) { spoil(group, error, tokens); });
    if (is_kept) module_.declarations.push_back({in_.text_since(start), group.touched});
  });
  if (!in_.at(Lexeme::end)) throw in_.unexpected("a declaration");
  close(group);
  for (Binding* const binding : group.bindings) {
    binding->is_global = true;
    declare(module_.values, binding);
    module_.definitions.push_back(binding);
    if (const auto other = group.by_name.find(binding->name + "'default");
        module_.is_curry && other != group.by_name.end())
      binding->error = other->second->place.error("default rules are not supported");
  }
  for (const auto& [name, fixity] : group.fixities) {
    if (module_.values.contains(name)) module_.values.at(name)->fixity = fixity;
  }
  std::stable_sort(
      module_.definitions.begin(), module_.definitions.end(),
      [](const Binding* left, const Binding* right) { return left->place.offset < right->place.offset; });
}

}  // namespace ccs::translate::haskell
