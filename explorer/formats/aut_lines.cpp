#include "explorer/formats/aut_lines.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <boost/endian/conversion.hpp>
#include <cstring>
#include <utility>

#include "ccs/source/encoding.hpp"
#include "ccs/source/excerpts.hpp"
#include "ccs/source/scanner.hpp"
#include "explorer/lts/operations.hpp"

namespace ccs::explorer {
namespace {

struct Line {
  std::uint64_t source = 0;
  std::string_view label{};
  std::uint64_t target = 0;
};

/// A quoted label is opaque, so only what lies around it is made plain.
std::string made_plain(std::string_view line) {
  const auto plain = [](std::string_view part) {
    std::string text(part);
    use_plain_characters(text);
    return text;
  };
  const std::size_t open = line.find('"');
  if (open == std::string_view::npos || plain(line.substr(0, open)).find('"') != std::string::npos) {
    constexpr std::size_t quote_size = std::string_view("“").size();
    const std::size_t first = line.find("“");
    const std::size_t last = line.rfind("”");
    if (first == std::string_view::npos || last == std::string_view::npos || last < first) return plain(line);
    return fmt::format("{}\"{}\"{}", plain(line.substr(0, first)),
                       line.substr(first + quote_size, last - first - quote_size),
                       plain(line.substr(last + quote_size)));
  }
  const std::size_t end = line.rfind('"') + 1;
  return plain(line.substr(0, open)).append(line.substr(open, end - open)) + plain(line.substr(end));
}

/// Reads any line that the format allows, and says what is wrong with any other.
class LineParser {
 public:
  LineParser(const std::string& file, std::string_view line, std::size_t number)
      : file_(file),
        plain_(is_ascii(line) ? "" : made_plain(line)),
        line_(plain_.empty() ? line : plain_),
        rest_(trimmed(line_)),
        number_(number) {}

  [[nodiscard]] bool is_empty() const { return rest_.empty(); }

  AutHeader header() {
    if (!rest_.starts_with("des")) throw error_at(rest_, "expected `des (initial, transitions, states)`");
    rest_.remove_prefix(3);
    expect('(');
    const std::string_view initial_text = rest_;
    const std::uint64_t initial = number();
    refuse_distribution();
    expect(',');
    const std::string_view promise = trimmed(rest_);
    const std::uint64_t transitions = number();
    expect(',');
    const std::uint64_t states = number();
    expect(')');
    if (!rest_.empty()) throw error_at(rest_, "expected the end of the header");
    if (transitions >= no_state || states >= no_state) {
      throw error_at(
          promise, fmt::format("a system may have at most {} states and as many transitions", no_state - 1));
    }
    check_state(initial, states, initial_text);
    return {file_, static_cast<StateId>(initial), static_cast<StateId>(states), transitions,
            error_at(promise, "").location()};
  }

  /// The label lives as long as this parser.
  Line transition(StateId state_count) {
    Line line;
    expect('(');
    line.source = state(state_count);
    expect(',');
    const std::size_t comma = rest_.rfind(',');
    if (comma == std::string_view::npos) throw error_at(rest_, "expected `label, target)`");
    line.label = unquoted(trimmed(rest_.substr(0, comma)));
    rest_.remove_prefix(comma + 1);
    line.target = state(state_count);
    refuse_distribution();
    expect(')');
    if (!rest_.empty()) throw error_at(rest_, "expected the end of the line");
    return line;
  }

  [[nodiscard]] Error error(std::string message) const { return error_at(line_, std::move(message)); }

 private:
  [[nodiscard]] std::string_view unquoted(std::string_view text) const {
    if (text.empty()) throw error_at(text, "expected a label");
    if (!text.starts_with('"')) return text;
    if (text.size() < 2 || !text.ends_with('"')) throw error_at(text, "this label has no closing quote");
    return text.substr(1, text.size() - 2);
  }

  /// mCRL2 writes one as `1 1/2 2`.
  void refuse_distribution() const {
    const std::string_view next = trimmed(rest_);
    const std::size_t end = next.find_first_not_of("0123456789");
    if (end == 0 || end == std::string_view::npos || !trimmed(next.substr(end)).starts_with('/')) return;
    throw error_at(next,
                   "this is a probabilistic system, and CCS has no probabilities; write each outcome as a "
                   "transition of its own to leave them out");
  }

  std::uint64_t state(StateId count) {
    const std::string_view text = rest_;
    const std::uint64_t state = number();
    check_state(state, count, text);
    return state;
  }

  void check_state(std::uint64_t state, std::uint64_t count, std::string_view text) const {
    if (state < count) return;
    throw error_at(trimmed(text), fmt::format("there is no state {}: the header declares {}, numbered from 0",
                                              state, counted(count, "state")));
  }

  std::uint64_t number() {
    constexpr std::size_t most_digits = 18;
    rest_ = trimmed(rest_);
    std::uint64_t value = 0;
    std::size_t length = 0;
    for (; length < rest_.size() && is_digit(rest_[length]); ++length)
      value = value * 10 + static_cast<unsigned>(rest_[length] - '0');
    if (length == 0 || length > most_digits)
      throw error_at(rest_, length == 0 ? "expected a number" : "this number is too large");
    rest_.remove_prefix(length);
    return value;
  }

