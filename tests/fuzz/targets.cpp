#include "tests/fuzz/targets.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <sstream>

#include "ccs/check.hpp"
#include "ccs/compare.hpp"
#include "ccs/program.hpp"
#include "ccs/support/budget.hpp"
#include "ccs/syntax/tree.hpp"
#include "explorer/jobs/stored_checks.hpp"

namespace ccs::fuzz {
namespace {

/// The readers take paths, and decode what they read, so the input goes through a file in memory.
class InputFile {
 public:
  explicit InputFile(const std::string& bytes) : descriptor_(memfd_create("input", 0)) {
    if (write(descriptor_, bytes.data(), bytes.size()) < 0) throw std::logic_error("cannot write the input");
  }
  ~InputFile() { close(descriptor_); }
  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;

  [[nodiscard]] std::string path() const { return "/proc/self/fd/" + std::to_string(descriptor_); }

 private:
  int descriptor_;
};

Options briefly() {
  return {.limits = {.max_states = 50,
                     .deadline = std::chrono::steady_clock::now() + std::chrono::milliseconds(100)},
          .threads = 1,
          .ints = IntegerRange{0, 1}};
}

template <typename Reread>
void expect_to_read_back(const std::string& printed, Reread reread) {
  try {
    if (reread(printed) != printed) throw std::logic_error("this reads back as something else:\n" + printed);
  } catch (const Error& error) {
    // Brackets that the printer adds may take a text over the limit.
    if (error.message().find("levels deep") == std::string::npos)
      throw std::logic_error(error.what() + ("\n" + printed));
  }
}

template <Dialect Notation>
void model(const std::string& input) {
  const Model read = Model::load(InputFile(input).path(), Notation);
  static_cast<void>(read.warnings());
  if (read.tree().dialect == Dialect::ccs) {
    const auto without_comments = [](const std::string& text) {
      std::string kept;
      std::istringstream lines(text);
      for (std::string line; std::getline(lines, line);)
        kept += line.empty() || line[0] == '*' ? "" : line + "\n";
      return kept;
    };
    expect_to_read_back(without_comments(read.text()), [&](const std::string& text) {
      return without_comments(Model::parse(text, "printed", Dialect::ccs).text());
    });
  }
  explorer::StoredChecks checks(read);
  for (std::size_t index = 0, count = checks.list().size(); index < count; ++index)
    within_limits([&] { checks.read(index, briefly().limits); });
  const auto& definitions = read.tree().definitions;
  explore(read.agent(definitions.empty() ? "0" : read.tree().symbols[definitions.back().name]), {},
          briefly());
}

void run_program(const std::string& input, const std::string& file_name) {
  const Program read = Program::parse(input, file_name);
  if (file_name.ends_with(".app"))
    expect_to_read_back(read.text(), [](const std::string& text) { return Program::parse(text).text(); });
  static_cast<void>(read.run_machine(briefly().limits));
  try {
    static_cast<void>(read.translate());
  } catch (const Error& error) {
    if (error.message().find("too deep") == std::string::npos) throw std::logic_error(error.what());
  }
}

void aut(const std::string& input) {
  const auto written = [](const std::string& text) {
    std::ostringstream out;
    write_aut(read_aut(InputFile(text).path()), out);
    return out.str();
  };
  // Labels are numbered as they first appear, so lines may change places.
  const auto sorted = [](const std::string& text) {
    std::vector<std::string> lines;
    std::istringstream in(text);
    for (std::string line; std::getline(in, line);) lines.push_back(line);
    std::sort(lines.begin(), lines.end());
    return lines;
  };
  const std::string once = written(input);
  if (sorted(written(once)) != sorted(once))
    throw std::logic_error("this reads back as something else:\n" + once);
  explore(read_aut(InputFile(input).path()), {.minimize = Relation::weak}, briefly());
}

void formula(const std::string& input) {
  static const Agent agent =
      Model::parse(
          "const N = 2; type Id = 0..N - 1; data Box = Full(v : Id); fun next(i) = (i + 1) % N;\n"
          "A = a.(b.A + tau.A) + 'c(1).0 + 2.'d[0](Full(1), [1]).A;")
          .agent();
  check_formula(agent, input, briefly());
  static const Lts system = explore(agent, {.keep_lts = true}).lts.value();
  Options untimed = briefly();
  untimed.untimed = true;
  check_formula(input.find("Id") == std::string::npos ? ccs::Target(system) : agent, input, untimed);
}

void witness(const std::string& input) { check_witness(InputFile(input).path(), {}, briefly()); }

}  // namespace

const std::array<Target, 11>& targets() {
  static const std::array<Target, 11> all{{
      {"model", model<Dialect::by_content>},
      {"cwb_nc", model<Dialect::cwb_nc>},
      {"pseuco", model<Dialect::pseuco>},
      {"caal", model<Dialect::caal>},
      {"app", [](const std::string& input) { run_program(input, "input.app"); }},
      {"fgl", [](const std::string& input) { run_program(input, "input.fgl"); }},
      {"haskell", [](const std::string& input) { run_program(input, "input.hs"); }},
      {"curry", [](const std::string& input) { run_program(input, "input.curry"); }},
      {"aut", aut},
      {"formula", formula},
      {"witness", witness},
  }};
  return all;
}

bool run(std::string_view target, const std::string& input) {
  try {
    std::find_if(targets().begin(), targets().end(), [&](const Target& known) {
      return known.name == target;
    })->take(input);
    return true;
  } catch (const Error&) {
    return false;
  }
}

}  // namespace ccs::fuzz
