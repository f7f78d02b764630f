#include "cli/process.hpp"

int main(int argc, char** argv) {
  return ccs::cli::run({argv + 1, argv + argc}, ccs::cli::take_over_process());
}
