#include "index/anchors.hpp"

namespace occur::index {

void FoldedWriter::append(std::string_view chunk, Ending ending) {
  stream_.feed(chunk, ending, [&](const Window& window, const OffsetMap& map) {
    write(window, map);
    return window.end();
  });
}

void FoldedWriter::write(const Window& window, const OffsetMap& map) {
  const auto next_anchored = [&] {
    return anchors_.size() / pair_size * anchor_step - folded_start_;
  };
  for (std::size_t hint = 0; next_anchored() < window.end();) {
    const auto [original, derived] = map.piece_at(next_anchored(), hint);
    // The map reports an unchanged character byte by byte, so step back to its first byte.
    std::uint64_t inner = 0;
    while (utf8::is_continuation(window.bytes[index_in(window, derived.begin - inner)])) ++inner;
    anchors_.append_numbers(
        {folded_start_ + derived.begin - inner, original_start_ + original.begin - inner});
  }
  folded_.append(rest_of(window, folded_.size() - folded_start_));
}

void FoldedWriter::end_document(std::uint64_t separator_offset) {
  append({}, Ending::last);
  if (folded_.size() % anchor_step == 0)
    anchors_.append_numbers({folded_.size(), separator_offset});
  folded_.append({&separator, 1});
  ends_.append_numbers({folded_.size()});
  original_start_ = separator_offset + 1;
  folded_start_ = folded_.size();
  stream_.start_at(0);
}

Range original_starts(const detail::IndexFile& file, Range searched) {
  if (!file.is_folded()) return searched;
  const Numbers<> anchors = file.numbers(SectionKind::anchors);
  // A lower bound, in the original, for the clusters that start at or after an anchor's byte.
  const auto earliest = [&](std::uint64_t anchor) -> std::uint64_t {
    if (2 * anchor >= anchors.size()) return file.text().size();
    const bool starts_earlier = anchors[2 * anchor] < anchor * anchor_step;
    return std::min<std::uint64_t>(file.text().size(),
                                   anchors[2 * anchor + 1] + (starts_earlier ? 1 : 0));
  };
  return {earliest(searched.begin / anchor_step), earliest(divide_up(searched.end, anchor_step))};
}

Index::Place place_of(const detail::IndexFile& file, std::uint64_t searched) {
  const auto [number, range] = file.searched_document_at(searched);
  if (!file.is_folded()) return {number, searched - range.begin};

  const Index::Document document = file.document(number);
  const Numbers<> anchors = file.numbers(SectionKind::anchors);
  const std::uint64_t anchor = searched / anchor_step;
  const std::uint64_t folded_start = std::max(range.begin, anchors[2 * anchor]);
  const std::uint64_t start =
      folded_start == range.begin ? 0 : anchors[2 * anchor + 1] - file.start_of(document);
  if (folded_start > searched || start > document.text.size())
    file.throw_damaged("its anchors are wrong");

  fold::FoldedText folded(file.contents().form.fold);
  folded.start_at(start);
  const std::uint64_t wanted = start + (searched - folded_start);
  const Window text{document.text};
  // A byte folds to at most most_growth bytes. So these steps never begin a cluster beyond the
  // wanted one, which could be a long run of white space.
  constexpr std::uint64_t most_growth = 11;
  while (folded.end() <= wanted && folded.position() < text.end()) {
    const std::uint64_t step = 1 + (wanted - folded.end()) / most_growth;
    folded.fold(text, std::min(text.end(), folded.position() + step));
  }
  std::size_t hint = 0;
  return {number, std::min(text.end(), folded.map().piece_at(wanted, hint).original.begin)};
}

}  // namespace occur::index
