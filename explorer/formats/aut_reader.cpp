// Aldebaran files are read a block at a time, since the text is several times the size of the system. Blocks
// are parsed on every core, and joined in the order of the file.
#include <fmt/format.h>
#include <tbb/parallel_pipeline.h>

#include <boost/unordered/unordered_flat_map.hpp>
#include <numeric>

#include "ccs/source/encoding.hpp"
#include "ccs/source/line_reader.hpp"
#include "ccs/source/source.hpp"
#include "ccs/support/budget.hpp"
#include "explorer/formats/aut_labels.hpp"
#include "explorer/formats/aut_lines.hpp"
#include "explorer/formats/aut_reader.hpp"
#include "explorer/lts/label_table.hpp"
#include "explorer/lts/operations.hpp"

namespace ccs::explorer {
namespace {

using Run = AutLines::Run;

class AutReader {
 public:
  AutReader(const std::filesystem::path& path, std::vector<std::string> silent_labels, const Limits& limits)
      : file_(path), limits_(limits) {
    silent_labels.insert(silent_labels.end(), {"tau", "τ"});
    for (const std::string& label : silent_labels) {
      if (spellings_.insert(label).added) label_of_.push_back(tau);
    }
  }

  Lts read() {
    try {
      AutLines first;
      read_header(first.text);
      join(first, false);
      read_in_parallel();
    } catch (const Error&) {
      file_.rule_out_damage(limits_);
      throw;
    }
    if (parts_.transitions.size() != header_.transitions) {
      throw Error(fmt::format("the header promises {}, but the file has {}",
                              counted(header_.transitions, "transition"), parts_.transitions.size()),
                  header_.promise);
    }
    return finish();
  }

 private:
  /// Leaves the lines that follow it in `text`.
  void read_header(std::string& text) {
    while (file_.next(text)) {
      tidy_text(text);
      for (std::size_t start = 0; start < text.size(); start = text.find('\n', start) + 1, ++next_line_) {
        std::string line = text.substr(start, text.find('\n', start) - start);
        use_plain_characters(line);
        if (line.find_first_not_of(" \t") == std::string::npos) continue;
        header_ = parse_aut_header(file_.name(), line, next_line_++);
        text.erase(0, text.find('\n', start) + 1);
        // The header is only a claim; the size of the file bounds what it can hold.
        constexpr std::size_t shortest_line = 8;
        parts_.transitions.reserve(std::min(header_.transitions, file_.text_size() / shortest_line));
        runs_.reserve(std::min<std::size_t>(header_.states, parts_.transitions.capacity()) + 1);
        return;
      }
    }
    throw Error("the file is empty; it should start with `des (initial, transitions, states)`",
                {file_.name()});
  }

  void read_in_parallel() {
    struct Block {
      AutLines lines;
      bool is_parsed = false;
    };
    std::vector<Block> blocks(16);
    std::size_t count = 0;
    const auto read = [&](tbb::flow_control& control) {
      check(limits_);
      Block* const block = &blocks[count++ % blocks.size()];
      if (!file_.next(block->lines.text)) control.stop();
      return block;
    };
    // A mistake is met again when the block is joined, where its line number is known.
    const auto parse = [&](Block* block) {
      tidy_text(block->lines.text);
      try {
        block->lines.parse(header_, 1, Limits::unlimited);
        block->is_parsed = true;
      } catch (const Error&) {
        block->is_parsed = false;
      }
      return block;
    };
    tbb::parallel_pipeline(
        blocks.size(),
        tbb::make_filter<void, Block*>(tbb::filter_mode::serial_in_order, read) &
            tbb::make_filter<Block*, Block*>(tbb::filter_mode::parallel, parse) &
            tbb::make_filter<Block*, void>(tbb::filter_mode::serial_in_order,
                                           [&](Block* block) { join(block->lines, block->is_parsed); }));
  }

