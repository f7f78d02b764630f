// Stretches of transitions are put into words on every core, and written in order.
#include <fmt/format.h>
#include <tbb/parallel_pipeline.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <ostream>

#include "ccs/lts.hpp"
#include "explorer/formats/aut_labels.hpp"

namespace ccs {
namespace {

/// Copies of one fixed size are much quicker than exact ones, and the excess is written over.
constexpr std::size_t padded_size = 16;

struct Stretch {
  StateId first = 0;
  StateId end = 0;
  std::size_t most_bytes = 0;
  std::vector<char> text{};
  std::size_t length = 0;
};

class AutWriter {
 public:
  AutWriter(const Lts& lts, const std::string& silent_label) : lts_(lts) {
    for (const std::string& label : lts.labels()) {
      middles_.append(",\"")
          .append(explorer::label_to_aut(starts_.size() == 1 ? silent_label : label))
          .append("\",");
      has_long_label_ |= middles_.size() - starts_.back() > padded_size;
      starts_.push_back(middles_.size());
    }
    middles_.append(padded_size, ' ');
  }

  void write(std::ostream& out) {
    out << fmt::format("des (0,{},{})\n", lts_.transition_count(), lts_.state_count());
    std::vector<Stretch> stretches(8);
    std::size_t count = 0;
    const auto next = [&](tbb::flow_control& control) {
      Stretch* const stretch = &stretches[count++ % stretches.size()];
      if (!take(*stretch)) control.stop();
      return stretch;
    };
    const auto spell = [&](Stretch* stretch) {
      put_into_words(*stretch);
      return stretch;
    };
    const auto put = [&](Stretch* stretch) {
      out.write(stretch->text.data(), static_cast<std::streamsize>(stretch->length));
    };
    tbb::parallel_pipeline(stretches.size(),
                           tbb::make_filter<void, Stretch*>(tbb::filter_mode::serial_in_order, next) &
                               tbb::make_filter<Stretch*, Stretch*>(tbb::filter_mode::parallel, spell) &
                               tbb::make_filter<Stretch*, void>(tbb::filter_mode::serial_in_order, put));
  }

 private:
  bool take(Stretch& stretch) {
    constexpr std::size_t stretch_size = std::size_t{1} << 19U;
    stretch.first = next_;
    for (stretch.most_bytes = padded_size; next_ < lts_.state_count() && stretch.most_bytes < stretch_size;
         ++next_) {
      const std::span<const Transition> row = lts_.successors(next_);
      stretch.most_bytes += row.size() * 3 * padded_size;
      if (!has_long_label_) continue;
      for (const Transition step : row) stretch.most_bytes += starts_[step.label + 1] - starts_[step.label];
    }
    stretch.end = next_;
    return stretch.first < stretch.end;
  }

  void put_into_words(Stretch& stretch) const {
    stretch.text.resize(std::max(stretch.text.size(), stretch.most_bytes));
    char* end = stretch.text.data();
    for (StateId state = stretch.first; state < stretch.end; ++state) {
      std::array<char, padded_size> opening{'('};
      const auto opening_size = std::to_chars(&opening[1], &opening.back(), state).ptr - opening.data();
      for (const Transition step : lts_.successors(state)) {
        std::copy(opening.begin(), opening.end(), end);
        end += opening_size;
        const char* const middle = middles_.data() + starts_[step.label];
        const std::size_t size = starts_[step.label + 1] - starts_[step.label];
        size <= padded_size ? std::copy_n(middle, padded_size, end) : std::copy_n(middle, size, end);
        end = std::to_chars(end + size, end + size + padded_size, step.target).ptr;
        *end++ = ')';
        *end++ = '\n';
      }
    }
    stretch.length = static_cast<std::size_t>(end - stretch.text.data());
  }

  const Lts& lts_;
  std::string middles_;  ///< `,"label",` for each label
  std::vector<std::size_t> starts_{0};
  bool has_long_label_ = false;
  StateId next_ = 0;
};

}  // namespace

void write_aut(const Lts& lts, std::ostream& out) { write_aut(lts, out, "tau"); }

void write_aut(const Lts& lts, std::ostream& out, const std::string& silent_label) {
  if (std::find(lts.labels().begin() + 1, lts.labels().end(), silent_label) != lts.labels().end()) {
    throw Error(fmt::format("`{}` cannot stand for the silent action, since a visible action has that label",
                            silent_label));
  }
  AutWriter(lts, silent_label).write(out);
}

}  // namespace ccs
