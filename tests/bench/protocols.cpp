#include "tests/bench/protocols.hpp"

#include <cmath>
#include <filesystem>
#include <map>
#include <optional>

#include "tests/bench/tables.hpp"

namespace ccs::bench {
namespace {

const Words sized_protocols{"window-4",    "retransmission-10", "election-10", "filter-4",
                            "coherence-7", "commit-7",          "hanoi-12",    "server-6"};

struct Spelling {
  std::string name;
  Words file;  ///< with the flags that set its size

  [[nodiscard]] Words command(const std::string& job, const Words& rest) const {
    Words words = ccs({job});
    words.insert(words.end(), file.begin(), file.end());
    words.insert(words.end(), rest.begin(), rest.end());
    return words;
  }
};

std::vector<Spelling> spellings_of(const std::string& protocol) {
  const std::size_t dash = protocol.find('-');
  std::vector<Spelling> found{{"ours",
                               {"-D", "N=" + protocol.substr(dash + 1),
                                CCS_SOURCE_DIR "/models/protocols/" + protocol.substr(0, dash) + ".ccs"}}};
  if (std::filesystem::exists(protocol + ".ccs")) found.push_back({"given", {protocol + ".ccs"}});
  return found;
}

bool has_twin(const std::string& file) { return std::filesystem::exists(file) && is_on_path("lps2lts"); }

void generate_protocols() {
  table("Protocols with data", {"protocol", "spelling", "states", "transitions", "ccs", "2 threads over 1",
                                "lps2lts", "time ratio", "memory ratio"});
  std::map<std::string, std::pair<double, int>> logarithms;
  for (const std::string& protocol : sized_protocols) {
    std::optional<Measurement> theirs;
    if (has_twin(protocol + ".mcrl2")) {
      run({"mcrl22lps", protocol + ".mcrl2", "model.lps"});
      theirs = measure({"lps2lts", "--cached", "--verbose", "model.lps"});
    }
    for (const Spelling& spelling : spellings_of(protocol)) {
      const Measurement alone = measure(spelling.command("explore", {"Main", "--threads", "1"}));
      const Measurement ours = measure(spelling.command("explore", {"Main", "--threads", "2"}));
      expect_same(ours.output, alone.output, "the number of threads");
      Words cells{protocol,
                  spelling.name,
                  std::to_string(states_in(ours)),
                  std::to_string(transitions_in(ours)),
                  cost(ours),
                  fmt::format("{:.2f}", alone.seconds / ours.seconds),
                  "no twin",
                  "",
                  ""};
      if (theirs) {
        expect_same(std::pair(states_in(ours), transitions_in(ours)), counts_of_lps2lts(*theirs), protocol);
        cells[6] = cost(*theirs);
        cells[7] = ratio(theirs->seconds, ours.seconds);
        cells[8] = fmt::format("{:.2f}", theirs->peak_megabytes / ours.peak_megabytes);
        logarithms[spelling.name].first += std::log(theirs->seconds / ours.seconds);
        ++logarithms[spelling.name].second;
      }
      row(cells);
    }
  }
  for (const auto& [spelling, sum] : logarithms)
    row({"geometric mean", spelling, "", "", "", "", "", ratio(std::exp(sum.first / sum.second), 1), ""});
}

/// From the two files to the verdict.
Measurement whole_route(const std::string& protocol) {
  return measure({"sh", "-c",
                  "for side in '' .spec; do mcrl22lps \"$0$side.mcrl2\" model.lps && lps2lts --cached "
                  "model.lps \"model$side.lts\" || exit; done; "
                  "ltscompare -eweak-bisim model.lts model.spec.lts",
                  protocol});
}

void compare_protocols() {
  table("Protocols against their specifications",
        {"protocol", "spelling", "verdict", "ccs", "over `--no-reduce`", "mCRL2", "time ratio"});
  for (const std::string& protocol : sized_protocols) {
    if (protocol.starts_with("hanoi")) continue;
    const std::optional<Measurement> theirs =
        has_twin(protocol + ".spec.mcrl2") ? std::optional(whole_route(protocol)) : std::nullopt;
    for (const Spelling& spelling : spellings_of(protocol)) {
      constexpr int status_of_no = 1;
      const Measurement ours = measure(spelling.command("equiv", {"Main", "Spec"}), 600, status_of_no);
      const Measurement unreduced =
          measure(spelling.command("equiv", {"Main", "Spec", "--no-reduce"}), 600, status_of_no);
      const bool holds = ours.output.starts_with("yes");
      if (theirs) expect_same(holds, theirs->output.ends_with("true\n"), protocol);
      row({protocol, spelling.name, holds ? "yes" : "no", cost(ours),
           fmt::format("{:.2f}", ours.seconds / unreduced.seconds), theirs ? cost(*theirs) : "no twin",
           theirs ? ratio(theirs->seconds, ours.seconds) : ""});
    }
  }
}

}  // namespace

void protocols() {
  generate_protocols();
  compare_protocols();
  table("Larger protocols", {"question", "spelling", "ccs"});
  for (const Spelling& spelling : spellings_of("hanoi-14"))
    row({"the states of hanoi-14", spelling.name, cost(measure(spelling.command("explore", {"Main"})))});
  for (const Spelling& spelling : spellings_of("commit-20"))
    row({"commit-20 against its specification", spelling.name,
         cost(measure(spelling.command("equiv", {"Main", "Spec"})))});
}

}  // namespace ccs::bench
