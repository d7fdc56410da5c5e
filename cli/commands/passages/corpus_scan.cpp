#include "commands/passages/corpus_scan.hpp"

namespace cli {

void add_decoded_reading(occur::SharedPassages::Reader& reader, occur::Source source,
                         std::string_view line) {
  const auto add = [&](std::string_view text, std::uint64_t offset) {
    reader.start(source, offset);
    reader.finish(text);
  };
  Unescaped decoded;
  decoded.assign(line);
  ++source.part;
  add(decoded.text, 0);
  // The stretches between the escapes are the same in both readings, so their passages have now
  // been counted twice. Adding each stretch with the weight -1 takes one count back.
  source.weight = -1;
  std::size_t place = 0;
  for (std::size_t at = 0, plain = 0; at <= decoded.text.size(); ++at) {
    const occur::Range spelled = decoded.map.piece_at(at, place).original;
    if (at < decoded.text.size() && spelled.end - spelled.begin == 1) continue;
    if (plain < at) add(std::string_view(decoded.text).substr(plain, at - plain), plain);
    plain = at + 1;
  }
}

std::uint64_t CorpusScan::run() {
  job_.each_block(blocks_for_pieces, [&](const Block& block, Turn& turn, Workspace& /*own*/) {
    process(block, turn);
  });
  if (open_) open_->finish();
  return documents_;
}

void CorpusScan::process(const Block& block, Turn& turn) {
  Reader own(passages_);
  bool leaves_own_open = false;
  std::string head;  // the bytes before the seam, of a document that began in an earlier block
  bool is_all_head = false;
  std::uint64_t begun = 0;
  each_piece(job_.input, block, [&](const DocumentPiece& piece) {
    begun += piece.begins ? 1 : 0;
    if (piece.begins && piece.ends) return add_whole(own, block, piece);
    const std::optional<occur::Range> seam =
        piece.begins ? occur::Range{0, 0} : passages_.seam_in(piece.text);
    head += piece.text.substr(0, seam ? seam->end : piece.text.size());
    is_all_head = !seam && !piece.ends;
    if (!seam) return;
    own.start(source_of(block, piece), piece.offset + seam->begin);
    piece.ends ? own.finish(piece.text.substr(seam->begin))
               : own.feed(piece.text.substr(seam->begin));
    leaves_own_open = !piece.ends;
  });
  documents_ += begun;
  if (block.records != nullptr) return;
  turn.take();
  if (is_all_head) return open_.value().feed(head);
  if (std::optional<Reader> before = std::exchange(open_, std::nullopt)) before->finish(head);
  if (leaves_own_open) open_ = std::move(own);
}

void CorpusScan::add_whole(Reader& reader, const Block& block, const DocumentPiece& piece) const {
  if (piece.text.size() < options_.min_length && options_.fold == occur::Fold::none) return;
  const occur::Source source = source_of(block, piece);
  reader.start(source, piece.offset);
  reader.finish(piece.text);
  if (block.records != nullptr && block.records->is_escaped_stray(piece.number))
    add_decoded_reading(reader, source, piece.text);
}

occur::Source CorpusScan::source_of(const Block& block, const DocumentPiece& piece) const {
  return {job_.order, piece.place,
          labels_.of(job_.input, block, piece, Labels::Side{!options_.lists_sources})};
}

}  // namespace cli
