#include "tests/bench/workloads.hpp"

#include <fmt/format.h>
#include <fmt/os.h>
#include <sys/wait.h>
#include <unistd.h>

#include <filesystem>
#include <functional>
#include <map>
#include <set>
#include <vector>

namespace ccs::bench {
namespace {

using fmt::format;

void write(const std::string& file, const std::string& text) {
  if (!std::filesystem::exists(file)) fmt::output_file(file).print("{}", text);
}

/// A move of one automaton. Each starts in state 0, and sends meet receives in silence.
struct Move {
  enum class Kind { visible, send, receive };
  int from;
  Kind kind;
  std::string port;
  int to;
};
using Network = std::vector<std::vector<Move>>;
using enum Move::Kind;

std::set<std::string> ports_of(const Network& network, Move::Kind kind) {
  std::set<std::string> ports;
  for (const auto& automaton : network) {
    for (const Move& move : automaton) {
      if (move.kind == kind) ports.insert(move.port);
    }
  }
  return ports;
}

/// An equation for each local state. Both process notations write them alike.
std::string equations(const Network& network, const std::string& keyword,
                      const std::function<std::string(const Move&)>& action) {
  std::string text;
  for (std::size_t index = 0; index < network.size(); ++index) {
    std::map<int, std::vector<std::string>> summands;
    for (const Move& move : network[index])
      summands[move.from].push_back(format("{}.P{}_{}", action(move), index, move.to));
    for (const auto& [state, sum] : summands)
      text += format("{}P{}_{} = {};\n", keyword, index, state, fmt::join(sum, " + "));
  }
  return text;
}

std::string composition(const Network& network, std::string_view bar) {
  std::string text = "P0_0";
  for (std::size_t index = 1; index < network.size(); ++index) text += format(" {} P{}_0", bar, index);
  return text;
}

std::string as_ccs(const Network& network) {
  return equations(network, "", [](const Move& move) { return (move.kind == send ? "'" : "") + move.port; }) +
         format("System = ({}) \\ {{{}}};\n", composition(network, "|"),
                fmt::join(ports_of(network, send), ", "));
}

std::string as_mcrl2(const Network& network) {
  std::vector<std::string> halves;
  std::vector<std::string> rules;
  const std::set<std::string> inner = ports_of(network, send);
  for (const std::string& port : inner) {
    halves.push_back(format("{0}_send, {0}_receive", port));
    rules.push_back(format("{0}_send|{0}_receive -> {0}", port));
  }
  const std::string allowed =
      format("{}, {}", fmt::join(ports_of(network, visible), ", "), fmt::join(inner, ", "));
  const auto action = [](const Move& move) {
    return move.port + (move.kind == send ? "_send" : move.kind == receive ? "_receive" : "");
  };
  return format("act {}, {};\n{}init hide({{{}}}, allow({{{}}}, comm({{{}}}, {})));\n", allowed,
                fmt::join(halves, ", "), equations(network, "proc ", action), fmt::join(inner, ", "), allowed,
                fmt::join(rules, ", "), composition(network, "||"));
}

/// One process with an atomic step for each transition, so that Spin adds no states of its own.
std::string as_promela(const Network& network) {
  std::multimap<std::string, std::pair<std::size_t, const Move*>> receivers;
  for (std::size_t index = 0; index < network.size(); ++index) {
    for (const Move& move : network[index]) {
      if (move.kind == receive) receivers.insert({move.port, {index, &move}});
    }
  }
  std::string steps;
  for (std::size_t index = 0; index < network.size(); ++index) {
    for (const Move& move : network[index]) {
      if (move.kind == visible)
        steps += format("  :: d_step {{ at[{0}] == {1}; at[{0}] = {2} }}\n", index, move.from, move.to);
      for (auto [entry, end] = receivers.equal_range(move.kind == send ? move.port : ""); entry != end;
           ++entry) {
        const auto [other, answer] = entry->second;
        steps += format("  :: d_step {{ at[{0}] == {1} && at[{3}] == {4}; at[{0}] = {2}; at[{3}] = {5} }}\n",
                        index, move.from, move.to, other, answer->from, answer->to);
      }
    }
  }
  return format("byte at[{}];\nactive proctype network() {{\nend:\n  do\n{}  od\n}}\n", network.size(),
                steps);
}

/// Milner's cyclers in a ring. The first has the token.
Network scheduler(int size) {
  Network ring;
  for (int index = 0; index < size; ++index) {
    const int ready = index == 0 ? 0 : 1;
    const int waiting = 1 - ready;
    const std::string finish = format("b{}", index);
    const std::string next = format("token{}", (index + 1) % size);
    ring.push_back({{waiting, receive, format("token{}", index), ready},
                    {ready, visible, format("a{}", index), 2},
                    {2, visible, finish, 3},
                    {3, send, next, waiting},
                    {2, send, next, 4},
                    {4, visible, finish, waiting}});
  }
  return ring;
}

Network philosophers(int size) {
  Network table;
  for (int left = 0; left < size; ++left) {
    const int right = (left + 1) % size;
    table.push_back({{0, receive, format("take{}", left), 1}, {1, receive, format("drop{}", left), 0}});
    table.push_back({{0, send, format("take{}", left), 1},
                     {1, send, format("take{}", right), 2},
                     {2, visible, format("eat{}", left), 3},
                     {3, send, format("drop{}", left), 4},
                     {4, send, format("drop{}", right), 0}});
  }
  return table;
}

/// One-place buffers in a row, over three values.
Network buffers(int size) {
  Network row(size);
  for (int index = 0; index < size; ++index) {
    for (int value = 1; value <= 3; ++value) {
      row[index].push_back({0, index == 0 ? visible : receive, format("link{}_{}", index, value), value});
      row[index].push_back(
          {value, index + 1 == size ? visible : send, format("link{}_{}", index + 1, value), 0});
    }
  }
  return row;
}

/// Clients that share two servers: a star, where the others are rings and rows.
Network clients(int size) {
  Network star(
      2,
      {{0, receive, "open", 1}, {1, receive, "work", 2}, {2, receive, "close", 3}, {3, visible, "log", 0}});
  for (int index = 0; index < size; ++index) {
    star.push_back({{0, visible, format("wake{}", index), 1},
                    {1, send, "open", 2},
                    {2, send, "work", 3},
                    {3, send, "close", 0},
                    {1, visible, format("quit{}", index), 0}});
  }
  return star;
}

class Shape {
 public:
  void add(std::size_t from, std::string_view label, std::size_t to) {
    fmt::format_to(std::back_inserter(lines_), "({},\"{}\",{})\n", from, label, to);
    states_ = std::max({states_, from + 1, to + 1});
    ++transitions_;
  }

