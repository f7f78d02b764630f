#include "translate/circuits/netlist.hpp"

#include <fmt/format.h>

#include <cstdlib>

#include "ccs/source/line_reader.hpp"
#include "tests/support/helpers.hpp"
#include "tests/support/random.hpp"

namespace ccs::test {
namespace {

using translate::circuits::Netlist;

const std::string& model() {
  static const std::string text = read_file(CCS_SOURCE_DIR "/models/circuits.app");
  return text;
}

Netlist netlist_of(const std::string& text, const Limits& limits = {}) {
  const Program program = Program::parse(text, "p.app");
  return translate::circuits::find_netlist(program, limits);
}

Output netlist_command(const std::string& main, const std::string& flags) {
  write("p.app", model() + main);
  return ccs_command("netlist p.app " + flags);
}

TEST(Netlists, WorkIsLinearInTheCircuit) {
  // As a tree, this has 2^n gates.
  const std::string chain =
      model() + R"(chain(n, s) = if n == 0 then s else chain(n - 1, wired("xor", [s, s]));)";
  const Netlist small = netlist_of(chain + R"(chain(1000, Var("a")))");
  const Netlist large = netlist_of(chain + R"(chain(100000, Var("a")))");
  EXPECT_EQ(small.gates.size(), 1000U);
  EXPECT_EQ(large.gates.size(), 100'000U);
  EXPECT_LE(large.work, 101 * small.work);
}

TEST(Netlists, JsonListsEveryWire) {
  const Sandbox sandbox;
  const std::string json =
      R"({"components":{"and":1,"xor":1},"inputs":["a","b"],"gates":[{"kind":"xor","inputs":["b","a"]},)"
      R"({"kind":"and","inputs":["b","a"]}],"outputs":[0,1,0,"a"],"complete":true,"limit":null})"
      "\n";
  EXPECT_EQ(netlist_command(R"((h, [fst(h), Var("a")]) where h = halfAdd(wired, Var("b"), Var("a")))",
                            "--json -o p.json")
                .out,
            json.substr(0, json.rfind('}')) + ",\"warnings\":[]}\n");
  EXPECT_EQ(read_file("p.json"), json);
}

TEST(Netlists, WhatIsNoCircuitIsRefused) {
  const Sandbox sandbox;
  for (const auto& [main, message] : std::vector<std::pair<std::string, std::string>>{
           {"1", "this is not a signal"},
           {R"(wired("inv", [true]))", "this is not a signal"},
           {"wired(1, nil)", "kind must be a string"},
           {R"(wired("inv", Var("a")))", "must be a list"},
           {"Comp(ref(1))", "must hold a pair"},
           {R"(Var("a") ? Var("b"))", "depends on this choice"},
           {R"(wired("inv", [fail]))", "has no value"},
           {"let s = s in s", "has no value"},
           {"Var(1 / 0)", "division by zero"},
           {"loop = loop; loop", "runs for ever"},
           {R"(let s = Var("a") : s in s)", "outputs never end"},
           {R"(let s = Var("a") : s in wired("and", s))", "inputs never end"},
           {R"(wired("latch", nil))", "`latch` takes 1 input, but is given 0"}}) {
    const Output output = netlist_command(main, "-o p.v");
    EXPECT_EQ(output.status, 2) << main;
    EXPECT_THAT(output.err, ::testing::AllOf(StartsWith("p.app:"), HasSubstr(message))) << main;
  }
  const Output endless =
      netlist_command(R"(unshared = wired("inv", [unshared]); unshared)", "--max-states 100 -o p.v");
  EXPECT_EQ(endless.status, 3);
  EXPECT_FALSE(std::filesystem::exists("p.v"));
  EXPECT_EQ(netlist_command("adder", "-o p.vhdl").status, 2);
}

bool succeeds(const char* command) { return std::system(command) == 0; }

TEST(Netlists, NamesStayText) {
  const Sandbox sandbox;
  const std::string main =
      R"(wired("x);\n<&\"", [Var("module"), Var("a b"), Var("a$20b"), Var("clock"), Var("")]))";
  EXPECT_EQ(netlist_command(main, "-o p.svg").status, 0);
  EXPECT_THAT(read_file("p.svg"), HasSubstr("&lt;&amp;&quot;"));
  EXPECT_EQ(netlist_command(main, "-o p.dot").status, 0);
  EXPECT_THAT(read_file("p.dot"), HasSubstr(R"(label="a b")"));
  EXPECT_EQ(netlist_command(main, "-o p.v").status, 0);
  write("cell.v", "module cell_x$29$3b$0a$3c$26$22(output o, input a, b, c, d, e); endmodule\n");
  EXPECT_TRUE(succeeds("iverilog -o p.vvp p.v cell.v")) << "this needs the package iverilog";
}

