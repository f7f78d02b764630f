// Derived instances, as in chapter 11 of the report. Each is written out in a module of its own, in which the
// type is `T` and its constructors are `C0`, `C1` and so on, so that nothing that the user defines can
// interfere.
#include "translate/haskell/typing/deriving.hpp"

#include <algorithm>

#include "translate/haskell/syntax/lexer.hpp"

namespace ccs::translate::haskell {
namespace {

using std::string;
using std::to_string;

bool mentions(const Node* type, const string& variable) {
  if (type->kind == Node::Kind::name) return type->text == variable;
  return std::any_of(type->parts.begin(), type->parts.end(),
                     [&](const Node* part) { return mentions(part, variable); });
}

string quoted(const string& text) {
  string found = "\"";
  for (const char32_t letter : code_points(text)) found += escaped(letter) + "\\&";
  return found + "\"";
}

string as_prefix(const string& name) { return is_operator_name(name) ? "(" + name + ")" : name; }

class Deriver {
 public:
  explicit Deriver(const TypeName& type) : type_(type), count_(type.members.size()) {}

  string instance(const string& of) {
    const bool is_enumeration =
        count_ > 0 && std::all_of(type_.members.begin(), type_.members.end(),
                                  [](const Binding* member) { return member->fields.empty(); });
    text_ = head(of);
    if (of == "Eq") {
      equality("(==)");
    } else if (of == "Ord") {
      ordering();
    } else if (of == "Show") {
      for (std::size_t index = 0; index < count_; ++index)
        line("showsPrec d " + made(index, "a#") + " = " + shown(index));
    } else if (of == "Enum" && is_enumeration) {
      enumeration();
    } else if (of == "Bounded" && (is_enumeration || count_ == 1)) {
      line("minBound = " + made(0, "minBound"));
      line("maxBound = " + made(count_ - 1, "maxBound"));
    } else if (of == "Read") {
      reading();
    } else if (of == "Functor" || of == "Foldable" || of == "Traversable") {
      return container(of) ? text_ : "";
    } else if (of == "Data") {
      data();
    } else {
      return "";
    }
    return text_ + position();
  }

 private:
  void line(const string& text) { text_ += "  " + text + "\n"; }

  /// `form` for each field of the constructor, with its number for each `#`.
  [[nodiscard]] string each(std::size_t index, const string& form, const string& between) const {
    string all;
    for (std::size_t field = 0; field < type_.members[index]->fields.size(); ++field) {
      all += field == 0 ? "" : between;
      for (const char letter : form) all += letter == '#' ? to_string(field) : string(1, letter);
    }
    return all;
  }

  [[nodiscard]] string made(std::size_t index, const string& form) const {
    return "(C" + to_string(index) + " " + each(index, form, " ") + ")";
  }

  [[nodiscard]] bool is_constant(std::size_t index) const { return type_.members[index]->fields.empty(); }

  [[nodiscard]] string head(const string& of) const {
    string context;
    string applied = "T";
    for (const string& parameter : type_.parameters) {
      applied += " " + parameter;
      const bool is_used =
          std::any_of(type_.members.begin(), type_.members.end(), [&](const Binding* member) {
            return std::any_of(member->fields.begin(), member->fields.end(),
                               [&](const Field& field) { return mentions(field.type, parameter); });
          });
      if (is_used) context += (context.empty() ? "" : ", ") + of + " " + parameter;
    }
    return "instance (" + context + ") => " + of + " (" + applied + ") where\n";
  }

  [[nodiscard]] string position() const {
    string text;
    for (std::size_t index = 0; index < count_; ++index)
      text += "position " + made(index, "_") + " = " + to_string(index) + " :: Int\n";
    return text;
  }

  void equality(const string& method) {
    for (std::size_t index = 0; index < count_; ++index) {
      line(method + " " + made(index, "a#") + " " + made(index, "b#") + " = " +
           (is_constant(index) ? "True" : each(index, method + " a# b#", " && ")));
    }
    if (count_ != 1) line(method + " _ b = " + (count_ == 0 ? "True" : "b `seq` False"));
  }

