// Function graphs as in Keller, "Semantics and applications of function graphs", section 2. Values flow
// upwards. An operator is an ellipse, a call of a defined function is a rectangle, and each definition is a
// frame. A variable is an arc, so a shared one fans out and a recursive one is a cycle. An arc that enters a
// frame is an import.
#include "translate/pictures/function_graph.hpp"

#include <fmt/format.h>

#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "ccs/support/budget.hpp"
#include "translate/fgl/front_end.hpp"
#include "translate/jobs/applicative.hpp"
#include "translate/surface/printer.hpp"

namespace ccs::translate {

using surface::Binding;
using surface::Clause;
using surface::Expr;
using Kind = Expr::Kind;
using Shape = Diagram::Shape;

namespace {

class GraphDrawer {
 public:
  GraphDrawer(const surface::Module& module, const Limits& limits) : module_(module), pacer_(limits) {
    diagram_.direction = Diagram::Direction::up;
    for (const Binding& definition : module.definitions)
      globals_.emplace(definition.target.text, &definition);
  }

  Diagram draw() {
    if (!module_.main) {
      for (const Binding& definition : module_.definitions) reach(definition.target.text);
    } else if (module_.main->kind != Kind::name || !reach(module_.main->text)) {
      draw_result(*module_.main);
    }
    for (std::size_t done = 0; done < reached_.size();) draw_function(*reached_[done++]);
    return std::move(diagram_);
  }

 private:
  /// A local function has no node: its calls name it.
  using Local = std::optional<std::size_t>;

  /// Returns whether the program defines the name at its top level.
  bool reach(const std::string& name) {
    const auto found = globals_.find(name);
    if (found != globals_.end() && is_reached_.insert(found->second).second)
      reached_.push_back(found->second);
    return found != globals_.end();
  }

  void draw_function(const Binding& binding) {
    const std::vector<Clause>* const rules = binding.function_clauses();
    for (const Clause& rule : rules == nullptr ? binding.clauses : *rules)
      draw_rule(binding.target.text, rule);
  }

  /// Returns the node of its result.
  std::size_t draw_rule(const std::string& name, const Clause& rule) {
    const std::size_t outer_names = bound_.size();
    std::vector<std::string> parameters;
    for (const Expr& pattern : rule.patterns) parameters.push_back(print_expr(pattern));
    const bool is_bare = parameters.empty() || (parameters.size() == 1 && parameters[0] == "_");
    diagram_.frames.push_back(
        {is_bare ? name : fmt::format("{}({})", name, fmt::join(parameters, ", ")), frame_});
    const std::size_t outer_frame = std::exchange(frame_, diagram_.frames.size() - 1);
    for (const Expr& pattern : rule.patterns)
      for_each_variable(pattern, [&](const Expr& input) { bind(input.text, add(input.text, Shape::text)); });
    const std::size_t result = draw_result(rule.body);
    frame_ = outer_frame;
    unbind_to(outer_names);
    return result;
  }

  std::size_t draw_result(const Expr& body) {
    const std::size_t source = draw(body);
    const std::size_t result = add("result", Shape::text);
    connect(source, result);
    return result;
  }

  /// Returns the node that gives the value. A new one is `into`, if that is set.
  std::size_t draw(const Expr& expr, Local into = std::nullopt) {
    pacer_.tick();
    switch (expr.kind) {
      case Kind::name: return mention(expr, into);
      case Kind::call: return call(expr, into);
      case Kind::let: return let(expr, into);
      case Kind::cases: return cases(expr, into);
      case Kind::lambda: {
        const std::size_t result = draw_rule("λ", expr.clauses[0]);
        diagram_.nodes[result].label = "envelope";
        return result;
      }
      case Kind::binary: return operation(expr.text, Shape::ellipse, expr, 0, into);
      case Kind::negation: return operation("-", Shape::ellipse, expr, 0, into);
      case Kind::tuple: return operation("tuple", Shape::ellipse, expr, 0, into);
      case Kind::list: return operation("list", Shape::ellipse, expr, 0, into);
      case Kind::conditional: return operation("if", Shape::ellipse, expr, 0, into);
      default: return add(print_expr(expr), Shape::ellipse, into);
    }
  }

  std::size_t mention(const Expr& name, Local into) {
    const std::vector<Local>& meanings = locals_[name.text];
    if (const Local node = meanings.empty() ? std::nullopt : meanings.back()) return *node;
    if (meanings.empty() && !reach(name.text)) return add(name.text, Shape::ellipse, into);
    const bool is_function = !meanings.empty() || globals_.at(name.text)->function_clauses() != nullptr;
    return add(is_function ? "envelope of " + name.text : name.text, Shape::rectangle, into);
  }

