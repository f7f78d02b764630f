#include "translate/jobs/applicative.hpp"

#include <algorithm>
#include <set>

#include "translate/haskell/front_end.hpp"
#include "translate/laws/wording.hpp"
#include "translate/surface/printer.hpp"

namespace ccs::translate {

namespace {

surface::Module raised(const haskell::Project& project, const core::Program& lowered) {
  surface::Module module = module_of(lowered);
  if (!project.target) module.main.reset();
  return module;
}

}  // namespace

Program as_applicative(const Program& program) {
  const auto& project = program.module().haskell;
  if (!project) return program;
  return Program::parse(print_module(raised(*project, haskell::lower_for_reading(*project))),
                        project->file->name() + " (as .app)");
}

surface::Module without_the_library(const Program& program) {
  const haskell::Project& project = *program.module().haskell;
  const core::Program lowered = haskell::lower_for_reading(project);
  surface::Module module = raised(project, lowered);
  std::erase_if(module.definitions, [&](const surface::Binding& definition) {
    return std::ranges::any_of(lowered.functions, [&](const core::Function& function) {
      return function.is_from_prelude &&
             (function.name == definition.target.text || function.name + '_' == definition.target.text);
    });
  });
  return module;
}

}  // namespace ccs::translate
