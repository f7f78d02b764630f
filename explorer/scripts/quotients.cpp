#include <algorithm>
#include <sstream>

#include "ccs/dialects/script.hpp"
#include "ccs/support/budget.hpp"
#include "explorer/jobs/scripts.hpp"

namespace ccs::explorer {

Model with_quotients(const Model& model, const Options& options) {
  const auto is_quotient = [](const dialects::Declaration& declared) {
    return declared.kind == dialects::Declaration::Kind::quotient;
  };
  const dialects::Script* const script = model.tree().script.get();
  if (script == nullptr ||
      std::none_of(script->declarations.begin(), script->declarations.end(), is_quotient))
    return model;
  // The quotient may be used within a larger agent, whose handshakes need the ports.
  Options whole = options;
  whole.hidden.clear();
  auto tree = std::make_shared<syntax::Tree>(model.tree());
  tree->quotients = std::make_shared<dialects::Quotients>();
  tree->quotients->minimise = [whole](const Agent& agent, const std::string& name) {
    const Exploration least = explore(agent, {.minimize = Relation::weak, .keep_lts = true}, whole);
    if (least.limit != Limit::none || !least.lts) throw LimitReached{least.limit};
    std::ostringstream text;
    write_model(*least.lts, text, name);
    return text.str();
  };
  return Model(std::move(tree));
}

}  // namespace ccs::explorer
