#include "translate/graph/step_view.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "ccs/source/scanner.hpp"
#include "translate/core/stream_forms.hpp"

namespace ccs::translate::graph {

using core::Expr;
using Kind = Node::Kind;

namespace {

constexpr std::size_t most_nodes = 60;

/// a, b, ..., z, aa, ab, ...
std::string choice_name(ChoiceId choice) {
  constexpr ChoiceId letters = 26;
  std::string name;
  for (; choice >= 0; choice = choice / letters - 1)
    name.insert(0, 1, static_cast<char>('a' + choice % letters));
  return name;
}

/// "{a1 b2}", or nothing if it is empty.
std::string text_of(const Fingerprint& fingerprint) {
  constexpr std::size_t most_shown = 8;
  auto decisions = fingerprint.decisions();
  std::sort(decisions.begin(), decisions.end());
  std::vector<std::string> texts;
  if (decisions.size() > most_shown) texts.emplace_back("...");
  for (std::size_t index = decisions.size() - std::min(decisions.size(), most_shown);
       index < decisions.size(); ++index)
    texts.push_back(choice_name(decisions[index].first) + std::to_string(decisions[index].second + 1));
  return texts.empty() ? "" : fmt::format("{{{}}}", fmt::join(texts, " "));
}

std::string constructor_symbol(const core::Program& program, std::int64_t constructor) {
  const core::Constructor& made = program.constructors[constructor];
  if (constructor == core::cons) return ":";
  return made.name.empty() ? "(" + std::string(made.fields.size() - 1, ',') + ")" : made.name;
}

std::string literal_symbol(const core::Program& program, const Expr& literal) {
  if (literal.kind == Expr::Kind::string) return quote(program.strings[literal.index]);
  return literal.kind == Expr::Kind::boolean ? fmt::to_string(literal.number != 0)
                                             : fmt::to_string(literal.number);
}

std::string operation_symbol(const core::Program& program, const Expr& expr) {
  constexpr std::array primitives{"+",  "-",  "*",  "/",   "%", "<",   "<=",   ">",
                                  ">=", "==", "!=", "<=>", "-", "not", "isint"};
  switch (expr.kind) {
    case Expr::Kind::call: return program.functions[expr.index].name;
    case Expr::Kind::apply: return "apply";
    case Expr::Kind::select:
      return expr.index == core::reference ? "deref" : expr.number == 0 ? "first" : "rest";
    case Expr::Kind::is_nil: return "isnil";
    case Expr::Kind::match: return "case[" + constructor_symbol(program, expr.index) + "]";
    case Expr::Kind::match_atom: return "case[" + literal_symbol(program, expr.parts[3]) + "]";
    case Expr::Kind::conditional: return "if";
    case Expr::Kind::primitive: return primitives[expr.index];
    case Expr::Kind::seq: return "seq";
    case Expr::Kind::spar: return "spar";
    case Expr::Kind::par: return "par";
    case Expr::Kind::pcond: return "pcond";
    case Expr::Kind::amb: return is_gamb(expr) ? "gamb" : "amb";
    case Expr::Kind::bottom: return "bottom";
    default: return "fail";
  }
}

std::string symbol(const core::Program& program, const Node& node) {
  switch (node.kind) {
    case Kind::integer: return fmt::to_string(node.number);
    case Kind::boolean: return fmt::to_string(node.number != 0);
    case Kind::string: return quote(program.strings[node.number]);
    case Kind::data: return constructor_symbol(program, node.number);
    case Kind::closure: return "λ" + program.functions[node.number].name;
    case Kind::choice: return "?" + choice_name(node.number);
    case Kind::operation: return operation_symbol(program, *node.expr);
    case Kind::winner: return "winner";
    case Kind::no_winner: return "no_winner";
    case Kind::branch: return "if";
    case Kind::agree: return "agree";
    default: return "hole";
  }
}

/// The top of a graph, as a picture and as a term. Both leave out indirections.
class View {
 public:
  View(const core::Program& program, Graph& graph) : program_(program), graph_(graph) {}

  void add_root(NodeId root) {
    roots_.push_back(mention(root));
    for (; below_.size() < order_.size();) {
      const std::size_t from = below_.size();
      std::vector<std::size_t> arguments;
      for (const NodeId argument : graph_[order_[from]].arguments) arguments.push_back(mention(argument));
      below_.push_back(std::move(arguments));
    }
  }

