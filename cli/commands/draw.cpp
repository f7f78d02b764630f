#include "cli/commands/commands.hpp"
#include "cli/diagrams.hpp"
#include "cli/output_file.hpp"
#include "cli/targets.hpp"
#include "translate/pictures/function_graph.hpp"

namespace ccs::cli {

int draw_command(Session& session) {
  const std::string& output = session.arguments.output;
  require_picture(output);
  const translate::Diagram diagram =
      translate::function_graph(load_program(session, session.arguments.operands[0]), session.options.limits);
  const std::string dot = dot_of(diagram);
  output.empty() ? session.say(std::string_view(dot).substr(0, dot.size() - 1))
                 : write_diagram(session, output, diagram);
  session.answer({{"dot", dot}});
  return yes_or_done;
}

}  // namespace ccs::cli