  void ordering() {
    const auto rules = [&](const string& method, const string& if_equal, const string& step,
                           const string& last) {
      for (std::size_t index = 0; index < count_; ++index) {
        const std::size_t fields = type_.members[index]->fields.size();
        string body =
            fields == 0 ? if_equal : method + " a" + to_string(fields - 1) + " b" + to_string(fields - 1);
        for (std::size_t field = fields; field-- > 1;)
          body =
              step + " (compare a" + to_string(field - 1) + " b" + to_string(field - 1) + ") (" + body + ")";
        line(method + " " + made(index, "a#") + " " + made(index, "b#") + " = " + body);
      }
      if (count_ > 1) line(method + " a b = " + last + " (position a) (position b)");
    };
    rules("compare", "EQ", "thenCompare", "compare");
    // GHC defines `<` directly, and the other three by it, only if the type has one constructor or at most
    // six that are not all constants. It shows where a field's own instance is unlawful.
    constexpr std::size_t most_for_direct_rules = 6;
    if (type_.name == "[]" || count_ > most_for_direct_rules) return;
    rules("(<)", "False", "thenLess", "(<)");
    line("a <= b = not (b < a)");
    line("a > b = b < a");
    line("a >= b = not (a < b)");
  }

  [[nodiscard]] string shown(std::size_t index) const {
    const Binding& member = *type_.members[index];
    const auto say = [](const string& text) { return "showString " + quoted(text); };
    if (member.fields.empty()) return say(as_prefix(member.name));
    if (is_tuple_name(member.name))
      return say("(") + " . " + each(index, "shows a#", " . " + say(",") + " . ") + " . " + say(")");
    if (member.is_infix) {
      const string within = "showsPrec " + to_string(member.fixity.precedence + 1);
      return "showParen (d > " + to_string(member.fixity.precedence) + ") (" + within + " a0 . " +
             say(is_operator_name(member.name) ? " " + member.name + " " : " `" + member.name + "` ") +
             " . " + within + " a1)";
    }
    string body = say(as_prefix(member.name) + " ") + " . ";
    if (member.fields[0].name.empty())
      return "showParen (d > 10) (" + body + each(index, "showsPrec 11 a#", " . " + say(" ") + " . ") + ")";
    for (std::size_t field = 0; field < member.fields.size(); ++field)
      body += say((field == 0 ? "{" : ", ") + as_prefix(member.fields[field].name) + " = ") + " . shows a" +
              to_string(field) + " . ";
    return "showParen (d > 10) (" + body + say("}") + ")";
  }

  /// What follows the text `r0` that starts with the constructor.
  [[nodiscard]] string reader(std::size_t index) const {
    const Binding& member = *type_.members[index];
    string steps;
    std::size_t taken = 0;
    const auto step = [&](const string& pattern, const string& parser) {
      steps += ", (" + pattern + ", r" + to_string(taken + 1) + ") <- " + parser + " r" + to_string(taken);
      ++taken;
    };
    const auto say = [&](const string& text) { step("_", "readsWords " + quoted(text)); };
    const bool is_tuple = member.name.starts_with('(');
    const bool is_record = !member.fields.empty() && !member.fields[0].name.empty();
    const int precedence = is_tuple || is_record || member.fields.empty() ? 11
                           : member.is_infix                              ? member.fixity.precedence
                                                                          : 10;
    if (!member.is_infix) say(is_tuple ? "(" : as_prefix(member.name) + (is_record ? " {" : ""));
    for (std::size_t field = 0; field < member.fields.size(); ++field) {
      if (field > 0 && member.is_infix)
        say(is_operator_name(member.name) ? member.name : "`" + member.name + "`");
      if (field > 0 && (is_tuple || is_record)) say(",");
      if (is_record) say(as_prefix(member.fields[field].name) + " =");
      step("a" + to_string(field), "readsPrec " + to_string((precedence + 1) % 12));
    }
    if (is_tuple || is_record) say(is_tuple ? ")" : "}");
    return "readParen (d > " + to_string(precedence) + ") (\\r0 -> [(" + made(index, "a#") + ", r" +
           to_string(taken) + ") |" + steps.substr(1) + "]) text";
  }

  void reading() {
    string all;
    for (std::size_t index = 0; index < count_; ++index) all += reader(index) + " ++ ";
    line("readsPrec d text = " + all + "[]");
  }

