// Aldebaran files are read a block at a time, since the text is several times the size of the system.
#include <fmt/format.h>

#include <algorithm>
#include <boost/unordered/unordered_flat_map.hpp>
#include <cstring>
#include <numeric>

#include "ccs/source/line_reader.hpp"
#include "ccs/source/scanner.hpp"
#include "ccs/support/sequence_set.hpp"
#include "explorer/lts/operations.hpp"

namespace ccs {
namespace {

using explorer::no_state;

bool is_blank(char letter) { return letter == ' ' || letter == '\t' || letter == '\r'; }

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

class AutReader {
 public:
  AutReader(const std::filesystem::path& path, const std::vector<std::string>& silent_labels) : lines_(path) {
    for (const std::string& label : silent_labels) {
      if (spellings_.insert(label).added) label_of_.push_back(tau);
    }
    if (spellings_.insert(std::string_view("tau")).added) label_of_.push_back(tau);
  }

  Lts read() {
    if (!next_line())
      throw Error("the file is empty; it should start with `des (initial, transitions, states)`",
                  {lines_.name()});
    header();
    const Error too_few = error_here(promise_, "");
    while (next_line()) transition();
    if (parts_.transitions.size() != promised_) {
      throw Error(fmt::format("the header promises {}, but the file has {}", counted(promised_, "transition"),
                              parts_.transitions.size()),
                  too_few.location());
    }
    return finish();
  }

 private:
  bool next_line() {
    while (lines_.next(line_)) {
      rest_ = trimmed(line_);
      if (!rest_.empty()) return true;
    }
    return false;
  }

  void header() {
    if (!rest_.starts_with("des")) throw error_here(rest_, "expected `des (initial, transitions, states)`");
    rest_.remove_prefix(3);
    expect('(');
    const std::string_view initial_text = trimmed(rest_);
    const std::uint64_t initial = number();
    expect(',');
    promise_ = trimmed(rest_);
    promised_ = number();
    expect(',');
    const std::uint64_t states = number();
    expect(')');
    if (!rest_.empty()) throw error_here(rest_, "expected the end of the header");
    if (promised_ >= no_state || states >= no_state) {
      throw error_here(
          promise_, fmt::format("a system may have at most {} states and as many transitions", no_state - 1));
    }
    state_count_ = static_cast<StateId>(states);
    initial_ = checked_state(initial, initial_text);
    // The header is only a claim; the size of the file bounds what it can hold.
    constexpr std::size_t shortest_line = 8;
    parts_.transitions.reserve(std::min<std::size_t>(promised_, lines_.file_size() / shortest_line));
  }

  void transition() {
    expect('(');
    const StateId source = state();
    expect(',');
    const std::size_t comma = rest_.rfind(',');
    if (comma == std::string_view::npos) throw error_here(rest_, "expected `label, target)`");
    const LabelId label = label_of(trimmed(rest_.substr(0, comma)));
    rest_.remove_prefix(comma + 1);
    const StateId target = state();
    expect(')');
    if (!rest_.empty()) throw error_here(rest_, "expected the end of the line");
    if (parts_.transitions.size() == promised_) {
      throw error_here(line_, fmt::format("the header promises only {}", counted(promised_, "transition")));
    }
    if (runs_.empty() || runs_.back().source != source)
      runs_.push_back({source, static_cast<std::uint32_t>(parts_.transitions.size())});
    parts_.transitions.push_back({label, target});
    highest_ = std::max({highest_, source, target});
  }

  LabelId label_of(std::string_view text) {
    if (text.starts_with('"')) {
      if (text.size() < 2 || !text.ends_with('"')) throw error_here(text, "this label has no closing quote");
      text = text.substr(1, text.size() - 2);
    } else if (text.empty()) {
      throw error_here(text, "expected a label");
    }
    const auto [spelling, added] = spellings_.insert(text);
    if (added) {
      label_of_.push_back(static_cast<LabelId>(parts_.labels.size()));
      parts_.labels.emplace_back(text);
    }
    return label_of_[spelling];
  }

  StateId state() {
    const std::string_view text = rest_;
    return checked_state(number(), text);
  }

  StateId checked_state(std::uint64_t state, std::string_view text) const {
    if (state < state_count_) return static_cast<StateId>(state);
    throw error_here(trimmed(text),
                     fmt::format("there is no state {}: the header declares {}, numbered from 0", state,
                                 counted(state_count_, "state")));
  }

  std::uint64_t number() {
    constexpr std::size_t most_digits = 18;
    skip_blanks();
    std::uint64_t value = 0;
    std::size_t length = 0;
    for (; length < rest_.size() && is_digit(rest_[length]); ++length)
      value = value * 10 + static_cast<unsigned>(rest_[length] - '0');
    if (length == 0 || length > most_digits)
      throw error_here(rest_, length == 0 ? "expected a number" : "this number is too large");
    rest_.remove_prefix(length);
    return value;
  }

  void expect(char symbol) {
    skip_blanks();
    if (!rest_.starts_with(symbol)) throw error_here(rest_, fmt::format("expected `{}`", symbol));
    rest_.remove_prefix(1);
  }

  void skip_blanks() {
    while (!rest_.empty() && is_blank(rest_.front())) rest_.remove_prefix(1);
  }

  [[nodiscard]] Error error_here(std::string_view part, std::string message) const {
    return lines_.error(line_, static_cast<std::size_t>(part.data() - line_.data()), std::move(message));
  }

  Lts finish() {
    highest_ = std::max(highest_, initial_);
    if (highest_ / 4 > parts_.transitions.size()) number_densely();
    runs_.push_back({no_state, static_cast<std::uint32_t>(parts_.transitions.size())});
    parts_.offsets.assign(std::size_t{highest_} + 2, 0);
    for (std::size_t run = 0; run + 1 < runs_.size(); ++run)
      parts_.offsets[runs_[run].source + 1] += runs_[run + 1].first - runs_[run].first;
    std::partial_sum(parts_.offsets.begin(), parts_.offsets.end(), parts_.offsets.begin());
    if (!std::is_sorted(runs_.begin(), runs_.end(),
                        [](Run left, Run right) { return left.source < right.source; }))
      sort_by_source();
    runs_ = {};
    return explorer::reachable_part(Lts(std::move(parts_)), initial_);
  }

  /// So that a few huge state numbers allocate nothing huge.
  void number_densely() {
    boost::unordered_flat_map<StateId, StateId> numbers;
    const auto renumber = [&](StateId& state) {
      state = numbers.try_emplace(state, static_cast<StateId>(numbers.size())).first->second;
    };
    renumber(initial_);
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

  /// Consecutive lines with one source.
  struct Run {
    StateId source;
    std::uint32_t first;
  };

  LineReader lines_;
  std::string_view line_;
  std::string_view rest_;
  std::string_view promise_;
  std::uint64_t promised_ = 0;
  StateId state_count_ = 0;
  StateId initial_ = 0;
  StateId highest_ = 0;
  SequenceSet<char> spellings_;
  std::vector<LabelId> label_of_;
  std::vector<Run> runs_;
  Lts::Parts parts_;
};

}  // namespace

Lts read_aut(const std::filesystem::path& path, const std::vector<std::string>& silent_labels) {
  return AutReader(path, silent_labels).read();
}

}  // namespace ccs
