#include "tests/bench/laws.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/json/parse.hpp>
#include <fstream>
#include <sstream>

#include "tests/bench/process.hpp"

namespace ccs::bench {

namespace json = boost::json;

namespace {

constexpr unsigned most_seconds = 15;
constexpr int status_of_unknown = 3;

struct Answer {
  std::string verdict;
  double seconds;
};

Answer verify(const std::string& file, const std::string& law, const std::string& mark, const Words& flags) {
  Words command{CCS_BINARY, "verify", file, "--law", law, "--json"};
  command.insert(command.end(), flags.begin(), flags.end());
  if (mark != "own") command.insert(command.end(), {"--inputs", mark});
  const Measurement measured = run(command, most_seconds, status_of_unknown);
  const std::string key = R"("verdict":")";
  const std::size_t start = measured.output.find(key);
  if (start == std::string::npos) return {"error", measured.seconds};
  const std::string rest = measured.output.substr(start + key.size());
  return {rest.substr(0, rest.find('"')), measured.seconds};
}

struct Score {
  void add(const std::string& file, const std::string& law, const std::string& mark, bool holds) {
    Answer answer = verify(file, law, mark, {"--timeout", "10"});
    // The search must not be all that keeps a false law from being proved.
    if (!holds && verify(file, law, mark, {"--timeout", "3", "--method", "proof"}).verdict == "yes")
      answer.verdict = "yes";
    ++(holds ? true_laws : false_laws);
    if (answer.verdict == (holds ? "yes" : "no")) {
      ++(holds ? proved : refuted);
      times.push_back(answer.seconds);
      return;
    }
    wrong += answer.verdict == "unknown" ? 0 : 1;
    fmt::print("- {} ({}, {}): {}\n", law, mark, holds ? "holds" : "fails", answer.verdict);
  }

  unsigned true_laws = 0;
  unsigned false_laws = 0;
  unsigned proved = 0;
  unsigned refuted = 0;
  unsigned wrong = 0;
  std::vector<double> times;
};

}  // namespace

void score_laws(const std::filesystem::path& suite, const std::filesystem::path& folder) {
  const std::ifstream in(suite);
  if (!in) throw std::runtime_error(fmt::format("cannot read {}\n", suite.string()));
  const json::value labels = json::parse((std::ostringstream() << in.rdbuf()).str());
  Score score;
  for (const auto& file : labels.at("files").as_object()) {
    for (const auto& law : file.value().as_object()) {
      for (const auto& label : law.value().as_object())
        score.add(folder / std::string(file.key()), law.key(), label.key(), label.value() == "holds");
    }
  }
  std::sort(score.times.begin(), score.times.end());
  fmt::print("{}: proved {} of {}, refuted {} of {}, {} wrong or in error, median {:.3f} s\n",
             suite.stem().string(), score.proved, score.true_laws, score.refuted, score.false_laws,
             score.wrong, score.times.empty() ? 0 : score.times[score.times.size() / 2]);
  if (score.wrong > 0) throw std::runtime_error("an answer contradicts its label\n");
}

}  // namespace ccs::bench