  /// `f`, under `lift` for each type that the last parameter lies within. Empty if it lies elsewhere than in
  /// last arguments.
  [[nodiscard]] string lifted(const Node* field, const string& lift) const {
    if (field->kind == Node::Kind::name) return "f";
    const auto has_it = [&](const Node* part) { return mentions(part, type_.parameters.back()); };
    if (field->kind != Node::Kind::apply || std::any_of(field->parts.begin(), field->parts.end() - 1, has_it))
      return "";
    const string inner = lifted(field->parts.back(), lift);
    return inner.empty() ? "" : "(" + lift + " " + inner + ")";
  }

  static string folded(const std::vector<string>& calls, bool is_monoidal) {
    string body = is_monoidal ? "mempty" : "z";
    for (auto call = calls.rbegin(); call != calls.rend(); ++call)
      body = !is_monoidal             ? *call + " (" + body + ")"
             : call == calls.rbegin() ? *call
                                      : "mappend " + *call + " (" + body + ")";
    return body;
  }

  /// A rule of `fmap`, `foldMap`, `foldr` or `traverse`. Returns whether there is one.
  bool walk(std::size_t index, const string& method, const string& lift) {
    const std::vector<Field>& fields = type_.members[index]->fields;
    std::vector<string> calls;
    string rebuilt = "C" + to_string(index);
    string names;
    for (std::size_t field = 0; field < fields.size(); ++field) {
      const string name = " a" + to_string(field);
      const bool has_it = mentions(fields[field].type, type_.parameters.back());
      if (has_it && lifted(fields[field].type, lift).empty()) return false;
      if (has_it) calls.push_back("(" + lifted(fields[field].type, lift) + name + ")");
      rebuilt += has_it && method == "fmap f" ? " " + calls.back() : name;
      names += has_it ? name : "";
    }
    string body = rebuilt;
    if (method == "traverse f") {
      body = calls.empty() ? "pure (" + rebuilt + ")" : "(\\" + names + " -> " + rebuilt + ")";
      for (std::size_t at = 0; at < calls.size(); ++at) body += (at == 0 ? " <$> " : " <*> ") + calls[at];
    } else if (method != "fmap f") {
      body = folded(calls, method == "foldMap f");
    }
    line(method + " " + made(index, "a#") + " = " + body);
    return true;
  }

  bool container(const string& of) {
    if (type_.parameters.empty() || count_ == 0) return false;
    string applied = "T";
    for (auto parameter = type_.parameters.begin(); parameter + 1 != type_.parameters.end(); ++parameter)
      applied += " " + *parameter;
    text_ = "instance " + of + " (" + applied + ") where\n";
    const auto rules = [&](const string& method, const string& lift) {
      std::size_t index = 0;
      while (index < count_ && walk(index, method, lift)) ++index;
      return index == count_;
    };
    if (of == "Foldable") return rules("foldMap f", "foldMapWithin") && rules("foldr f z", "foldrWithin");
    return of == "Functor" ? rules("fmap f", "fmap") : rules("traverse f", "traverseWithin");
  }

  void enumeration() {
    line("fromEnum a = position a");
    for (std::size_t index = 0; index < count_; ++index)
      line("toEnum " + to_string(index) + " = " + made(index, ""));
    line("enumFrom a = enumFromTo a " + made(count_ - 1, ""));
    line("enumFromThen a b = enumFromThenTo a b (if position b >= position a then " + made(count_ - 1, "") +
         " else C0)");
  }

  void data() {
    equality("same");
    string values = count_ == 0 ? "failed" : made(0, "aValue");
    for (std::size_t index = 1; index < count_; ++index) values += " ? " + made(index, "aValue");
    line("aValue = " + values);
    for (std::size_t index = 0; index < count_; ++index)
      line("admitted " + made(index, "a#") + " = " + made(index, "(admitted a#)"));
    for (std::size_t index = 0; index < count_; ++index)
      line("evaluated " + made(index, "a#") + " = " + each(index, "evaluated a# `seq` ", "") + "()");
  }

  const TypeName& type_;
  std::size_t count_;
  string text_;
};

}  // namespace

Instance* derived_instance(World& world, const TypeName& of, TypeName& type) {
  const string text = of.module->is_library ? Deriver(type).instance(of.name) : "";
  if (text.empty()) return nullptr;
  Module& module = world.generate(text, type.place);
  if (!module.unread.empty()) throw Error(module.unread[0]);
  module.types["T"] = &type;
  for (std::size_t index = 0; index < type.members.size(); ++index)
    module.values["C" + to_string(index)] = type.members[index];
  return module.instances[0];
}

}  // namespace ccs::translate::haskell
