#include "cli/workbench/server.hpp"

#include <fmt/format.h>
#include <httplib.h>

#include <atomic>
#include <charconv>
#include <map>
#include <mutex>
#include <thread>

#include "ccs/error.hpp"
#include "cli/workbench/embedded.hpp"
#include "cli/workbench/job_process.hpp"

namespace ccs::cli::workbench {
namespace {

using httplib::Request;
using httplib::Response;

constexpr const char* loopback = "127.0.0.1";
constexpr int most_jobs = 8;
constexpr std::size_t connections = 24;
constexpr auto between_looks = std::chrono::milliseconds(50);

/// CodeMirror writes its styles into the page, hence `unsafe-inline` for styles alone.
constexpr const char* content_policy =
    "default-src 'none'; script-src 'self'; worker-src 'self'; connect-src 'self'; "
    "style-src 'self' 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'; "
    "frame-ancestors 'none'";

const char* type_of(std::string_view name) {
  return name.ends_with(".js")    ? "text/javascript; charset=utf-8"
         : name.ends_with(".css") ? "text/css; charset=utf-8"
                                  : "text/html; charset=utf-8";
}

void refuse(Response& response, int status, const std::string& why) {
  response.status = status;
  response.set_content(why + "\n", "text/plain; charset=utf-8");
}

class Server {
 public:
  explicit Server(const ServerSettings& settings) : settings_(settings) {
    http_.new_task_queue = [] { return new httplib::ThreadPool(connections); };
    // The library's default would let two servers share one port.
    http_.set_socket_options([](socket_t socket) {
      const int yes = 1;
      setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
    });
    // Otherwise the unread body of a refused request would be taken for the next request.
    http_.set_keep_alive_max_count(1);
    http_.set_keep_alive_timeout(1);
    http_.set_tcp_nodelay(true);
    http_.set_payload_max_length(largest_request);
    http_.set_default_headers({{"Content-Security-Policy", content_policy},
                               {"X-Content-Type-Options", "nosniff"},
                               {"Cross-Origin-Resource-Policy", "same-origin"},
                               {"Cache-Control", "no-store"}});
    http_.set_pre_routing_handler([this](const Request& request, Response& response) {
      screen(request, response);
      using Handling = httplib::Server::HandlerResponse;
      return response.body.empty() ? Handling::Unhandled : Handling::Handled;
    });
    http_.Post("/api/job", [this](const Request& request, Response& response) { job(request, response); });
    http_.Post("/api/stop", [this](const Request& request, Response& response) { stop(request, response); });
    http_.Get("/api/files", [this](const Request&, Response& response) {
      response.set_content(settings_.list_files(), "application/json; charset=utf-8");
    });
    for (const EmbeddedFile& file : page_files()) add_page_file(file);
  }

  void run() {
    bind();
    std::atomic<bool> has_ended = false;
    const std::jthread listener([&] {
      http_.listen_after_bind();
      has_ended = true;
    });
    while (!has_ended && !http_.is_running()) std::this_thread::yield();
    settings_.on_listening(port_);
    while (!has_ended && !settings_.should_stop()) std::this_thread::sleep_for(between_looks);
    if (has_ended) throw Error("the server can no longer accept connections");
    http_.stop();
  }

 private:
  void bind() {
    port_ = settings_.port.value_or(default_port);
    if (port_ != 0 && http_.bind_to_port(loopback, static_cast<int>(port_))) return;
    const int chosen = settings_.port.value_or(0) == 0 ? http_.bind_to_any_port(loopback) : -1;
    if (chosen < 0)
      throw Error(
          fmt::format("cannot listen on port {}; choose another with --port, or pass --port 0", port_));
    port_ = static_cast<unsigned>(chosen);
  }

  /// A browser leaves port 80 out.
  [[nodiscard]] bool is_own(const std::string& host) const {
    const std::string full = host.find(':') == std::string::npos ? host + ":80" : host;
    return full == fmt::format("{}:{}", loopback, port_) || full == fmt::format("localhost:{}", port_);
  }

