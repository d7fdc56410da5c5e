#include <array>
#include <cstring>
#include <occur/detail/access.hpp>

namespace occur {
namespace {

/// Joins short pieces, so that the caller is not called twice for each match.
class Joiner {
 public:
  explicit Joiner(const OnPiece& on_piece) : on_piece_(on_piece) {}

  /// `readable` bytes from the piece's start may be read.
  void add(std::string_view piece, std::size_t readable) {
    if (piece.size() >= room - size_) {
      flush();
      if (piece.size() >= room / 4) return on_piece_(piece);
    }
    if (piece.size() <= usual && readable >= usual) {
      std::memcpy(&bytes_[size_], piece.data(), usual);  // a fixed size needs no call and no branch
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
  static constexpr std::size_t room = 16384;
  static constexpr std::size_t usual = 32;

  const OnPiece& on_piece_;
  std::array<char, room + usual> bytes_;
  std::size_t size_ = 0;
};

Options without_overlaps(Options options) {
  if (options.mode == Mode::all) options.mode = Mode::leftmost_longest;
  return options;
}

}  // namespace

void detail::Pairs::add(Text old_text, Text new_text) {
  olds.add(old_text.view());
  news += new_text.view();
  new_bounds.push_back(news.size());
}

Replacer::Replacer(Options options, detail::Pairs pairs)
    : finder_(without_overlaps(options), std::exchange(pairs.olds, {})),
      pairs_(std::make_shared<const detail::Pairs>(std::move(pairs))) {}

std::uint64_t detail::Access::replace(const Replacer& replacer, Scan& scan, const Window& window,
                                      const OnPiece& on_piece) {
  const Pairs& pairs = *replacer.pairs_;
  const std::string_view text = window.text;
  const std::string_view news = pairs.news;
  Joiner out(on_piece);
  std::size_t done = window.from;
  std::uint64_t count = 0;
  scan.start(window);
  for (auto batch = scan.next(); !batch.empty(); batch = scan.next()) {
    for (const Match& match : batch) {
      const std::size_t begin = pairs.new_bounds[match.pattern];
      out.add({text.data() + done, match.start - done}, text.size() - done);
      out.add({news.data() + begin, pairs.new_bounds[match.pattern + 1] - begin},
              news.size() - begin);
      done = match.end;
    }
    count += batch.size();
  }
  out.add(text.substr(done, scan.rest().from - done), 0);
  out.flush();
  return count;
}

std::string Replacer::replace(Text text) const {
  std::string result;
  result.reserve(text.view().size() + text.view().size() / 8);
  detail::Scan scan(finder_);
  detail::Access::replace(*this, scan, {.text = text.view()},
                          [&](std::string_view piece) { result += piece; });
  return result;
}

ReplaceStream Replacer::stream() const { return {*this, finder_}; }

std::uint64_t ReplaceStream::advance(std::string_view chunk, Stream::Until until,
                                     const OnPiece& on_piece) {
  std::uint64_t count = 0;
  stream_.advance(chunk, until,
                  [&](detail::Scan& scan, const detail::Window& window, std::uint64_t /*offset*/) {
                    count += detail::Access::replace(replacer_, scan, window, on_piece);
                  });
  return count;
}

std::uint64_t ReplaceStream::feed(Text chunk, const OnPiece& on_piece) {
  return advance(chunk.view(), Stream::Until::margin, on_piece);
}
std::uint64_t ReplaceStream::flush(const OnPiece& on_piece) {
  return advance({}, Stream::Until::uncertain, on_piece);
}
std::uint64_t ReplaceStream::finish(const OnPiece& on_piece) {
  return advance({}, Stream::Until::end, on_piece);
}

}  // namespace occur
