// A translation, with links between the program's expressions and their agents.
//
// The schemes keep no such map, so they are made to show it. The program is translated again with each
// expression `e` as `e ? 0`, at a made-up line that numbers it. That translation is the real one but for a
// sum around each agent, whose remark has the line. Walking the two together finds the real agents.
#include "translate/jobs/links.hpp"

#include <charconv>

#include "translate/core/lower.hpp"
#include "translate/pictures/spans.hpp"
#include "translate/schemes/schemes.hpp"

namespace ccs::translate {

using Kind = core::Expr::Kind;
using syntax::TermId;
using syntax::TermKind;

namespace {

/// A variable or a value that is passed on as it is has no agent, and a choice around it would give it one.
bool has_agent(const core::Expr& whole, std::size_t index, Scheme scheme) {
  const core::Expr& part = whole.parts[index];
  const bool is_value = part.is_literal() || part.kind == Kind::closure;
  if (scheme == Scheme::paper || (!is_value && part.kind != Kind::variable)) return true;
  switch (whole.kind) {
    case Kind::call:
    case Kind::closure:
    case Kind::construct: return false;
    case Kind::let: return index + 1 == whole.parts.size();
    case Kind::apply:
    case Kind::pcond: return index == 0;
    case Kind::match_atom: return index < 3;
    case Kind::primitive:
    case Kind::spar: return !is_value;
    default: return true;
  }
}

/// The translation in which every expression is numbered.
class Numbered {
 public:
  /// `first_line` lies beyond the program's own lines.
  Numbered(core::Program program, Scheme scheme, std::size_t first_line)
      : scheme_(scheme),
        first_line_(first_line),
        lines_("", std::string(first_line + size_of(program), '\n')) {
    for (core::Function& function : program.functions) {
      number_parts(function.body);
      number(function.body);
    }
    tree_ = (scheme == Scheme::ports ? translate_ports(program) : translate_paper(program)).agent().tree();
  }

  /// Calls `visit` with an expression's place and its term in `real`. Where shapes differ, it goes no deeper.
  template <typename Visit>
  void align(const syntax::Tree& real, const syntax::Definition& definition, Visit visit) const {
    const syntax::Symbol name = tree_->symbols.find(real.symbols[definition.name]);
    if (!tree_->definition_index.contains(name)) return;
    std::vector<std::pair<TermId, TermId>> pending{{definition.body, tree_->definition(name).body}};
    while (!pending.empty()) {
      const auto [real_id, own_id] = pending.back();
      pending.pop_back();
      const syntax::Term& term = real.terms[real_id];
      const syntax::Term& own = tree_->terms[own_id];
      if (const Place* const place = place_of(own)) {
        // A choice guards recursion, so only the real translation may have a silent step here.
        const TermId agent = term.kind == TermKind::silent ? term.parts[0] : real_id;
        visit(*place, agent);
        pending.emplace_back(agent, tree_->terms[own.parts[0]].parts[0]);
      } else if (term.kind == own.kind && term.parts.size() == own.parts.size()) {
        for (std::size_t index = 0; index < term.parts.size(); ++index)
          pending.emplace_back(term.parts[index], own.parts[index]);
        // A test that is inside a choice is not known to be a boolean, so it is compared with both.
        if (term.kind == TermKind::conditional &&
            real.exprs[term.subject].kind != tree_->exprs[own.subject].kind &&
            tree_->terms[own.parts[1]].kind == TermKind::conditional)
          pending.back().second = tree_->terms[own.parts[1]].parts[0];
      }
    }
  }

 private:
  static std::size_t size_of(const core::Program& program) {
    std::size_t size = 0;
    for (const core::Function& function : program.functions)
      core::for_each_within(function.body, [&](const core::Expr&) { ++size; });
    return size;
  }

  void number_parts(core::Expr& whole) {
    for (std::size_t index = 0; index < whole.parts.size(); ++index) {
      number_parts(whole.parts[index]);
      if (has_agent(whole, index, scheme_)) number(whole.parts[index]);
    }
  }

  void number(core::Expr& expr) {
    // What happens when no rule matches is written nowhere, though it borrows a place.
    if (expr.kind == Kind::fail && expr.place.source != nullptr &&
        !expr.place.source->text().substr(expr.place.offset).starts_with("fail"))
      return;
    core::Expr choice{Kind::choice, {&lines_, first_line_ - 1 + places_.size()}};
    places_.push_back(expr.place);
    choice.parts.push_back(std::move(expr));
    choice.parts.push_back({Kind::integer, choice.place});
    expr = std::move(choice);
  }

  [[nodiscard]] const Place* place_of(const syntax::Term& term) const {
    if (term.kind != TermKind::sum || tree_->terms[term.parts[0]].remark == syntax::none) return nullptr;
    const std::string& remark = tree_->symbols[tree_->terms[term.parts[0]].remark];
    std::size_t line = 0;
    std::from_chars(remark.data(), remark.data() + remark.size(), line);
    return line < first_line_ ? nullptr : &places_.at(line - first_line_);
  }

  Scheme scheme_;
  std::size_t first_line_;
  Source lines_;
  std::vector<Place> places_;
  std::shared_ptr<const syntax::Tree> tree_;
};

}  // namespace

std::vector<Link> links_of(const Program& program, Scheme scheme, const std::string& translation) {
  const Agent main = Model::parse(translation, "<translation>").agent();
  const syntax::Tree& tree = *main.tree();
  const core::Program lowered_program = lowered(program);
  const std::map<std::size_t, Span> expressions = expression_spans(program.module());
  const std::vector<Span> terms = term_spans(tree);
  const Source& own = *program.module().sources[0];
  std::vector<Link> links;
  const auto link = [&](Place place, Span agent) {
    const auto source = expressions.find(place.offset);
    if (place.source == &own && source != expressions.end() && agent.end > agent.begin)
      links.push_back({source->second, agent});
  };
  // The comment above a function's agent ends with the function's place.
  for (const core::Function& function : lowered_program.functions) {
    if (function.place.source != &own) continue;
    const std::string ending = ", from " + to_string(own.locate(function.place.offset)) + "\n";
    for (const syntax::Definition& definition : tree.definitions) {
      if (definition.comment.ends_with(ending))
        link(function.place, {definition.place.offset, terms[definition.body].end});
    }
  }
  try {
    const Numbered numbered(lowered_program, scheme, own.locate(own.text().size()).line + 1);
    for (const syntax::Definition& definition : tree.definitions) {
      if (definition.name == syntax::none) continue;
      numbered.align(tree, definition, [&](Place place, TermId term) { link(place, terms[term]); });
    }
  } catch (const Error&) {
    // The choices made it nest too deeply to be read, so only whole functions are linked.
    return links;
  }
  return links;
}

}  // namespace ccs::translate