  void add_chain(std::size_t first, std::size_t length, std::string_view label) {
    for (std::size_t state = first; state < first + length; ++state) add(state, label, state + 1);
  }

  [[nodiscard]] std::string text() const {
    return format("des (0,{},{})\n{}", transitions_, states_, lines_);
  }

 private:
  std::string lines_;
  std::size_t states_ = 0;
  std::size_t transitions_ = 0;
};

const std::map<std::string, std::function<void(Shape&, std::size_t)>> shapes{
    // Each round of a plain refinement splits off one state.
    {"ladder",
     [](Shape& shape, std::size_t size) {
       for (std::size_t state = 0; state < 2 * size; ++state)
         shape.add(state, state % 2 == 0 ? "a" : "tau", state + 1);
     }},
    // Silent steps fan out to leaves that all differ.
    {"tree",
     [](Shape& shape, std::size_t depth) {
       const std::size_t end = (std::size_t{1} << depth) - 1;
       for (std::size_t state = 0; state < end / 2; ++state) {
         for (const std::size_t child : {1, 2}) shape.add(state, "tau", 2 * state + child);
       }
       for (std::size_t leaf = end / 2; leaf < end; ++leaf)
         shape.add(leaf, format("a{}", leaf - end / 2), end);
     }},
    // A long inert chain ends in a state that points into a chain of `a`.
    {"inert",
     [](Shape& shape, std::size_t size) {
       shape.add_chain(0, size, "tau");
       for (std::size_t state = size + 1; state <= 2 * size; ++state) shape.add(size, "b", state);
       shape.add_chain(size + 1, size, "a");
     }},
    // Eight hubs point into a chain of `a`.
    {"hubs",
     [](Shape& shape, std::size_t size) {
       constexpr std::size_t hubs = 8;
       for (std::size_t hub = 1; hub <= hubs; ++hub) shape.add(0, "tau", hub);
       for (std::size_t hub = 1; hub <= hubs; ++hub) {
         for (std::size_t state = hub / 2; state < size; ++state) shape.add(hub, "b", hubs + 1 + state);
       }
       shape.add_chain(hubs + 1, size, "a");
     }},
    // Each state leads to all later ones, and to the next one silently as well.
    {"dense",
     [](Shape& shape, std::size_t size) {
       for (std::size_t state = 0; state + 1 < size; ++state) {
         shape.add(state, "tau", state + 1);
         for (std::size_t later = state + 1; later < size; ++later) shape.add(state, "a", later);
       }
     }},
    // A silent chain that loses an option at each step, so that its closure is quadratic.
    {"stairs",
     [](Shape& shape, std::size_t size) {
       shape.add_chain(0, size - 1, "tau");
       for (std::size_t state = 0; state < size; ++state) shape.add(state, "b", size + state);
       shape.add_chain(size, size, "a");
     }},
};

struct Program {
  std::string_view app;
  std::string_view haskell;
};

/// `SIZE` stands for the size.
const std::map<std::string, Program> programs{
    {"sieve",
     {R"(from(n) = n : from(n + 1);
without(p, h : t) = if h % p == 0 then without(p, t) else h : without(p, t);
sieve(p : t) = p : sieve(without(p, t));
first(drop(SIZE, sieve(from(2)))))",
      R"(from :: Int -> [Int]
from n = n : from (n + 1)
without p (h : t) = if h `mod` p == 0 then without p t else h : without p t
sieve (p : t) = p : sieve (without p t)
main = print (head (drop SIZE (sieve (from 2))))
)"}},
    {"queens",
     {R"(upto(k) = if k == 1 then 1 else k ? upto(k - 1);
safe(q, d, nil) = true;
safe(q, d, h : t) = h != q and (h - q) * (h - q) != d * d and safe(q, d + 1, t);
place(0, board) = foldr(λq code. q + 100 * code, 0, board);
place(k, board) = let q = upto(SIZE) in if safe(q, 1, board) then place(k - 1, q : board) else fail;
place(SIZE, nil))",
      R"(safe :: Int -> Int -> [Int] -> Bool
safe q d [] = True
safe q d (h : t) = h /= q && (h - q) * (h - q) /= d * d && safe q (d + 1) t
place 0 board = [foldr (\q code -> toInteger q + 100 * code) 0 board]
place k board = concat [place (k - 1) (q : board) | q <- [1 .. SIZE], safe q 1 board]
main = mapM_ print (place (SIZE :: Int) [])
)"}},
    {"recursion", {"sum(n) = if n == 0 then 0 else n + sum(n - 1);\nsum(SIZE)", ""}},
};

std::string with_size(std::string_view pattern, int size) {
  std::string text(pattern);
  for (std::size_t at = text.find("SIZE"); at != std::string::npos; at = text.find("SIZE"))
    text.replace(at, 4, std::to_string(size));
  return text;
}

void write_files(const std::string& name) {
  const std::string family = name.substr(0, name.find('-'));
  const int size = std::stoi(name.substr(family.size() + 1));
  if (programs.contains(family)) {
    write(name + ".app", with_size(programs.at(family).app, size));
    write(name + ".hs", with_size(programs.at(family).haskell, size));
  } else if (shapes.contains(family)) {
    Shape shape;
    shapes.at(family)(shape, size);
    write(name + ".aut", shape.text());
  } else {
    const std::map<std::string, Network (*)(int)> networks{
        {"scheduler", scheduler}, {"philosophers", philosophers}, {"buffers", buffers}, {"clients", clients}};
    const Network network = networks.at(family)(size);
    write(name + ".ccs", as_ccs(network));
    write(name + ".pml", as_promela(network));
    write(name + ".mcrl2", as_mcrl2(network));
  }
}

}  // namespace

/// In a process of its own, since the programs that this one starts inherit its peak of memory.
void write_workload(const std::string& name) {
  const pid_t child = fork();
  if (child == 0) {
    write_files(name);
    _exit(EXIT_SUCCESS);
  }
  int status = 0;
  if (child < 0 || waitpid(child, &status, 0) < 0 || status != 0)
    throw std::runtime_error("cannot write " + name);
}

}  // namespace ccs::bench
