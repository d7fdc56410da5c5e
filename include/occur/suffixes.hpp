// The suffixes of one text in memory, in order, and as a tree.
#pragma once

#include <cstddef>
#include <cstdint>
#include <occur/export.hpp>
#include <occur/text.hpp>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace occur {

/// The longest text for one suffix array. An Index takes longer ones.
inline constexpr std::size_t max_sorted_bytes = (std::size_t{1} << 31) - 1;

/// The starts of all suffixes, in byte order. Linear time. Beside the result it usually takes one
/// byte of memory per byte of text, and always less than five.
[[nodiscard]] OCCUR_EXPORT std::vector<std::uint32_t> suffix_array(Text text);

/// How many bytes each suffix shares with the one before it in the order; 0 for the first.
[[nodiscard]] OCCUR_EXPORT std::vector<std::uint32_t> lcp_array(
    Text text, std::span<const std::uint32_t> suffixes);

/// A maximal repeat: a passage that occurs twice or more, and cannot grow on either side without
/// losing an occurrence.
struct Repeat {
  std::size_t length;
  std::size_t count;
  std::size_t first_offset;

  friend constexpr bool operator==(const Repeat&, const Repeat&) = default;
};

/// A suffix tree, as a view over the suffix array and the LCP array: a node is a range of the
/// suffix array. It owns its text, and takes nine bytes of memory for each byte of text. Every
/// suffix is a leaf, so one that starts a longer suffix hangs on an edge with an empty label.
class OCCUR_EXPORT SuffixTree {
 public:
  class Node {
   public:
    friend constexpr bool operator==(const Node&, const Node&) = default;

   private:
    friend SuffixTree;
    Node() = default;
    std::size_t first_ = 0;
    std::size_t last_ = 0;
    std::size_t parent_depth_ = 0;
    std::size_t depth_ = 0;
  };

  explicit SuffixTree(Text text);

  [[nodiscard]] std::string_view text() const { return text_; }
  [[nodiscard]] Node root() const;

  /// A node's children in byte order; a leaf has none. Each child takes logarithmic time.
  [[nodiscard]] std::vector<Node> children(Node node) const;

  /// The length of the string from the root to the node.
  [[nodiscard]] std::size_t depth(Node node) const { return checked(node).depth_; }

  /// The bytes on the edge into the node.
  [[nodiscard]] std::string_view label(Node node) const;

  /// Where the node's string occurs, in the order of the suffixes.
  [[nodiscard]] std::span<const std::uint32_t> leaves(Node node) const;

  /// The highest node whose string starts with the pattern, if that occurs.
  [[nodiscard]] std::optional<Node> descend(Text pattern) const;

  /// The `top` longest repeats; ties are ordered by offset. It makes one pass over the arrays.
  [[nodiscard]] std::vector<Repeat> repeats(std::size_t top) const;

 private:
  [[nodiscard]] Node checked(Node node) const;
  /// The node of the suffixes [first, last).
  [[nodiscard]] Node node_of(std::size_t first, std::size_t last) const;
  [[nodiscard]] std::size_t least_shared(std::size_t from, std::size_t to) const;

  std::string text_;
  std::vector<std::uint32_t> suffixes_;
  /// The LCP array, then the least of each 64 entries of the level before.
  std::vector<std::vector<std::uint32_t>> shared_;
};

}  // namespace occur
