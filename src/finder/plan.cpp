#include "finder/plan.hpp"

#include <algorithm>
#include <utility>

#include "finder/landmarks.hpp"
#include "simd/word.hpp"

namespace occur::detail {

Plan::Plan(Strings patterns, Options chosen)
    : options(chosen),
      pattern_count(patterns.size()),
      keys(keys_of(std::exchange(patterns, {}))),
      engine(keys, lowers_ascii && std::ranges::any_of(keys.all_bytes(), simd::is_lower)) {}

Plan::~Plan() = default;

Dictionary Plan::keys_of(Strings patterns) {
  if (options.fold != Fold::none) return folded_keys(patterns);
  return options.ignore_case ? caseless_keys(std::move(patterns)) : Dictionary(patterns);
}

Dictionary Plan::folded_keys(const Strings& patterns) {
  fold::FoldedText folder(fold::Alphabet::of(options), max_pattern_bytes);
  Strings spellings;
  std::size_t longest = 0;
  for (std::size_t i = 0; i < pattern_count; ++i) {
    const std::string_view key = folder.fold_pattern(patterns[i], i);
    spellings.add(key);
    longest = std::max({longest, key.size(), patterns[i].size()});
  }
  fold.emplace(options, longest);
  return Dictionary(spellings);
}

Dictionary Plan::caseless_keys(Strings patterns) {
  for (std::size_t i = 0; i < pattern_count; ++i) {
    unicode::fold_simply(patterns[i], &patterns.bytes[patterns.start_of(i)]);
  }
  std::vector<unicode::Variant> variants = unicode::variants_in(patterns.bytes);
  if (variants.empty()) return Dictionary(patterns);
  caseless = std::make_unique<Caseless>(std::move(variants));

  Strings spellings;
  std::vector<std::uint32_t> numbers;
  for (std::uint32_t i = 0; i < pattern_count; ++i) {
    if (const RaggedEnds ends(patterns[i]); ends.exist()) {
      ragged.emplace_hint(ragged.end(), i, ends);
      for (const std::string& image : caseless->images(patterns[i])) spellings.add(image);
    } else {
      spellings.add(patterns[i]);
    }
    numbers.resize(spellings.size(), i);
  }
  return Dictionary(spellings, numbers);
}

const CaseAnchors* Plan::anchors() const {
  return anchors_
      .get([this] { return ragged.empty() ? CaseAnchors::of(keys, *caseless) : nullptr; })
      .get();
}

const Landmarks* Plan::landmarks() const {
  return landmarks_.get([this] { return Landmarks::of(*this); }).get();
}

std::string Plan::spelled(std::string_view text, std::size_t from, std::size_t to) const {
  std::string copy = caseless ? std::string(Caseless::Copier(*caseless).copy(text, from, to))
                              : std::string(text.substr(from, to - from));
  if (lowers_ascii) std::ranges::transform(copy, copy.begin(), simd::lower_byte);
  return copy;
}

}  // namespace occur::detail
