#include "tests/cluster/job.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <fstream>
#include <iterator>
#include <map>
#include <regex>
#include <thread>

#include "tests/support/mpirun.hpp"

namespace ccs::test {
namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;

/// Far longer than any job here takes, on however busy a machine.
constexpr auto longest_wait = 240s;
constexpr std::string_view in_new_namespaces =
    "unshare --user --map-root-user --mount --net --uts --pid --fork --kill-child --mount-proc";

/// Empty if it is gone, as a process's files may be at any time.
std::string text_if_any(const fs::path& path) {
  std::ostringstream text;
  text << std::ifstream(path).rdbuf();
  return text.str();
}

fs::path file_of(pid_t process, const std::string& name) { return fmt::format("/proc/{}/{}", process, name); }

struct Process {
  pid_t id;
  std::string name;
};

/// The living processes that this one has started, directly or not.
std::vector<Process> offspring() {
  std::multimap<pid_t, Process> children;
  for (const fs::directory_entry& entry : fs::directory_iterator("/proc")) {
    if (std::isdigit(entry.path().filename().string().front()) == 0) continue;
    const std::string stat = text_if_any(entry.path() / "stat");
    if (stat.empty()) continue;
    const std::size_t start = stat.find('(') + 1;
    const std::size_t end = stat.rfind(')');
    if (stat[end + 2] != 'Z')
      children.insert({std::stoi(stat.substr(end + 4)), {std::stoi(stat), stat.substr(start, end - start)}});
  }
  std::vector<Process> found{{getpid(), ""}};
  for (std::size_t next = 0; next < found.size(); ++next) {
    for (auto [child, end] = children.equal_range(found[next].id); child != end; ++child)
      found.push_back(child->second);
  }
  found.erase(found.begin());
  return found;
}

bool comes_true(const std::function<bool()>& condition) {
  for (const auto deadline = std::chrono::steady_clock::now() + longest_wait; !condition();) {
    if (std::chrono::steady_clock::now() > deadline) return false;
    std::this_thread::sleep_for(5ms);
  }
  return true;
}

std::string command_of(const Launcher& launcher) {
  if (launcher.transport == Launcher::Transport::none) return "'" CCS_BINARY "'";
  // Containers forbid reading another process's memory, and a killed rank would leave its segment in
  // /dev/shm.
  if (launcher.transport == Launcher::Transport::shared_memory)
    return fmt::format(
        "{} --mca btl_vader_single_copy_mechanism none --mca btl_vader_backing_directory \"$TMPDIR\" '{}'",
        fmt::join(mpirun_on_this_machine(launcher.ranks, launcher.grace_seconds), " "), CCS_MPI_BINARY);
  constexpr int delay_in_milliseconds = 2;
  Texts hosts;
  while (hosts.size() < launcher.ranks) hosts.push_back(fmt::format("host{}", hosts.size() + 1));
  return fmt::format(
      "env PATH='{0}':\"$PATH\" {1} hosts.sh '{2}' {3} {4} {5} --host {6} --mca ras ^slurm,gridengine "
      "--mca plm rsh --mca plm_rsh_agent enter.sh --mca plm_rsh_no_tree_spawn 1 --mca rtc ^hwloc "
      "--mca btl self,tcp --mca btl_tcp_if_include wire --mca oob_tcp_if_include wire '{7}'",
      CCS_SOURCE_DIR "/tests/cluster/network", in_new_namespaces, CCS_RELAY, delay_in_milliseconds,
      hosts.size(), fmt::join(mpirun(launcher.ranks, launcher.grace_seconds), " "), fmt::join(hosts, ","),
      CCS_MPI_BINARY);
}

}  // namespace

std::string name_of(const Launcher& launcher) {
  if (launcher.transport == Launcher::Transport::none) return "ccs";
  return fmt::format("ccs-mpi on {} {}", launcher.ranks,
                     launcher.transport == Launcher::Transport::shared_memory ? "ranks" : "hosts");
}

std::string why_hosts_cannot_be_made() {
  const Sandbox sandbox;
  const Output probe =
      shell(fmt::format("PATH=$PATH:/usr/sbin:/sbin {} ip tuntap add dev probe mode tun", in_new_namespaces));
  return probe.status == 0 ? "" : "this user cannot make namespaces with a TUN device here: " + probe.err;
}

Job::Job(const Launcher& launcher, const std::string& line)
    : launcher_(launcher), line_(line), ranks_(launcher.ranks) {
  std::string scratch = (fs::temp_directory_path() / "ccs-job-XXXXXX").string();
  if (mkdtemp(scratch.data()) == nullptr) throw std::runtime_error("cannot make a temporary folder");
  scratch_ = scratch;
  // A rank that loses its mpirun then stays among the offspring, where it can be seen and ended.
  prctl(PR_SET_CHILD_SUBREAPER, 1);
  const std::string script =
      fmt::format(R"(export TMPDIR="$0"; exec {} {} >"$0/out" 2>"$0/err")", command_of(launcher), line);
  child_.emplace(ChildProcess::Launch{"bash",
                                      {"bash", "-c", script, scratch},
                                      {fmt::format("CCS_RANK_SILENCE={}", launcher.silence_seconds)}});
}

