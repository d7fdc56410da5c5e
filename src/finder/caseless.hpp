// Options::ignore_case beyond ASCII. The engines (see engine.hpp) can fold only ASCII as they
// search.
//
// The keys are folded beforehand. If they have letters beyond ASCII, the engine searches a copy of
// the text in which the variants of just those letters are folded. A variant is a letter that folds
// to another of the same length in UTF-8. Caseless has an engine of its own to find them, so a copy
// takes linear time.
//
// Invariants: a variant is as long as its folded form, so an offset in the copy is an offset in the
// text. A byte's folded value does not depend on where the copy begins or ends.
//
// Example: the key "café" has one variant, É (C3 89) for é (C3 A9). The text "CAFÉ" is copied as
// "CAFé", and the engine matches that.
//
// A pattern may be a fragment of a letter. If the lone byte 89 is a pattern too, the copy above has
// A9 where it matches. The forms that a match can take in the copy are the pattern's images: here
// 89 and A9. Each image is a key, and RaggedEnds then checks for the 89 in the real text.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "dictionary.hpp"
#include "engine.hpp"
#include "small_buffer.hpp"
#include "unicode/simple_case.hpp"

namespace occur::detail {

class Caseless {
 public:
  explicit Caseless(std::vector<unicode::Variant> variants);

  /// Makes folded copies, in buffers of its own. Each thread needs one.
  class Copier {
   public:
    explicit Copier(const Caseless& caseless);
    /// The folded text[from, to), valid until the next call.
    std::string_view copy(std::string_view text, std::size_t from, std::size_t to);

   private:
    const Caseless& caseless_;
    Scanner scanner_;
    // These sizes let a short text be copied with no allocation. The 8 covers the three bytes that
    // a copy adds at each end.
    SmallBuffer<Hit, short_stretch / 2 + spare_hits> hits_;
    SmallBuffer<char, 2 * short_stretch + 8> copy_;
  };

  /// A pattern may start or end inside a letter of the text, which the copy then alters. These are
  /// all the forms that a match of the folded pattern can have there.
  [[nodiscard]] std::vector<std::string> images(std::string_view pattern) const;

  /// Every spelling of a prefix of a folded key. The prefix grows while it has at most `most`
  /// spellings, up to about 32 bytes.
  [[nodiscard]] std::vector<std::string> spellings_of_prefix(std::string_view key,
                                                             std::size_t most) const;

 private:
  std::vector<unicode::Variant> variants_;
  Dictionary letters_;  // key i is variant i
  Engine engine_;
};

/// A prefilter that needs no folded copy. An anchor is a spelling of the first letters of a key:
/// "été" has the anchors "été", "étÉ", "Été" and "ÉtÉ". A key can start only where an anchor does,
/// so only those starts have to be folded and searched.
struct CaseAnchors {
  explicit CaseAnchors(const Strings& spellings) : keys(spellings), engine(keys, true) {}

  /// Returns null if there are too many keys for the anchors to be selective.
  static std::unique_ptr<CaseAnchors> of(const Dictionary& keys, const Caseless& caseless);

  Dictionary keys;
  Engine engine;
  /// For each anchor, the key that it spells in full, if that is the longest key that can start
  /// there. Otherwise no_key.
  std::vector<Key> whole_key;
};

/// The bytes at a pattern's ends that may be part of a letter of the text. They equal only
/// themselves, so a match of an image counts only if the text has them.
struct RaggedEnds {
  explicit RaggedEnds(std::string_view pattern);
  [[nodiscard]] bool exist() const { return !head.empty() || !tail.empty(); }
  [[nodiscard]] bool fit(std::string_view match) const {
    return match.starts_with(head) && match.ends_with(tail);
  }

  std::string head;
  std::string tail;
};

}  // namespace occur::detail
