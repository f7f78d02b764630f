#include "tests/bench/cluster.hpp"

#include <filesystem>
#include <fstream>

#include "tests/bench/tables.hpp"
#include "tests/bench/workloads.hpp"
#include "tests/support/mpirun.hpp"

namespace ccs::bench {
namespace {

using fmt::format;

constexpr unsigned longest_seconds = 1800;
constexpr int status_of_unknown = 3;

Words operator+(Words words, const Words& more) {
  words.insert(words.end(), more.begin(), more.end());
  return words;
}

struct Workload {
  std::string family;  ///< of models/protocols or of `write_workload`, or "digits"
  int size;
  std::string quotient{};

  [[nodiscard]] Workload reduced_by(int smaller) const {
    return {family, std::max(2, size - smaller), quotient};
  }
  [[nodiscard]] Workload least() const { return reduced_by(size); }
  [[nodiscard]] std::string name() const {
    return format("{}-{}{}", family, size, quotient.empty() ? "" : ", " + quotient);
  }

  [[nodiscard]] Words generation() const {
    std::string file = CCS_SOURCE_DIR "/models/protocols/" + family + ".ccs";
    if (family == "digits") {
      // A row of one-place buffers over nine values has 10^N states.
      std::ofstream(file = "digits.ccs")
          << "const N = 2;\nCell(i) = link[i](x : 1..9).'link[i + 1](x).Cell(i);\n"
             "Main = (par i : 0..N - 1 . Cell(i))[in/link[0], out/link[N]] \\ {link};\n";
    }
    if (std::filesystem::exists(file)) return {"explore", file, "-D", format("N={}", size)};
    write_workload(format("{}-{}", family, size));
    return {"explore", format("{}-{}.ccs:System", family, size)};
  }

  [[nodiscard]] Words job() const {
    return quotient.empty() ? generation() : generation() + Words{"--no-reduce", "--minimize", quotient};
  }
};

/// Each rank has one thread.
Words on_ranks(unsigned ranks, const Words& job) {
  return test::mpirun_on_this_machine(ranks) + Words{CCS_BINARY "-mpi"} + job +
         Words{"--threads", "1", "--statistics"};
}

struct RankUsage {
  double bytes_sent = 0;
  double most_megabytes = 0;  ///< of the largest rank