Job::~Job() {
  for (const Process& process : offspring()) kill(process.id, SIGKILL);
  child_.reset();
  while (wait(nullptr) > 0) {
    for (const Process& process : offspring()) kill(process.id, SIGKILL);
  }
  std::error_code ignored;
  fs::remove_all(scratch_, ignored);
}

void Job::fail(const std::string& why) const {
  throw std::runtime_error(fmt::format("{}: `{}` {}\n{}{}", name_of(launcher_), line_, why,
                                       text_if_any(scratch_ / "out"), text_if_any(scratch_ / "err")));
}

void Job::wait_until(const std::function<bool()>& condition) {
  if (!comes_true([&] { return condition() || child_->wait(0ms); })) fail("does not get on");
  if (child_->wait(0ms)) fail("ended too early");
}

void Job::wait_until_all_hold(std::size_t bytes) {
  for (unsigned rank = 0; rank < launcher_.ranks; ++rank)
    wait_until([&] { return resident_bytes_of(rank) > bytes; });
}

Output Job::finish() {
  const std::optional<ChildProcess::Ending> ending = child_->wait(longest_wait);
  if (!ending) fail("hangs");
  if (!comes_true([] { return offspring().empty(); })) fail("left a process behind");
  return {ending->number + (ending->by_signal ? 128 : 0), text_if_any(scratch_ / "out"),
          text_if_any(scratch_ / "err")};
}

pid_t Job::process_of(unsigned rank) {
  const std::string setting = fmt::format("OMPI_COMM_WORLD_RANK={}{}", rank, '\0');
  const auto is_wanted = [&](const Process& process) {
    if (launcher_.transport == Launcher::Transport::none) return process.name == "ccs";
    return process.name == "ccs-mpi" &&
           text_if_any(file_of(process.id, "environ")).find(setting) != std::string::npos;
  };
  if (ranks_.at(rank) != 0) return ranks_[rank];
  wait_until([&] {
    for (const Process& process : offspring()) {
      if (is_wanted(process)) ranks_[rank] = process.id;
    }
    return ranks_[rank] != 0;
  });
  return ranks_[rank];
}

void Job::signal_rank(unsigned rank, int signal) {
  if (kill(process_of(rank), signal) != 0) fail("ended too early");
}

void Job::signal_mpirun(int signal) {
  const std::vector<Process> all = offspring();
  const auto found = std::ranges::find(all, "mpirun", &Process::name);
  if (found == all.end() || kill(found->id, signal) != 0) fail("ended too early");
}

std::size_t Job::resident_bytes_of(unsigned rank) {
  std::size_t mapped_pages = 0;
  std::size_t resident_pages = 0;
  std::ifstream(file_of(process_of(rank), "statm")) >> mapped_pages >> resident_pages;
  return resident_pages * sysconf(_SC_PAGESIZE);
}

std::size_t Job::bytes_being_written() {
  std::size_t bytes = 0;
  std::error_code gone;
  for (fs::directory_iterator entry(file_of(process_of(0), "fd"), gone), end; entry != end;
       entry.increment(gone)) {
    const fs::path& link = entry->path();
    const bool is_here = fs::read_symlink(link, gone).string().starts_with(fs::current_path().string() + "/");
    // The link's own permissions say how the file was opened.
    const bool is_written =
        (fs::symlink_status(link, gone).permissions() & fs::perms::owner_write) != fs::perms::none;
    const std::size_t size = fs::file_size(link, gone);
    if (is_here && is_written && !gone) bytes += size;
  }
  return bytes;
}

std::vector<std::size_t> Job::bytes_on_wires() const {
  std::ifstream counts(scratch_ / "bytes_on_wires");
  return {std::istream_iterator<std::size_t>(counts), {}};
}

std::vector<RankStatistics> statistics_in(const Output& output) {
  const std::regex line(R"(rank \d+: (\d+) bytes sent, (\d+) bytes resident at most)");
  std::vector<RankStatistics> ranks;
  for (std::sregex_iterator found(output.err.begin(), output.err.end(), line), end; found != end; ++found)
    ranks.push_back({std::stoull((*found)[1]), std::stoull((*found)[2])});
  return ranks;
}

Texts files_here() {
  Texts names;
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(".")) {
    if (!entry.is_directory()) names.push_back(entry.path().lexically_normal().string());
  }
  std::ranges::sort(names);
  return names;
}

}  // namespace ccs::test
