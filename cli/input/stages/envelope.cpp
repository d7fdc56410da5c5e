#include "input/stages/envelope.hpp"

#include <algorithm>
#include <cassert>

#include "common/little_endian.hpp"
#include "input/stages/bgzf.hpp"

namespace cli {
namespace {

constexpr std::size_t fixed_gzip_header = 10;

}  // namespace

/// RFC 1952 has the layout: the fixed part, an extra field, a name, a comment and a checksum.
void Envelope::add_gzip_header(std::string_view header) {
  constexpr std::size_t flags_at = 3;
  constexpr std::size_t level_at = 8;
  constexpr char has_checksum = 2;
  constexpr char has_extra = 4;
  assert(header.size() >= fixed_gzip_header);
  const char flags = header[flags_at];
  std::string_view labels = header.substr(fixed_gzip_header);
  if ((flags & has_extra) != 0) {
    const std::size_t size = occur::little_endian(labels.substr(0, 2));
    if (size > 0 && !cli::is_bgzf(header)) foreign_part = "an extra field in a gzip header";
    labels.remove_prefix(2 + size);
  }
  if ((flags & has_checksum) != 0) labels.remove_suffix(2);
  const bool fits = header.size() + later_labels.size() <= most_kept;
  if (!fits) foreign_part = "over 1 MiB of names and comments in gzip headers";
  if (gzip_header.empty()) {
    is_bgzf = cli::is_bgzf(header);
    gzip_header = header.substr(0, fixed_gzip_header);
    gzip_header[flags_at] = static_cast<char>(fits ? flags & ~(has_checksum | has_extra) : 0);
    gzip_header[level_at] = 0;
    if (fits) gzip_header += labels;
  } else if (fits && labels != first_labels()) {
    later_labels += labels;
  }
}

/// pzstd writes a skippable frame with the size of the next frame. No reader depends on it, so it
/// does not count as a foreign part.
void Envelope::add_zstd_frame(std::string_view start) {
  using namespace std::string_view_literals;
  if (start.substr(1).starts_with("\x2a\x4d\x18") && start != "\x50\x2a\x4d\x18\4\0\0\0"sv)
    foreign_part = "a skippable zstd frame";
}

std::string_view Envelope::first_labels() const {
  return std::string_view(gzip_header).substr(std::min(fixed_gzip_header, gzip_header.size()));
}

}  // namespace cli