  std::size_t call(const Expr& expr, Local into) {
    const Expr& callee = expr.parts[0];
    const std::vector<Local>& meanings = locals_[callee.text];
    if (callee.kind != Kind::name || (!meanings.empty() && meanings.back()))
      return operation("apply", Shape::ellipse, expr, 0, into);
    const bool is_defined = !meanings.empty() || reach(callee.text);
    return operation(callee.text, is_defined ? Shape::rectangle : Shape::ellipse, expr, 1, into);
  }

  std::size_t operation(const std::string& label, Shape shape, const Expr& expr, std::size_t first,
                        Local into) {
    const std::size_t node = add(label, shape, into);
    for (std::size_t index = first; index < expr.parts.size(); ++index)
      connect(draw(expr.parts[index]), node,
              expr.parts.size() - first > 1 ? fmt::to_string(index - first + 1) : "");
    return node;
  }

  std::size_t cases(const Expr& expr, Local into) {
    const std::size_t subject = draw(expr.parts[0]);
    const std::size_t node = add("case", Shape::ellipse, into);
    connect(subject, node);
    for (const Clause& arm : expr.clauses) {
      const std::size_t outer = bound_.size();
      bind_parts(arm.patterns[0], subject);
      connect(draw(arm.body), node, print_expr(arm.patterns[0]));
      unbind_to(outer);
    }
    return node;
  }

  /// Every variable gets its node first, since the definitions may use each other.
  std::size_t let(const Expr& expr, Local into) {
    const std::size_t outer = bound_.size();
    std::vector<Local> nodes;
    for (const Binding& binding : expr.bindings) {
      const Local node =
          nodes.emplace_back(binding.has_rules() ? Local{} : add(print_expr(binding.target), Shape::text));
      if (node && binding.target.kind != Kind::variable) {
        bind_parts(binding.target, *node);
      } else {
        bind(binding.target.text, node);
      }
    }
    for (std::size_t index = 0; index < nodes.size(); ++index) {
      const Binding& binding = expr.bindings[index];
      if (const Local node = nodes[index]) {
        define(binding, *node);
      } else {
        draw_function(binding);
      }
    }
    const std::size_t result = draw(expr.parts[0], into);
    unbind_to(outer);
    return result;
  }

  void define(const Binding& binding, std::size_t node) {
    const std::size_t source = draw(binding.clauses[0].body, node);
    Diagram::Node& drawn = diagram_.nodes[node];
    if (drawn.shape == Shape::text) {
      connect(source, node);
    } else {
      drawn.label = print_expr(binding.target) + " = " + drawn.label;
    }
  }

  void bind_parts(const Expr& pattern, std::size_t whole) {
    for_each_variable(pattern, [&](const Expr& part) {
      const std::size_t node = add(part.text, Shape::text);
      connect(whole, node);
      bind(part.text, node);
    });
  }

  std::size_t add(std::string label, Shape shape, Local into = std::nullopt) {
    if (!into) return diagram_.add({std::move(label), shape, frame_});
    diagram_.nodes[*into] = {std::move(label), shape, frame_};
    return *into;
  }

  void connect(std::size_t from, std::size_t to, std::string label = "") {
    diagram_.arrows.push_back({from, to, std::move(label)});
  }

  void bind(const std::string& name, Local meaning) {
    locals_[name].push_back(meaning);
    bound_.push_back(name);
  }

  void unbind_to(std::size_t size) {
    for (; bound_.size() > size; bound_.pop_back()) locals_[bound_.back()].pop_back();
  }

  const surface::Module& module_;
  Pacer pacer_;
  Diagram diagram_;
  std::size_t frame_ = 0;
  std::unordered_map<std::string, const Binding*> globals_;
  std::vector<const Binding*> reached_;
  std::unordered_set<const Binding*> is_reached_;
  std::unordered_map<std::string, std::vector<Local>> locals_;
  std::vector<std::string> bound_;
};

}  // namespace

Diagram function_graph(const Program& program, const Limits& limits) {
  const surface::Module& module = program.module();
  if (module.haskell) return GraphDrawer(without_the_library(program), limits).draw();
  if (!fgl::is_fgl_file(module.sources[0]->name())) return GraphDrawer(module, limits).draw();
  return GraphDrawer(fgl::as_written(module), limits).draw();
}

}  // namespace ccs::translate
