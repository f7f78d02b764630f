#include "cli/checkpoints.hpp"

#include <fmt/format.h>

#include "explorer/cluster/cluster.hpp"

namespace ccs::cli {
namespace {

/// The text of the files, wherever they are, and the options that decide what it means. It only keeps a user
/// from mixing up folders: each checkpoint also holds the whole model that it was made from.
std::string targets_of(const Session& session, const std::vector<std::string>& names) {
  const Arguments& arguments = session.arguments;
  const std::set<std::string> distinct(names.begin(), names.end());
  return fmt::format("files {:08x}\nnames {}\nconstants {}\nhidden {}\narguments {}\n{} {} {} {}\n",
                     fmt::join(session.text_checksums, " "), fmt::join(distinct, "\t"),
                     fmt::join(arguments.constants, "\t"), fmt::join(arguments.hidden, "\t"),
                     fmt::join(arguments.program_arguments, "\t"), arguments.ints, arguments.timed,
                     arguments.scheme, arguments.dialect);
}

}  // namespace

void open_checkpoints(Session& session, const std::vector<std::string>& names) {
  const Arguments& arguments = session.arguments;
  if (arguments.checkpoint.empty() || session.options.cluster->checkpoints) return;
  auto folder = std::make_unique<explorer::CheckpointFolder>(
      arguments.checkpoint, targets_of(session, names),
      std::chrono::duration<double>(arguments.checkpoint_interval));
  folder->on_note = [&session](const std::string& note) { session.note(note); };
  folder->is_saving = &session.is_saving;
  session.options.cluster->checkpoints = std::move(folder);
}

}  // namespace ccs::cli
