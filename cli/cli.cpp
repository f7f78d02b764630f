#include "cli/cli.hpp"

#include <ostream>

#include "cli/commands/commands.hpp"

namespace ccs::cli {

int run(std::vector<std::string> words, const Console& console) {
  Arguments arguments;
  if (const std::optional<int> status = parse_arguments(std::move(words), console, arguments)) return *status;
  try {
    Session session(arguments, console);
    const int status = arguments.command(session);
    if (!console.out.flush()) throw Error("cannot write to standard output");
    return status;
  } catch (const Error& error) {
    // The user has never seen the text of a translation, so a place in it would not help.
    console.err << (error.location().file == "<translation>" ? "error: " + error.message() : error.what())
                << '\n';
    return bad_input;
  } catch (const std::bad_alloc&) {
    console.err << "unknown: ran out of memory\n";
    if (arguments.json) console.out << R"({"verdict":"unknown","complete":false,"limit":"memory"})" << '\n';
    return unknown;
  }
}

}  // namespace ccs::cli
