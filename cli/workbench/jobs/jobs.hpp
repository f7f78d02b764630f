// What the page can ask for. docs/workbench.md lists the fields of each request and answer.
#pragma once

#include <boost/json/value.hpp>
#include <sstream>

#include "cli/targets.hpp"

namespace ccs::cli::workbench {

namespace json = boost::json;

/// An object in a request. A field that is absent reads as empty; one of the wrong type throws `Error`.
class Fields {
 public:
  explicit Fields(const json::value& object);

  [[nodiscard]] bool has(std::string_view key) const { return find(key) != nullptr; }
  [[nodiscard]] bool flag(std::string_view key) const;
  [[nodiscard]] std::uint32_t number(std::string_view key) const;
  [[nodiscard]] double seconds(std::string_view key) const;
  [[nodiscard]] std::string text(std::string_view key) const;
  [[nodiscard]] Fields part(std::string_view key) const;
  [[nodiscard]] std::span<const json::value> list(std::string_view key) const;
  [[nodiscard]] std::vector<std::string> texts(std::string_view key) const;
  [[nodiscard]] std::vector<std::uint32_t> numbers(std::string_view key) const;

 private:
  Fields() = default;
  [[nodiscard]] const json::value* find(std::string_view key) const;

  const json::object* object_ = nullptr;
};

struct Job {
  const Fields& request;
  Arguments& arguments;  ///< the session's
  Session& session;
  std::ostringstream& printed;

  /// `FILE` or `FILE:NAME`, from the field `{file, name}`. The file must be one that the request brought.
  [[nodiscard]] std::string target(std::string_view key = "target") const;
  /// The field `formula`, which may not name a file.
  [[nodiscard]] std::string formula() const;
  /// What the subcommand prints under `--json`.
  json::object answer_of(int (*command)(Session&));
};

/// As the command line reports it.
std::string report_of(const Error& error);

json::object inspect_job(Job& job);
json::object run_job(Job& job);
json::object translate_job(Job& job);
json::object graph_job(Job& job);
json::object export_job(Job& job);
json::object compare_job(Job& job);
json::object game_job(Job& job);
json::object formula_game_job(Job& job);
json::object verify_job(Job& job);
json::object check_job(Job& job);
json::object relate_job(Job& job);
json::object formula_job(Job& job);
json::object rules_job(Job& job);
json::object transform_job(Job& job);
json::object definitions_job(Job& job);

}  // namespace ccs::cli::workbench
