#include "translate/prover/laws/witness.hpp"

#include <fmt/format.h>

#include <boost/json/parse.hpp>
#include <boost/json/serialize.hpp>
#include <boost/json/value_from.hpp>
#include <boost/json/value_to.hpp>
#include <ostream>

#include "ccs/support/budget.hpp"
#include "translate/core/lower.hpp"
#include "translate/core/slices.hpp"
#include "translate/fgl/front_end.hpp"
#include "translate/haskell/front_end.hpp"
#include "translate/laws/wording.hpp"
#include "translate/surface/printer.hpp"

namespace ccs::prover {

namespace json = boost::json;

namespace {

constexpr std::string_view format = "ccs-proofs";
constexpr int version = 1;

using translate::surface::Module;

std::string text_at(const json::value& file, std::string_view key) {
  return std::string(file.at(key).as_string());
}

/// A Haskell or Curry program comes with the user's modules that it imports, and with its target.
json::object stored(const Module& module) {
  const std::string& name = module.sources[0]->name();
  if (!module.haskell)
    return {{"name", translate::fgl::is_fgl_file(name) ? name + ".app" : name},
            {"text", print_module(module)}};
  json::object imports;
  for (const auto& [imported, source] : module.haskell->imports)
    imports[imported] = {{"name", source->name()}, {"text", source->text()}};
  json::object whole{{"name", name}, {"text", module.sources[0]->text()}, {"imports", imports}};
  if (module.haskell->target) whole["target"] = module.haskell->target->text();
  return whole;
}

Module restored(const json::value& program) {
  namespace haskell = translate::haskell;
  if (!haskell::is_haskell_file(text_at(program, "name")))
    return Program::parse(text_at(program, "text"), text_at(program, "name")).module();
  const auto source_in = [](const json::value& file) {
    return std::make_shared<const Source>(text_at(file, "name"), text_at(file, "text"));
  };
  haskell::Project project{source_in(program)};
  for (const auto& entry : program.at("imports").as_object())
    project.imports[entry.key()] = source_in(entry.value());
  if (program.as_object().contains("target"))
    project = haskell::with_target(project, text_at(program, "target"));
  return {.sources = {project.file}, .haskell = std::make_shared<const haskell::Project>(project)};
}

/// Wherever their files were.
bool are_the_same(const Module& left, const Module& right) {
  const auto texts = [](const Module& module) {
    json::object all = stored(module);
    all["name"] = module.sources[0]->name().ends_with("curry");
    if (!module.haskell) return all;
    for (auto& entry : all.at("imports").as_object()) entry.value().as_object().erase("name");
    return all;
  };
  return texts(left) == texts(right);
}

std::string as_confirmed(const core::Theory& theory, const Goal& goal) {
  const core::Law& law = theory.laws[goal.law];
  if (!law.foreign) {
    core::Statement statement = translate::statement_of(theory, law);
    statement.mark = goal.mark;
    return translate::in_words(theory, statement, law.name);
  }
  std::vector<std::string> parameters;
  for (const core::Parameter& parameter : law.parameters) parameters.push_back(parameter.written);
  return parameters.empty()
             ? law.name
             : fmt::format("{}, for all {}{}", law.name,
                           goal.mark == Inputs::any ? "" : std::string(name_of(goal.mark)) + " ",
                           fmt::join(parameters, ", "));
}

Subject read_subject(const json::object& file) {
  if (file.at("format").as_string() != format || file.at("version") != version)
    throw Error(fmt::format("this is not version {} of the format of proofs", version));
  Subject subject;
  for (const json::value& program : file.at("programs").as_array())
    subject.programs.push_back(restored(program));
  if (subject.programs.empty() || subject.programs.size() > 2)
    throw Error("proofs are about one program or two");
  subject.names = json::value_to<std::vector<std::string>>(file.at("names"));
  subject.question = {parse_relation(std::string_view(file.at("relation").as_string())),
                      file.at("refinement").as_bool()};
  return subject;
}

/// The relation is the law's own, whatever the file may say.
Goal read_goal(const core::Theory& theory, const json::value& proof) {
  for (std::size_t index = 0; index < theory.laws.size(); ++index) {
    const core::Law& law = theory.laws[index];
    for (const Inputs mark : {Inputs::any, Inputs::pure, Inputs::total}) {
      if (proof.at("law").as_string() == law.name && proof.at("inputs").as_string() == name_of(mark))
        return {index, mark, question_of(law, law.claim).relation};
    }
  }
  throw Error("a proof names a law or a mark that does not exist");
}

/// For a law that has no certificate. Throws `LimitReached`.
std::optional<std::string> check_instances(const core::Theory& theory, const Goal& goal,
                                           const Options& options) {
  core::Theory own = core::focused(theory, goal.law);
  core::Law& law = own.laws[0];
  law.mark = goal.mark;
  if (law.claim.left == law.claim.right) return std::nullopt;
  if (!translate::Instances::count(law)) return "it has no certificate, and too many instances to check";
  const Finding finding = Enumeration(own).look_thoroughly(options);
  if (finding.verdict == Verdict::unknown && finding.limit != Limit::none) throw LimitReached{finding.limit};
  return finding.verdict == Verdict::yes ? std::nullopt
                                         : std::optional<std::string>("not every instance holds");
}

void check_all(const json::object& file, const std::optional<std::pair<Program, Program>>& programs,
               const Options& options, ProofsCheck& found) {
  const Subject subject = read_subject(file);
  if (programs &&
      (subject.programs.size() != 2 || !are_the_same(subject.programs[0], programs->first.module()) ||
       !are_the_same(subject.programs[1], programs->second.module()))) {
    found.flaw = "it is about other programs";
    return;
  }
  const core::Theory theory = subject.theory();
  if (file.at("proofs").as_array().empty()) found.flaw = "it holds no proof";
  for (const json::value& proof : file.at("proofs").as_array()) {
    const Goal goal = read_goal(theory, proof);
    const core::Law& law = theory.laws[goal.law];
    const json::value& certificate = proof.at("certificate");
    if (const auto flaw = certificate.is_null() ? check_instances(theory, goal, options)
                                                : check(theory, goal, certificate, options.limits)) {
      found.flaw = fmt::format("the proof of `{}` fails: {}", law.name, *flaw);
      return;
    }
    found.confirmed.push_back(as_confirmed(theory, goal));
    // The checker's integers are unbounded, and the file's word that this does not matter is not taken.
    if (!certificate.is_null() && translate::can_overflow(core::focused(theory, goal.law).program))
      found.assumes_no_overflow = true;
  }
}

}  // namespace

core::Theory Subject::theory() const {
  if (programs.size() == 1)
    return core::in_standard_order(programs[0].haskell
                                       ? translate::haskell::lower_laws(*programs[0].haskell, names)
                                       : core::lower_laws(programs[0]));
  core::Theory theory = core::in_standard_order(core::lower_side_by_side(programs[0], programs[1], names));
  for (core::Law& law : theory.laws) {
    law.relation = to_string(question.relation);
    law.relation_place = law.place;
    if (question.is_refinement) law.claim.kind = core::Claim::Kind::refines;
  }
  return theory;
}

void write_proofs(const Subject& subject, const Court& court) {
  json::array proofs;
  const auto add = [&](const Goal& goal, const json::value& certificate) {
    proofs.push_back(json::object{{"law", court.theory.laws[goal.law].name},
                                  {"inputs", name_of(goal.mark)},
                                  {"certificate", certificate}});
  };
  if (court.request.witness == nullptr) return;
  for (const Proof& proof : court.proofs) add(proof.goal, proof.certificate);
  for (const Goal& goal : court.checked) add(goal, nullptr);
  if (proofs.empty()) return;
  json::array programs;
  for (const Module& program : subject.programs) programs.push_back(stored(program));
  *court.request.witness << json::serialize(json::object{{"format", format},
                                                         {"version", version},
                                                         {"programs", programs},
                                                         {"names", json::value_from(subject.names)},
                                                         {"relation", to_string(subject.question.relation)},
                                                         {"refinement", subject.question.is_refinement},
                                                         {"proofs", proofs}})
                         << '\n';
}

}  // namespace ccs::prover

bool ccs::holds_proofs(std::string_view witness) {
  return witness.find(fmt::format("\"{}\"", prover::format)) != std::string_view::npos;
}

ccs::ProofsCheck ccs::check_proofs(std::string_view witness,
                                   const std::optional<std::pair<Program, Program>>& programs,
                                   const Options& options) {
  constexpr std::size_t deepest_nesting = 5000;
  ProofsCheck found;
  boost::json::parse_options reading;
  reading.max_depth = deepest_nesting;
  try {
    found.limit = within_limits([&] {
      prover::check_all(boost::json::parse(witness, {}, reading).as_object(), programs, options, found);
    });
  } catch (const Error&) {
    throw;
  } catch (const std::exception&) {
    throw Error("this file of proofs is damaged: it is not JSON, or it lacks a field");
  }
  found.verdict = found.limit != Limit::none ? Verdict::unknown
                  : found.flaw.empty()       ? Verdict::yes
                                             : Verdict::no;
  return found;
}
