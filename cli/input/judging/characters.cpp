#include "input/judging/characters.hpp"

#include <algorithm>

#include "common/utf8.hpp"

namespace cli {
namespace {

std::uint8_t flag(bool holds) { return holds ? 1 : 0; }

}  // namespace

NonAsciiSegments::NonAsciiSegments(const Block& block, std::uint64_t first_offset)
    : text_(block.text), is_last_(block.ending == Ending::last), next_(block.fresh) {
  // A block may start inside a character.
  for (int cut = 0; cut < 3 && block.offset > first_offset && !text_.empty() &&
                    occur::utf8::is_continuation(text_[0]);
       ++cut) {
    text_.remove_prefix(1);
    next_ -= std::min<std::size_t>(next_, 1);
  }
}

/// One byte past the end of the whole text is judged too, which shows an unfinished character.
bool NonAsciiSegments::next() {
  const std::size_t end = text_.size() + (is_last_ ? 1 : 0);
  if (next_ >= end) return false;
  const std::size_t back = std::min<std::size_t>(next_, 3);
  const std::size_t start =
      std::max(next_, next_ - back + occur::utf8::ascii_prefix(text_.substr(next_ - back)));
  if (start >= end || (start == text_.size() && occur::utf8::is_ascii(text_.substr(
                                                    start - std::min<std::size_t>(start, 3)))))
    return false;
  next_ = start + size;
  known_ = std::min(size, end - start);
  if (start >= behind && next_ <= text_.size()) {
    bytes_ = reinterpret_cast<const std::uint8_t*>(&text_[start]);
  } else {
    const std::size_t before = std::min(start, behind);
    padded_.fill(' ');
    text_.copy(reinterpret_cast<char*>(&padded_[behind - before]), before + size, start - before);
    bytes_ = &padded_[behind];
  }
  return true;
}

bool NonAsciiSegments::is_utf8() const {
  std::uint8_t faults = 0;
  for (const std::uint8_t* at = bytes_; at < bytes_ + known_; ++at) {
    const std::uint8_t is_due = flag(at[-1] >= 0xc0) | flag(at[-2] >= 0xe0) | flag(at[-3] >= 0xf0);
    faults |=
        static_cast<std::uint8_t>((is_due ^ flag((at[0] & 0xc0) == 0x80)) | flag(at[0] > 0xf4));
  }
  return faults == 0;
}

/// The marks of the Latin, Greek and Cyrillic scripts; Hangul's vowels; the voicing marks of kana;
/// the hamza and madda of Arabic; the long a of the Indic scripts.
bool NonAsciiSegments::may_have_marks() const {
  std::uint8_t marks = 0;
  for (const std::uint8_t* at = bytes_; at < bytes_ + size; ++at) {
    const auto is = [&](std::ptrdiff_t back, int first, int count = 1) {
      return flag(static_cast<std::uint8_t>(at[-back] - first) < count);
    };
    marks |= static_cast<std::uint8_t>(
        is(1, 0xcc, 2) | (is(1, 0xe1) & is(0, 0x85)) | (is(1, 0x82) & is(0, 0x99, 2)) |
        (is(1, 0xd9) & is(0, 0x93, 3)) | (is(2, 0xe0) & is(0, 0xbe)));
  }
  return marks != 0;
}

std::string_view NonAsciiSegments::text() const {
  return {reinterpret_cast<const char*>(bytes_ - behind), behind + size};
}

}  // namespace cli
