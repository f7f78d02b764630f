#include "translate/prover/proof/exploration.hpp"

#include <algorithm>
#include <array>
#include <set>

#include "translate/prover/checker/simplifier.hpp"

namespace ccs::prover::search {
namespace {

constexpr std::size_t first_round = 6;
constexpr std::size_t rounds = 28;
constexpr std::size_t most_variables = 4;
constexpr std::size_t most_of_a_kind = 120;
constexpr std::size_t largest_in_a_bank = 4;
constexpr std::size_t largest_guess = 8;

}  // namespace

Exploration::Exploration(Logic& logic, Tester& tester, std::span<const Term> roots)
    : logic_(logic), terms_(logic.terms), tester_(tester) {
  constexpr std::size_t most_kinds = 7;
  constexpr std::size_t most_functions = 24;
  const auto add_kind = [&](Type kind) {
    const bool is_vague = logic.types.holds(
        kind, [](Shape shape) { return shape == Shape::nothing || shape == Shape::closure; });
    if (!is_vague && kinds_.size() < most_kinds && std::count(kinds_.begin(), kinds_.end(), kind) == 0)
      kinds_.push_back(kind);
  };
  for (const Term term : terms_.subterms(roots)) {
    add_kind(kind_of(term));
    if (terms_[term].op == Op::closure && !terms_[term].is_open) constants_.push_back(term);
  }
  for (std::size_t done = 0; done < kinds_.size();) {
    const Type kind = kinds_[done++];
    for (const Variant& variant : logic.types.variants(kind)) {
      for (const Type field : variant.fields) add_kind(field);
      const Term bare =
          variant.fields.empty() ? terms_.make({Op::construct, {}, variant.constructor}) : no_term;
      if (bare != no_term) makers_.push_back({bare, {}, kind});
      if (bare == no_term)
        add_makers(
            [&](const Parts& parts) {
              return terms_.make({Op::construct, parts, variant.constructor});
            },
            variant.fields.size());
    }
  }
  for (const std::int64_t number : {0, 1})
    add_makers([&](const Parts&) { return terms_.integer(number); }, 0);
  for (const Op op : {Op::add, Op::at_most, Op::equal})
    add_makers([&](const Parts& parts) { return terms_.make({op, parts}); }, 2);
  add_makers([&](const Parts& parts) { return terms_.negation(parts[0]); }, 1);
  add_makers([&](const Parts& parts) { return terms_.conditional(parts[0], parts[1], terms_.no); }, 2);
  add_makers([&](const Parts& parts) { return terms_.conditional(parts[0], terms_.yes, parts[1]); }, 2);
  for (const std::size_t arity : {2, 3})
    add_makers([&](const Parts& parts) { return terms_.make({Op::apply, parts}); }, arity);
  std::vector<std::uint32_t> functions = logic.definitions.reached_from(roots);
  functions.resize(std::min(functions.size(), most_functions));
  for (const std::uint32_t function : functions) {
    const std::size_t arity = logic.definitions[function].arity;
    if (arity <= 3)
      add_makers([&](const Parts& parts) { return terms_.make({Op::call, parts, function}); }, arity);
  }
}

/// One for each list of argument types at which the result has a type of interest.
void Exploration::add_makers(const std::function<Term(const Parts&)>& build, std::size_t arity) {
  if (arity > 3) return;
  std::vector<Type> arguments;
  const auto choose = [&](const auto& self) -> void {
    if (arguments.size() < arity) {
      for (const Type kind : kinds_) {
        arguments.push_back(kind);
        self(self);
        arguments.pop_back();
      }
      return;
    }
    Parts typed;
    Parts parameters;
    for (std::uint32_t index = 0; index < arity; ++index) {
      typed.push_back(terms_.variable(index, arguments[index]));
      parameters.push_back(terms_.make({Op::parameter, {}, index}));
    }
    const Maker maker{build(parameters), arguments, kind_of(build(typed))};
    const bool mixes = terms_[maker.shape].op == Op::equal &&
                       (arguments[0] != arguments[1] || !logic_.types.is_integer(arguments[0]));
    const bool is_known = std::any_of(makers_.begin(), makers_.end(), [&](const Maker& other) {
      return other.shape == maker.shape && other.arguments == arguments;
    });
    if (!mixes && !is_known && std::count(kinds_.begin(), kinds_.end(), maker.result) > 0)
      makers_.push_back(maker);
  };
  choose(choose);
}

Exploration::Sampled Exploration::sampled(Term term, const std::vector<Term>& variables) {
  Sampled result{term, {}};
  for (std::size_t round = 0; round < rounds; ++round) {
    std::vector<Term> values;
    for (const Term variable : variables)
      values.push_back(tester_.sample(logic_.typing.of(variable), values.size(), first_round + round));
    result.values.push_back(tester_.value(term, values));
  }
  return result;
}

void Exploration::for_each_filling(const Terms& terms, const Bank& bank, const Maker& maker, std::size_t room,
                                   const std::function<void(std::span<const Sampled* const>)>& visit) {
  std::vector<const Sampled*> chosen;
  const auto choose = [&](std::size_t left, const auto& self) -> void {
    if (chosen.size() == maker.arguments.size()) return visit(chosen);
    const auto options = bank.find(maker.arguments[chosen.size()]);
    for (std::size_t index = 0; options != bank.end() && index < options->second.size(); ++index) {
      const Sampled& option = options->second[index];
      if (terms[option.term].size > left) continue;
      chosen.push_back(&option);
      self(left - terms[option.term].size, self);
      chosen.pop_back();
    }
  };
  choose(room, choose);
}

Term Exploration::value_at(const Maker& maker, std::span<const Sampled* const> arguments, std::size_t round) {
  Parts values;
  for (const Sampled* const argument : arguments) values.push_back(argument->values[round]);
  return tester_.value(maker.shape, {values.data(), values.size()});
}

Term Exploration::built(const Maker& maker, std::span<const Sampled* const> arguments) {
  Parts parts;
  for (const Sampled* const argument : arguments) parts.push_back(argument->term);
  return terms_.substitute(maker.shape, {parts.data(), parts.size()});
}

const Exploration::Bank& Exploration::bank_for(const std::vector<Term>& variables) {
  const auto [entry, added] = banks_.try_emplace(variables);
  Bank& bank = entry->second;
  if (!added) return bank;
  std::set<std::pair<Type, std::vector<Term>>> seen;
  const auto keep = [&](Type kind, Sampled own) {
    if (bank[kind].size() < most_of_a_kind && seen.emplace(kind, own.values).second)
      bank[kind].push_back(std::move(own));
  };
  for (const Term variable : variables) keep(kind_of(variable), sampled(variable, variables));
  for (const Term closure : constants_) {
    for (const Type kind : kinds_) {
      if (logic_.types[kind].shape == Shape::function && logic_.typing.fits(kind_of(closure), kind))
        keep(kind, sampled(closure, variables));
    }
  }
  for (std::size_t room = 0; room < largest_in_a_bank; ++room) {
    std::vector<std::pair<Type, Sampled>> made;
    for (const Maker& maker : makers_) {
      for_each_filling(terms_, bank, maker, room, [&](std::span<const Sampled* const> arguments) {
        std::size_t size = 0;
        for (const Sampled* const argument : arguments) size += terms_[argument->term].size;
        if (size < room) return;
        Sampled& own = made.emplace_back(maker.result, Sampled{built(maker, arguments), {}}).second;
        for (std::size_t round = 0; round < rounds; ++round)
          own.values.push_back(value_at(maker, arguments, round));
      });
    }
    std::stable_sort(made.begin(), made.end(), [&](const auto& left, const auto& right) {
      return is_simpler(terms_, left.second.term, right.second.term);
    });
    for (auto& [kind, own] : made) keep(kind, std::move(own));
  }
  return bank;
}

Term Exploration::simpler_than(Term shape) {
  if (const auto found = simpler_.find(shape); found != simpler_.end()) return found->second;
  return simpler_[shape] = find_simpler(shape);
}

Term Exploration::find_simpler(Term shape) {
  // Shapes whose variables have the same types share a bank.
  const std::vector<Term> own = Sequent{{}, {shape, shape}}.variables(terms_);
  std::vector<Term> by_type = own;
  std::stable_sort(by_type.begin(), by_type.end(),
                   [&](Term left, Term right) { return terms_[left].number < terms_[right].number; });
  std::vector<Term> variables;
  Binding names(own.size());
  for (const Term variable : by_type)
    names[terms_[variable].index] = variables.emplace_back(
        terms_.variable(static_cast<std::uint32_t>(variables.size()), logic_.typing.of(variable)));
  const Bank& bank = bank_for(variables);
  const Sampled target = sampled(terms_.substitute(shape, names), variables);
  // Rare values tell the most, so they are compared first.
  std::vector<std::size_t> order;
  for (std::size_t round = 0; round < rounds; ++round) {
    if (!terms_[target.values[round]].is_open) order.push_back(round);
  }
  if (order.size() < rounds / 2) return no_term;
  const auto rarity = [&](std::size_t round) {
    return std::count(target.values.begin(), target.values.end(), target.values[round]);
  };
  std::stable_sort(order.begin(), order.end(),
                   [&](std::size_t left, std::size_t right) { return rarity(left) < rarity(right); });

  // A guess that is no lighter only moves things about, which pays for the plainest shapes alone.
  const std::size_t weight = weight_of(terms_, shape);
  const std::vector<Term> within = terms_.subterms(shape);
  const bool may_tie =
      within.size() == terms_[shape].size && within.size() <= own.size() + 2 &&
      std::none_of(within.begin(), within.end(), [&](Term term) { return is_value(terms_[term].op); });
  Term best = shape;
  const auto consider = [&](Term term) {
    const Term guess = Simplifier(logic_).simplify(terms_.substitute(term, by_type));
    if (is_simpler(terms_, guess, best) && (may_tie || weight_of(terms_, guess) < weight) &&
        !terms_.contains(guess, shape) && tester_.is_plausible({{}, {shape, guess}}))
      best = guess;
  };
  for (const Term variable : variables) {
    if (sampled(variable, variables).values == target.values) consider(variable);
  }
  for (const Maker& maker : makers_) {
    if (maker.result != kind_of(shape)) continue;
    for_each_filling(terms_, bank, maker, largest_guess - 1, [&](std::span<const Sampled* const> arguments) {
      std::size_t least = 0;
      for (const Sampled* const argument : arguments) least += weight_of(terms_, argument->term);
      if ((terms_[maker.shape].op == Op::call ? 2 * least + 3 : least) > weight + 3) return;
      if (std::all_of(order.begin(), order.end(), [&](std::size_t round) {
            return value_at(maker, arguments, round) == target.values[round];
          }))
        consider(built(maker, arguments));
    });
  }
  return best == shape ? no_term : best;
}

Term Exploration::distributed(Term shape) {
  const Parts& arguments = terms_[shape].parts;
  const auto inner = std::find_if(arguments.begin(), arguments.end(),
                                  [&](Term part) { return terms_[part].op == Op::call; });
  if (inner == arguments.end() || terms_[*inner].parts.size() != 2) return no_term;
  std::array<Term, 2> halves{};
  for (std::size_t half = 0; half < halves.size(); ++half) {
    const Term part = terms_[*inner].parts[half];
    if (terms_[part].op != Op::variable || kind_of(part) != kind_of(*inner)) return no_term;
    halves[half] = terms_.replace(shape, *inner, part);
  }
  for (const Maker& maker : makers_) {
    if (maker.arguments != std::vector<Type>(2, kind_of(shape))) continue;
    for (const auto& order : {halves, std::array{halves[1], halves[0]}}) {
      const Term guess = terms_.substitute(maker.shape, order);
      if (tester_.test({{}, {shape, guess}}) == Tester::Result::passed) return guess;
    }
  }
  return no_term;
}

/// The call with variables for its arguments, but for argument `kept`, which stays to that depth.
Term Exploration::abstracted(Term call, std::size_t kept, int depth, bool shares, bool keeps_literals) {
  std::vector<Term> replaced;
  bool is_usable = true;
  const auto cut = [&](Term term, int left, const auto& self) -> Term {
    const Node& node = terms_[term];
    const Type type = logic_.typing.of(term);
    const bool is_vague = logic_.types.holds(
        type, [](Shape shape) { return shape == Shape::nothing || shape == Shape::closure; });
    if (node.op != Op::variable &&
        (left > 0 || node.op == Op::closure || (node.parts.empty() && (keeps_literals || is_vague)))) {
      Parts parts;
      for (std::size_t index = 0; index < node.parts.size(); ++index)
        parts.push_back(self(node.parts[index], term != call ? left - 1 : index == kept ? depth : 0, self));
      return terms_.with_parts(term, parts);
    }
    is_usable = is_usable && !is_vague;
    const bool is_shared = shares || logic_.types[type].shape == Shape::function;
    const auto number = is_shared ? std::find(replaced.begin(), replaced.end(), term) - replaced.begin()
                                  : std::ssize(replaced);
    if (number == std::ssize(replaced)) replaced.push_back(term);
    return terms_.variable(static_cast<std::uint32_t>(number), type);
  };
  const Term shape = cut(call, 1, cut);
  return is_usable && replaced.size() <= most_variables ? shape : no_term;
}

std::vector<std::vector<Term>> Exploration::shapes_of(Term call) {
  std::vector<std::vector<Term>> groups;
  std::set<Term> seen{no_term};
  const auto add_group = [&](std::size_t kept, int depth) {
    std::vector<Term>& group = groups.emplace_back();
    for (const auto& [shares, keeps_literals] :
         {std::pair(false, false), {false, true}, {true, false}, {true, true}}) {
      const Term shape = abstracted(call, kept, depth, shares, keeps_literals);
      if (seen.insert(shape).second) group.push_back(shape);
    }
  };
  add_group(0, 0);
  for (const int depth : {1, 2}) {
    for (std::size_t kept = 0; kept < terms_[call].parts.size(); ++kept) {
      const Op op = terms_[terms_[call].parts[kept]].op;
      if (op == Op::call || op == Op::construct) add_group(kept, depth);
    }
  }
  return groups;
}

}  // namespace ccs::prover::search
