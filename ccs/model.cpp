#include "ccs/model.hpp"

#include <fmt/format.h>

#include "ccs/semantics/expand_text.hpp"
#include "ccs/semantics/guardedness.hpp"
#include "ccs/source/line_reader.hpp"
#include "ccs/syntax/parser.hpp"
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

Model Model::parse(std::string text, std::string file_name) {
  return Model(
      std::make_shared<syntax::Tree>(syntax::parse_model(Source(std::move(file_name), std::move(text)))));
}

Model Model::load(const std::filesystem::path& path) { return parse(read_file(path), path.string()); }

Agent Model::agent(std::string_view expression) const {
  if (expression.empty()) {
    if (!defines("Main") && tree_->definitions.size() != 1) throw no_default_agent(*tree_);
    expression = defines("Main") ? std::string_view("Main") : tree_->symbols[tree_->definitions[0].name];
  }
  auto tree = std::make_shared<syntax::Tree>(*tree_);
  syntax::parse_start(*tree, Source(tree_->sources[0]->name() + " (target)", std::string(expression)));
  semantics::check_guardedness(*tree);
  return Agent(std::move(tree));
}

bool Model::defines(std::string_view agent_name) const {
  return tree_->definition_index.contains(tree_->symbols.find(agent_name));
}

bool Model::declares_confluence() const { return !tree_->confluent_ports.empty(); }

std::string Model::text() const { return syntax::print_model(*tree_); }

}  // namespace ccs
