// Reading a request, and the jobs that are little more than a subcommand.
#include "cli/workbench/jobs/jobs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/json/parse.hpp>

#include "ccs/source/line_reader.hpp"
#include "cli/commands/commands.hpp"

namespace ccs::cli::workbench {
namespace {

Error wrong_type(std::string_view key, std::string_view wanted) {
  return Error(fmt::format("in the request, `{}` must be {}", key, wanted));
}

std::string as_text(const json::value& value, std::string_view key) {
  if (!value.is_string()) throw wrong_type(key, "text");
  return std::string(value.get_string());
}

std::uint32_t as_number(const json::value& value, std::string_view key) {
  json::error_code unfit;
  const auto number = value.to_number<std::uint32_t>(unfit);
  if (unfit) throw wrong_type(key, "a whole number below 2^32");
  return number;
}

}  // namespace

Fields::Fields(const json::value& object) : object_(object.if_object()) {
  if (object_ == nullptr) throw Error("the request has something else where an object belongs");
}

const json::value* Fields::find(std::string_view key) const {
  const json::value* const found = object_ == nullptr ? nullptr : object_->if_contains(key);
  return found == nullptr || found->is_null() ? nullptr : found;
}

bool Fields::flag(std::string_view key) const {
  if (has(key) && !find(key)->is_bool()) throw wrong_type(key, "true or false");
  return has(key) && find(key)->get_bool();
}

std::uint32_t Fields::number(std::string_view key) const { return has(key) ? as_number(*find(key), key) : 0; }

double Fields::seconds(std::string_view key) const {
  constexpr double longest = 1e9;
  json::error_code unfit;
  const double number = has(key) ? find(key)->to_number<double>(unfit) : 0;
  if (unfit || number <= 0 || number > longest) throw wrong_type(key, "a positive number of seconds");
  return number;
}

std::string Fields::text(std::string_view key) const { return has(key) ? as_text(*find(key), key) : ""; }
Fields Fields::part(std::string_view key) const { return has(key) ? Fields(*find(key)) : Fields(); }

std::span<const json::value> Fields::list(std::string_view key) const {
  if (!has(key)) return {};
  if (!find(key)->is_array()) throw wrong_type(key, "a list");
  return {find(key)->get_array().data(), find(key)->get_array().size()};
}

std::vector<std::string> Fields::texts(std::string_view key) const {
  std::vector<std::string> all;
  for (const json::value& value : list(key)) all.push_back(as_text(value, key));
  return all;
}

std::vector<std::uint32_t> Fields::numbers(std::string_view key) const {
  std::vector<std::uint32_t> all;
  for (const json::value& value : list(key)) all.push_back(as_number(value, key));
  return all;
}

std::string Job::target(std::string_view key) const {
  const std::string file = request.part(key).text("file");
  const std::string name = request.part(key).text("name");
  if (std::ranges::none_of(request.list("files"),
                           [&](const json::value& brought) { return Fields(brought).text("name") == file; }))
    throw Error(fmt::format("the request does not bring the file `{}`", file));
  return name.empty() ? file : file + ":" + name;
}

std::string Job::formula() const {
  std::string text = request.text("formula");
  if (text.starts_with('@')) throw Error("the workbench reads no formula from a file; paste it here");
  return text;
}

json::object Job::answer_of(int (*command)(Session&)) {
  printed.str("");
  command(session);
  return json::parse(printed.str()).as_object();
}

std::string report_of(const Error& error) {
  return error.location().file == "<translation>" ? "error: " + error.message() : error.what();
}

json::object run_job(Job& job) {
  job.arguments.operands[0] = job.target();
  if (job.request.text("engine") == "machine") job.arguments.engine = "machine";
  return job.answer_of(run_command);
}

json::object compare_job(Job& job) {
  job.arguments.operands = {job.target("left"), job.target("right"), ""};
  job.arguments.relation = job.request.text("relation");
  job.arguments.spectrum = true;
  return job.answer_of(equiv_command);
}

json::object export_job(Job& job) {
  constexpr std::size_t default_states = 1'000'000;
  if (!job.arguments.max_states)
    job.session.options.limits.max_states = job.arguments.max_states.emplace(default_states);
  job.arguments.operands[0] = job.target();
  job.arguments.minimize = job.request.text("collapse");
  job.arguments.reduce = job.request.flag("reduce");
  job.arguments.output = ".exported.aut";
  json::object fields = job.answer_of(explore_command);
  fields["aut"] =
      fields.at("complete").as_bool() ? json::value(read_file(job.arguments.output)) : json::value();
  return fields;
}

}  // namespace ccs::cli::workbench
