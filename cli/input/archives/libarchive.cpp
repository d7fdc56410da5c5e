#include "input/archives/libarchive.hpp"

#include "input/loaded_library.hpp"

namespace cli {

const Libarchive& libarchive() {
  static const Libarchive functions = [] {
    const LoadedLibrary library("libarchive.so.13", "--archives needs libarchive 3");
#define OCCUR_LOAD(name) library.function<decltype(&archive_##name)>("archive_" #name),
    return Libarchive{OCCUR_LIBARCHIVE_FUNCTIONS(OCCUR_LOAD)};
#undef OCCUR_LOAD
  }();
  return functions;
}

}  // namespace cli