  /// Runs before the body is read. It leaves the response empty if the request may go on.
  void screen(const Request& request, Response& response) const {
    const std::string host = request.get_header_value("Host");
    const std::string length = request.get_header_value("Content-Length");
    std::size_t size = 0;
    const bool has_size =
        std::from_chars(length.data(), length.data() + length.size(), size).ec == std::errc{};
    if (!is_own(host)) {
      refuse(response, 403, "This server answers only at its own loopback address.");
    } else if (request.has_header("Origin") && request.get_header_value("Origin") != "http://" + host) {
      refuse(response, 403, "This server answers only its own page.");
    } else if (request.has_header("Range")) {
      refuse(response, 416, "Answers are sent whole.");
    } else if (request.method == "GET" || request.method == "HEAD") {
      return;
    } else if (request.method != "POST") {
      refuse(response, 405, "This server takes GET and POST.");
    } else if (!has_size || request.has_header("Transfer-Encoding") ||
               request.has_header("Content-Encoding")) {
      refuse(response, 411, "A request must state its length, and be neither chunked nor compressed.");
    } else if (size > largest_request) {
      refuse(response, 413, fmt::format("A request may have at most {} MB.", largest_request >> 20U));
    } else if (!request.get_header_value("Content-Type").starts_with("application/json")) {
      refuse(response, 415, "A request must be application/json.");
    }
  }

  /// Through a provider, since the library would compress a plain body anew for each request.
  void add_page_file(EmbeddedFile file) {
    http_.Get(file.name == "index.html" ? "/" : fmt::format("/{}", file.name), [file](const Request&,
                                                                                      Response& response) {
      response.set_content_provider(file.content.size(), type_of(file.name),
                                    [file](std::size_t offset, std::size_t length, httplib::DataSink& sink) {
                                      return sink.write(file.content.data() + offset, length);
                                    });
    });
  }

  /// The job lives as long as its connection, so a page that cancels, reloads or closes leaves nothing
  /// behind.
  void job(const Request& request, Response& response) {
    const std::shared_ptr<void> place(nullptr, [this](void*) { --running_jobs_; });
    if (++running_jobs_ > most_jobs) return refuse(response, 503, "Too many jobs are running. Cancel one.");
    try {
      const auto process = std::make_shared<JobProcess>(request.body, settings_.job_flags);
      if (request.has_param("id")) remember(request.get_param_value("id"), process);
      response.set_chunked_content_provider(
          "application/x-ndjson", [this, process, place](std::size_t, httplib::DataSink& sink) {
            const std::optional<std::string> text = process->read(between_looks);
            if (!text) sink.done();
            return !settings_.should_stop() &&
                   (!text || text->empty() || sink.write(text->data(), text->size()));
          });
    } catch (const std::exception& error) {
      refuse(response, 500, error.what());
    }
  }

  void remember(const std::string& id, const std::shared_ptr<JobProcess>& process) {
    const std::scoped_lock lock(naming_);
    std::erase_if(named_jobs_, [](const auto& entry) { return entry.second.expired(); });
    named_jobs_[id] = process;
  }

  void stop(const Request& request, Response& response) {
    const std::scoped_lock lock(naming_);
    const auto entry = named_jobs_.find(request.get_param_value("id"));
    const std::shared_ptr<JobProcess> process = entry == named_jobs_.end() ? nullptr : entry->second.lock();
    if (process) process->ask_to_stop();
    response.set_content(process ? R"({"running":true})" : R"({"running":false})", "application/json");
  }

  const ServerSettings& settings_;
  std::mutex naming_;
  std::map<std::string, std::weak_ptr<JobProcess>> named_jobs_;
  std::atomic<int> running_jobs_ = 0;
  unsigned port_ = 0;
  httplib::Server http_;
};

}  // namespace

void serve(const ServerSettings& settings) { Server(settings).run(); }

}  // namespace ccs::cli::workbench
