#include "translate/prover/checker/format.hpp"

#include <algorithm>
#include <array>
#include <boost/json.hpp>

namespace ccs::prover::checker {

namespace json = boost::json;
using namespace std::literals;

namespace {

constexpr std::int64_t version = 1;
constexpr const char* malformed = "the proof is malformed";

// Each in the order of its enumeration.
constexpr std::array ops{
    "variable"sv,  "parameter"sv, "bottom"sv, "fail"sv,  "error"sv, "integer"sv, "string"sv, "construct"sv,
    "closure"sv,   "call"sv,      "choice"sv, "apply"sv, "if"sv,    "seq"sv,     "is"sv,     "is-atom"sv,
    "field"sv,     "select"sv,    "isnil"sv,  "isint"sv, "+"sv,     "-"sv,       "*"sv,      "quotient"sv,
    "remainder"sv, "/"sv,         "%"sv,      "<"sv,     "<="sv,    "=="sv,      "<=>"sv,    "both"sv};
constexpr std::array shapes{"nothing"sv, "int"sv,    "range"sv, "bool"sv, "string"sv,
                            "list"sv,    "stream"sv, "tuple"sv, "data"sv, "function"sv,
                            "closure"sv, "letter"sv, "other"sv, "any"sv,  "wild"sv};
constexpr std::array marks{"any"sv, "pure"sv, "total"sv};
constexpr std::array rule_names{"simplify"sv, "split"sv,       "force"sv,      "unfold"sv,    "congruence"sv,
                                "extend"sv,   "use"sv,         "arithmetic"sv, "same"sv,      "evaluate"sv,
                                "cases"sv,    "demand"sv,      "pair"sv,       "call-both"sv, "share"sv,
                                "choose"sv,   "choose-both"sv, "pick"sv,       "both-ways"sv, "mark"sv,
                                "repeat"sv,   "settle"sv,      "absurd"sv,     "purify"sv};
constexpr std::array places{"left"sv, "right"sv, "claim"sv, "everywhere"sv, "new-fact"sv};

template <typename Names, typename Enum>
json::value name_in(const Names& names, Enum value) {
  return json::string(names[static_cast<std::size_t>(value)]);
}

class Writer {
 public:
  explicit Writer(const Logic& logic) : logic_(logic) {}

  json::value write(const Certificate& certificate) {
    json::array lemmas;
    for (const Lemma& lemma : certificate.lemmas) {
      lemmas.push_back(json::object{{"sides", positions(lemma.statement.sides())},
                                    {"inclusion", lemma.statement.is_inclusion},
                                    {"steps", steps(lemma.proof)}});
    }
    json::array proof = steps(certificate.proof);
    return json::object{{"version", version},          {"law", certificate.law},
                        {"types", std::move(types_)},  {"terms", std::move(terms_)},
                        {"lemmas", std::move(lemmas)}, {"steps", std::move(proof)}};
  }

 private:
  json::array steps(const Steps& proof) {
    json::array all;
    for (const Step& step : proof) {
      json::object own{{"rule", name_in(rule_names, step.rule)}};
      if (!step.terms.empty()) own["terms"] = positions(step.terms);
      if (step.where != Where::left) own["where"] = name_in(places, step.where);
      if (step.number != 0) own["number"] = step.number;
      if (step.is_reversed) own["reversed"] = true;
      if (step.measure != no_term) own["measure"] = term(step.measure);
      all.push_back(std::move(own));
    }
    return all;
  }

  json::array positions(std::span<const Term> some) {
    json::array all;
    for (const Term own : some) all.push_back(term(own));
    return all;
  }

  std::size_t term(Term own) {
    if (const auto found = term_positions_.find(own); found != term_positions_.end()) return found->second;
    const Node& node = logic_.terms[own];
    json::array parts = positions({node.parts.data(), node.parts.size()});
    const auto number = node.op == Op::variable
                            ? static_cast<std::int64_t>(type(static_cast<Type>(node.number)))
                            : node.number;
    terms_.push_back(json::array{name_in(ops, node.op), std::move(parts), node.index, number, node.label});
    return term_positions_[own] = terms_.size() - 1;
  }

