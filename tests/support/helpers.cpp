#include "tests/support/helpers.hpp"

#include <sys/wait.h>
#include <cstdlib>
#include <fstream>
#include <sstream>

#include "ccs/source/line_reader.hpp"
#include "cli/cli.hpp"

namespace ccs::test {

std::string error_of(const std::function<void()>& work) {
  try {
    work();
  } catch (const Error& error) {
    return error.what();
  }
  return "(no error)";
}

Agent agent(const std::string& model, const std::string& expression) {
  return Model::parse(model, "m.ccs").agent(expression);
}

Lts lts_of(const Target& target, const Request& request, const Options& options) {
  Request kept = request;
  kept.keep_lts = true;
  return explore(target, kept, options).lts.value();
}

Verdict verdict(const std::string& model, const std::string& left, const std::string& right,
                Relation relation, const Options& options) {
  return equivalent(agent(model, left), agent(model, right), relation, options).verdict;
}

std::string repeated(const std::string& text, std::size_t times) {
  std::string all;
  for (std::size_t count = 0; count < times; ++count) all += text;
  return all;
}

Sandbox::Sandbox() : before_(std::filesystem::current_path()) {
  std::string name = (std::filesystem::temp_directory_path() / "ccs-test-XXXXXX").string();
  if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot make a temporary folder");
  folder_ = name;
  std::filesystem::current_path(folder_);
}

Sandbox::~Sandbox() {
  std::error_code ignored;
  std::filesystem::current_path(before_, ignored);
  std::filesystem::remove_all(folder_, ignored);
}

void write(const std::filesystem::path& path, const std::string& text) {
  std::ofstream(path, std::ios::binary) << text;
}

Output ccs_command(const std::string& line, const std::string& input) {
  Texts words(1);
  char open_quote = 0;
  for (const char letter : line) {
    if (open_quote == 0 ? letter == '\'' || letter == '"' : letter == open_quote) {
      open_quote = open_quote == 0 ? letter : '\0';
    } else {
      open_quote == 0 && letter == ' ' ? void(words.emplace_back()) : words.back().push_back(letter);
    }
  }
  std::erase(words, "");
  std::istringstream in(input);
  std::ostringstream out;
  std::ostringstream err;
  const int status = cli::run(words, {in, out, err});
  return {status, out.str(), err.str()};
}

Output shell(const std::string& script) {
  write("script.sh", "ccs() { '" CCS_BINARY "' \"$@\"; }\n" + script);
  const int status = std::system("bash script.sh >out.txt 2>err.txt");
  return {WEXITSTATUS(status), read_file("out.txt"), read_file("err.txt")};
}

}  // namespace ccs::test
