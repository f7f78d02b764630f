#include "translate/prover/proof/blockers.hpp"

#include <algorithm>
#include <utility>

#include "translate/prover/checker/simplifier.hpp"
#include "translate/prover/proof/matching.hpp"

namespace ccs::prover::search {
namespace {

class Survey {
 public:
  Survey(Logic& logic, const Sequent& sequent)
      : logic_(logic), terms_(logic.terms), simplifier_(logic, sequent.facts) {
    constexpr int votes_of_a_side = 4;
    for (const bool side : {false, true}) {
      votes_ = votes_of_a_side;
      where_ = side ? Where::right : Where::left;
      const Term term = sequent.claim.side(side);
      // A bare variable can only be shown equal to a constructor by its cases.
      const bool faces_a_value = !terms_[term].parts.empty() ||
                                 is_value(terms_[sequent.claim.side(!side)].op) || logic.is_flat(term);
      if (terms_[term].op != Op::variable || faces_a_value)
        demand(term, Blocker::Kind::result, terms_[term].op == Op::variable);
    }
    votes_ = 1;
    where_ = Where::claim;
    look_within({&sequent.claim.left, 1});
    look_within({&sequent.claim.right, 1});
    for (const Equation& fact : sequent.facts) {
      // Its own fact would answer the test that a fact is stuck on.
      if (terms_[fact.left].op == Op::is && fact.right == terms_.yes)
        demand(terms_[fact.left].parts[0], Blocker::Kind::result, true);
      look_within({&fact.left, 1});
      look_within({&fact.right, 1});
    }
  }

  std::vector<Blocker> found;

 private:
  void look_within(std::span<const Term> roots) {
    for (const Term term : terms_.subterms(roots)) {
      const Op op = terms_[term].op;
      if (op == Op::call || (demanded_parts(op) > 0 && !is_arithmetic(op)))
        demand(term, Blocker::Kind::result, false);
    }
  }

  void add(Blocker::Kind kind, Rule rule, Term term) {
    const Where where = rule == Rule::unfold ? where_ : Where::left;
    for (Blocker& known : found) {
      if (known.step.terms[0] != term || known.step.rule != rule || known.step.where != where) continue;
      known.kind = std::min(known.kind, kind);
      known.votes += votes_;
      known.is_midway = known.is_midway || is_midway_;
      return;
    }
    found.push_back({kind, {rule, {term}, where}, votes_, is_midway_});
  }

  /// Follows what evaluating the term would need. `is_inspected` says that its cases matter to its user.
  void demand(Term term, Blocker::Kind kind, bool is_inspected) {
    constexpr int deepest = 40;
    const Node& node = terms_[term];
    if (is_value(node.op) || is_undefined(node.op) || depth_ > deepest || ++work_ > 4000) return;
    ++depth_;
    if (node.op == Op::call) {
      enter(term);
    } else if (node.op == Op::conditional) {
      decide(node.parts[0], kind);
    } else if (node.op == Op::seq || node.op == Op::apply) {
      if (node.op == Op::seq || terms_[node.parts[0]].op != Op::variable) force(node.parts[0], kind);
    } else if (is_concurrent(node.op)) {
      for (const Term part : node.parts) demand(part, kind, !logic_.is_integer(part));
    } else if (demanded_parts(node.op) == 1) {
      demand(node.parts[0], kind, true);
    }
    if (is_inspected) inspect(term, kind);
    --depth_;
  }

  void inspect(Term term, Blocker::Kind kind) {
    const TypeNode& type = logic_.type_of(term);
    const Op op = terms_[term].op;
    if (type.shape == Shape::other || type.shape == Shape::function || type.shape == Shape::closure) return;
    if (logic_.is_integer(term) || type.shape == Shape::string) {
      if (!simplifier_.is_defined(term)) force(term, kind);
    } else if (op == Op::variable) {
      add(is_recursive(logic_.typing.of(term)) ? Blocker::Kind::structure : Blocker::Kind::test, Rule::split,
          term);
    } else if (op == Op::apply || (op == Op::call && (logic_.is_flat(term) || type.shape == Shape::tuple))) {
      add(op == Op::apply && logic_.is_flat(term) ? Blocker::Kind::test : Blocker::Kind::result, Rule::split,
          term);
    }
  }

  /// Whether splitting its values could go on for ever.
  bool is_recursive(Type type) {
    const std::vector<Variant>& variants = logic_.types.variants(type);
    return variants.empty() || (logic_.types[type].shape != Shape::tuple &&
                                std::ranges::any_of(variants, [&](const Variant& variant) {
                                  return std::ranges::any_of(variant.fields, [&](Type field) {
                                    return logic_.types.holds(field, [&](Shape shape) {
                                      return shape == logic_.types[type].shape || shape >= Shape::any;
                                    }) && !logic_.types.is_flat(field);
                                  });
                                }));
  }

