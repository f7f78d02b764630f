#include "translate/rewrites/workspace.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "translate/surface/parser.hpp"
#include "translate/surface/patterns.hpp"

namespace ccs::translate::rewrites {
namespace {

/// No written name has it, so `x%7` is unlike every other name.
constexpr char unique_mark = '%';
constexpr std::size_t most_copied = 2'000'000;

std::string stem_of(const std::string& name) { return name.substr(0, name.find(unique_mark)); }

template <typename Whole, typename Visit>
void for_each_within(Whole& expr, const Visit& visit) {
  for_each_child(expr, [&](Whole& child) { for_each_within(child, visit); });
  visit(expr);
}

/// Gives every variable that is bound within an expression a new name.
class Renamer {
 public:
  /// `choose` gets the old name, and a way to ask whether a new one would capture or repeat something.
  using Choose =
      std::function<std::string(const std::string&, const std::function<bool(const std::string&)>&)>;

  explicit Renamer(Choose choose) : choose_(std::move(choose)) {}

  void rename(Expr& expr) {
    if (expr.kind == Kind::name) expr.text = current(expr.text);
    const std::size_t outer = shadowed_.size();
    std::optional<Names> taken;
    for (Binding& binding : expr.bindings) bind(binding.target, expr, taken);
    for (Binding& binding : expr.bindings) rename(binding.clauses);
    for (Expr& part : expr.parts) rename(part);
    rename(expr.clauses);
    unbind_to(outer);
  }

  void rename(std::vector<Clause>& clauses) {
    for (Clause& clause : clauses) {
      const std::size_t outer = shadowed_.size();
      std::optional<Names> taken;
      for (Expr& pattern : clause.patterns) bind(pattern, clause.body, taken);
      rename(clause.body);
      unbind_to(outer);
    }
  }

 private:
  void bind(Expr& pattern, const Expr& scope, std::optional<Names>& taken) {
    for_each_variable(pattern, [&](Expr& variable) {
      std::string chosen = choose_(variable.text, [&](const std::string& candidate) {
        if (!taken) taken = visible_in(scope);
        return !taken->insert(candidate).second;
      });
      shadowed_.emplace_back(variable.text, current(variable.text));
      variable.text = names_[variable.text] = std::move(chosen);
    });
  }

  Names visible_in(const Expr& scope) const {
    Names visible;
    for (const std::string& name : mentioned_in(scope)) visible.insert(current(name));
    return visible;
  }

  void unbind_to(std::size_t size) {
    for (; shadowed_.size() > size; shadowed_.pop_back())
      names_[shadowed_.back().first] = shadowed_.back().second;
  }

  [[nodiscard]] const std::string& current(const std::string& name) const {
    const auto found = names_.find(name);
    return found == names_.end() ? name : found->second;
  }

