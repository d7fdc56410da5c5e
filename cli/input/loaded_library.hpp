// A library that only one flag needs is loaded at its first use. Linking it would slow down every
// start of the tool.
#pragma once

#include <dlfcn.h>

#include <string_view>

#include "failure.hpp"

namespace cli {

/// The library is never unloaded. The constructor throws if the library is missing, and function()
/// if the function is.
class LoadedLibrary {
 public:
  /// `need` starts the message of a failure.
  LoadedLibrary(const char* file, std::string_view need)
      : need_(need), handle_(found(::dlopen(file, RTLD_LAZY | RTLD_LOCAL))) {}

  template <class Pointer>
  Pointer function(const char* name) const {
    return reinterpret_cast<Pointer>(found(::dlsym(handle_, name)));
  }

 private:
  void* found(void* address) const {
    if (address == nullptr) throw Failure("{}: {}", need_, ::dlerror());
    return address;
  }

  std::string_view need_;
  void* handle_;
};

/// Declares a member that points to a function, in a class that has a LoadedLibrary `library`.
// NOLINTBEGIN(bugprone-macro-parentheses)
#define OCCUR_LOADED_FUNCTION(member, name) \
  decltype(&(name)) member = library.function<decltype(&(name))>(#name)
// NOLINTEND(bugprone-macro-parentheses)

}  // namespace cli
