#include "ccs/source/traces.hpp"

#include <fmt/format.h>

#include <boost/json/parse.hpp>
#include <boost/json/serialize.hpp>
#include <boost/json/value_to.hpp>

#include "ccs/error.hpp"

namespace ccs {
namespace {

constexpr std::string_view empty_trace = "(empty)";
constexpr std::string_view separators = " ,\t\r\n";

/// A label ends at a separator outside its brackets and strings.
std::size_t length_of_label(std::string_view text) {
  int depth = 0;
  bool in_string = false;
  std::size_t end = 0;
  for (;
       end < text.size() && (in_string || depth > 0 || separators.find(text[end]) == std::string_view::npos);
       ++end) {
    if (in_string && text[end] == '\\') {
      ++end;
    } else if (text[end] == '"') {
      in_string = !in_string;
    } else if (!in_string) {
      depth += text[end] == '(' || text[end] == '[' ? 1 : text[end] == ')' || text[end] == ']' ? -1 : 0;
    }
  }
  return std::min(end, text.size());
}

bool is_remark(std::string_view word) { return word == empty_trace || word == silent_steps_left_out; }

template <typename Result>
Result from_json(std::string_view text, const char* problem) {
  try {
    return boost::json::value_to<Result>(boost::json::parse(text));
  } catch (const std::exception&) {
    throw Error(problem);
  }
}

}  // namespace

std::string trace_text(const std::vector<std::string>& trace) {
  std::vector<std::string> words;
  for (const std::string& label : trace) {
    const bool is_plain = !label.empty() && label[0] != '"' && label[0] != '[' && !is_remark(label) &&
                          length_of_label(label + " ") == label.size();
    words.push_back(is_plain ? label : boost::json::serialize(boost::json::string(label)));
  }
  return words.empty() ? std::string(empty_trace) : fmt::to_string(fmt::join(words, " "));
}

std::vector<std::string> read_trace(std::string_view text) {
  const auto skip_separators = [&] {
    text.remove_prefix(std::min(text.find_first_not_of(separators), text.size()));
  };
  skip_separators();
  if (text.starts_with('['))
    return from_json<std::vector<std::string>>(text, "this trace is not a JSON list of strings");
  std::vector<std::string> labels;
  for (; !text.empty(); skip_separators()) {
    const std::string_view word = text.substr(0, length_of_label(text));
    text.remove_prefix(word.size());
    if (is_remark(word)) continue;
    labels.push_back(word.starts_with('"')
                         ? from_json<std::string>(word, "a label in quotes must be a JSON string")
                         : std::string(word));
  }
  return labels;
}

}  // namespace ccs
