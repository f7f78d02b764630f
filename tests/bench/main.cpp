// Measures `ccs` beside its peers, checks that all find the same, and prints Markdown tables.
#include <fmt/format.h>
#include <unistd.h>

#include <CLI/CLI.hpp>
#include <filesystem>
#include <fstream>
#include <functional>

#include "tests/bench/cluster.hpp"
#include "tests/bench/laws.hpp"
#include "tests/bench/protocols.hpp"
#include "tests/bench/tables.hpp"
#include "tests/bench/workloads.hpp"

namespace ccs::bench {
namespace {

namespace fs = std::filesystem;
using fmt::format;

constexpr unsigned peer_seconds = 90;
constexpr unsigned growth_seconds = 180;
const Words networks{"scheduler-16", "philosophers-12", "buffers-11"};
const Words hard_shapes{"inert-300000", "hubs-100000", "dense-1400", "stairs-10000"};

std::string against_spin(const std::string& name, const Measurement& ours) {
  run({"spin", "-a", name + ".pml"});
  run({"gcc", "-O2", "-DSAFETY", "-DNOREDUCE", "-DBFS", "-w", "-o", "pan", "pan.c"});
  const Measurement spin = measure({"./pan", "-w24", "-E"});
  const std::size_t stored = spin.count("(\\d+) states, stored");
  expect_same(std::pair(states_in(ours), transitions_in(ours)),
              {stored, stored - 1 + spin.count("(\\d+) states, matched")}, name);
  return format("{} | {}", cost(spin), ratio(spin.seconds, ours.seconds));
}

std::string against_lps2lts(const std::string& name, const Measurement& ours) {
  if (!is_on_path("lps2lts")) return "not on PATH | ";
  run({"mcrl22lps", name + ".mcrl2", "model.lps"});
  const Measurement theirs = measure({"lps2lts", "--cached", "--verbose", "model.lps"});
  expect_same(std::pair(states_in(ours), transitions_in(ours)), counts_of_lps2lts(theirs), name);
  return format("{} | {}", cost(theirs), ratio(theirs.seconds, ours.seconds));
}

void generation() {
  table("Generation", {"network", "states", "transitions", "ccs", "bytes a state", "2 threads over 1", "Spin",
                       "ratio", "lps2lts", "ratio"});
  Words names = networks;
  names.emplace_back("clients-12");
  for (const std::string& name : names) {
    write_workload(name);
    const Measurement ours = measure(ccs({"explore", name + ".ccs:System"}));
    const Measurement alone = measure(ccs({"explore", name + ".ccs:System", "--threads", "1"}));
    const Measurement paired = measure(ccs({"explore", name + ".ccs:System", "--threads", "2"}));
    expect_same(paired.output, alone.output, "the number of threads");
    row({name, std::to_string(states_in(ours)), std::to_string(transitions_in(ours)), cost(ours),
         ratio(ours.peak_megabytes * 1e6, static_cast<double>(states_in(ours))),
         format("{:.2f}", alone.seconds / paired.seconds), against_spin(name, ours),
         against_lps2lts(name, ours)});
  }
}

std::string aut_of(const std::string& name) {
  write_workload(name);
  if (!fs::exists(name + ".aut")) run(ccs({"explore", name + ".ccs:System", "-o", name + ".aut"}));
  sync();
  return name + ".aut";
}

void files() {
  table("Reading and writing .aut", {"system", "size", "read", "`wc -l`", "read and write", "`dd`"});
  for (const std::string& name : networks) {
    const std::string file = aut_of(name);
    const auto seconds = [](const Words& command) { return format("{:.2f} s", measure(command).seconds); };
    row({name, format("{} MB", fs::file_size(file) / 1'000'000), seconds(ccs({"explore", file})),
         seconds({"wc", "-l", file}), seconds(ccs({"explore", file, "-o", "ours.aut"})),
         seconds({"sh", "-c", "dd bs=1M if=\"$0\" of=\"$1\"", file, "theirs.aut"})});
  }
}

Measurement header_of(const std::string& file) {
  Measurement header;
  std::getline(std::ifstream(file), header.output);
  return header;
}

void quotient(const std::string& name, const std::string& relation) {
  const std::string file = aut_of(name);
  const Measurement ours = measure(ccs({"explore", file, "--minimize", relation, "-o", "ours.aut"}));
  Words cells{name, relation, std::to_string(states_in(ours)), cost(ours), "not on PATH", "", ""};
  if (is_on_path("ltsconvert")) {
    const Measurement theirs = measure(
        {"ltsconvert", relation == "strong" ? "-ebisim" : "-e" + relation + "-bisim", file, "theirs.aut"},
        peer_seconds);
    cells[4] = cost(theirs);
    cells[5] = (theirs.timed_out ? "over " : "") + ratio(theirs.seconds, ours.seconds);
    cells[6] = ratio(theirs.peak_megabytes, ours.peak_megabytes);
    if (!theirs.timed_out) expect_same(states_in(ours), header_of("theirs.aut").count("(\\d+)\\s*\\)"), name);
    // A weak quotient is not unique in its transitions.
    if (!theirs.timed_out && relation != "weak")
      expect_same(transitions_in(ours), header_of("theirs.aut").count(",\\s*(\\d+)\\s*,"), name);
  }
  row(cells);
}

void quotients_of(std::string_view title, const Words& names) {
  table(title, {"system", "relation", "classes", "ccs", "ltsconvert", "time ratio", "memory ratio"});
  for (const char* const relation : {"strong", "branching", "weak"}) {
    for (const std::string& name : names) quotient(name, relation);
  }
}

void quotients() {
  Words names = networks;
  names.insert(names.end(), {"ladder-1000000", "tree-20"});
  quotients_of("Quotients, from .aut to .aut", names);
}

void shapes() { quotients_of("Quotients of hard shapes", hard_shapes); }

void programs() {
  table("Programs",
        {"program", "results", "machine", "Hugs", "Hugs over machine", "through CCS", "CCS over machine"});
  for (const std::string name : {"sieve-1000", "queens-8"}) {
    write_workload(name);
    const Measurement machine = measure(ccs({"run", name + ".app", "--engine", "machine", "--json"}));
    const Measurement translated = measure(ccs({"run", name + ".app", "--json"}));
    const Measurement hugs = measure({"runhugs", name + ".hs"});
    const auto results = [](const Measurement& ours) { return ours.output.substr(0, ours.output.find(']')); };
    const std::string found = results(machine);
    const auto count = std::count(found.begin(), found.end(), ',') + 1;
    expect_same(found, results(translated), name);
    expect_same(count, std::count(hugs.output.begin(), hugs.output.end(), '\n'), name);
    if (count == 1) expect_same(machine.count("\"(\\d+)\""), hugs.count("(\\d+)"), name);
    row({name, count == 1 ? "the value " + std::to_string(hugs.count("(\\d+)")) : std::to_string(count),
         cost(machine), cost(hugs), ratio(hugs.seconds, machine.seconds), cost(translated),
         ratio(translated.seconds, machine.seconds)});
  }
}

void parts() {
  table("Systems too large to build", {"question", "ccs"});
  const std::string models = CCS_SOURCE_DIR "/models/";
  row({"100 cyclers against their specification",
       cost(measure(
           ccs({"equiv", models + "scheduler.ccs", "Scheduler(100)", "Turns(0, 100)", "--hide", "b"})))});
  row({"the weak quotient of 100 philosophers",
       cost(measure(ccs({"explore", models + "philosophers.ccs:Table(100)", "--minimize", "weak"})))});
}

void growth() {
  struct Step {
    std::string small;
    std::string large;
  };
  const auto compare = [](const Step& step, const std::string& job,
                          const std::function<Words(const std::string&)>& command) {
    for (const std::string& name : {step.small, step.large}) write_workload(name);
    const Measurement small = measure(ccs(command(step.small)), growth_seconds);
    const Measurement large = run(ccs(command(step.large)), growth_seconds);
    row({step.small + " to " + step.large.substr(step.large.find('-') + 1), job, cost(small), cost(large),
         (large.timed_out ? "over " : "") + ratio(large.seconds, small.seconds),
         large.output.find("transition") == std::string::npos
             ? ""
             : ratio(static_cast<double>(transitions_in(large)),
                     static_cast<double>(transitions_in(small)))});
  };
  table("Ten times the size", {"workload", "job", "small", "large", "time grows", "transitions grow"});
  for (const Step& step : {Step{"scheduler-16", "scheduler-19"}, Step{"philosophers-12", "philosophers-14"},
                           Step{"buffers-11", "buffers-13"}}) {
    compare(step, "generate", [](const std::string& name) { return Words{"explore", name + ".ccs:System"}; });
    for (const std::string relation : {"strong", "branching", "weak"})
      compare(step, "generate, " + relation, [&](const std::string& name) {
        return Words{"explore", name + ".ccs:System", "--no-reduce", "--minimize", relation};
      });
  }
  for (const Step& step : {Step{"ladder-1000000", "ladder-10000000"}, Step{"tree-20", "tree-23"},
                           Step{"inert-300000", "inert-3000000"}, Step{"hubs-100000", "hubs-1000000"},
                           Step{"dense-1400", "dense-4427"}, Step{"stairs-10000", "stairs-100000"}}) {
    for (const std::string relation : {"strong", "branching", "weak"})
      compare(step, relation, [&](const std::string& name) {
        return Words{"explore", name + ".aut", "--minimize", relation};
      });
  }
  for (const Step& step : {Step{"sieve-1000", "sieve-3200"}, Step{"queens-8", "queens-9"},
                           Step{"recursion-100000", "recursion-1000000"}}) {
    for (const std::string engine : {"machine", "ccs"})
      compare(step, "run, " + engine, [&](const std::string& name) {
        return Words{"run", name + ".app", "--engine", engine};
      });
  }
}

const std::vector<std::pair<std::string, void (*)()>> sections{
    {"generation", generation}, {"protocols", protocols}, {"files", files}, {"quotients", quotients},
    {"shapes", shapes},         {"programs", programs},   {"parts", parts}, {"growth", growth}};

int run_benchmark(int argc, char** argv) {
  CLI::App app{"Measures ccs beside Spin, Hugs and, where they are on the PATH, mCRL2's tools."};
  Words wanted;
  std::string folder = fs::path(CCS_BINARY).parent_path().parent_path() / "workloads";
  Words names{"laws", "cluster"};
  for (const auto& part : cluster_parts) names.push_back(part.first);
  for (const auto& section : sections) names.push_back(section.first);
  app.add_option("sections", wanted, "What to measure (default: all but the cluster)")
      ->check(CLI::IsMember(names));
  std::string suite = CCS_SOURCE_DIR "/tests/bench/laws.json";
  std::string checkout;
  app.add_option("--suite", suite, "The labelled laws for `laws`")->check(CLI::ExistingFile);
  app.add_option("--checkout", checkout, "Where the suite's files are (default: beside it)")
      ->check(CLI::ExistingDirectory);
  app.add_option("--workloads", folder,
                 "Where the workloads are written. Files that are there already are used")
      ->capture_default_str();
  int smaller = 0;
  app.add_option("--smaller", smaller, "Take this much off the size of each of the cluster's workloads")
      ->check(CLI::NonNegativeNumber);
  CLI11_PARSE(app, argc, argv);
  const fs::path labels = fs::absolute(suite);
  const fs::path files = checkout.empty() ? labels.parent_path() : fs::absolute(checkout);
  fs::create_directories(folder);
  fs::current_path(folder);
  const auto is_named = [&](const std::string& name) { return std::ranges::count(wanted, name) > 0; };
  for (const auto& [name, section] : sections) {
    if (wanted.empty() || is_named(name)) section();
  }
  for (const auto& [name, part] : cluster_parts) {
    if (is_named("cluster") || is_named(name)) part(smaller);
  }
  if (wanted.empty() || is_named("laws")) score_laws(labels, files);
  return EXIT_SUCCESS;
}

}  // namespace
}  // namespace ccs::bench

int main(int argc, char** argv) {
  try {
    return ccs::bench::run_benchmark(argc, argv);
  } catch (const std::exception& problem) {
    static_cast<void>(std::fputs(problem.what(), stderr));
    return EXIT_FAILURE;
  }
}
