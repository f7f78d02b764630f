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

namespace ccs::prover {

namespace json = boost::json;

namespace {

constexpr std::string_view format = "ccs-proofs";
constexpr int version = 1;

Subject read_subject(const json::object& file) {
  if (file.at("format").as_string() != format || file.at("version") != version)
    throw Error(fmt::format("this is not version {} of the format of proofs", version));
  Subject subject;
  for (const json::value& program : file.at("programs").as_array())
    subject.programs.push_back(Program::parse(std::string(program.at("text").as_string()),
                                              std::string(program.at("name").as_string())));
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
  const Finding finding = Enumeration(own).look_patiently(options);
  if (finding.verdict == Verdict::unknown && finding.limit != Limit::none) throw LimitReached{finding.limit};
  return finding.verdict == Verdict::yes ? std::nullopt
                                         : std::optional<std::string>("not every instance holds");
}

void check_all(const json::object& file, const std::optional<std::pair<Program, Program>>& programs,
               const Options& options, ProofsCheck& found) {
  const Subject subject = read_subject(file);
  if (programs && (subject.programs.size() != 2 || subject.programs[0].text() != programs->first.text() ||
                   subject.programs[1].text() != programs->second.text())) {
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
    core::Statement statement = translate::statement_of(theory, law);
    statement.mark = goal.mark;
    found.confirmed.push_back(translate::in_words(theory, statement, law.name));
    // The checker's integers are unbounded, and the file's word that this does not matter is not taken.
    if (!certificate.is_null() && translate::can_overflow(core::focused(theory, goal.law).program))
      found.assumes_no_overflow = true;
  }
}

}  // namespace

core::Theory Subject::theory() const {
  if (const auto& project = programs[0].module().haskell; project && programs.size() == 1)
    return translate::haskell::lower_laws(*project, names);
  if (programs.size() == 1) return core::lower_laws(programs[0].module());
  core::Theory theory = core::lower_side_by_side(programs[0].module(), programs[1].module(), names);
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
  for (const Program& program : subject.programs) {
    const std::string& name = program.module().sources[0]->name();
    programs.push_back(json::object{{"name", translate::fgl::is_fgl_file(name) ? name + ".app" : name},
                                    {"text", program.text()}});
  }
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
