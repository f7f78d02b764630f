#include "tests/cluster/agreement.hpp"

#include <fmt/format.h>

#include <boost/container_hash/hash.hpp>
#include <fstream>

#include "ccs/source/line_reader.hpp"
#include "tests/reference/graph.hpp"

namespace ccs::test {
namespace {

namespace json = boost::json;

/// Hashes of each state's surroundings, forwards and backwards, which no renumbering changes.
std::vector<std::size_t> surroundings(const Lts& lts) {
  constexpr int radius = 8;
  std::vector<std::size_t> labels;
  for (const std::string& label : lts.labels()) labels.push_back(boost::hash_value(label));
  std::vector<std::size_t> hashes(lts.state_count());
  hashes[0] = 1;
  for (int round = 0; round < radius; ++round) {
    std::vector<std::size_t> next = hashes;
    for (StateId state = 0; state < lts.state_count(); ++state) {
      for (const Transition step : lts.successors(state)) {
        next[state] += boost::hash_value(std::tuple(1, labels[step.label], hashes[step.target]));
        next[step.target] += boost::hash_value(std::tuple(2, labels[step.label], hashes[state]));
      }
    }
    hashes = std::move(next);
  }
  std::ranges::sort(hashes);
  return hashes;
}

json::object answer_in(const Output& output) {
  return output.out.empty() ? json::object() : json::parse(output.out).as_object();
}

/// Without what depends on which run was chosen.
std::string essence_of(json::object answer) {
  for (const char* const field : {"handshakes", "cycle", "cycle_start", "cycle_handshakes", "run", "run_of",
                                  "agents", "state", "waiting", "places", "reason", "formula"})
    answer.erase(field);
  if (json::value* const trace = answer.if_contains("trace"); trace != nullptr && trace->is_array())
    *trace = trace->as_array().size();
  return json::serialize(answer);
}

std::string first_line_of(const std::string& text) { return text.substr(0, text.find('\n')); }

void expect_alike(const Output& found, const Output& expected) {
  EXPECT_EQ(found.status, expected.status) << found.err;
  EXPECT_EQ(essence_of(answer_in(found)), essence_of(answer_in(expected)));
  EXPECT_EQ(first_line_of(found.err), first_line_of(expected.err));
  EXPECT_EQ(std::ranges::count(found.err, '\n'), std::ranges::count(expected.err, '\n')) << found.err;
}

std::string taken_bytes(const std::string& file) {
  std::ostringstream bytes;
  bytes << std::ifstream(file, std::ios::binary).rdbuf();
  std::filesystem::remove(file);
  return bytes.str();
}

}  // namespace

json::object Agreement::on(const std::string& line, const std::string& file) const {
  SCOPED_TRACE(line);
  const std::string asked = line + " --json" + (file.empty() ? "" : " -o " + file);
  const Output expected = run_job(plain_ccs, asked);
  const bool writes = !file.empty() && std::filesystem::exists(file);
  if (writes) std::filesystem::rename(file, "expected-" + file);
  std::optional<Output> first;
  std::string first_bytes;
  for (const Launcher& launcher : launchers_) {
    SCOPED_TRACE(name_of(launcher));
    const Output found =
        run_job(launcher, fmt::format("{} --threads {}{}", asked, launcher.ranks == 2 ? 3 : 1,
                                      from_ == From::the_first_state ? " --distribute-from 0" : ""));
    EXPECT_EQ(std::filesystem::exists(file), writes);
    if (!first || from_ == From::the_usual_size) {
      expect_alike(found, expected);
      if (writes) expect_same_system(file, "expected-" + file);
      first = found;
      first_bytes = taken_bytes(file);
    } else {
      EXPECT_EQ(std::tie(found.status, found.out, found.err),
                std::tie(first->status, first->out, first->err));
      EXPECT_TRUE(taken_bytes(file) == first_bytes) << "the file depends on the number of ranks";
    }
  }
  return answer_in(first.value());
}

void Agreement::on_deadlocks(const std::string& target, const Lts& system) const {
  const json::object answer = on("check " + target + " --deadlock-free");
  if (answer.at("verdict") != "no") return;
  reference::Graph graph;
  reference::States reached{graph.add(system)};
  for (const json::value& label : answer.at("trace").as_array())
    reached = graph.after(reached, std::string(label.as_string()));
  EXPECT_TRUE(reference::some(reached, [&](std::size_t state) { return graph.steps[state].empty(); }))
      << answer.at("trace") << " leads to no deadlock";
}

void Agreement::on_comparison(const std::string& command, const std::string& left, const std::string& right,
                              const std::string& relation) const {
  const json::object answer = on(fmt::format("{} {} {} -r {}", command, left, right, relation));
  if (!answer.contains("formula") || answer.at("formula").is_null()) return;
  write("formula", std::string(answer.at("formula").as_string()));
  EXPECT_EQ(run_job(plain_ccs, "check " + left + " @formula").status, 0) << answer.at("formula");
  EXPECT_EQ(run_job(plain_ccs, "check " + right + " @formula").status, 1) << answer.at("formula");
}

void expect_same_system(const std::string& file, const std::string& expected_file) {
  const Lts found = read_aut(file);
  const Lts expected = read_aut(expected_file);
  // Reading drops repeated lines and unreachable states, which the headers count.
  EXPECT_EQ(first_line_of(read_file(file)), first_line_of(read_file(expected_file)));
  EXPECT_TRUE(surroundings(found) == surroundings(expected)) << file << " has another shape";
  EXPECT_EQ(equivalent(found, expected, Relation::strong).verdict, Verdict::yes) << file;
}

std::string shipped(const std::string& target) { return "'" CCS_SOURCE_DIR "/models/" + target + "'"; }

}  // namespace ccs::test