  /// Only whether it has a value matters.
  void force(Term term, Blocker::Kind kind) {
    const Node& node = terms_[term];
    if (simplifier_.is_defined(term)) return;
    if (is_concurrent(node.op) && !logic_.is_wild(term)) {
      for (const Term part : node.parts) force(part, kind);
      return;
    }
    if (node.op == Op::variable) {
      const bool has_cases = logic_.is_flat(term) || !logic_.types.variants(logic_.typing.of(term)).empty();
      has_cases && !logic_.is_flat(term)
          ? inspect(term, kind)
          : add(Blocker::Kind::test, has_cases ? Rule::split : Rule::force, term);
      return;
    }
    demand(term, kind, false);
    if (node.op == Op::call || node.op == Op::apply || node.op == Op::select)
      add(node.op == Op::call ? kind : Blocker::Kind::test, Rule::force, term);
  }

  void decide(Term test, Blocker::Kind kind) {
    const Node& node = terms_[test];
    if (kind == Blocker::Kind::result && !has_call(terms_, test)) kind = Blocker::Kind::test;
    if (node.op == Op::conditional || node.op == Op::seq) {
      demand(test, kind, false);
      return;
    }
    const bool is_comparison = (node.op == Op::at_most || node.op == Op::equal) &&
                               logic_.is_integer(node.parts[0]) && logic_.is_integer(node.parts[1]);
    if (is_comparison && !simplifier_.is_defined(test)) {
      force(test, kind == Blocker::Kind::entry ? Blocker::Kind::result : kind);
      return;
    }
    const bool is_opaque =
        node.op == Op::call || node.op == Op::apply || node.op == Op::variable || node.op == Op::select;
    const bool is_undecidable = (node.op == Op::is_atom || node.op == Op::equal) &&
                                std::ranges::any_of(node.parts,
                                                    [&](Term part) {
                                                      return terms_[part].op != Op::string &&
                                                             (logic_.type_of(part).shape == Shape::string ||
                                                              logic_.type_of(part).shape == Shape::other);
                                                    }) &&
                                simplifier_.is_defined(node.parts[0]) &&
                                simplifier_.is_defined(node.parts[1]);
    demand(test, kind, false);
    if (is_comparison || is_opaque || is_undecidable) add(kind, Rule::split, test);
  }

  void enter(Term call) {
    const Node& node = terms_[call];
    const Simplifier::Entry entry = simplifier_.enter(call);
    if (entry.stuck_on == no_term) {
      if (where_ != Where::claim) add(Blocker::Kind::endless, Rule::unfold, call);
      return;
    }
    // It has data if it is given a constructor for a parameter that it goes on to look at.
    const bool has_data =
        entry.has_passed || std::ranges::any_of(terms_.subterms(entry.rest), [&](Term term) {
          const Node& test = terms_[term];
          if ((test.op != Op::is && test.op != Op::is_nil) || terms_[test.parts[0]].op != Op::parameter)
            return false;
          const Op given = terms_[node.parts[terms_[test.parts[0]].index]].op;
          return given == Op::construct || given == Op::bottom;
        });
    const bool recurs = logic_.definitions.is_recursive(node.index);
    const bool outer = std::exchange(is_midway_, entry.has_passed);
    decide(entry.stuck_on, !recurs    ? Blocker::Kind::result
                           : has_data ? Blocker::Kind::test
                                      : Blocker::Kind::entry);
    is_midway_ = outer;
    // A function that looks at its own result can only go on by that result's cases.
    const Node& test = terms_[entry.stuck_on];
    if (test.op == Op::is && entry.has_passed && terms_[test.parts[0]].has_head_of(node) &&
        !terms_.contains(call, test.parts[0]) &&
        !logic_.types.variants(logic_.typing.of(test.parts[0])).empty())
      add(Blocker::Kind::test, Rule::split, test.parts[0]);
  }

  Logic& logic_;
  Terms& terms_;
  Simplifier simplifier_;
  Where where_ = Where::claim;
  int votes_ = 1;
  bool is_midway_ = false;
  int depth_ = 0;
  int work_ = 0;
};

}  // namespace

std::vector<Blocker> blockers_of(Logic& logic, const Sequent& sequent) {
  std::vector<Blocker> found = Survey(logic, sequent).found;
  // A fact about a term already says what splitting it would.
  std::erase_if(found, [&](const Blocker& blocker) {
    return std::any_of(sequent.facts.begin(), sequent.facts.end(), [&](const Equation& fact) {
      return fact.left == blocker.step.terms[0] && logic.terms[fact.right].op < Op::call &&
             logic.terms[fact.right].op != Op::variable;
    });
  });
  std::stable_sort(found.begin(), found.end(), [](const Blocker& left, const Blocker& right) {
    return std::pair(left.kind, -left.votes) < std::pair(right.kind, -right.votes);
  });
  return found;
}

}  // namespace ccs::prover::search
