#include "explorer/logic/modality_parser.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "ccs/source/letters.hpp"
#include "ccs/syntax/notation.hpp"
#include "explorer/logic/labels.hpp"

namespace ccs::explorer {
namespace {

constexpr std::string_view blanks = " \t\r\n";
/// Each is a modality.
constexpr std::size_t most_units = 1'000'000;

bool is_number(std::string_view word) { return !word.empty() && std::ranges::all_of(word, is_digit); }

/// Whether a list's element is followed by its `for`, which reaches over the commas after it.
bool is_comprehension(std::string_view element) {
  for (std::size_t at = element.find("for"); at != std::string_view::npos; at = element.find("for", at + 1)) {
    if (at > 0 && !is_lower(element[at - 1]) && word_length(element.substr(at), "_'") == 3) return true;
  }
  return false;
}

/// Whether it has parentheses that may only group, or a number with a needless zero or sign.
bool may_be_printed_otherwise(std::string_view value) {
  for (std::size_t at = 0; at < value.size(); ++at) {
    if (at > 0 && !is_one_of(value[at - 1], " \t\r\n([,-")) continue;
    const bool has_next_digit = at + 1 < value.size() && is_digit(value[at + 1]);
    if (value[at] == '(' || (value[at] == '0' && (has_next_digit || (at > 0 && value[at - 1] == '-'))))
      return true;
  }
  return false;
}

/// Whether a failure to compute it is a mistake. For a file without constants, functions or types, a formula
/// of version 1 may have any text in a label.
bool must_compute(std::string_view value, const syntax::Tree& model) {
  return value.find_first_of(model.functions.empty() ? "_" : "+*/%_") != std::string_view::npos;
}

Regular joined(Regular::Kind kind, std::vector<Regular> parts) {
  return parts.size() == 1 ? std::move(parts[0]) : Regular{.kind = kind, .parts = std::move(parts)};
}

}  // namespace

/// Another tool's system may have numbers for labels.
bool has_time(const FormulaContext& context) {
  if (context.system == nullptr) return context.model != nullptr && context.model->timed;
  const std::vector<std::string>& labels = context.system->labels();
  return std::ranges::count(labels, time_label) == 1 && std::ranges::count_if(labels, is_number) == 1;
}

ModalityParser::ModalityParser(const FormulaContext& context, Scanner& scanner, FormulaValues& values,
                               LabelRewrite rewrite)
    : context_(context),
      scanner_(scanner),
      values_(values),
      rewrite_(std::move(rewrite)),
      counts_time_(has_time(context)) {
  if (context.system == nullptr) return;
  for (const std::string& label : context.system->labels())
    own_labels_.emplace(with_standard_spacing(label), label);
}

Modality ModalityParser::modality() {
  const bool is_diamond = scanner_.at("<");
  Modality read{.kind = is_diamond ? FormulaNode::Kind::diamond : FormulaNode::Kind::box,
                .skips_time = context_.skips_time,
                .rank = scanner_.text().size() + scanner_.offset()};
  scanner_.expect(is_diamond ? "<" : "[");
  read.weak = scanner_.accept(is_diamond ? "<" : "[");
  const Lexicon outside = scanner_.lexicon();
  scanner_.use(lexicon_without_comments);
  read.runs = choice();
  scanner_.expect(is_diamond ? ">" : "]");
  scanner_.use(outside);
  if (read.weak) scanner_.expect(is_diamond ? ">" : "]");
  return read;
}

std::vector<ActionSet> ModalityParser::families() const {
  std::vector<ActionSet> all;
  for (const auto& entry : families_) all.push_back(entry.second);
  return all;
}

Regular ModalityParser::choice() {
  const Scanner::Nested nested(scanner_);
  std::vector<Regular> parts;
  do {
    parts.push_back(sequence());
  } while (scanner_.accept("+"));
  return joined(Regular::Kind::choice, std::move(parts));
}

Regular ModalityParser::sequence() {
  std::vector<Regular> parts;
  do {
    parts.push_back(repeated());
  } while (scanner_.accept("."));
  return joined(Regular::Kind::sequence, std::move(parts));
}

Regular ModalityParser::repeated() {
  Regular part = primary();
  bool has_star = false;
  bool has_plus = false;
  for (bool goes_on = true; goes_on;) {
    const bool is_star = accept_star();
    goes_on = is_star || accept_plus();
    has_star = has_star || is_star;
    has_plus = has_plus || goes_on;
  }
  if (!has_plus) return part;
  Regular whole{has_star ? Regular::Kind::star : Regular::Kind::plus};
  whole.parts.push_back(std::move(part));
  return whole;
}

/// A star that stands apart starts a comment if the list of actions goes on, or ends, on the next line.
bool ModalityParser::accept_star() {
  if (!scanner_.at("*")) return false;
  const std::size_t star = scanner_.offset();
  if (is_one_of(scanner_.text()[star - 1], blanks)) {
    skip_comments();
    if (scanner_.offset() > star && is_one_of(scanner_.peek(), ",>]")) return false;
  }
  scanner_.move_to(star + 1);
  return true;
}

/// The one that repeats, which no alternative follows.
bool ModalityParser::accept_plus() {
  const std::size_t start = scanner_.offset();
  if (scanner_.accept("+") && is_one_of(scanner_.peek(), ".+)>]")) return true;
  scanner_.move_to(start);
  return false;
}

void ModalityParser::skip_comments() {
  if (!context_.has_comments) return;
  scanner_.use(formula_lexicon);
  scanner_.offset();
  scanner_.use(lexicon_without_comments);
}

Regular ModalityParser::primary() {
  skip_comments();
  if (!end_of_own_label() && scanner_.accept("(")) {
    Regular inner = choice();
    scanner_.expect(")");
    return inner;
  }
  if (std::optional<Regular> wait = counts_time_ ? time() : std::nullopt) return std::move(*wait);
  return {Regular::Kind::step, action_set()};
}

/// `N` or `L,H`. Among other actions, `1` is a label like them.
std::optional<Regular> ModalityParser::time() {
  const std::size_t start = scanner_.offset();
  const std::optional<std::size_t> least = units();
  const std::optional<std::size_t> most = least && scanner_.accept(",") ? units() : least;
  if (!least || !most || scanner_.at(",")) {
    scanner_.move_to(start);
    return std::nullopt;
  }
  if (*least > *most) scanner_.fail(start, "this range of time is empty: its lower bound comes first");
  return Regular{.kind = Regular::Kind::time, .least = *least, .most = *most};
}

/// A number, or a constant or variable that holds one.
std::optional<std::size_t> ModalityParser::units() {
  const std::size_t start = scanner_.offset();
  const std::string_view word = scanner_.text().substr(start, end_of_action(start, true) - start);
  scanner_.move_to(start);
  std::int64_t count = 0;
  if (is_number(word)) {
    count = scanner_.integer();
  } else if (values_.is_variable(word) || values_.is_constant(word)) {
    const Datum value =
        (values_.is_variable(word) ? values_.value_of_variable(word) : values_.value_if_any(word))
            .value_or(Datum{{Datum::Part{}}});
    if (value.parts[0].kind != Datum::Kind::integer) return std::nullopt;
    count = value.parts[0].number;
    scanner_.move_to(start + word.size());
  } else {
    return std::nullopt;
  }
  if (count < 0 || static_cast<std::size_t>(count) > most_units)
    scanner_.fail(start,
                  fmt::format("a modality waits from 0 to {} units of time, and not {}", most_units, count));
  return count;
}

bool ModalityParser::at_end_of_set() { return is_one_of(scanner_.peek(), ".+*)>]") && !end_of_own_label(); }

ActionSet ModalityParser::action_set() {
  ActionSet actions{scanner_.accept("-")};
  if (actions.complement && at_end_of_set()) return actions;
  const bool is_bracketed = actions.complement && !end_of_own_label() && scanner_.accept("(");
  for (bool is_first = true;; is_first = false) {
    skip_comments();
    // CAAL lets `-` end a list, which then holds every action.
    const std::size_t start = scanner_.offset();
    if (!is_first && !actions.complement && scanner_.accept("-") && at_end_of_set()) return {true};
    scanner_.move_to(start);
    read_action(actions);
    if (const std::size_t end = scanner_.offset(); accept_star()) scanner_.move_to(end);
    if (!scanner_.accept(",") && !(is_bracketed && scanner_.accept("+"))) break;
  }
  if (is_bracketed) scanner_.expect(")");
  return actions;
}

/// A quoted label is exact. A bare one also stands for its standard spacing.
void ModalityParser::read_action(ActionSet& actions) {
  if (scanner_.at("\"")) {
    actions.labels.push_back(scanner_.string_literal());
    return;
  }
  const std::string_view text = scanner_.text();
  const std::size_t start = scanner_.offset();
  const std::optional<std::size_t> own_end = end_of_own_label();
  const std::size_t end = own_end ? *own_end : end_of_action(start, true);
  scanner_.move_to(end);
  if (end == start) scanner_.expected("an action");
  const std::string_view word = text.substr(start, end - start);
  const std::optional<std::string> other =
      rewrite_ && !values_.is_variable(word) ? rewrite_(word) : std::nullopt;
  if (other && start >= copied_) {
    rewritten_.append(text.substr(copied_, start - copied_)).append(*other);
    copied_ = end;
  }
  if (!other && (word == "true" || word[0] == '!'))
    scanner_.fail(start, "write `-` for any action and `-a` for any but `a`, or else quote this label");
  if (counts_time_ && is_number(word) && word != time_label)
    scanner_.fail(start, "time stands alone, as in `<2>` or `<2,5>`; among actions a unit of it is `1`");
  has_hole_ = false;
  const std::string label = own_end ? std::string(word) : evaluated_action(start, end);
  const std::string spaced = with_standard_spacing(label);
  (has_hole_ ? actions.patterns : actions.labels).push_back(spaced);
  if (label == word && !has_hole_ && spaced != label) actions.labels.push_back(label);
  // Whoever wrote the system may have spaced a computed value otherwise.
  for (auto [own, last] = own_labels_.equal_range(spaced); label != word && own != last; ++own) {
    if (own->second != spaced) actions.labels.emplace_back(own->second);
  }
  if (values_.has_variable(word))
    (has_hole_ ? families_[start].patterns : families_[start].labels).push_back(spaced);
}

std::size_t ModalityParser::end_of_action(std::size_t start, bool in_regular) {
  const std::string_view text = scanner_.text();
  const std::string_view stops = in_regular ? ",<>] \t\r\n.+*)" : ",<>[] \t\r\n";
  std::size_t end = start;
  std::size_t brackets = 0;
  for (int depth = 0; end < text.size() && (depth > 0 || brackets > 0 || !is_one_of(text[end], stops));) {
    const char letter = text[end];
    if (end == start && in_regular && is_one_of(letter, "([")) break;
    if (letter == '"') {
      scanner_.move_to(end);
      scanner_.string_literal();
      end = scanner_.raw_offset();
      continue;
    }
    if (depth == 0 && is_one_of(letter, "[]")) letter == '[' ? ++brackets : --brackets;
    depth += letter == '(' ? 1 : letter == ')' ? -1 : 0;
    ++end;
  }
  return end;
}

std::optional<std::size_t> ModalityParser::end_of_own_label() {
  if (own_labels_.empty() || scanner_.at("\"")) return std::nullopt;
  const std::size_t start = scanner_.offset();
  std::optional<std::size_t> found;
  // The whole word first, as in `send.1`, and then the part that a regular expression would take.
  for (const bool in_regular : {false, true}) {
    const std::string_view word = scanner_.text().substr(start, end_of_action(start, in_regular) - start);
    if (!found && !word.empty() && !values_.has_variable(word) &&
        own_labels_.contains(with_standard_spacing(word)))
      found = start + word.size();
  }
  scanner_.move_to(start);
  return found;
}

std::string ModalityParser::evaluated_action(std::size_t start, std::size_t end) {
  const std::string_view text = scanner_.text().substr(0, end);
  const std::size_t port_start = start + (text[start] == '\'' ? 1 : 0);
  std::size_t at = std::min(text.find_first_of("([\"", port_start), end);
  std::string label(text.substr(start, at - start));
  if (const std::string_view port = text.substr(port_start, at - port_start); values_.is_variable(port)) {
    const std::optional<Datum> value = values_.value_of_variable(port);
    if (value && value->parts[0].kind != Datum::Kind::port)
      scanner_.fail(port_start, fmt::format("`{}` is {}, which is no port", port, to_string(*value)));
    if (value) label.replace(port_start - start, port.size(), to_string(*value));
  }
  while (at < end) {
    if (text[at] == '"') return label.append(text.substr(at));
    is_one_of(text[at], "([") ? void(at = append_values(at, label)) : void(label += text[at++]);
  }
  // In another tool's label the brackets need not pair up.
  return at > end ? std::string(text.substr(start)) : label;
}

std::size_t ModalityParser::append_values(std::size_t open, std::string& out) {
  const Scanner::Nested nested(scanner_);
  const std::string_view text = scanner_.text();
  std::size_t at = open;
  do {
    out += text[at];
    const std::size_t start = at + 1;
    at = end_of_value(text, start);
    append_value(start, at, out);
  } while (at < text.size() && text[at] == ',');
  if (at < text.size()) out += text[at];
  return at + 1;
}

void ModalityParser::append_value(std::size_t start, std::size_t end, std::string& out) {
  const std::string_view text = scanner_.text();
  const std::string_view whole = text.substr(start, end - start);
  const bool has_known_name = values_.has_known_name(whole);
  // Only a model's labels are known to be values, each printed in one way.
  const bool is_of_model = context_.model != nullptr && context_.system == nullptr;
  if (!has_known_name && !has_computation(whole)) {
    const std::optional<Datum> computed =
        is_of_model && may_be_printed_otherwise(whole) ? values_.value_if_any(whole) : std::nullopt;
    out += computed ? to_string(*computed) : std::string(whole);
    return;
  }
  const std::size_t first = start + whole.find_first_not_of(blanks);
  const std::string_view value = text.substr(first, start + whole.find_last_not_of(blanks) + 1 - first);
  out += text.substr(start, first - start);
  if (value == "_") {
    has_hole_ = true;
    out += value;
  } else if (const std::optional<std::size_t> open = opening_of_fields(value)) {
    out += value.substr(0, *open);
    append_values(first + *open, out);
  } else if (has_known_name || (is_of_model && must_compute(value, *context_.model))) {
    const std::optional<Datum> computed = values_.value(first, first + value.size());
    const std::string shown = computed ? to_string(*computed) : "0";
    // Only a pattern is compared without the blanks, which an open list has.
    has_hole_ = has_hole_ || shown != with_standard_spacing(shown);
    out += shown;
  } else {
    // Another tool's label may hold any text.
    const std::optional<Datum> computed = values_.value_if_any(value);
    out += computed ? to_string(*computed) : std::string(value);
  }
}

/// Of a list, a tuple or a constructed value, whose fields are then taken one by one: each may be `_`, and
/// the constructor may be unknown.
std::optional<std::size_t> ModalityParser::opening_of_fields(std::string_view value) const {
  const std::size_t open = word_length(value, "_'");
  const std::string_view name = value.substr(0, open);
  const bool has_open_index =
      value.find('_', open) != std::string_view::npos && !values_.has_known_name(name);
  if (open == value.size() || !is_one_of(value[open], open == 0 || has_open_index ? "([" : "(") ||
      values_.is_function(name) || find_notation(syntax::functions, name) != nullptr)
    return std::nullopt;
  std::size_t fields = 0;
  std::size_t at = open;
  do {
    const std::size_t start = at + 1;
    at = end_of_value(value, start);
    if (is_comprehension(value.substr(start, at - start))) return std::nullopt;
    ++fields;
  } while (at < value.size() && value[at] == ',');
  const bool only_groups = open == 0 && value[0] == '(' && fields == 1;
  return at + 1 == value.size() && !only_groups ? std::optional(open) : std::nullopt;
}

}  // namespace ccs::explorer
