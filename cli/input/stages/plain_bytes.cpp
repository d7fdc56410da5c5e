#include "input/stages/plain_bytes.hpp"

#include <algorithm>
#include <cstring>
#include <string>

#include "strings.hpp"

namespace cli {
namespace {

/// In UTF-16 text of an alphabetic script, every second byte is below 0x20. Single-byte text has no
/// such pattern.
bool keeps_wide_rhythm(std::string_view bytes) {
  std::uint64_t all = 0;
  for (std::size_t at = 0; at + sizeof all <= bytes.size(); at += sizeof all) {
    std::uint64_t word = 0;
    std::memcpy(&word, &bytes[at], sizeof word);
    all |= word;
  }
  std::uint64_t last = 0;
  bytes.copy(reinterpret_cast<char*>(&last), sizeof last, bytes.size() / sizeof last * sizeof last);
  all |= last;
  return (all & 0xe000e000e000e000) == 0 || (all & 0x00e000e000e000e0) == 0;
}

bool is_plain(char byte) { return (byte >= ' ' && byte <= '~') || byte == '\n' || byte == '\r'; }

/// Whether a match is unlikely to be chance. Wide text holds any sequence of one to three bytes by
/// chance, so such a short match counts only within a line of plain words.
bool is_telling(std::string_view bytes, const occur::Match& match) {
  constexpr std::size_t reach = 32;
  if (match.end - match.start >= 4) return true;
  std::size_t first = match.start;
  std::size_t last = match.end;
  while (first > 0 && match.start - first < reach && is_plain(bytes[first - 1])) --first;
  while (last < bytes.size() && last - match.end < reach && is_plain(bytes[last])) ++last;
  const std::string_view run = bytes.substr(first, last - first);
  return run.size() >= 5 &&
         (contains(run, "\r\n") ||
          (contains(run, ' ') && run.size() >= (contains(run, '\n') ? 8 : reach)));
}

bool holds_plain_match(std::string_view bytes, const LazyFinder& finder) {
  return !keeps_wide_rhythm(bytes) &&
         std::ranges::any_of(finder().matches(bytes),
                             [&](const occur::Match& match) { return is_telling(bytes, match); });
}

}  // namespace

std::unique_ptr<ByteSource> watched_for_plain_bytes(std::unique_ptr<ByteSource> inner,
                                                    LazyFinder finder,
                                                    std::shared_ptr<std::atomic<bool>> found) {
  auto inspect = [finder = std::move(finder), found = std::move(found),
                  seam = std::string()](std::string_view bytes) mutable {
    constexpr std::size_t kept = 1024;  // A match of up to so many bytes is seen across two reads.
    if (bytes.empty() || *found) return;
    seam += bytes.substr(0, kept);
    *found = holds_plain_match(seam, finder) ||
             (bytes.size() > kept && holds_plain_match(bytes, finder));
    seam = bytes.size() > kept ? bytes.substr(bytes.size() - kept)
                               : seam.substr(seam.size() - std::min(seam.size(), kept));
  };
  return watched(std::move(inner), std::move(inspect));
}

}  // namespace cli
