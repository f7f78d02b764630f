#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace ccs {

/// A value that an action carries. Its parts stand in prefix order, since it may nest as deep as a run is
/// long.
struct Datum {
  enum class Kind : std::uint8_t {
    integer,      ///< `number`
    boolean,      ///< `number` is 0 or 1
    string,       ///< `name` is its text
    port,         ///< `name`
    constructed,  ///< `name`, with its fields
    behaviour,    ///< `name`, with its arguments
    tuple,
    list,
    open_list,  ///< its last field is a tail that is no list
    opaque,     ///< `name` is the text of a value in a file, which is not looked into
    set
  };

  struct Part {
    Kind kind = Kind::integer;
    std::uint32_t fields = 0;  ///< how many values follow as this part's own
    std::int64_t number = 0;
    std::string name{};

    friend bool operator==(const Part&, const Part&) = default;
  };

  std::vector<Part> parts{};

  friend bool operator==(const Datum&, const Datum&) = default;
};

/// The label of a unit of time. As an action it is an input on a port that no model can name.
inline constexpr std::string_view time_label = "1";

/// What a transition does.
struct Action {
  enum class Direction : std::uint8_t {
    silent,
    input,
    output,
    joint  ///< a multi-action of mCRL2: `parts` happen at once
  };

  Direction direction = Direction::silent;
  /// With its indices, as in `a[0, 1]`. Empty for a label of another tool that names no single port.
  std::string port{};
  std::vector<Datum> values{};
  std::vector<Action> parts{};
  /// The label as its file has it, if that is not how the rest would be printed.
  std::string spelling{};
  /// Those that `port` shows, from the left.
  std::vector<Datum> indices{};

  /// The port without its indices.
  [[nodiscard]] std::string base_port() const {
    return indices.empty() ? port : port.substr(0, port.find('['));
  }
  [[nodiscard]] bool is_silent() const { return direction == Direction::silent; }
};

/// A value that was cut short is written as far as it goes.
std::string to_string(const Datum& value);
/// "1, [2, 3]"
std::string to_string(const std::vector<Datum>& values);
/// `a[0, 1]`
std::string indexed_name(std::string_view port, const std::vector<Datum>& indices);
/// The label: `tau`, `in(2)` or `'out(4)`.
std::string to_string(const Action& action);

/// Takes any text, and `to_string` gives that text back.
Action read_action(std::string_view label);

/// Equal just for actions that are the same. It is the label, but with the parts of a multi-action in order.
std::string key_of(const Action& action);

}  // namespace ccs
