#include "finder/caseless.hpp"

#include <algorithm>
#include <cassert>
#include <set>

#include "common/utf8.hpp"
#include "steps.hpp"

namespace occur::detail {
namespace {

/// A UTF-8 character has at most this many bytes after its first.
constexpr std::size_t most_continuations = 3;

Strings letters_of(const std::vector<unicode::Variant>& variants) {
  Strings letters;
  for (const unicode::Variant& variant : variants) letters.add(variant.letter);
  return letters;
}

}  // namespace

Caseless::Caseless(std::vector<unicode::Variant> variants)
    : variants_(std::move(variants)), letters_(letters_of(variants_)), engine_(letters_, false) {}

Caseless::Copier::Copier(const Caseless& caseless)
    : caseless_(caseless), scanner_(caseless.engine_) {}

std::string_view Caseless::Copier::copy(std::string_view text, std::size_t from, std::size_t to) {
  assert(from <= to && to <= text.size());
  // The copy is wider than the range, so that a letter across either end is folded too.
  const std::size_t before = std::min(from, most_continuations);
  const std::size_t starts = before + to - from;
  text = text.substr(from - before, starts + most_continuations);
  char* const copy = copy_.room_for(text.size());
  text.copy(copy, text.size());
  take_steps_over(Path::folded_copy, text.size());
  // A short copy is scanned in several steps, so that the hits of each fit in their buffer without
  // an allocation.
  const std::size_t step = text.size() > copy_.inline_capacity ? starts : short_stretch / 2;
  Hit* const hits = hits_.room_for(step + spare_hits);
  for (std::size_t base = 0; base < starts; base += step) {
    const std::size_t found = scanner_.scan(text, base, std::min(starts, base + step), hits);
    take_steps(found);
    for (const Hit& hit : std::span(hits, found)) {
      char* out = copy + base + hit.start;
      for (const char byte : caseless_.variants_[hit.key].folded) *out++ = byte;
    }
  }
  return {copy + before, to - from};
}

std::vector<std::string> Caseless::images(std::string_view pattern) const {
  const RaggedEnds ends(pattern);
  std::set heads{ends.head};
  std::set tails{ends.tail};
  for (const auto& [letter, folded] : variants_) {
    for (std::size_t cut = 1; cut < letter.size(); ++cut) {
      const std::size_t shared = std::min(letter.size() - cut, pattern.size());
      if (ends.head.starts_with(letter.substr(cut, shared))) {
        heads.insert(folded.substr(cut, shared) + ends.head.substr(shared));
      }
    }
    if (letter.starts_with(ends.tail)) tails.insert(folded.substr(0, ends.tail.size()));
  }
  std::vector<std::string> found;
  for (const std::string& head : heads) {
    for (const std::string& tail : tails) {
      found.emplace_back(pattern)
          .replace(0, head.size(), head)
          .replace(pattern.size() - tail.size(), tail.size(), tail);
    }
  }
  return found;
}

std::vector<std::string> Caseless::spellings_of_prefix(std::string_view key,
                                                       std::size_t most) const {
  constexpr std::size_t longest_prefix = 32;
  std::vector<std::string> spellings{""};
  while (!key.empty() && spellings[0].size() < longest_prefix) {
    std::vector<std::string_view> forms{key.substr(0, 1)};
    for (const auto& [letter, folded] : variants_) {
      if (!key.starts_with(folded)) continue;
      forms[0] = folded;
      forms.emplace_back(letter);
    }
    if (spellings.size() * forms.size() > most) break;
    std::vector<std::string> longer;
    for (const std::string& spelling : spellings) {
      for (const std::string_view form : forms) longer.emplace_back(spelling).append(form);
    }
    spellings = std::move(longer);
    key.remove_prefix(forms[0].size());
  }
  return spellings;
}

std::unique_ptr<CaseAnchors> CaseAnchors::of(const Dictionary& keys, const Caseless& caseless) {
  // Six letters with two forms each are rare in any text, and take microseconds to prepare.
  constexpr std::size_t most_spellings = 64;
  if (keys.size() > most_for_anchors) return nullptr;
  Strings spellings;
  for (Key key = 0; key < keys.size(); ++key) {
    for (const std::string& spelling :
         caseless.spellings_of_prefix(keys.bytes(key), most_spellings))
      spellings.add(spelling);
  }
  auto anchors = std::make_unique<CaseAnchors>(spellings);
  for (Key anchor = 0; anchor < anchors->keys.size(); ++anchor) {
    std::string folded(anchors->keys.bytes(anchor));
    unicode::fold_simply(folded, folded.data());
    const Key key = keys.lower_bound(folded);
    assert(key < keys.size());  // every anchor folds to a prefix of a key
    const bool is_extended = key + 1 < keys.size() && keys.bytes(key + 1).starts_with(folded);
    anchors->whole_key.push_back(keys.bytes(key) == folded && !is_extended ? key : no_key);
  }
  return anchors;
}

RaggedEnds::RaggedEnds(std::string_view pattern)
    : tail(pattern.substr(pattern.size() - utf8::unfinished_size(pattern))) {
  const std::string_view start = pattern.substr(0, most_continuations);
  head.assign(start.begin(), std::ranges::find_if_not(start, utf8::is_continuation));
}

}  // namespace occur::detail
