#pragma once

#include <sys/stat.h>
#include <unistd.h>

#include <string>
#include <utility>

#include "failure.hpp"

namespace cli {

/// An open file, closed with its owner.
class Descriptor {
 public:
  /// Takes the result of a system call, and throws its failure.
  explicit Descriptor(int opened) : number_(opened) {
    if (opened < 0) throw_system_failure();
  }
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor() {
    if (number_ >= 0) ::close(number_);
  }

  [[nodiscard]] int get() const { return number_; }
  [[nodiscard]] struct stat status() const {
    struct stat status{};
    if (::fstat(number_, &status) != 0) throw_system_failure();
    return status;
  }

 private:
  int number_;
};

/// As open(2), for a path of any length.
Descriptor open_path(const std::string& path, int flags);

}  // namespace cli
