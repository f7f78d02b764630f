#include <ccs/prove.hpp>
#include <iostream>

int main() {
  try {
    const ccs::Program program = ccs::Program::parse(
        "Double = λx. x + x;"
        "law twice(x : int) : Double(x) ~ 2 * x;");
    const ccs::Program shared = program.with_main("Double(0 ? 1)");
    const ccs::Program copied = program.with_main("(0 ? 1) + (0 ? 1)");

    ccs::Options options;
    options.limits.max_states = 100'000;
    const ccs::Comparison answer = ccs::compare_programs(shared, copied, {}, {}, options).comparison;
    std::cout << to_string(answer.verdict) << ": " << answer.reason << '\n';

    for (const ccs::LawResult& law : ccs::verify_laws(program))
      std::cout << law.name << ": " << to_string(law.verdict) << '\n';
  } catch (const ccs::Error& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
