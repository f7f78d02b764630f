#include "ccs/model.hpp"

#include <fmt/format.h>

#include "ccs/dialects/dialects.hpp"
#include "ccs/semantics/expand_text.hpp"
#include "ccs/semantics/guardedness.hpp"
#include "ccs/semantics/slips.hpp"
#include "ccs/source/line_reader.hpp"
#include "ccs/syntax/printer.hpp"

namespace ccs {
namespace {

Error no_default_agent(const syntax::Tree& tree) {
  constexpr std::size_t most_listed = 40;
  const std::string& file = tree.sources[0]->name();
  if (tree.definitions.empty()) return Error("this file defines no agent", {file});
  std::vector<std::string_view> names;
  for (std::size_t index = 0; index < std::min(tree.definitions.size(), most_listed); ++index) {
    names.emplace_back(tree.symbols[tree.definitions[index].name]);
  }
  if (tree.definitions.size() > most_listed) names.emplace_back("...");
  return Error(fmt::format("there is no `Main`, so name an agent, as in `{}:{}`. The agents are {}", file,
                           names[0], fmt::join(names, ", ")),
               {file});
}

}  // namespace

std::string Agent::expand(unsigned depth) const { return semantics::expand_to_text(*tree_, depth); }

Agent Agent::beside(const Agent& other) const {
  std::optional<syntax::Tree> changed = dialects::relabelled_beside(*tree_, *other.tree_);
  return changed ? Agent(std::make_shared<syntax::Tree>(std::move(*changed))) : *this;
}

Model Model::parse(std::string text, std::string file_name, Dialect dialect) {
  return Model(std::make_shared<syntax::Tree>(
      dialects::read_model(Source(std::move(file_name), std::move(text)), dialect)));
}

Model Model::load(const std::filesystem::path& path, Dialect dialect) {
  return parse(read_file(path), name_of(path), dialect);
}

Agent Model::agent(std::string_view expression) const {
  if (expression.empty() && defines(dialects::main_term)) expression = dialects::main_term;
  if (expression.empty()) {
    if (!defines("Main") && tree_->definitions.size() != (defines(syntax::divergent_agent) ? 2 : 1))
      throw no_default_agent(*tree_);
    expression = defines("Main") ? std::string_view("Main") : tree_->symbols[tree_->definitions[0].name];
  }
  auto tree = std::make_shared<syntax::Tree>(
      dialects::with_start(*tree_, Source(tree_->sources[0]->name() + " (target)", std::string(expression))));
  semantics::check_guardedness(*tree);
  return Agent(std::move(tree));
}

bool Model::defines(std::string_view agent_name) const {
  return tree_->definition_index.contains(tree_->symbols.find(agent_name));
}

bool Model::declares_confluence() const { return !tree_->confluent_ports.empty(); }

std::vector<std::string> Model::warnings() const {
  std::vector<std::string> all = tree_->warnings;
  for (std::string& slip : semantics::likely_slips(*tree_)) all.push_back(std::move(slip));
  return all;
}

std::string Model::text() const { return syntax::print_model(*tree_); }

}  // namespace ccs
