// The commands of the Edinburgh Concurrency Workbench, which any model may hold.
#pragma once

#include "ccs/dialects/script.hpp"
#include "ccs/source/scanner.hpp"

namespace ccs::dialects {

/// Reads the text up to a `,`, `)` or `;` outside brackets.
std::string_view read_argument(Scanner& scanner, std::string_view wanted);

/// What a command leaves for the reader of the file to do.
struct Command {
  enum class Kind : std::uint8_t { nothing, check, minimise, input, clear, quit };
  Kind kind = Kind::nothing;
  Check check{};       ///< of `minimise`, only `left`
  std::string name{};  ///< of the agent to define, or of the file to read
};

class CommandReader {
 public:
  CommandReader(syntax::Tree& tree, Scanner& scanner, std::uint32_t source)
      : tree_(tree), scanner_(scanner), source_(source) {}

  /// Reads up to the `;`. A command that only prints, or that is unknown, earns a warning.
  Command read();

 private:
  std::optional<Check> check(std::string_view command);
  Command minimise();
  std::string file_name();
  bool skips_simulator_command();
  void skip(std::string_view command, std::size_t start);
  Excerpt argument(std::string_view wanted);

  syntax::Tree& tree_;
  Scanner& scanner_;
  std::uint32_t source_;
  bool is_simulating_ = false;
};

}  // namespace ccs::dialects
