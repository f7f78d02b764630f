#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "ccs/compare.hpp"
#include "ccs/program.hpp"

namespace ccs {

inline void PrintTo(Verdict verdict, std::ostream* out) { *out << to_string(verdict); }
inline void PrintTo(Relation relation, std::ostream* out) { *out << to_string(relation); }

}  // namespace ccs

namespace ccs::test {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::StartsWith;
using Texts = std::vector<std::string>;

/// The whole report of the `Error` that `work` throws.
std::string error_of(const std::function<void()>& work);

Agent agent(const std::string& model, const std::string& expression = "");
Lts lts_of(const Target& target, const Request& request = {}, const Options& options = {});
/// Of two agent expressions in one model.
Verdict verdict(const std::string& model, const std::string& left, const std::string& right,
                Relation relation, const Options& options = {});

std::string repeated(const std::string& text, std::size_t times);

/// An empty folder that is the working directory while it lives.
class Sandbox {
 public:
  Sandbox();
  ~Sandbox();
  Sandbox(const Sandbox&) = delete;
  Sandbox& operator=(const Sandbox&) = delete;

 private:
  std::filesystem::path before_;
  std::filesystem::path folder_;
};

void write(const std::filesystem::path& path, const std::string& text);

struct Output {
  int status;
  std::string out;
  std::string err;
};

/// Runs a command line, with a shell's quotes, in this process.
Output ccs_command(const std::string& line, const std::string& input = "");

/// Runs the real binary, which the script calls `ccs`.
Output shell(const std::string& script);

}  // namespace ccs::test