  [[nodiscard]] Diagram picture(std::string title, NodeId marked) const {
    Diagram diagram;
    diagram.frames[0].label = std::move(title);
    for (const NodeId id : order_) {
      const Node& node = graph_[id];
      diagram.add({label(node),
                   node.kind == Kind::choice ? Diagram::Shape::diamond
                   : node.is_value()         ? Diagram::Shape::ellipse
                                             : Diagram::Shape::rectangle,
                   0, id == marked});
    }
    for (std::size_t from = 0; from < below_.size(); ++from) {
      for (const std::size_t to : below_[from])
        diagram.arrows.push_back({from, to == left_out ? diagram.add({"...", Diagram::Shape::text}) : to});
    }
    return diagram;
  }

  /// A shared node gets a name, unless it is an atom.
  std::string term() {
    std::vector<std::string> roots;
    for (const std::size_t root : roots_) roots.push_back(term(root, false));
    std::vector<std::string> definitions;
    while (definitions.size() < named_.size()) {
      const std::size_t done = definitions.size();
      definitions.push_back(fmt::format("x{} = {}", done + 1, spelled_out(named_[done], false)));
    }
    return fmt::format("{}{}{}", fmt::join(roots, " | "), definitions.empty() ? "" : " where ",
                       fmt::join(definitions, ", "));
  }

 private:
  static constexpr std::size_t left_out = most_nodes;

  std::size_t mention(NodeId id) {
    id = graph_.past_indirections(id);
    const auto index = static_cast<std::size_t>(std::find(order_.begin(), order_.end(), id) - order_.begin());
    if (index == left_out) return left_out;
    if (index == order_.size()) order_.push_back(id);
    ++mentions_[index];
    return index;
  }

  [[nodiscard]] std::string label(const Node& node) const {
    return symbol(program_, node) + (node.kind > Kind::choice ? text_of(node.fingerprint) : "");
  }

  std::string term(std::size_t index, bool is_operand) {
    if (index == left_out) return "...";
    if (mentions_[index] == 1 || graph_[order_[index]].is_atom()) return spelled_out(index, is_operand);
    const auto position = std::find(named_.begin(), named_.end(), index) - named_.begin();
    if (static_cast<std::size_t>(position) == named_.size()) named_.push_back(index);
    return fmt::format("x{}", position + 1);
  }

  std::string spelled_out(std::size_t index, bool is_operand) {
    const Node& node = graph_[order_[index]];
    const bool is_infix = node.kind == Kind::choice || node.is_made_by(core::cons) ||
                          (node.is(Expr::Kind::primitive) && node.arguments.size() == 2);
    std::vector<std::string> parts;
    for (const std::size_t argument : below_[index]) parts.push_back(term(argument, is_infix));
    const std::string name = label(node);
    if (is_infix)
      return fmt::format("{}{} {} {}{}", is_operand ? "(" : "", parts[0], name, parts[1],
                         is_operand ? ")" : "");
    return parts.empty() ? name : fmt::format("{}({})", name[0] == '(' ? "" : name, fmt::join(parts, ", "));
  }

  const core::Program& program_;
  Graph& graph_;
  std::vector<std::size_t> roots_;
  std::vector<NodeId> order_;
  std::vector<std::vector<std::size_t>> below_;
  std::array<std::size_t, most_nodes> mentions_{};
  std::vector<std::size_t> named_;
};

}  // namespace

ShownStep view_step(const core::Program& program, Graph& graph, const Alternative& alternative,
                    std::size_t number, std::optional<Step> step, NodeId at) {
  constexpr std::array names{"rewrite", "pull-tab", "select", "fork"};
  const std::string decisions = text_of(alternative.decided);
  const std::string title =
      fmt::format("{}. {}{}{}", number, step ? names[static_cast<std::size_t>(*step)] : "start",
                  decisions.empty() ? "" : " in ", decisions);
  View view(program, graph);
  if (!alternative.is_stuck) view.add_root(alternative.whole);
  for (std::size_t index = 0; index < std::min(alternative.errands.size(), most_nodes); ++index)
    view.add_root(alternative.errands[index].root);
  return {title + ": " + view.term(), view.picture(title, graph.past_indirections(at))};
}

}  // namespace ccs::translate::graph
