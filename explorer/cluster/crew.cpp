#include "explorer/cluster/crew.hpp"

#include <fmt/format.h>

#include "explorer/search/system.hpp"

namespace ccs::explorer {
namespace {

/// These follow the limits, and the highest counts.
enum Trouble : std::uint8_t { unsuited_engine = static_cast<unsigned>(Limit::interrupt) + 1, failure };

std::uint64_t trouble_of(const std::exception_ptr& thrown) {
  try {
    return static_cast<std::uint64_t>(within_limits([&] { std::rethrow_exception(thrown); }));
  } catch (const Unsuited&) {
    return unsuited_engine;
  } catch (...) {
    return failure;
  }
}

std::string message_of(const std::exception_ptr& thrown) {
  try {
    std::rethrow_exception(thrown);
  } catch (const Error& error) {
    return error.message();
  } catch (const std::exception& error) {
    return error.what();
  } catch (...) {
    return "it cannot go on";
  }
}

}  // namespace

void Crew::together(const std::function<void()>& work) {
  std::exception_ptr own_trouble;
  try {
    work();
    share({});
    return;
  } catch (const Stopped&) {
    own_trouble = nullptr;
  } catch (...) {
    own_trouble = std::current_exception();
    std::ranges::fill(said_, Ranks::Header{trouble_of(own_trouble)});
    ranks_.swap_headers(said_, heard_);
  }
  raise_worst_trouble(own_trouble);
}

void Crew::raise_worst_trouble(const std::exception_ptr& own_trouble) {
  const auto worst = std::ranges::max_element(heard_, {}, &Ranks::Header::trouble);
  if (worst->trouble == unsuited_engine) throw Unsuited{};
  if (worst->trouble != failure) throw LimitReached{static_cast<Limit>(worst->trouble)};
  const auto rank = static_cast<unsigned>(worst - heard_.begin());
  const std::string message = broadcast(rank, rank == own() ? message_of(own_trouble) : "");
  if (rank == own()) std::rethrow_exception(own_trouble);
  throw Error(fmt::format("rank {} failed: {}", rank, message));
}

void Crew::swap_headers() {
  ranks_.swap_headers(said_, heard_);
  ranks_.bytes_sent += (size() - 1) * sizeof(Ranks::Header);
  if (std::ranges::any_of(heard_, [](const Ranks::Header& header) { return header.trouble != 0; }))
    throw Stopped{};
}

void Crew::share(const Figures& figures) {
  std::ranges::fill(said_, Ranks::Header{0, 0, figures});
  swap_headers();
}

std::uint64_t Crew::total(std::size_t index) const {
  std::uint64_t sum = 0;
  for (const Ranks::Header& header : heard_) sum += header.figures[index];
  return sum;
}

std::uint64_t Crew::least(std::size_t index) const {
  return std::ranges::min(heard_, {}, [&](const Ranks::Header& header) { return header.figures[index]; })
      .figures[index];
}

std::uint64_t Crew::greatest(std::size_t index) const {
  return std::ranges::max(heard_, {}, [&](const Ranks::Header& header) { return header.figures[index]; })
      .figures[index];
}

std::vector<std::uint64_t> Crew::bounds_of(std::uint64_t own_share) {
  share({own_share});
  std::vector<std::uint64_t> bounds{0};
  for (const Ranks::Header& header : heard_) bounds.push_back(bounds.back() + header.figures[0]);
  return bounds;
}

std::string Crew::broadcast(unsigned from, std::string_view bytes) {
  Mail<char> sent(size(), from == own() ? std::vector(bytes.begin(), bytes.end()) : std::vector<char>());
  Mail<char> received;
  exchange(sent, received);
  return {received[from].begin(), received[from].end()};
}

std::string Crew::pass(unsigned from, unsigned to, std::string_view bytes) {
  Mail<char> sent(size());
  if (from == own()) sent[to].assign(bytes.begin(), bytes.end());
  Mail<char> received;
  exchange(sent, received);
  return {received[from].begin(), received[from].end()};
}

}  // namespace ccs::explorer
