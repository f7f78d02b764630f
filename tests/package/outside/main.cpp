#include <ccs/compare.hpp>
#include <ccs/program.hpp>
#include <iostream>

int main() {
  try {
    const ccs::Program program = ccs::Program::parse("Double = λx. x + x;");
    const ccs::Agent shared = program.with_main("Double(0 ? 1)").translate().agent();
    const ccs::Agent copied = program.with_main("(0 ? 1) + (0 ? 1)").translate().agent();

    ccs::Options options;
    options.limits.max_states = 100'000;
    const ccs::Comparison answer = ccs::equivalent(shared, copied, ccs::Relation::weak, options);
    std::cout << to_string(answer.verdict) << ": " << answer.reason << '\n';
  } catch (const ccs::Error& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
