// Writes a text with the new text in place of each match.
#pragma once

#include <array>
#include <cassert>
#include <cstring>
#include <occur/replacer.hpp>

#include "steps.hpp"

namespace occur::detail {

/// Joins short pieces, so that the caller is not called twice for each match.
class Joiner {
 public:
  explicit Joiner(const OnPiece& on_piece) : on_piece_(on_piece) {}

  /// `readable` bytes from the piece's start may be read. A short piece is copied as fixed_copy
  /// bytes, past its end and into the buffer's slack. A long piece that does not fit goes to the
  /// caller without a copy.
  void add(std::string_view piece, std::size_t readable) {
    take_steps_over(piece.size());
    if (piece.size() >= capacity - size_) {
      flush();
      if (piece.size() >= capacity / 4) return on_piece_(piece);
    }
    assert(size_ + piece.size() < capacity);
    if (piece.size() <= fixed_copy && readable >= fixed_copy) {
      // A copy of a fixed size needs no call and no branch.
      std::memcpy(&bytes_[size_], piece.data(), fixed_copy);
    } else {
      piece.copy(&bytes_[size_], piece.size());
    }
    size_ += piece.size();
  }

  void flush() {
    if (size_ > 0) on_piece_({bytes_.data(), size_});
    size_ = 0;
  }

 private:
  static constexpr std::size_t capacity = 16384;
  static constexpr std::size_t fixed_copy = 32;

  const OnPiece& on_piece_;
  std::array<char, capacity + fixed_copy> bytes_;
  std::size_t size_ = 0;
};

/// Takes matches in the order of their starts. In masking, a match may overlap the one before. It
/// then only widens the range that the earlier mask replaces.
class Splicer {
 public:
  /// The result for the text before `done` has been given already.
  Splicer(const Pairs& pairs, std::string_view text, std::size_t done, const OnPiece& on_piece)
      : pairs_(pairs), text_(text), done_(done), out_(on_piece) {}

  /// Returns the size of the new text that it wrote, and of the text that it dropped.
  std::pair<std::size_t, std::size_t> replace(std::size_t start, std::size_t end,
                                              std::size_t pattern) {
    assert(start < end && end <= text_.size());
    if (start < done_) [[unlikely]] {
      assert(pairs_.masks);
      const std::size_t dropped = end - std::min(end, done_);
      done_ += dropped;
      return {0, dropped};
    }
    const std::size_t number = pairs_.masks ? 0 : pattern;
    const std::string_view new_text = pairs_.news[number];
    const std::size_t readable = pairs_.news.bytes.size() - pairs_.news.start_of(number);
    out_.add({text_.data() + done_, start - done_}, text_.size() - done_);
    out_.add(new_text, readable);
    done_ = end;
    ++replacements_;
    return {new_text.size(), end - start};
  }

  /// The end of what the matches so far have replaced.
  [[nodiscard]] std::size_t done() const { return done_; }

  /// Gives the rest of the text before `end`, and returns the number of replacements.
  std::uint64_t finish(std::size_t end) {
    if (done_ < end) out_.add(text_.substr(done_, end - done_), 0);
    out_.flush();
    return replacements_;
  }

 private:
  const Pairs& pairs_;
  std::string_view text_;
  std::size_t done_;
  std::uint64_t replacements_ = 0;
  Joiner out_;
};

}  // namespace occur::detail
