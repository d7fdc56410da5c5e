// A suffix tree simulated on a suffix array and its LCP array (an enhanced suffix array). A node is
// an LCP interval: a range of suffixes, whose depth is the least LCP value inside it. A tree of
// minima answers that range minimum query in logarithmic time.
#include <algorithm>
#include <limits>
#include <occur/suffixes.hpp>
#include <stdexcept>

#include "platform/compiler.hpp"

namespace occur {
namespace {

/// The fan-out of the tree of minima. A larger one takes less memory, but a query scans more.
constexpr std::size_t fan = 64;

/// A node on the current path of repeats(), whose last leaf has not been reached yet.
struct Open {
  static constexpr std::uint32_t diverse = 256;

  std::uint32_t depth;
  std::uint32_t count;
  std::uint32_t first_offset;
  std::uint32_t byte_before;  // the byte before every occurrence, or `diverse` if they differ

  void adopt(const Open& child) {
    count += child.count;
    first_offset = std::min(first_offset, child.first_offset);
    if (byte_before != child.byte_before) byte_before = diverse;
  }
};

bool ranks_higher(const Repeat& a, const Repeat& b) {
  return a.length != b.length ? a.length > b.length : a.first_offset < b.first_offset;
}

}  // namespace

SuffixTree::SuffixTree(Text text) : suffixes_(suffix_array(text)) {
  shared_.push_back(lcp_array(text, suffixes_));
  text_ = text.view();
  while (shared_.back().size() > fan) {
    const std::span<const std::uint32_t> below = shared_.back();
    std::vector<std::uint32_t> level(below.size() / fan);
    for (std::size_t i = 0; i < level.size(); ++i)
      level[i] = std::ranges::min(below.subspan(i * fan, fan));
    shared_.push_back(std::move(level));
  }
}

SuffixTree::Node SuffixTree::root() const {
  Node node;
  node.last_ = text_.size();
  return node;
}

SuffixTree::Node SuffixTree::checked(Node node) const {
  if (node.last_ > text_.size() ||
      (node.depth_ > 0 && suffixes_[node.first_] + node.depth_ > text_.size())) {
    throw std::invalid_argument("the node is of another tree");
  }
  return node;
}

std::size_t SuffixTree::least_shared(std::size_t from, std::size_t to) const {
  std::uint32_t least = std::numeric_limits<std::uint32_t>::max();
  for (auto level = shared_.begin(); from < to; ++level, from /= fan, to /= fan) {
    const bool is_top = level + 1 == shared_.end();
    while (from < to && (is_top || from % fan != 0)) least = std::min(least, (*level)[from++]);
    while (from < to && to % fan != 0) least = std::min(least, (*level)[--to]);
  }
  return least;
}

SuffixTree::Node SuffixTree::node_of(std::size_t first, std::size_t last) const {
  const std::vector<std::uint32_t>& shared = shared_.front();
  Node node;
  node.first_ = first;
  node.last_ = last;
  node.parent_depth_ = std::max(shared[first], last < shared.size() ? shared[last] : 0);
  node.depth_ = last - first == 1 ? text_.size() - suffixes_[first] : least_shared(first + 1, last);
  return node;
}

std::vector<SuffixTree::Node> SuffixTree::children(Node node) const {
  std::vector<Node> found;
  if (leaves(node).size() == 1 && node.depth_ > 0) return found;
  const auto next_byte = [&](std::size_t start) {
    return start + node.depth_ < text_.size()
               ? static_cast<std::uint8_t>(text_[start + node.depth_])
               : -1;
  };
  for (std::size_t first = node.first_; first < node.last_; first = found.back().last_) {
    const auto rest = std::span(suffixes_).subspan(first, node.last_ - first);
    const auto end =
        std::ranges::upper_bound(rest.subspan(1), next_byte(rest.front()), {}, next_byte);
    found.push_back(node_of(first, first + static_cast<std::size_t>(end - rest.begin())));
  }
  return found;
}

std::string_view SuffixTree::label(Node node) const {
  if (depth(node) == 0) return {};
  return text().substr(suffixes_[node.first_], node.depth_).substr(node.parent_depth_);
}

std::span<const std::uint32_t> SuffixTree::leaves(Node node) const {
  return std::span(suffixes_).first(checked(node).last_).subspan(node.first_);
}

std::optional<SuffixTree::Node> SuffixTree::descend(Text pattern) const {
  if (pattern.view().empty()) throw std::invalid_argument("a pattern is empty");
  const auto head = [&](std::size_t start) { return text().substr(start, pattern.view().size()); };
  const auto range = std::ranges::equal_range(suffixes_, pattern.view(), {}, head);
  if (range.empty()) return std::nullopt;
  const auto first = static_cast<std::size_t>(range.begin() - suffixes_.begin());
  return node_of(first, first + range.size());
}

/// Finds the maximal repeats in one bottom-up pass over the LCP intervals. The string of an inner
/// node is right-maximal. It is also left-maximal if different bytes precede its occurrences.
std::vector<Repeat> SuffixTree::repeats(std::size_t top) const {
  std::vector<Repeat> best;  // a heap, the lowest in rank first
  const auto close = [&](const Open& node) {
    const Repeat repeat{node.depth, node.count, node.first_offset};
    if (node.byte_before != Open::diverse || top == 0 ||
        (best.size() == top && !ranks_higher(repeat, best.front())))
      return;
    if (best.size() == top) {
      std::ranges::pop_heap(best, ranks_higher);
      best.pop_back();
    }
    best.push_back(repeat);
    std::ranges::push_heap(best, ranks_higher);
  };
  std::vector<Open> path{Open{}};
  for (std::size_t i = 0; i < suffixes_.size(); ++i) {
    platform::prefetch(&text_[suffixes_[std::min(i + 32, suffixes_.size() - 1)]]);
    const std::uint32_t start = suffixes_[i];
    const std::uint32_t depth = i + 1 < suffixes_.size() ? shared_.front()[i + 1] : 0;
    Open done{0, 1, start,
              start == 0 ? Open::diverse : static_cast<std::uint8_t>(text_[start - 1])};
    for (; path.back().depth > depth; path.pop_back()) {
      path.back().adopt(done);
      close(done = path.back());
    }
    done.depth = depth;
    path.back().depth == depth ? path.back().adopt(done) : path.push_back(done);
  }
  std::ranges::sort_heap(best, ranks_higher);
  return best;
}

}  // namespace occur
