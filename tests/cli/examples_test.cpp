// Runs every `$ ccs ...` in the models and the docs. The lines below one must appear in its output, in order.
#include <algorithm>
#include <sstream>

#include "ccs/source/line_reader.hpp"
#include "tests/support/helpers.hpp"

namespace ccs::test {
namespace {

namespace fs = std::filesystem;

Texts example_files() {
  Texts files{"README.md"};
  for (const char* const folder : {"models", "docs"}) {
    for (const auto& entry : fs::recursive_directory_iterator(fs::path(CCS_SOURCE_DIR) / folder)) {
      if (entry.is_regular_file() && entry.path().extension() != ".png")
        files.push_back(fs::relative(entry.path(), CCS_SOURCE_DIR).string());
    }
  }
  std::sort(files.begin(), files.end());
  return files;
}

/// Returns how many commands it ran. In a doc, `$ cat FILE` shows a file that later commands use.
std::size_t run_examples(const std::string& text, const std::string& comment) {
  std::size_t commands = 0;
  std::optional<std::string> output;
  std::string shown_file;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    const bool is_example = line.starts_with(comment) && !line.starts_with("```");
    line.erase(0, std::min(line.find_first_not_of(' ', comment.size()), line.size()));
    if (!is_example || line.starts_with("$ ") || (line.empty() && !comment.empty())) {
      output.reset();
      shown_file.clear();
    }
    if (is_example && line.starts_with("$ ccs ")) {
      const Output result = ccs_command(line.substr(6));
      output = result.out + result.err;
      ++commands;
    } else if (is_example && line.starts_with("$ cat ")) {
      write(shown_file = line.substr(6), "");
    } else if (!shown_file.empty()) {
      write(shown_file, read_file(shown_file) + line + "\n");
    } else if (output && line != "...") {
      EXPECT_THAT(*output, HasSubstr(line));
      output->erase(0, output->find(line) == std::string::npos ? 0 : output->find(line) + line.size());
    }
  }
  return commands;
}

class Examples : public ::testing::TestWithParam<std::string> {};

TEST_P(Examples, ShowWhatTheCommandsPrint) {
  const Sandbox sandbox;
  fs::create_directory_symlink(fs::path(CCS_SOURCE_DIR) / "models", "models");
  const std::string& file = GetParam();
  const std::size_t commands = run_examples(
      read_file(fs::path(CCS_SOURCE_DIR) / file),
      file.ends_with(".md")                                                                     ? ""
      : file.ends_with(".app") || file.ends_with(".fgl") || file.starts_with("models/haskell/") ? "--"
                                                                                                : "*");
  EXPECT_TRUE(commands > 0 || file.ends_with(".md")) << "a model opens with a command to run";
}

/// The text of each fenced block, after its language.
std::vector<std::pair<std::string, std::string>> blocks_of(const std::string& page) {
  std::vector<std::pair<std::string, std::string>> blocks;
  bool is_inside = false;
  std::istringstream lines(page);
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("```")) {
      is_inside = !is_inside;
      if (is_inside) blocks.emplace_back(line.substr(3), "");
    } else if (is_inside) {
      blocks.back().second += line + "\n";
    }
  }
  return blocks;
}

class Tutorials : public ::testing::TestWithParam<std::string> {};

TEST_P(Tutorials, CanBePastedAndShowTheWholeOutput) {
  const Sandbox sandbox;
  const auto blocks = blocks_of(read_file(CCS_SOURCE_DIR "/docs/tutorial-" + GetParam() + ".md"));
  ASSERT_GT(blocks.size(), 4);
  for (auto block = blocks.begin(); block != blocks.end();) {
    const auto& [language, script] = *block++;
    ASSERT_EQ(language, "sh");
    const std::string shown = block != blocks.end() && block->first == "text" ? block++->second : "";
    EXPECT_EQ(shell("exec 2>&1\n" + script).out, shown) << script;
  }
}

INSTANTIATE_TEST_SUITE_P(Docs, Tutorials, ::testing::Values("protocol", "haskell", "call-by-need"));

TEST(Docs, TheLibrarysExampleIsTheOneThatIsBuilt) {
  EXPECT_THAT(read_file(CCS_SOURCE_DIR "/docs/library.md"),
              HasSubstr(read_file(CCS_SOURCE_DIR "/tests/package/outside/main.cpp")));
}

INSTANTIATE_TEST_SUITE_P(Files, Examples, ::testing::ValuesIn(example_files()));

}  // namespace
}  // namespace ccs::test
