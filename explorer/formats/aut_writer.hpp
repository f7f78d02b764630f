// Stretches of transitions are put into words on every core, and written in order.
#pragma once

#include <tbb/parallel_pipeline.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <ostream>

#include "ccs/lts.hpp"

namespace ccs::explorer {

class AutWriter {
 public:
  /// Throws `Error` if a visible action has the silent label.
  AutWriter(const std::vector<std::string>& labels, const std::string& silent_label, std::ostream& out);

  void write_header(std::uint64_t transitions, std::uint64_t states);

  /// `Rows` has a `size`, each row and its `number`, and a transition's `label` and `target`.
  template <typename Rows>
  void write(const Rows& rows) {
    StateId next = 0;
    std::size_t count = 0;
    const auto take = [&](tbb::flow_control& control) {
      Stretch* const stretch = &stretches_[count++ % stretches_.size()];
      if (next == rows.size()) control.stop();
      measure(rows, *stretch, next);
      return stretch;
    };
    const auto spell = [&](Stretch* stretch) {
      put_into_words(rows, *stretch);
      return stretch;
    };
    const auto put = [&](Stretch* stretch) {
      out_.write(stretch->text.data(), static_cast<std::streamsize>(stretch->length));
    };
    tbb::parallel_pipeline(stretches_.size(),
                           tbb::make_filter<void, Stretch*>(tbb::filter_mode::serial_in_order, take) &
                               tbb::make_filter<Stretch*, Stretch*>(tbb::filter_mode::parallel, spell) &
                               tbb::make_filter<Stretch*, void>(tbb::filter_mode::serial_in_order, put));
  }

 private:
  /// Copies of one fixed size are much quicker than exact ones, and the excess is written over.
  static constexpr std::size_t padded_size = 16;

  struct Stretch {
    StateId first = 0;
    StateId end = 0;
    std::size_t most_bytes = 0;
    std::vector<char> text{};
    std::size_t length = 0;
  };

  [[nodiscard]] std::size_t middle_size(LabelId label) const { return starts_[label + 1] - starts_[label]; }

  template <typename Rows>
  void measure(const Rows& rows, Stretch& stretch, StateId& next) const {
    constexpr std::size_t stretch_size = std::size_t{1} << 19U;
    stretch.first = next;
    for (stretch.most_bytes = padded_size; next < rows.size() && stretch.most_bytes < stretch_size; ++next) {
      stretch.most_bytes += rows[next].size() * 3 * padded_size;
      if (!has_long_label_) continue;
      for (const auto step : rows[next]) stretch.most_bytes += middle_size(Rows::label(step));
    }
    stretch.end = next;
  }

  template <typename Rows>
  void put_into_words(const Rows& rows, Stretch& stretch) const {
    stretch.text.resize(std::max(stretch.text.size(), stretch.most_bytes));
    char* end = stretch.text.data();
    for (StateId row = stretch.first; row < stretch.end; ++row) {
      std::array<char, padded_size> opening{'('};
      const auto opening_size =
          std::to_chars(&opening[1], &opening.back(), rows.number(row)).ptr - opening.data();
      for (const auto step : rows[row]) {
        std::copy(opening.begin(), opening.end(), end);
        end += opening_size;
        const char* const middle = middles_.data() + starts_[Rows::label(step)];
        const std::size_t size = middle_size(Rows::label(step));
        size <= padded_size ? std::copy_n(middle, padded_size, end) : std::copy_n(middle, size, end);
        end = std::to_chars(end + size, end + size + padded_size, Rows::target(step)).ptr;
        *end++ = ')';
        *end++ = '\n';
      }
    }
    stretch.length = static_cast<std::size_t>(end - stretch.text.data());
  }

  std::ostream& out_;
  std::string middles_;  ///< `,"label",` for each label
  std::vector<std::size_t> starts_{0};
  bool has_long_label_ = false;
  std::array<Stretch, 8> stretches_;
};

}  // namespace ccs::explorer
