// Decides the end of a text that is still growing, and tells which starts depend on what comes
// next.
//
// The engines cannot serve there. They read up to the longest key past each stretch, and a text may
// pause after every byte. A Frontier reads each byte once, and keeps its place from pause to pause.
//
// Invariants, for the starts [begin(), end()):
//  - earliest_ and the nodes that its links lead to are the starts whose text is a prefix of a key.
//  - For each other start, longest_keys_ has the longest key there.
#pragma once

#include <cstdint>
#include <deque>
#include <occur/searcher.hpp>

#include "finder/plan.hpp"
#include "finder/prefixes.hpp"

namespace occur::detail {

/// Offsets count from the start of the whole text. It borrows the plan.
class Frontier {
 public:
  explicit Frontier(const Plan& plan) : plan_(plan), prefixes_(plan.keys) {}

  /// Warns that the next window may belong to another text, so what was read must be checked.
  void doubt() { is_in_doubt_ = true; }

  /// Reads on to the end of a later window of the text, and drops the starts before `from`. If more
  /// bytes are new than the longest key has, it skips the earlier ones, since an engine can then
  /// scan them in linear time. With `ends_openly`, a key that ends with the window cannot be judged
  /// yet.
  void advance(const Window& window, std::uint64_t from, bool ends_openly = false);

  /// The starts from `from` up to this one are not open, and are left to the engine.
  [[nodiscard]] std::uint64_t begin() const { return begin_; }
  /// Where the last character begins, if it matters and is unfinished. Otherwise the window's end.
  [[nodiscard]] std::uint64_t end() const { return begin_ + longest_keys_.size(); }

  struct Verdict {
    Key key;       // the longest that can be judged by now, or no_key
    bool is_open;  // whether the text from here could still grow into a match
  };
  /// Judges one start. Until the next advance(), the starts must be asked for in ascending order.
  /// If `may_grow` is false, the start never counts as open.
  Verdict at(std::uint64_t start, bool may_grow = true);

  /// The lowest number of a pattern that may yet match at the start that at() has just found open.
  std::uint32_t lowest_pending();

 private:
  void drop_before(std::uint64_t start);
  [[nodiscard]] bool has_read(const Window& window) const;
  void restart_at(std::uint64_t start);
  [[nodiscard]] std::string spelled(const Window& window, Range bytes) const;
  void read(std::uint8_t byte);
  /// Follows the links from `node` to the first node whose text begins at or after `start`.
  [[nodiscard]] Prefixes::NodeId first_from(std::uint64_t start, Prefixes::NodeId node) const;
  /// Whether the prefix is a key whose test needs the next character.
  [[nodiscard]] bool awaits_neighbour(const Prefixes::Prefix& prefix) const {
    return (plan_.options.whole_words || ends_openly_) && prefix.is_key();
  }
  Key& longest_key(std::uint64_t start) {
    assert(begin_ <= start && start < end());
    return longest_keys_[static_cast<std::size_t>(start - begin_)];
  }

  const Plan& plan_;
  Prefixes prefixes_;
  std::uint64_t begin_ = 0;
  std::deque<Key> longest_keys_;
  Prefixes::NodeId earliest_ = Prefixes::root;
  Prefixes::NodeId asked_ = Prefixes::root;  // the node that the last call of at() reached
  bool ends_openly_ = false;
  bool is_in_doubt_ = false;
};

}  // namespace occur::detail