  Choose choose_;
  std::map<std::string, std::string> names_;
  std::vector<std::pair<std::string, std::string>> shadowed_;
};

void rename_all(surface::Module& module, const Renamer::Choose& choose) {
  Renamer renamer(choose);
  for (Binding& definition : module.definitions) renamer.rename(definition.clauses);
  if (module.main) renamer.rename(*module.main);
}

/// So that rules see one form of local function.
std::size_t write_as_lambdas(Expr& expr) {
  for (Binding& binding : expr.bindings) {
    const std::vector<Expr>& patterns = binding.clauses[0].patterns;
    const auto is_variable = [](const Expr& pattern) { return pattern.kind == Kind::variable; };
    if (binding.clauses.size() > 1 || patterns.empty() ||
        !std::all_of(patterns.begin(), patterns.end(), is_variable))
      continue;
    Expr lambda{Kind::lambda, binding.target.place, "", 0, {}, std::exchange(binding.clauses, {})};
    binding.clauses.push_back({{}, std::move(lambda)});
  }
  return 0;
}

}  // namespace

Workspace::Workspace(surface::Module program, Gate gate)
    : module_(std::move(program)), gate_(std::move(gate)) {
  for (const auto& entry : surface::constructor_arities(module_)) constructors_.insert(entry.first);
  for (const surface::Module* scope : {&std::as_const(module_), &surface::prelude()}) {
    for (const Binding& definition : scope->definitions) globals_.insert(definition.target.text);
  }
  rename_all(module_, [this](const std::string& name, const auto& /*clashes*/) { return fresh(name); });
  everywhere(write_as_lambdas);
  originals_ = module_.definitions;
  compares_cells_ =
      everywhere([](Expr& expr) { return expr.kind == Kind::name && expr.text == "pcond" ? 1 : 0; }) > 0;
}

bool Workspace::exposes_a_cell(const Expr& expr) const {
  return compares_cells_ && expr.kind == Kind::name && is_local(expr.text);
}

std::size_t Workspace::everywhere(const std::function<std::size_t(Expr&)>& rewrite) {
  return in_each_body([&](Expr& body) {
    std::size_t count = 0;
    for_each_within(body, [&](Expr& expr) { count += rewrite(expr); });
    return count;
  });
}

std::size_t Workspace::in_each_body(const std::function<std::size_t(Expr&)>& rewrite) {
  std::size_t count = 0;
  for (Binding& definition : module_.definitions) {
    for (Clause& clause : definition.clauses) count += rewrite(clause.body);
  }
  if (module_.main) count += rewrite(*module_.main);
  for (Binding& definition : std::exchange(added_, {})) module_.definitions.push_back(std::move(definition));
  return count;
}

std::string Workspace::fresh(const std::string& stem) {
  return fmt::format("{}{}{}", stem_of(stem), unique_mark, ++next_number_);
}

std::string Workspace::fresh_global(const std::string& stem) {
  for (std::size_t suffix = 1;; ++suffix) {
    std::string name = fmt::format("{}{}", stem_of(stem), suffix);
    if (!constructors_.contains(name) && globals_.insert(name).second) return name;
  }
}

Expr Workspace::copy(const Expr& expr) {
  for_each_within(expr, [&](const Expr& /*part*/) { ++copied_; });
  if (copied_ > most_copied || height_of(expr) > surface::max_nesting)
    throw expr.place.error("copying this makes the program too large");
  Expr copied = expr;
  Renamer([this](const std::string& name, const auto& /*clashes*/) { return fresh(name); }).rename(copied);
  return copied;
}

void Workspace::substitute(Expr& expr, const std::string& name, const Expr& value) {
  for_each_within(expr, [&](Expr& part) {
    if (part.kind == Kind::name && part.text == name) part = copy(value);
  });
}

const Binding* Workspace::original(const std::string& name) const {
  const auto found = std::find_if(originals_.begin(), originals_.end(),
                                  [&](const Binding& definition) { return definition.target.text == name; });
  return found == originals_.end() ? nullptr : &*found;
}

bool Workspace::calls_a_function(const Expr& expr) const {
  if (expr.kind != Kind::call) return false;
  const Expr& callee = expr.parts[0];
  return callee.kind != Kind::name || is_local(callee.text) ||
         (globals_.contains(callee.text) && !constructors_.contains(callee.text));
}

bool Workspace::is_trivial(const Expr& expr) const {
  if (expr.kind != Kind::name)
    return expr.kind < Kind::name || (expr.kind == Kind::list && expr.parts.empty());
  const Binding* const definition = original(expr.text);
  return definition == nullptr || definition->function_clauses() != nullptr;
}

bool Workspace::is_top_level(const Expr& lambda) const {
  return std::any_of(module_.definitions.begin(), module_.definitions.end(), [&](const Binding& definition) {
    return !definition.has_rules() && &definition.clauses[0].body == &lambda;
  });
}

surface::Module Workspace::finish() {
  rename_all(module_, [this](const std::string& name, const auto& clashes) {
    std::string readable = stem_of(name);
    for (std::size_t suffix = 1; constructors_.contains(readable) || clashes(readable); ++suffix)
      readable = fmt::format("{}{}", stem_of(name), suffix);
    return readable;
  });
  return std::move(module_);
}

bool is_local(const std::string& name) { return name.find(unique_mark) != std::string::npos; }

Names mentioned_in(const Expr& expr) {
  Names names;
  for_each_within(expr, [&](const Expr& part) {
    if (part.kind == Kind::name) names.insert(part.text);
  });
  return names;
}

Names mentioned_in(const Binding& binding) {
  Names names;
  for (const Clause& clause : binding.clauses) names.merge(mentioned_in(clause.body));
  return names;
}

Names bound_in(const Expr& expr) {
  Names names;
  const auto add_patterns = [&](const std::vector<Clause>& clauses) {
    for (const Clause& clause : clauses) {
      for (const Expr& pattern : clause.patterns)
        for_each_variable(pattern, [&](const Expr& variable) { names.insert(variable.text); });
    }
  };
  for_each_within(expr, [&](const Expr& part) {
    add_patterns(part.clauses);
    for (const Binding& binding : part.bindings) {
      names.merge(bound_by(binding));
      add_patterns(binding.clauses);
    }
  });
  return names;
}

Names free_in(const Expr& expr) {
  Names names = mentioned_in(expr);
  for (const std::string& own : bound_in(expr)) names.erase(own);
  return names;
}

Expr with_numbered_variables(Expr expr) {
  std::size_t count = 0;
  Renamer([&](const std::string& /*name*/, const auto& /*clashes*/) {
    return fmt::format("{}{}", unique_mark, ++count);
  }).rename(expr);
  return expr;
}

Names bound_by(const Binding& binding) {
  Names names;
  for_each_variable(binding.target, [&](const Expr& variable) { names.insert(variable.text); });
  return names;
}

bool share_a_name(const Names& left, const Names& right) {
  return std::any_of(left.begin(), left.end(), [&](const std::string& name) { return right.contains(name); });
}

std::size_t count_mentions(const Expr& expr, const std::string& name) {
  std::size_t count = 0;
  for_each_within(expr,
                  [&](const Expr& part) { count += part.kind == Kind::name && part.text == name ? 1 : 0; });
  return count;
}

std::vector<std::set<std::size_t>> dependencies(const Expr& let) {
  std::map<std::string, std::size_t> positions;
  for (std::size_t index = 0; index < let.bindings.size(); ++index) {
    for (const std::string& name : bound_by(let.bindings[index])) positions[name] = index;
  }
  std::vector<std::vector<std::size_t>> direct;
  for (const Binding& binding : let.bindings) {
    direct.emplace_back();
    for (const std::string& name : mentioned_in(binding)) {
      if (positions.contains(name)) direct.back().push_back(positions[name]);
    }
  }
  std::vector<std::set<std::size_t>> needed(direct.size());
  for (std::size_t index = 0; index < direct.size(); ++index) {
    for (std::vector<std::size_t> pending = direct[index]; !pending.empty();) {
      const std::size_t next = pending.back();
      pending.pop_back();
      if (needed[index].insert(next).second)
        pending.insert(pending.end(), direct[next].begin(), direct[next].end());
    }
  }
  return needed;
}

void drop_if_empty(Expr& let) {
  if (let.bindings.empty()) let = Expr(std::move(let.parts[0]));
}

}  // namespace ccs::translate::rewrites
