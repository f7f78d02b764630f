#include "explorer/logic/formula_values.hpp"

#include <fmt/format.h>

#include <map>
#include <utility>

#include "ccs/semantics/interpreter.hpp"
#include "ccs/syntax/expr_parser.hpp"
#include "ccs/syntax/resolve.hpp"

namespace ccs::explorer {
namespace {

/// Each instance is a copy of the quantifier's body.
constexpr std::size_t most_instances = 1'000'000;

template <typename Test>
bool has_word(std::string_view text, Test test) {
  for (bool in_string = false; !text.empty();) {
    const std::size_t length = in_string ? 0 : word_length(text, "_'#");
    if (length > 0 && test(text.substr(0, length))) return true;
    if (text[0] == '"') in_string = !in_string;
    text.remove_prefix(
        std::min(text.size(), in_string && text[0] == '\\' ? 2 : std::max<std::size_t>(length, 1)));
  }
  return false;
}

}  // namespace

/// A quantifier's body is read once for each instance, and its expressions only the first time.
struct FormulaValues::Evaluator {
  Evaluator(const syntax::Tree* model, std::shared_ptr<const Source> source, Scanner& scanner)
      : tree(model == nullptr ? syntax::Tree() : *model),
        parser(tree, scanner, static_cast<std::uint32_t>(tree.sources.size()), false) {
    tree.sources.push_back(std::move(source));
  }

  syntax::Tree tree;
  syntax::ExprParser parser;
  std::map<std::size_t, syntax::ExprId> expressions;
  std::map<std::size_t, std::pair<syntax::Generators, std::size_t>> binders;  ///< and where the body starts
  semantics::Environment environment;
};

FormulaValues::FormulaValues(const FormulaContext& context, std::shared_ptr<const Source> source,
                             Scanner& scanner)
    : context_(context), source_(std::move(source)), scanner_(scanner) {}

FormulaValues::~FormulaValues() = default;

FormulaValues::Evaluator& FormulaValues::evaluator() {
  if (!evaluator_) evaluator_ = std::make_unique<Evaluator>(context_.model, source_, scanner_);
  return *evaluator_;
}

bool FormulaValues::is_variable(std::string_view name) const {
  return evaluator_ && evaluator_->parser.is_bound(name);
}

bool FormulaValues::is_constant(std::string_view name) const {
  return context_.model != nullptr && context_.model->constant_names.contains(name);
}

bool FormulaValues::is_function(std::string_view name) const {
  const syntax::Tree* const model = context_.model;
  if (model == nullptr || model->functions.empty()) return false;
  const syntax::Symbol symbol = model->symbols.find(name);
  return model->function_index.contains(symbol) && !model->constructor_index.contains(symbol);
}

bool FormulaValues::has_known_name(std::string_view text) const {
  return has_word(text, [&](std::string_view word) { return is_variable(word) || is_function(word); });
}

bool FormulaValues::has_variable(std::string_view text) const {
  return evaluator_ && has_word(text, [&](std::string_view word) { return is_variable(word); });
}

std::optional<Datum> FormulaValues::value(std::size_t start, std::size_t end) {
  Evaluator& own = evaluator();
  auto known = own.expressions.find(start);
  if (known == own.expressions.end()) {
    const std::size_t cursor = scanner_.raw_offset();
    const Lexicon lexicon = scanner_.lexicon();
    scanner_.use(syntax::value_lexicon);
    scanner_.move_to(start);
    const syntax::ExprId expr = own.parser.expression();
    if (scanner_.offset() < end) scanner_.expected("the end of the value");
    scanner_.use(lexicon);
    scanner_.move_to(cursor);
    syntax::resolve_names(own.tree);
    known = own.expressions.emplace(start, expr).first;
  }
  if (is_vacuous_) return std::nullopt;
  return semantics::datum_of(
      own.tree, semantics::Interpreter(own.tree, context_.limits).value(known->second, own.environment));
}

std::optional<Datum> FormulaValues::value_of_variable(std::string_view name) const {
  if (is_vacuous_) return std::nullopt;
  const syntax::Tree& tree = evaluator_->tree;
  return semantics::datum_of(tree,
                             evaluator_->environment.at(semantics::variable_name(tree.symbols.find(name))));
}

std::optional<Datum> FormulaValues::value_if_any(std::string_view text) const {
  // A failure leaves its marks in the tree, so this has one of its own.
  const auto source = std::make_shared<const Source>("", std::string(text));
  Scanner scanner(*source, syntax::value_lexicon, syntax::max_nesting);
  try {
    return FormulaValues(context_, source, scanner).value(0, source->text().size());
  } catch (const Error&) {
    return std::nullopt;
  }
}

void FormulaValues::quantify(const std::function<void(std::optional<std::string>)>& read_body) {
  Evaluator& own = evaluator();
  const std::size_t start = scanner_.offset();
  if (!own.binders.contains(start)) {
    syntax::Generators read = own.parser.generators(syntax::Scope::local);
    own.parser.unbind(read.variables);
    scanner_.expect(".");
    own.binders[start] = {std::move(read), scanner_.raw_offset()};
    syntax::resolve_names(own.tree);
  }
  const auto& [generators, body] = own.binders.at(start);
  // Reading a body adds to the tree, so the interpreter has to be done by then.
  std::vector<semantics::Environment> bindings;
  const auto note = [&](const semantics::Environment& binding) {
    if (++instances_ > most_instances)
      scanner_.fail(start,
                    fmt::format("the quantifiers of a formula have at most {} instances", most_instances));
    bindings.push_back(binding);
  };
  if (!is_vacuous_)
    semantics::Interpreter(own.tree, context_.limits).for_each_binding(generators, own.environment, note);
  own.parser.bind(generators.variables, syntax::Scope::local);
  const semantics::Environment outer = own.environment;
  for (semantics::Environment& binding : bindings) {
    own.environment = std::move(binding);
    std::vector<std::string> equations;
    for (const syntax::Binder& variable : generators.variables) {
      const std::string& name = own.tree.symbols[variable.name];
      equations.push_back(name + " = " + to_string(value_of_variable(name).value()));
    }
    scanner_.move_to(body);
    read_body(fmt::to_string(fmt::join(equations, ", ")));
  }
  if (bindings.empty()) {
    const bool was_vacuous = std::exchange(is_vacuous_, true);
    scanner_.move_to(body);
    read_body(std::nullopt);
    is_vacuous_ = was_vacuous;
  }
  own.environment = outer;
  own.parser.unbind(generators.variables);
}

}  // namespace ccs::explorer
