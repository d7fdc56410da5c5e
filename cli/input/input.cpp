#include "input/input.hpp"

namespace cli {

Input open_input(const Path& path) {
  auto file = std::make_unique<File>(path.text);
  if (file->is_standard_output()) throw Failure("is also the output");
  const File* const first_stage = file.get();
  return {.name = display_name(path.text), .source = std::move(file), .file = first_stage};
}

}  // namespace cli
