#include "input/whole.hpp"

#include <bit>

namespace cli {

std::string read_whole(Input& input, std::size_t most, const OnBytes& inspect) {
  const auto check = [most](std::size_t size) {
    if (size > most) throw Failure("is larger than the limit of {} MiB", most >> 20);
  };
  std::string text;
  if (input.is_plain) {
    const auto size = static_cast<std::size_t>(input.file->status().st_size);
    check(size);
    text.reserve(size);
  }
  each_chunk(*input.source, [&](std::string_view chunk) {
    const std::size_t size = text.size() + chunk.size();
    check(size);
    if (inspect) inspect(chunk);
    // The buffer grows by powers of two, so that its capacity ends at the limit.
    if (size > text.capacity()) text.reserve(std::bit_ceil(size));
    text += chunk;
  });
  return text;
}

}  // namespace cli
