// The actions within a workbench's modality, or as a proposition's argument.
#pragma once

#include <map>

#include "ccs/dialects/propositions.hpp"
#include "ccs/source/scanner.hpp"

namespace ccs::dialects {

struct Actions {
  std::vector<std::string> labels{};  ///< `tau` and `eps` are still apart
  bool is_complement = false;
  bool is_argument = false;
};

using ActionArguments = std::map<std::string, Actions, std::less<>>;

/// What goes before the operand. With an `alternative`, a diamond is either of the two, and a box both.
struct Modality {
  std::string text;
  std::string alternative{};
};

class ModalityReader {
 public:
  ModalityReader(const Logic& logic, const Source& source, Scanner& scanner, const ActionArguments& arguments,
                 std::vector<std::string>& warnings)
      : logic_(logic), source_(source), scanner_(scanner), arguments_(arguments), warnings_(warnings) {}

  Modality modality();
  /// `a`, `-a`, `Set`, `-Set`, `{a, b}`, `{-a, b}` or `-`.
  Actions argument();
  void warn(std::size_t offset, std::string_view message);

 private:
  struct Item {
    std::size_t offset;
    bool is_output;
    std::string_view name;
    std::string_view values;
  };

  void read_item(std::vector<Item>& items, bool& is_complement);
  std::string_view read_values();
  Actions meaning(const std::vector<Item>& items, bool is_complement);
  Actions meaning(const Item& item, bool stands_alone);
  bool drop_misplaced_silence(Actions& actions, bool is_weak, std::size_t offset);

  const Logic& logic_;
  const Source& source_;
  Scanner& scanner_;
  const ActionArguments& arguments_;
  std::vector<std::string>& warnings_;
};

}  // namespace ccs::dialects