/// `circuit(gate, a, b, c)` gives a list of outputs. Icarus Verilog and the streams get the same random
/// inputs.
void expect_same_in_verilog(const std::string& definition, std::size_t outputs, Random& random) {
  constexpr std::size_t cycles = 24;
  const std::string text = model() + "circuit(gate, a, b, c) = " + definition + ";\n";
  write("p.app", text + R"(circuit(wired, Var("a"), Var("b"), Var("c")))");
  ASSERT_EQ(ccs_command("netlist p.app -o p.v").err, "") << definition;
  std::string ports = ".clock(clock)";
  for (const std::string& input : netlist_of(read_file("p.app")).inputs)
    ports += fmt::format(", .in_{0}({0})", input);
  for (std::size_t output = 0; output < outputs; ++output)
    ports += fmt::format(", .out{0}(out[{0}])", output);
  std::string steps;
  std::array<Texts, 3> inputs;
  for (std::size_t cycle = 0; cycle < cycles; ++cycle) {
    for (Texts& input : inputs) input.push_back(random.pick({"false", "true"}));
    steps += fmt::format("a = {:d}; b = {:d}; c = {:d}; #1 $write(\"%b\", out); clock = 1; #1 clock = 0;\n",
                         inputs[0].back() == "true", inputs[1].back() == "true", inputs[2].back() == "true");
  }
  write("bench.v", fmt::format("module bench; reg clock = 0, a, b, c; wire [0:{}] out; circuit tested({});\n"
                               "initial begin\n{}end endmodule\n",
                               outputs - 1, ports, steps));
  ASSERT_TRUE(succeeds("iverilog -o p.vvp p.v bench.v && vvp p.vvp > bits"))
      << "this needs the package iverilog";

  const auto list = [&](std::size_t input) { return fmt::format("[{}]", fmt::join(inputs[input], ", ")); };
  const Outcomes streams =
      Program::parse(
          text +
          fmt::format("rows(n, ss) = if n == 0 then nil else map(first, ss) : rows(n - 1, map(rest, ss));"
                      "rows({}, circuit(simulated, {}, {}, {}))",
                      cycles, list(0), list(1), list(2)))
          .run_machine();
  ASSERT_EQ(streams.results.size(), 1U) << definition;
  std::string bits;
  for (const char letter : streams.results[0]) bits += letter == 't' ? "1" : letter == 'f' ? "0" : "";
  EXPECT_EQ(bits.size(), cycles * outputs);
  EXPECT_EQ(read_file("bits"), bits) << definition;
}

TEST(Verilog, TheModelsBehaveAsTheirStreams) {
  const Sandbox sandbox;
  Random random(0);
  expect_same_in_verilog("[s, k] where (s, k) = halfAdd(gate, a, b)", 2, random);
  expect_same_in_verilog("[s, k] where (s, k) = fullAdd(gate, a, b, c)", 2, random);
  expect_same_in_verilog("rippleAdd(gate, c, [a, b, c], [b, toggle(gate), a])", 4, random);
  expect_same_in_verilog("[serialAdd(gate, a, b), toggle(gate), circ1(gate), circ2(gate), c]", 5, random);
}

TEST(Verilog, RandomCircuitsBehaveAsTheirStreams) {
  constexpr unsigned gates = 12;
  const Sandbox sandbox;
  for (unsigned seed = 0; seed < seeds(15) && !HasFailure(); ++seed) {
    Random random(seed);
    Texts earlier{"a", "b", "c"};
    std::string definitions;
    for (unsigned gate = 0; gate < gates; ++gate) {
      const std::string kind = random.pick({"and", "or", "xor", "xor", "inv", "latch", "latch"});
      // Only a latch may close a loop.
      std::string inputs = kind == "latch" ? fmt::format("w{}", random.below(gates)) : random.pick(earlier);
      if (kind != "latch" && kind != "inv") inputs += ", " + random.pick(earlier);
      definitions += fmt::format("w{} = gate(\"{}\", [{}]);", gate, kind, inputs);
      earlier.push_back(fmt::format("w{}", gate));
    }
    expect_same_in_verilog("[w11, w10, w9, w8] where {" + definitions + "}", 4, random);
  }
}

}  // namespace
}  // namespace ccs::test
