#include "ccs/model.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "ccs/dialects/copies.hpp"
#include "ccs/dialects/dialects.hpp"
#include "ccs/dialects/script.hpp"
#include "ccs/semantics/expand_text.hpp"
#include "ccs/semantics/guardedness.hpp"
#include "ccs/semantics/kinds.hpp"
#include "ccs/semantics/single_indices.hpp"
#include "ccs/semantics/slips.hpp"
#include "ccs/source/line_reader.hpp"
#include "ccs/syntax/parser.hpp"
#include "ccs/syntax/printer.hpp"
#include "ccs/syntax/resolve.hpp"

namespace ccs {
namespace {

/// `Main`, the main term, or the only agent.
std::string_view default_agent(const syntax::Tree& tree) {
  constexpr std::size_t most_listed = 40;
  std::vector<std::string_view> names;
  for (const syntax::Definition& definition : tree.definitions) {
    if (definition.is_named_by_user()) names.emplace_back(tree.symbols[definition.name]);
  }
  for (const std::string_view wanted : {dialects::main_term, std::string_view("Main")}) {
    if (std::count(names.begin(), names.end(), wanted) > 0) return wanted;
  }
  if (names.size() == 1) return names[0];
  const std::string& file = tree.sources[0]->name();
  if (names.empty()) throw Error("this file defines no agent", {file});
  if (names.size() > most_listed) {
    names.resize(most_listed);
    names.emplace_back("...");
  }
  throw Error(fmt::format("there is no `Main`, so name an agent, as in `{}:{}`. The agents are {}", file,
                          names[0], fmt::join(names, ", ")),
              {file});
}

void refuse_gaps(const syntax::Tree& agent) {
  Mistakes mistakes;
  for (const syntax::Gap& gap : syntax::gaps_among(agent, semantics::reachable_definitions(agent)))
    mistakes.add(agent.error(gap.place, gap.message));
  mistakes.report();
}

}  // namespace

std::string Agent::expand(unsigned depth) const { return semantics::expand_to_text(*tree_, depth); }

Agent Agent::beside(const Agent& other) const {
  std::optional<syntax::Tree> changed = dialects::relabelled_beside(*tree_, *other.tree_);
  if (other.tree_->timed && !tree_->timed && tree_->sources[0]->text() == other.tree_->sources[0]->text()) {
    if (!changed) changed = *tree_;
    changed->timed = true;
  }
  return changed ? Agent(std::make_shared<syntax::Tree>(std::move(*changed))) : *this;
}

Model Model::parse(std::string text, std::string file_name, Dialect dialect) {
  return Model(std::make_shared<syntax::Tree>(
      dialects::read_model(Source(std::move(file_name), std::move(text)), dialect)));
}

Model Model::load(const std::filesystem::path& path, Dialect dialect) {
  return parse(read_file(path), name_of(path), dialect);
}

std::vector<std::string> Model::constants() const {
  std::vector<std::string> names;
  for (const syntax::Function& function : tree_->functions) {
    if (function.kind == syntax::Function::Kind::constant) names.push_back(tree_->symbols[function.name]);
  }
  return names;
}

Model Model::with_constants(const std::map<std::string, std::string>& values) const {
  if (values.empty()) return *this;
  const std::vector<std::string> names = constants();
  auto tree = std::make_shared<syntax::Tree>(*tree_);
  for (const auto& [name, value] : values) {
    if (std::ranges::count(names, name) == 0) {
      throw Error(
          fmt::format("there is no constant `{}`{}", name, suggestion(name, {names.begin(), names.end()})),
          {tree->sources[0]->name()});
    }
    syntax::override_constant(*tree, name, Source("-D " + name, value));
  }
  return Model(std::move(tree));
}

Agent Model::agent(std::string_view expression) const {
  const Source target(tree_->target_name(),
                      std::string(expression.empty() ? default_agent(*tree_) : expression));
  auto tree = std::make_shared<syntax::Tree>(dialects::with_start(*tree_, target));
  refuse_gaps(*tree);
  if (dialects::compute_quotients(*this, *tree))
    *tree = dialects::with_start(syntax::parse_again(*tree_, tree_->position), target);
  semantics::check_guardedness(*tree);
  semantics::check_kinds(*tree);
  semantics::check_single_indices(*tree);
  dialects::specialise(*tree);
  if (tree->needs_copies) semantics::check_guardedness(*tree);
  return Agent(std::move(tree));
}

bool Model::defines(std::string_view agent_name) const {
  const auto found = tree_->definition_index.find(tree_->symbols.find(agent_name));
  return found != tree_->definition_index.end() &&
         tree_->definitions[found->second].origin != syntax::Origin::missing;
}

bool Model::is_timed() const { return tree_->timed; }

Model Model::with_time() const {
  auto tree = std::make_shared<syntax::Tree>(*tree_);
  tree->timed = true;
  return Model(std::move(tree));
}

bool Model::declares_confluence() const { return !tree_->confluent_ports.empty(); }

std::vector<std::string> Model::warnings() const {
  std::vector<std::string> all = tree_->warnings;
  for (const syntax::Gap& gap : tree_->gaps)
    all.push_back(tree_->sources[gap.place.source]->warning(gap.place.offset, gap.message));
  // The ports that a restriction seems to waste may be used by what is not written out.
  const auto is_stub = [](const syntax::Definition& definition) {
    return definition.origin > syntax::Origin::made;
  };
  if (tree_->needs_copies || std::any_of(tree_->definitions.begin(), tree_->definitions.end(), is_stub))
    return all;
  for (std::string& slip : semantics::likely_slips(*tree_)) all.push_back(std::move(slip));
  return all;
}

std::string Model::text() const { return syntax::print_model(*tree_); }

}  // namespace ccs
