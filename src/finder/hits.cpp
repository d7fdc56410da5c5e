// The scan of a stretch that ignores case (see caseless.hpp). There are two ways, which give the
// same hits: fold and search the whole stretch, or find the anchors in the text itself and check
// each. An anchor that spells a whole key is a hit. Any other needs a call that folds and searches
// one start. The anchors are used only if those calls cost no more than folding the stretch.
//
// Example: with 65,536 starts and a longest key of 20 bytes, the limit is 65,536 / (20 + 256) = 237
// calls. With more, this stretch and the next 16 are folded whole.
#include "finder/hits.hpp"

#include <array>

#include "steps.hpp"

namespace occur::detail {

std::size_t HitScanner::scan_folded(std::string_view text, std::size_t from, std::size_t to,
                                    Hit* hits) {
  const std::size_t longest = plan_.keys.longest();
  const auto scan_copy = [&](std::size_t first, std::size_t last, Hit* found) {
    const std::string_view copy = copier_->copy(text, first, std::min(text.size(), last + longest));
    return scanner_.scan(copy, 0, last - first, found);
  };
  const CaseAnchors* const anchors =
      to - from > short_text && is_open(Path::anchors) ? plan_.anchors() : nullptr;
  if (anchors == nullptr) return scan_copy(from, to, hits);
  if (stretches_without_anchors_ > 0) {
    --stretches_without_anchors_;
    return scan_copy(from, to, hits);
  }

  if (!anchor_scanner_) anchor_scanner_ = std::make_unique<Scanner>(anchors->engine);
  const std::span candidates(hits, anchor_scanner_->scan(text, from, to, hits));
  take_steps(Path::anchors, 1 + candidates.size());
  // A call folds `longest` bytes, and its overhead is worth this many more. The limit on calls
  // therefore keeps the time linear.
  constexpr std::size_t bytes_worth_a_call = 256;
  // A longer pause wastes fewer searches for anchors, but notices later that they have become rare.
  constexpr std::size_t pause_in_stretches = 16;
  const auto needs_a_call = [&](const Hit& hit) { return anchors->whole_key[hit.key] == no_key; };
  const auto calls = static_cast<std::size_t>(std::ranges::count_if(candidates, needs_a_call));
  if (calls > (to - from) / (longest + bytes_worth_a_call)) {
    stretches_without_anchors_ = pause_in_stretches;
    return scan_copy(from, to, hits);
  }
  std::size_t count = 0;
  for (const Hit candidate : candidates) {
    std::array<Hit, 1 + spare_hits> found;
    found[0].key = anchors->whole_key[candidate.key];
    const std::size_t start = from + candidate.start;
    if (!needs_a_call(candidate) || scan_copy(start, start + 1, found.data()) > 0)
      hits[count++] = {candidate.start, found[0].key};
  }
  return count;
}

}  // namespace occur::detail