  std::size_t type(Type own) {
    if (const auto found = type_positions_.find(own); found != type_positions_.end()) return found->second;
    const TypeNode& node = logic_.types[own];
    json::array parts;
    for (const Type part : node.parts) parts.push_back(type(part));
    types_.push_back(json::array{name_in(shapes, node.shape), name_in(marks, node.mark), std::move(parts),
                                 node.index, node.low, node.high});
    return type_positions_[own] = types_.size() - 1;
  }

  const Logic& logic_;
  json::array terms_;
  json::array types_;
  ByTerm<std::size_t> term_positions_;
  std::map<Type, std::size_t> type_positions_;
};

template <typename Enum, typename Names>
Enum named(const Names& names, const json::value& value) {
  const auto found = std::find(names.begin(), names.end(), std::string_view(value.as_string()));
  require(found != names.end(), malformed);
  return static_cast<Enum>(found - names.begin());
}

std::vector<std::uint32_t> looked_up(const std::vector<std::uint32_t>& table, const json::value& positions) {
  std::vector<std::uint32_t> all;
  for (const json::value& position : positions.as_array())
    all.push_back(table.at(position.to_number<std::size_t>()));
  return all;
}

class Reader {
 public:
  explicit Reader(Logic& logic) : logic_(logic), program_(logic.theory.program) {}

  Certificate read(const json::value& whole) {
    require(whole.at("version") == version, "the proof has a version that this release does not read");
    for (const json::value& row : whole.at("types").as_array()) types_.push_back(type(row));
    for (const json::value& row : whole.at("terms").as_array()) terms_.push_back(term(row));
    Certificate certificate{std::string(whole.at("law").as_string()), {}, steps(whole.at("steps"))};
    for (const json::value& lemma : whole.at("lemmas").as_array()) {
      const std::vector<Term> sides = looked_up(terms_, lemma.at("sides"));
      Sequent statement{{}, {sides.at(0), sides.at(1)}, lemma.at("inclusion").as_bool()};
      for (std::size_t index = 2; index < sides.size(); index += 2)
        statement.facts.push_back({sides[index], sides.at(index + 1)});
      certificate.lemmas.push_back({std::move(statement), steps(lemma.at("steps"))});
    }
    return certificate;
  }

 private:
  Steps steps(const json::value& list) {
    Steps all;
    for (const json::value& entry : list.as_array()) {
      const json::object& own = entry.as_object();
      Step& step = all.emplace_back(Step{named<Rule>(rule_names, own.at("rule"))});
      if (own.contains("terms")) step.terms = looked_up(terms_, own.at("terms"));
      if (own.contains("where")) step.where = named<Where>(places, own.at("where"));
      if (own.contains("number")) step.number = own.at("number").to_number<std::uint32_t>();
      if (own.contains("reversed")) step.is_reversed = own.at("reversed").as_bool();
      if (own.contains("measure")) step.measure = terms_.at(own.at("measure").to_number<std::size_t>());
    }
    return all;
  }

  Type type(const json::value& row) {
    const TypeNode node{named<Shape>(shapes, row.at(0)),     named<Inputs>(marks, row.at(1)),
                        looked_up(types_, row.at(2)),        row.at(3).to_number<std::uint32_t>(),
                        row.at(4).to_number<std::int64_t>(), row.at(5).to_number<std::int64_t>()};
    require(is_well_formed(node), "a type does not fit the program");
    return logic_.types.make(node);
  }

