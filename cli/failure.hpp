#pragma once

#include <fmt/core.h>

#include <cerrno>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <system_error>
#include <utility>

namespace cli {

enum Status : std::uint8_t { success = 0, nothing_found = 1, trouble = 2 };

/// An error that is reported to the user. Its text may hold any bytes, and is escaped when shown.
class Failure : public std::exception {
 public:
  template <class... Args>
  explicit Failure(fmt::format_string<Args...> format, Args&&... args)
      : text_(fmt::format(format, std::forward<Args>(args)...)) {}

  [[nodiscard]] const std::string& text() const { return text_; }
  [[nodiscard]] const char* what() const noexcept override { return text_.c_str(); }

 private:
  std::string text_;
};

/// A mistake in the command line.
class UsageFailure : public Failure {
 public:
  using Failure::Failure;
};

inline std::string error_text(int code = errno) { return std::generic_category().message(code); }

/// The failure of a system call.
class SystemFailure : public Failure {
 public:
  explicit SystemFailure(int error) : Failure("{}", error_text(error)), code(error) {}

  int code;
};

[[noreturn]] inline void throw_system_failure() { throw SystemFailure(errno); }

/// Calls `work`. If that throws a Failure, "SUBJECT: " is put in front of its text.
auto naming(std::string_view subject, const auto& work) {
  try {
    return work();
  } catch (const Failure& failure) {
    throw Failure("{}: {}", subject, failure.text());
  }
}

}  // namespace cli
