#include <regex>
#include <set>

#include "ccs/source/line_reader.hpp"
#include "tests/support/helpers.hpp"

namespace ccs::test {
namespace {

namespace fs = std::filesystem;

/// The project's own headers that the folder's files include, directly or not, each with one that includes
/// it. A public header includes only others like it, and those are left out.
std::map<std::string, std::string> headers_reached_from(const std::string& folder) {
  const fs::path root = CCS_SOURCE_DIR;
  std::vector<std::string> pending;
  for (auto entry = fs::recursive_directory_iterator(root / folder);
       entry != fs::recursive_directory_iterator(); ++entry) {
    if (entry->path().filename() == "page") entry.disable_recursion_pending();
    if (entry->path().extension() == ".cpp") pending.push_back(entry->path().lexically_relative(root));
  }
  const std::regex include(R"re(#include "([^"]+)")re");
  std::map<std::string, std::string> reached;
  while (!pending.empty()) {
    const std::string file = pending.back();
    pending.pop_back();
    const std::string text = read_file(root / file);
    for (std::sregex_iterator match(text.begin(), text.end(), include), end; match != end; ++match) {
      const std::string header = (*match)[1];
      if (fs::exists(root / header) && reached.emplace(header, file).second) pending.push_back(header);
    }
  }
  return reached;
}

TEST(Layers, TheCommandIncludesNoEngineAndNoTree) {
  // Besides the jobs/ folders, these are each for one job, and show nothing of how it is done.
  const std::set<std::string> for_one_job{"explorer/cluster/cluster.hpp",
                                          "explorer/cluster/checkpoint_folder.hpp",
                                          "explorer/cluster/ranks.hpp",
                                          "explorer/formats/aut_reader.hpp",
                                          "explorer/formats/drawn_text.hpp",
                                          "explorer/formats/graphviz.hpp",
                                          "explorer/relations/order.hpp",
                                          "translate/circuits/netlist.hpp",
                                          "translate/graph/search.hpp",
                                          "translate/pictures/diagram.hpp",
                                          "translate/pictures/function_graph.hpp",
                                          "translate/surface/place.hpp"};
  const std::map<std::string, std::string> reached = headers_reached_from("cli");
  EXPECT_TRUE(reached.contains("translate/prover/jobs/runs.hpp"));
  for (const auto& [header, user] : reached) {
    EXPECT_TRUE(header.starts_with("cli/") || header.starts_with("ccs/source/") ||
                header.starts_with("ccs/support/") || header.find("/jobs/") != std::string::npos ||
                for_one_job.contains(header))
        << user << " includes " << header;
  }
}

TEST(Layers, TheExplorerKnowsNothingOfPrograms) {
  for (const auto& [header, user] : headers_reached_from("explorer"))
    EXPECT_TRUE(header.starts_with("explorer/") || header.starts_with("ccs/"))
        << user << " includes " << header;
}

TEST(Layers, TheExplorersImportsRunOneWay) {
  const std::vector<std::string> from_the_bottom{
      "support", "lts",     "refinement", "formats", "search", "code",      "mobile",  "local",   "network",
      "runs",    "cluster", "spaces",     "logic",   "games",  "relations", "witness", "scripts", "jobs"};
  const auto level_of = [&](const fs::path& file) {
    return std::ranges::find(from_the_bottom, file.parent_path().filename().string()) -
           from_the_bottom.begin();
  };
  for (const fs::directory_entry& entry : fs::directory_iterator(fs::path(CCS_SOURCE_DIR) / "explorer")) {
    const std::string folder = entry.path().filename();
    if (!entry.is_directory() || folder == "include") continue;
    const auto level = level_of(entry.path() / "");
    ASSERT_LT(level, std::ssize(from_the_bottom)) << folder << " has no place in the order";
    for (const auto& [header, user] : headers_reached_from("explorer/" + folder)) {
      // scripts/ implements some of the headers in jobs/.
      if (!header.starts_with("explorer/") || (folder == "scripts" && header.starts_with("explorer/jobs/")))
        continue;
      EXPECT_LE(level_of(header), level) << folder << ": " << user << " includes " << header;
    }
  }
}

}  // namespace
}  // namespace ccs::test
