#include "explorer/formats/aut_writer.hpp"

#include <fmt/format.h>

#include "explorer/formats/aut_labels.hpp"

namespace ccs::explorer {
namespace {

struct RowsOfLts {
  const Lts& lts;

  [[nodiscard]] StateId size() const { return lts.state_count(); }
  static StateId number(StateId row) { return row; }
  std::span<const Transition> operator[](StateId row) const { return lts.successors(row); }
  static LabelId label(Transition step) { return step.label; }
  static StateId target(Transition step) { return step.target; }
};

}  // namespace

AutWriter::AutWriter(const std::vector<std::string>& labels, const std::string& silent_label,
                     std::ostream& out)
    : out_(out) {
  if (std::find(labels.begin() + 1, labels.end(), silent_label) != labels.end()) {
    throw Error(fmt::format("`{}` cannot stand for the silent action, since a visible action has that label",
                            silent_label));
  }
  for (const std::string& label : labels) {
    middles_.append(",\"").append(label_to_aut(starts_.size() == 1 ? silent_label : label)).append("\",");
    has_long_label_ |= middles_.size() - starts_.back() > padded_size;
    starts_.push_back(middles_.size());
  }
  middles_.append(padded_size, ' ');
}

void AutWriter::write_header(std::uint64_t transitions, std::uint64_t states) {
  out_ << fmt::format("des (0,{},{})\n", transitions, states);
}

}  // namespace ccs::explorer

void ccs::write_aut(const Lts& lts, std::ostream& out) { write_aut(lts, out, "tau"); }

void ccs::write_aut(const Lts& lts, std::ostream& out, const std::string& silent_label) {
  explorer::AutWriter writer(lts.labels(), silent_label, out);
  writer.write_header(lts.transition_count(), lts.state_count());
  writer.write(explorer::RowsOfLts{lts});
}