  RankUsage(const Measurement& measured, unsigned ranks) {
    for (unsigned rank = 0; rank < ranks; ++rank) {
      bytes_sent += static_cast<double>(measured.count(format("rank {}: (\\d+) bytes sent", rank)));
      const std::size_t resident =
          measured.count(format("rank {}: \\d+ bytes sent, (\\d+) bytes resident", rank));
      most_megabytes = std::max(most_megabytes, static_cast<double>(resident) / 1e6);
    }
  }
};

void expect_same_counts(const Measurement& spread, const Measurement& alone, const Workload& workload) {
  expect_same(std::pair(states_in(spread), transitions_in(spread)),
              std::pair(states_in(alone), transitions_in(alone)), workload.name());
}

std::string judged(double figure, bool is_met) {
  return format(fmt::runtime(is_met ? "{:.2f}" : "**{:.2f}**"), figure);
}

/// A rank's fixed cost is what it takes, among as many ranks, for the same family at its least size.
void memory_of(const Workload& workload) {
  const Measurement alone = run(ccs(workload.job()));
  const Measurement whole = workload.quotient.empty() ? alone : run(ccs(workload.generation()));
  row({workload.name(), "`ccs`", format("{} states, {} transitions", states_in(whole), transitions_in(whole)),
       cost(alone), "", "", "", ""});
  double of_one_rank = 0;
  for (const unsigned ranks : {1, 2, 4, 8}) {
    const RankUsage fixed(run(on_ranks(ranks, workload.least().job() + Words{"--distribute-from", "0"})),
                          ranks);
    Measurement spread = run(on_ranks(ranks, workload.job()), longest_seconds);
    expect_same_counts(spread, alone, workload);
    const RankUsage usage(spread, ranks);
    spread.peak_megabytes = usage.most_megabytes;
    const double held = usage.most_megabytes - fixed.most_megabytes;
    if (ranks == 1) of_one_rank = held;
    const double share = held / of_one_rank * ranks;
    row({"", std::to_string(ranks), "", cost(spread), format("{:.0f} MB", fixed.most_megabytes),
         ratio(held * 1e6 * ranks, static_cast<double>(states_in(whole))), judged(share, share <= 1.3),
         ratio(usage.bytes_sent, static_cast<double>(transitions_in(whole)))});
  }
}

void cluster_memory(int smaller) {
  table("Memory and traffic of K ranks",
        {"workload", "K", "size", "time, largest rank", "fixed cost", "bytes a state",
         "share of one rank's, times K (at most 1.3)", "bytes sent a transition"});
  for (const Workload& workload : {Workload{"buffers", 12}, Workload{"window", 5}, Workload{"hanoi", 14},
                                   Workload{"philosophers", 12, "branching"}})
    memory_of(workload.reduced_by(smaller));
}

void cluster_speed(int smaller) {
  table("Two ranks of one thread", {"workload", "one rank", "two ranks", "speed-up (at least 1.5)",
                                    "`ccs --threads 2`", "two ranks over that (at most 1.5)"});
  const auto seconds = [](const Measurement& measured) { return format("{:.2f} s", measured.seconds); };
  const Words nearly_nothing = Workload{"buffers", 2}.job();
  row({"starting and ending", seconds(measure(on_ranks(1, nearly_nothing))),
       seconds(measure(on_ranks(2, nearly_nothing))), "", seconds(measure(ccs(nearly_nothing))), ""});
  for (const Workload& full : {Workload{"buffers", 12}, Workload{"election", 11}, Workload{"hanoi", 13},
                               Workload{"server", 7}, Workload{"philosophers", 12, "branching"}}) {
    const Workload workload = full.reduced_by(smaller);
    const Measurement one = measure(on_ranks(1, workload.job()));
    const Measurement two = measure(on_ranks(2, workload.job()));
    const Measurement threads = measure(ccs(workload.job() + Words{"--threads", "2"}));
    for (const Measurement& spread : {one, two}) expect_same_counts(spread, threads, workload);
    const double speed_up = one.seconds / two.seconds;
    const double lag = two.seconds / threads.seconds;
    row({workload.name(), seconds(one), seconds(two), judged(speed_up, speed_up >= 1.5), seconds(threads),
         judged(lag, lag <= 1.5)});
  }
}

std::string outcome_of(const Measurement& measured) {
  if (measured.output.find("--max-memory") != std::string::npos) return "unknown";
  return format("{} states, {} transitions", states_in(measured), transitions_in(measured));
}

void cluster_large(int smaller) {
  constexpr unsigned ranks = 4;
  table("Beyond one process",
        {"workload", "`--max-memory`", "`ccs`", format("{} ranks", ranks), "time, largest rank"});
  for (const auto& [full, limit] : {std::pair(Workload{"digits", 8}, "1G"),
                                    std::pair(Workload{"philosophers", 13, "branching"}, "512M")}) {
    const Workload workload = full.reduced_by(smaller);
    const Words job = workload.job() + Words{"--max-memory", limit};
    const Measurement alone = run(ccs(job), longest_seconds, status_of_unknown);
    Measurement spread = run(on_ranks(ranks, job), longest_seconds, status_of_unknown);
    spread.peak_megabytes = RankUsage(spread, ranks).most_megabytes;
    row({workload.name(), limit, outcome_of(alone), outcome_of(spread), cost(spread)});
  }
}

}  // namespace

const std::vector<std::pair<std::string, void (*)(int)>> cluster_parts{
    {"cluster-memory", cluster_memory}, {"cluster-speed", cluster_speed}, {"cluster-large", cluster_large}};

}  // namespace ccs::bench
