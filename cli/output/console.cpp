#include "output/console.hpp"

#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <mutex>
#include <string>

#include "failure.hpp"
#include "output/escape.hpp"
#include "output/terminal.hpp"
#include "output/write_all.hpp"

namespace cli::console {
namespace {

using Clock = std::chrono::steady_clock;
constexpr std::size_t buffer_size = std::size_t{32} << 10;
constexpr auto longest_delay = std::chrono::milliseconds(20);

std::mutex mutex;
std::string buffer;
Clock::time_point buffered_since;
std::atomic<bool> printed_any;
bool ended_line = true;

/// Whether the status line could overwrite results: either an unfinished line is on the terminal,
/// or a pipe's reader may print to that terminal at any time.
bool output_may_meet_status() {
  struct stat status{};
  if (!printed_any || ::fstat(STDOUT_FILENO, &status) != 0) return false;
  return ::isatty(STDOUT_FILENO) == 1 ? !ended_line
                                      : S_ISFIFO(status.st_mode) || S_ISSOCK(status.st_mode);
}

[[noreturn]] void end_for_closed_pipe() {
  std::signal(SIGPIPE, SIG_DFL);
  std::raise(SIGPIPE);
  std::_Exit(128 + SIGPIPE);
}

void write_message(std::string_view text) {
  terminal::erase_status();
  write_all(STDERR_FILENO, fmt::format("occur: {}\n", escaped(text)));
}

void write_output(std::string_view bytes) {
  if (bytes.empty()) return;
  printed_any = true;
  ended_line = bytes.back() == '\n';
  if (terminal::shows_status() && (::isatty(STDOUT_FILENO) == 1 || output_may_meet_status()))
    terminal::erase_status();
  if (write_all(STDOUT_FILENO, bytes)) return;
  if (errno == EPIPE) end_for_closed_pipe();
  write_message("standard output: " + error_text());
  std::_Exit(trouble);
}

void write_buffer() {
  write_output(buffer);
  buffer.clear();
}

}  // namespace

void print(std::string_view bytes) {
  const std::scoped_lock lock(mutex);
  if (bytes.size() >= buffer_size) {
    write_buffer();
    return write_output(bytes);
  }
  if (bytes.empty() && buffer.empty()) return;
  const Clock::time_point now = Clock::now();
  if (buffer.empty()) buffered_since = now;
  buffer += bytes;
  if (buffer.size() >= buffer_size || now - buffered_since > longest_delay) write_buffer();
}

void flush() {
  const std::scoped_lock lock(mutex);
  write_buffer();
}

void message(std::string_view text) {
  const std::scoped_lock lock(mutex);
  write_buffer();
  write_message(text);
}

void tell_totals(std::string_view text) {
  if (::isatty(STDERR_FILENO) == 1) message(text);
}

void show_status(std::string_view line) {
  const std::scoped_lock lock(mutex);
  if (line.empty() || output_may_meet_status() || terminal::is_in_background())
    return terminal::erase_status();
  terminal::draw_status(line);
}

bool await_input(int file, int milliseconds) {
  std::array<pollfd, 2> watched{{{.fd = file, .events = POLLIN}, {.fd = STDOUT_FILENO}}};
  int ready = 0;
  while ((ready = ::poll(watched.data(), printed_any ? 2 : 1, milliseconds)) < 0) {
    if (errno != EINTR) throw_system_failure();
  }
  if (ready > 0 && watched[0].revents == 0) end_for_closed_pipe();
  return ready > 0;
}

}  // namespace cli::console
