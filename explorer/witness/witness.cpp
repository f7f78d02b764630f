#include "explorer/witness/witness.hpp"

#include <fmt/format.h>

#include <boost/json.hpp>
#include <numeric>
#include <ostream>
#include <set>

#include "ccs/source/line_reader.hpp"
#include "explorer/lts/label_table.hpp"
#include "explorer/relations/order.hpp"

namespace ccs::explorer {
namespace {

namespace json = boost::json;

constexpr std::int64_t format_version = 1;
constexpr std::array<std::string_view, 2> side_names{"left", "right"};

std::uint32_t below(const json::value& number, std::size_t bound) {
  const auto value = number.to_number<std::uint32_t>();
  if (value >= bound) throw std::out_of_range("a state or a label is out of range");
  return value;
}

Witness from_json(const json::value& root) {
  if (root.at("format") != "ccs-witness") throw std::invalid_argument("its format is not `ccs-witness`");
  if (root.at("version") != format_version)
    throw std::invalid_argument("it is of a version that this release does not know");
  Witness witness{parse_relation(root.at("relation").as_string()),
                  json::value_to<std::vector<std::string>>(root.at("labels")),
                  {}};
  const std::set<std::string> distinct(witness.labels.begin(), witness.labels.end());
  if (distinct.size() != witness.labels.size() || distinct.empty() || witness.labels[tau] != "tau")
    throw std::invalid_argument("its labels must be distinct, with `tau` first");
  if (!is_bisimilarity(witness.relation)) throw std::invalid_argument("its relation is no bisimilarity");
  for (std::size_t index = 0; index < 2; ++index) {
    Witness::Side& side = witness.sides[index];
    side.classes = json::value_to<std::vector<std::uint32_t>>(root.at(side_names[index]).at("classes"));
    if (side.classes.empty()) throw std::invalid_argument("a system has no state");
    for (const json::value& step : root.at(side_names[index]).at("transitions").as_array()) {
      side.steps.push_back({below(step.at(0), side.classes.size()), below(step.at(1), witness.labels.size()),
                            below(step.at(2), side.classes.size())});
    }
  }
  return witness;
}

}  // namespace

Lts Witness::system(std::size_t side) const {
  Lts::Parts parts{labels, std::vector<std::uint32_t>(sides[side].classes.size() + 1),
                   std::vector<Transition>(sides[side].steps.size())};
  for (const Step& step : sides[side].steps) ++parts.offsets[step.source];
  std::partial_sum(parts.offsets.begin(), parts.offsets.end(), parts.offsets.begin());
  for (const Step& step : sides[side].steps)
    parts.transitions[--parts.offsets[step.source]] = {step.label, step.target};
  return Lts(std::move(parts));
}

Witness make_witness(Relation relation, const Lts& left, const Lts& right,
                     const std::vector<std::uint32_t>& classes) {
  Witness witness{relation, {}, {}};
  LabelTable labels;
  auto next_class = classes.begin();
  for (std::size_t index = 0; index < 2; ++index) {
    const Lts& lts = index == 0 ? left : right;
    const std::vector<LabelId> ids = labels.intern_all(lts);
    for (StateId state = 0; state < lts.state_count(); ++state) {
      witness.sides[index].classes.push_back(*next_class++);
      for (const Transition step : lts.successors(state))
        witness.sides[index].steps.push_back({state, ids[step.label], step.target});
    }
  }
  witness.labels = labels.names();
  return witness;
}

/// The systems are written as they are walked, since a tree of them would be ten times their size.
void write_witness(const Witness& witness, std::ostream& out) {
  out << fmt::format(
      "{{\n\"format\": \"ccs-witness\",\n\"version\": {},\n\"relation\": \"{}\",\n\"labels\": {}",
      format_version, to_string(witness.relation), json::serialize(json::value_from(witness.labels)));
  for (std::size_t index = 0; index < 2; ++index) {
    out << fmt::format(",\n\"{}\": {{\n  \"classes\": [{}],\n  \"transitions\": [", side_names[index],
                       fmt::join(witness.sides[index].classes, ","));
    std::string_view separator;
    for (const Witness::Step& step : witness.sides[index].steps) {
      out << fmt::format("{}[{},{},{}]", std::exchange(separator, ","), step.source, step.label, step.target);
    }
    out << "]\n}";
  }
  out << "\n}\n";
}

Witness read_witness(const std::filesystem::path& path) {
  const std::string text = read_file(path);
  try {
    return from_json(json::parse(text));
  } catch (const boost::system::system_error& problem) {
    throw Error("this is not a witness: " + problem.code().message(), {path.string()});
  } catch (const std::logic_error& problem) {
    const std::string_view message = problem.what();
    throw Error(fmt::format("this is not a witness: {}", message.substr(0, message.find(" at /"))),
                {path.string()});
  }
}

}  // namespace ccs::explorer
