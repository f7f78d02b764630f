// A picture as boxes and arrows. Every label is plain text.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace ccs::translate {

struct Diagram {
  enum class Shape : std::uint8_t { ellipse, rectangle, diamond, text };
  enum class Direction : std::uint8_t { down, up, right };

  struct Node {
    std::string label;
    Shape shape = Shape::ellipse;
    std::size_t frame = 0;
    bool is_marked = false;
  };

  struct Arrow {
    std::size_t from;
    std::size_t to;
    std::string label{};
  };

  /// Frame 0 is the whole picture. Any other comes after the one around it.
  struct Frame {
    std::string label;
    std::size_t around = 0;
  };

  std::size_t add(Node node) {
    nodes.push_back(std::move(node));
    return nodes.size() - 1;
  }

  Direction direction = Direction::down;  ///< of the arrows
  std::vector<Frame> frames{{}};
  std::vector<Node> nodes{};
  std::vector<Arrow> arrows{};
};

}  // namespace ccs::translate