  void expect(char symbol) {
    rest_ = trimmed(rest_);
    if (!rest_.starts_with(symbol)) throw error_at(rest_, fmt::format("expected `{}`", symbol));
    rest_.remove_prefix(1);
  }

  [[nodiscard]] Error error_at(std::string_view part, std::string message) const {
    return error_in(line_, static_cast<std::size_t>(part.data() - line_.data()), std::move(message),
                    {file_, number_});
  }

  const std::string& file_;
  std::string plain_;
  std::string_view line_;
  std::string_view rest_;
  std::size_t number_;
};

/// Reads `(1,"label",2)` as tools write it, with at most a blank after each comma, eight bytes at a time.
class UsualLines {
 public:
  /// How far past the end of a line it may look.
  static constexpr std::size_t overrun = 8;

  explicit UsualLines(SequenceSet<char>& spellings) : spellings_(spellings) {}

  /// Returns false for any other kind of line.
  bool read(const char* next, std::uint64_t& source, LabelId& label, std::uint64_t& target) {
    const auto accept = [&](char symbol) { return *next == symbol && (++next, true); };
    const auto comma = [&] { return accept(',') && (accept(' '), true); };
    if (!accept('(') || !number(next, source) || !comma() || !accept('"')) return false;
    const char* const start = next;
    const std::uint64_t key = short_label(next);
    Known& known = known_[key * 0x9E3779B97F4A7C15U >> 56U];
    const bool is_known = key != 0 && known.key == key;
    next += is_known ? known.length : std::strcspn(next, "\"\n");
    const std::span<const char> text(start, next);
    if (!accept('"') || !comma() || !number(next, target) || !accept(')') || !accept('\n')) return false;
    if (!is_known) known = {key, spellings_.insert(text).id, static_cast<std::uint32_t>(text.size())};
    label = known.label;
    return true;
  }

 private:
  struct Known {
    std::uint64_t key = 0;
    LabelId label = 0;
    std::uint32_t length = 0;
  };
  static constexpr std::uint64_t each_byte = 0x0101010101010101;

  static std::uint64_t word_at(const char* text) {
    return boost::endian::load_little_u64(reinterpret_cast<const unsigned char*>(text));
  }

  /// The bytes up to and with the closing quote, or 0 if that is not among the first eight.
  static std::uint64_t short_label(const char* text) {
    const std::uint64_t word = word_at(text);
    const std::uint64_t others = word ^ each_byte * '"';
    const std::uint64_t quotes = (others - each_byte) & ~others & each_byte * 0x80;
    return quotes == 0 ? 0 : word & (quotes ^ (quotes - 1));
  }

  static bool number(const char*& next, std::uint64_t& value) {
    const std::uint64_t digits = word_at(next) ^ each_byte * '0';
    const std::uint64_t others = ((digits + each_byte * (0x80 - 10)) | digits) & each_byte * 0x80;
    const int length = std::countr_zero(others) / 8;
    if (length == 0) return false;
    value = digits << (64 - 8 * length);
    value = (value * 10 + (value >> 8U)) & 0x00FF00FF00FF00FF;
    value = (value * 100 + (value >> 16U)) & 0x0000FFFF0000FFFF;
    value = (value * 10000 + (value >> 32U)) & 0xFFFFFFFF;
    for (next += length; length == 8 && is_digit(*next) && value < no_state; ++next)
      value = value * 10 + static_cast<unsigned>(*next - '0');
    return true;
  }

  SequenceSet<char>& spellings_;
  std::array<Known, 256> known_{};
};

}  // namespace

AutHeader parse_aut_header(const std::string& file, std::string_view line, std::size_t line_number) {
  return LineParser(file, line, line_number).header();
}

void AutLines::parse(const AutHeader& header, std::size_t first_line, std::size_t most) {
  transitions.clear();
  runs.clear();
  spellings.clear();
  line_count = 0;
  UsualLines usual(spellings);
  text.resize(text.rfind('\n') + 1);
  text.append(UsualLines::overrun, '\0');
  const char* const end = text.data() + text.size() - UsualLines::overrun;
  for (const char* next = text.data(); next != end; ++line_count) {
    Line line;
    LabelId label = 0;
    // With its end known beforehand, the processor can start on the next line while it reads this one.
    const auto* const line_end = static_cast<const char*>(std::memchr(next, '\n', end - next));
    const char* const start = std::exchange(next, line_end + 1);
    if (!usual.read(start, line.source, label, line.target) ||
        std::max(line.source, line.target) >= header.states || transitions.size() >= most) {
      LineParser parser(header.file, {start, line_end}, first_line + line_count);
      if (parser.is_empty()) continue;
      const Line unusual = parser.transition(header.states);
      if (transitions.size() == most)
        throw parser.error(
            fmt::format("the header promises only {}", counted(header.transitions, "transition")));
      line = unusual;
      label = spellings.insert(unusual.label).id;
    }
    const auto source = static_cast<StateId>(line.source);
    if (runs.empty() || runs.back().source != source)
      runs.push_back({source, static_cast<std::uint32_t>(transitions.size())});
    transitions.push_back({label, static_cast<StateId>(line.target)});
    highest = std::max({highest, source, transitions.back().target});
  }
}

}  // namespace ccs::explorer