  bool is_well_formed(const TypeNode& node) {
    const auto is_like_that_of = [&](std::uint32_t constructor) {
      const Type* const general = logic_.types.owner(constructor);
      return general != nullptr && logic_.types[*general].shape == node.shape &&
             logic_.types[*general].index == node.index &&
             logic_.types[*general].parts.size() == node.parts.size();
    };
    if (node.shape == Shape::range ? node.low > node.high : node.low != 0 || node.high != 0) return false;
    const auto promises_a_value = [&](Type part) { return logic_.types[part].shape == Shape::stream; };
    if (node.shape != Shape::closure && std::any_of(node.parts.begin(), node.parts.end(), promises_a_value))
      return false;
    switch (node.shape) {
      case Shape::list:
      case Shape::stream: return node.parts.size() == 1 && node.index == 0;
      case Shape::tuple: return is_like_that_of(node.index);
      case Shape::data: {
        const std::vector<core::Variant>& variants = logic_.theory.types.at(node.index).variants;
        return !variants.empty() && is_like_that_of(variants[0].constructor);
      }
      case Shape::function: return node.parts.size() >= 2 && node.index == 0;
      case Shape::closure:
        return node.index < logic_.definitions.count() &&
               node.parts.size() < logic_.definitions[node.index].arity;
      default: return node.parts.empty() && (node.index == 0 || node.shape == Shape::letter);
    }
  }

  Term term(const json::value& row) {
    const std::vector<Term> parts = looked_up(terms_, row.at(1));
    Node node{named<Op>(ops, row.at(0)),
              {parts.begin(), parts.end()},
              row.at(2).to_number<std::uint32_t>(),
              row.at(3).to_number<std::int64_t>(),
              row.at(4).to_number<std::uint32_t>()};
    require(is_well_formed(node), "a term does not fit the program");
    if (node.op == Op::variable) node.number = types_.at(node.number);
    return logic_.terms.make(std::move(node));
  }

  [[nodiscard]] std::size_t field_count(std::uint32_t constructor) const {
    return constructor == false_tag || constructor == true_tag
               ? 0
               : program_.constructors.at(constructor).fields.size();
  }

  [[nodiscard]] bool is_well_formed(const Node& node) const {
    const std::size_t count = node.parts.size();
    const bool has_number =
        node.op == Op::variable || node.op == Op::integer || node.op == Op::field || node.op == Op::select;
    if (node.number != 0 && !has_number) return false;
    switch (node.op) {
      case Op::parameter: return false;
      case Op::variable: return count == 0 && node.label == 0;
      case Op::string: return count == 0 && node.index < program_.strings.size();
      case Op::construct: return count == field_count(node.index);
      case Op::closure:
        return node.index < logic_.definitions.count() && count < logic_.definitions[node.index].arity;
      case Op::call:
        return node.index < logic_.definitions.count() && count == logic_.definitions[node.index].arity;
      case Op::is: return count == 1 && node.index != core::reference && field_count(node.index) != SIZE_MAX;
      case Op::select:
        if (node.index != core::cons && node.index != core::reference) return false;
        [[fallthrough]];
      case Op::field: return count == 1 && static_cast<std::size_t>(node.number) < field_count(node.index);
      default: return node.index == 0 && has_right_parts(node);
    }
  }

  [[nodiscard]] bool has_right_parts(const Node& node) const {
    const std::size_t count = node.parts.size();
    switch (node.op) {
      case Op::apply: return count > 0;
      case Op::conditional: return count == 3;
      case Op::choice:
      case Op::seq: return count == 2;
      case Op::is_atom:
        return count == 2 && (logic_.terms[node.parts[1]].op == Op::integer ||
                              logic_.terms[node.parts[1]].op == Op::string);
      default: return count == demanded_parts(node.op);
    }
  }

  Logic& logic_;
  const core::Program& program_;
  std::vector<Type> types_;
  std::vector<Term> terms_;
};

}  // namespace

std::string_view name_of(Rule rule) { return rule_names[static_cast<std::size_t>(rule)]; }

json::value write_certificate(const Logic& logic, const Certificate& certificate) {
  return Writer(logic).write(certificate);
}

Certificate read_certificate(Logic& logic, const json::value& json) {
  try {
    return Reader(logic).read(json);
  } catch (const std::logic_error&) {
    throw Refusal(malformed);
  } catch (const boost::system::system_error&) {
    throw Refusal(malformed);
  }
}

}  // namespace ccs::prover::checker
