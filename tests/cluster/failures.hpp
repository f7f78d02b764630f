// A job that is cut short must give no verdict, and leave the files as they were.
#pragma once

#include "ccs/source/line_reader.hpp"
#include "tests/cluster/agreement.hpp"

namespace ccs::test {

inline constexpr std::size_t mebibyte = std::size_t{1} << 20U;
/// Well above what a rank takes before it holds any state.
inline constexpr std::size_t busy_rank_bytes = 48 * mebibyte;
inline constexpr const char* counts_of_few = "1000000 states, 3000000 transitions, 0 deadlocks\n";

class CutShort : public InSandbox {
 protected:
  /// `Main` has too many states to finish, and none is a deadlock. `Distinct` is its own quotient.
  CutShort() {
    write("m.ccs",
          "Round(i, n) = 'at[i].Round(i, (n + 1) % 100);\n"
          "Main = par i : 1..6 . Round(i, 0);\n"
          "Few = par i : 1..3 . Round(i, 0);\n"
          "Count(i, n) = 'say(i, n).Count(i, (n + 1) % 7);\n"
          "Distinct = par i : 1..7 . Count(i, 0);\n");
    write("old.aut.gz", "old");
  }

  static void expect_files_untouched() {
    EXPECT_THAT(files_here(), ElementsAre("m.ccs", "old.aut.gz"));
    EXPECT_EQ(read_file("old.aut.gz"), "old");
  }

  static void expect_unknown(const Output& output, const std::string& limit) {
    EXPECT_EQ(output.status, 3) << output.err;
    const boost::json::object answer = boost::json::parse(output.out).as_object();
    EXPECT_EQ(answer.at("limit").as_string(), limit);
    EXPECT_TRUE(answer.contains("verdict") ? answer.at("verdict") == "unknown"
                                           : answer.at("complete") == false)
        << answer;
    expect_files_untouched();
  }

  /// `explore` prints its counts before it writes, so they may have been said.
  static void expect_broken(const Output& output, const std::string& counts = "") {
    EXPECT_THAT(output.status, ::testing::Not(::testing::AnyOf(0, 1, 3))) << output.err;
    EXPECT_THAT(output.out, ::testing::AnyOf("", counts));
    expect_files_untouched();
  }
};

}  // namespace ccs::test
