#include "finder/landmark_scan.hpp"

#include <algorithm>

#include "fold/kernels.hpp"
#include "simd/isa.hpp"
#include "steps.hpp"

namespace occur::detail {

LandmarkScan::LandmarkScan(const Plan& plan)
    : plan_(plan),
      landmarks_(*plan.landmarks()),
      words_(landmarks_.words, std::string_view::npos) {}

void LandmarkScan::start(const Window& window, Range starts) {
  offset_ = window.offset;
  scanned_ = decided_ = static_cast<std::size_t>(starts.begin - offset_);
  to_ = static_cast<std::size_t>(starts.end - offset_);
  text_ = window.bytes.substr(0, to_ + plan_.margin());
}

std::span<const LandmarkScan::Site> LandmarkScan::next() {
  sites_.clear();
  while (sites_.empty() && decided_ < to_ && scanned_ < text_.size()) scan_stretch();
  return sites_;
}

void LandmarkScan::scan_stretch() {
  // Folding and searching around one landmark costs as much as folding this many more bytes.
  constexpr std::size_t bytes_worth_a_site = 192;
  // A longer pause wastes fewer searches for landmarks, but notices later that they are rare.
  constexpr std::size_t pause_in_stretches = 16;
  const std::size_t from = scanned_;
  const std::size_t to = scanned_ += std::min(text_.size() - from, words_.next_stretch());
  if (stretches_to_skip_ > 0) {
    --stretches_to_skip_;
    return add_starts(earliest_start(from), to);
  }
  // A whole word is taken only once the oddities within it and at its end are known.
  const std::size_t word_size = landmarks_.words.keys.longest();
  const std::size_t ahead = landmarks_.are_whole ? word_size + 1 : 0;
  const std::span<const Hit> words = words_.scan(text_, from, to);
  take_steps(Path::landmarks, 1 + words.size());
  const std::size_t most_searches = (to - from) / (2 * plan_.keys.longest() + bytes_worth_a_site);
  const std::size_t for_words = landmarks_.are_whole ? 0 : words.size();
  if (for_words > most_searches ||
      !find_oddities(from, std::min(text_.size(), to + ahead), most_searches - for_words)) {
    if (to - from > short_text) stretches_to_skip_ = pause_in_stretches;
    return add_starts(earliest_start(from), to);
  }

  auto oddity = oddities_.begin();
  const auto take_oddities_before = [&](std::size_t end) {
    while (oddity != oddities_.end() && *oddity < end) add_starts_before(*oddity++);
  };
  for (const Hit& word : words) {
    const std::size_t start = from + word.start;
    take_oddities_before(start + ahead);
    if (!landmarks_.are_whole) {
      add_starts_before(start);
    } else if (decided_ <= start && start < to_) {
      sites_.emplace_back() = {{offset_ + start, offset_ + start + word_size}, true};
      decided_ = start + 1;
    }
  }
  take_oddities_before(to);
}

/// Lists the oddities that start in [from, to). Returns false if there are more than `most`.
bool LandmarkScan::find_oddities(std::size_t from, std::size_t to, std::size_t most) {
  const auto find = simd::kernels<fold::FoldKernels>().find_member;
  for (oddities_.clear(); oddities_.size() <= most; oddities_.push_back(from++)) {
    from = find(landmarks_.oddities, text_, from, to);
    if (from == to) return true;
  }
  return false;
}

void LandmarkScan::add_starts_before(std::size_t landmark) {
  add_starts(earliest_start(landmark), landmark + 1);
}

void LandmarkScan::add_starts(std::size_t begin, std::size_t end) {
  end = std::min(end, to_);
  if (begin >= end) return;
  decided_ = end;
  if (!sites_.empty() && !sites_.back().is_whole_word &&
      sites_.back().range.end == offset_ + begin) {
    sites_.back().range.end = offset_ + end;
  } else {
    sites_.push_back({{offset_ + begin, offset_ + end}, false});
  }
}

/// The earliest start of a match that holds this landmark. It steps back one character further than
/// a match can reach, since a match may begin with the marks or the white space that follow that
/// character.
std::size_t LandmarkScan::earliest_start(std::size_t landmark) const {
  const fold::MatchRule& rule = *plan_.fold;
  std::size_t start = landmark;
  for (std::size_t passed = 0; passed <= landmarks_.most_before && start > decided_ &&
                               landmark - start < rule.longest_match;
       take_steps(1)) {
    start = utf8::previous_character(text_, start);
    if (rule.alphabet.read(text_.substr(start)).glyph.joins_as == 0) ++passed;
  }
  return std::max(start, decided_);
}

}  // namespace occur::detail
