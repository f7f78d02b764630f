// A job that is cut short must give no verdict, and leave the files as they were.
#pragma once

#include "ccs/source/line_reader.hpp"
#include "tests/cluster/agreement.hpp"

namespace ccs::test {

inline constexpr std::size_t mebibyte = std::size_t{1} << 20U;
/// Well above what a rank takes before it holds any state.
inline constexpr std::size_t busy_rank_bytes = 48 * mebibyte;

class CutShort : public InSandbox {
 protected:
  /// `Main` has too many states to finish, and none is a deadlock. `Few` has a million.
  CutShort() {
    write("m.ccs",
          "Round(i, n) = 'at[i].Round(i, (n + 1) % 100);\nMain = par i : 1..6 . Round(i, 0);\nFew = par i : "
          "1..3 . Round(i, 0);");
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

  /// The statuses up to 3 are answers.
  static void expect_broken(const Output& output) {
    EXPECT_GT(output.status, 3) << output.err;
    EXPECT_EQ(output.out, "");
    expect_files_untouched();
  }
};

}  // namespace ccs::test
