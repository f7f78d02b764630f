#include "translate/pictures/spans.hpp"

#include <algorithm>

#include "ccs/source/scanner.hpp"
#include "ccs/syntax/printer.hpp"

namespace ccs::translate {

namespace {

Span hull(Span left, Span right) {
  return {std::min(left.begin, right.begin), std::max(left.end, right.end)};
}

/// An expression reaches from its first token to its last, and then on until its brackets balance.
class ExpressionMeasurer {
 public:
  explicit ExpressionMeasurer(std::string_view text) : text_(text) {
    std::vector<std::size_t> open;
    for (std::size_t at = 0; at < text.size(); ++at) {
      if (text[at] == '"') {
        at = end_of_string(at) - 1;
      } else if (text.substr(at).starts_with("--")) {
        at = std::min(text.find('\n', at), text.size());
      } else if (text[at] == '(' || text[at] == '[' || text[at] == '{') {
        open.push_back(at);
      } else if ((text[at] == ')' || text[at] == ']' || text[at] == '}') && !open.empty()) {
        partners_[partners_[at] = open.back()] = at;
        open.pop_back();
      }
    }
  }

  Span measure(const surface::Expr& expr) {
    Span span = token(expr);
    for (const surface::Expr& part : expr.parts) span = hull(span, measure(part));
    for (const surface::Clause& clause : expr.clauses) span = hull(span, measure(clause));
    for (const surface::Binding& binding : expr.bindings) span = hull(span, measure(binding));
    return record(expr.place.offset, span);
  }

  Span measure(const surface::Binding& binding) {
    Span span = measure(binding.target);
    for (const surface::Clause& clause : binding.clauses) span = hull(span, measure(clause));
    return record(binding.target.place.offset, span);
  }

  std::map<std::size_t, Span> spans;

 private:
  Span measure(const surface::Clause& clause) {
    Span span = measure(clause.body);
    for (const surface::Expr& pattern : clause.patterns) span = hull(span, measure(pattern));
    return span;
  }

  Span record(std::size_t offset, Span span) {
    const auto last = partners_.lower_bound(span.end);
    for (auto bracket = partners_.lower_bound(span.begin); bracket != last; ++bracket)
      span = hull(span, {bracket->second, bracket->second + 1});
    return spans[offset] = span;
  }

  [[nodiscard]] Span token(const surface::Expr& expr) const {
    const std::size_t begin = std::min(expr.place.offset, text_.size());
    std::size_t end = begin + 1;
    if (expr.kind == surface::Expr::Kind::string) end = end_of_string(begin);
    if (expr.kind == surface::Expr::Kind::name || expr.kind == surface::Expr::Kind::variable)
      end = begin + expr.text.size();
    while (expr.kind == surface::Expr::Kind::integer && end < text_.size() && is_digit(text_[end])) ++end;
    return {begin, std::min(end, text_.size())};
  }

  [[nodiscard]] std::size_t end_of_string(std::size_t at) const {
    for (++at; at < text_.size() && text_[at] != '"';) at += text_[at] == '\\' ? 2 : 1;
    return at + 1;
  }

  std::string_view text_;
  std::map<std::size_t, std::size_t> partners_;
};

bool is_blank(char letter) { return letter == ' ' || letter == '\n'; }

}  // namespace

std::map<std::size_t, Span> expression_spans(const surface::Module& module) {
  const Source* const own = module.sources[0].get();
  ExpressionMeasurer measurer(own->text());
  for (const surface::Binding& definition : module.definitions) {
    if (definition.target.place.source == own) measurer.measure(definition);
  }
  for (const surface::Law& law : module.laws)
    for_each_side(law, [&](const surface::Expr& side) { measurer.measure(side); });
  if (module.main && module.main->place.source == own) measurer.measure(*module.main);
  return std::move(measurer.spans);
}

/// But for blanks, a term prints alone as it does within the model, so each is looked for within its parent.
std::vector<Span> term_spans(const syntax::Tree& tree) {
  const std::string_view text = tree.sources[0]->text();
  std::string dense;
  std::vector<std::size_t> offsets;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (is_blank(text[at])) continue;
    dense += text[at];
    offsets.push_back(at);
  }
  std::vector<Span> spans(tree.terms.size());
  const auto place = [&](syntax::TermId id, Span room, bool takes_first) {
    std::string wanted = syntax::print_term(tree, id);
    std::erase_if(wanted, is_blank);
    const std::string_view within = std::string_view(dense).substr(room.begin, room.end - room.begin);
    const std::size_t found = takes_first ? within.find(wanted) : within.rfind(wanted);
    if (found != std::string_view::npos) spans[id] = {room.begin + found, room.begin + found + wanted.size()};
    return found != std::string_view::npos;
  };
  for (const syntax::Definition& definition : tree.definitions) {
    if (definition.name == syntax::none) continue;
    const auto head = std::ranges::lower_bound(offsets, definition.place.offset) - offsets.begin();
    place(definition.body, {dense.find('=', static_cast<std::size_t>(head)), dense.size()}, true);
    for (syntax::TermId id = definition.body + 1; id-- > definition.first_term;) {
      const syntax::Term& term = tree.terms[id];
      const bool is_postfix = term.parts.size() == 1 && !syntax::is_prefix(term.kind);
      Span room = spans[id];
      for (std::size_t index = term.parts.size(); index-- > 0 && place(term.parts[index], room, is_postfix);)
        room.end = spans[term.parts[index]].begin;
    }
  }
  for (Span& span : spans) {
    if (span.end > span.begin) span = {offsets[span.begin], offsets[span.end - 1] + 1};
  }
  return spans;
}

}  // namespace ccs::translate
