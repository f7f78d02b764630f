// The man page and the shell's completion, made from the command line's grammar.
#pragma once

#include <string>

namespace CLI {
class App;
}

namespace ccs::cli {

std::string man_page(const CLI::App& app);
std::string bash_completion(const CLI::App& app);

}  // namespace ccs::cli