  void join(AutLines& lines, bool is_parsed) {
    const std::size_t before = parts_.transitions.size();
    if (!is_parsed || before + lines.transitions.size() > header_.transitions)
      lines.parse(header_, next_line_, header_.transitions - before);
    next_line_ += lines.line_count;
    highest_ = std::max(highest_, lines.highest);
    std::vector<LabelId> labels;
    for (LabelId own = 0; own < lines.spellings.size(); ++own)
      labels.push_back(label_of(lines.spellings[own]));
    for (Transition& step : lines.transitions) step.label = labels[step.label];
    parts_.transitions.insert(parts_.transitions.end(), lines.transitions.begin(), lines.transitions.end());
    for (const Run run : lines.runs) {
      if (runs_.empty() || runs_.back().source != run.source)
        runs_.push_back({run.source, static_cast<std::uint32_t>(before + run.first)});
    }
  }

  LabelId label_of(std::span<const char> text) {
    const auto [spelling, added] = spellings_.insert(text);
    if (added) label_of_.push_back(labels_.intern(read_action(label_from_aut({text.data(), text.size()}))));
    return label_of_[spelling];
  }

  Lts finish() {
    highest_ = std::max(highest_, header_.initial);
    if (highest_ / 4 > parts_.transitions.size()) number_densely();
    runs_.push_back({no_state, static_cast<std::uint32_t>(parts_.transitions.size())});
    parts_.offsets.assign(std::size_t{highest_} + 2, 0);
    for (std::size_t run = 0; run + 1 < runs_.size(); ++run)
      parts_.offsets[runs_[run].source + 1] += runs_[run + 1].first - runs_[run].first;
    std::partial_sum(parts_.offsets.begin(), parts_.offsets.end(), parts_.offsets.begin());
    if (!std::is_sorted(runs_.begin(), runs_.end(),
                        [](Run left, Run right) { return left.source < right.source; }))
      sort_by_source();
    runs_ = std::vector<Run>();
    Lts::Parts alphabet = labels_.alphabet();
    parts_.labels = std::move(alphabet.labels);
    parts_.actions = std::move(alphabet.actions);
    return reachable_part(Lts(std::move(parts_)), header_.initial);
  }

  /// So that a few huge state numbers allocate nothing huge.
  void number_densely() {
    boost::unordered_flat_map<StateId, StateId> numbers;
    const auto renumber = [&](StateId& state) {
      state = numbers.try_emplace(state, static_cast<StateId>(numbers.size())).first->second;
    };
    renumber(header_.initial);
    for (Run& run : runs_) renumber(run.source);
    for (Transition& step : parts_.transitions) renumber(step.target);
    highest_ = static_cast<StateId>(numbers.size() - 1);
  }

  void sort_by_source() {
    std::vector<Transition> sorted(parts_.transitions.size());
    std::vector<std::uint32_t> next = parts_.offsets;
    for (std::size_t run = 0; run + 1 < runs_.size(); ++run) {
      for (std::uint32_t index = runs_[run].first; index < runs_[run + 1].first; ++index)
        sorted[next[runs_[run].source]++] = parts_.transitions[index];
    }
    parts_.transitions = std::move(sorted);
  }

  LineReader file_;
  const Limits& limits_;
  AutHeader header_;
  std::size_t next_line_ = 1;
  StateId highest_ = 0;
  SequenceSet<char> spellings_;
  std::vector<LabelId> label_of_;
  LabelTable labels_;
  std::vector<Run> runs_;
  Lts::Parts parts_;
};

}  // namespace

Lts read_aut_within(const Limits& limits, const std::filesystem::path& path,
                    const std::vector<std::string>& silent_labels) {
  return AutReader(path, silent_labels, limits).read();
}

}  // namespace ccs::explorer

ccs::Lts ccs::read_aut(const std::filesystem::path& path, const std::vector<std::string>& silent_labels) {
  return explorer::read_aut_within({}, path, silent_labels);
}
