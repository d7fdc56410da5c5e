#include "commands/passages/removal.hpp"

#include "rewrite/compressor.hpp"
#include "rewrite/record_editor.hpp"

namespace cli {

bool Removal::turn_to(occur::Range documents) {
  document_ = documents.begin;
  while (next_ && next_->document < document_) next_ = repeated_.next();
  return next_ && next_->document < documents.end;
}

void Removal::run(const std::string& path, const OnBytes& sink) {
  const Selection selection;
  Paths paths({path}, {}, selection, CurrentDirectory::never, decoding_.watcher);
  Runner runner({.decoding = decoding_,
                 .open = [&](const Path& named) { return open_encoded(named, decoding_); },
                 .fills_one_result = true});
  const RangeTotals before = totals_;
  runner.run(paths, [&](Job& job) {
    Input& input = job.input;
    if (!input.encoding.empty()) input.add_stage(exact_decoder(input.encoding));
    Compressor compressor(input, decoding_.threads, sink);
    Encoder encoder(input.encoding, input.mark,
                    [&](std::string_view bytes) { compressor.write(bytes); });
    const auto cut = [&](const Block& block, Turn& /*turn*/, Workspace& workspace) {
      Draft draft(workspace.out, [&](const Draft& made) { encoder.write(made.out); });
      block.records == nullptr ? cut_text(input, block, draft) : cut_values(input, block, draft);
      draft.commit();
    };
    if (!job.each_block(blocks_for_pieces, std::ref(cut))) return;
    encoder.finish();
    compressor.finish();
  });
  if (runner.has_read_input() && !runner.failed()) return;
  totals_ = {before.ranges, before.bytes, true};
  throw Failed{};
}

void Removal::cut_text(const Input& input, const Block& block, Draft& draft) {
  const std::uint64_t begin = block.offset - input.first_offset;
  const std::uint64_t end = begin + block.text.size();
  std::uint64_t done = begin;
  while (next_ && next_->document == document_ && next_->start < end) {
    if (next_->start > done) draft.out += block.text.substr(done - begin, next_->start - done);
    done = std::min(end, next_->end);
    if (next_->end > end) break;
    totals_.add(*next_);
    next_ = repeated_.next();
  }
  draft.out += block.text.substr(done - begin);
}

void Removal::cut_values(const Input& input, const Block& block, Draft& draft) {
  RecordEditor editor(block, draft);
  each_piece(input, block, [&](const DocumentPiece& piece) {
    if (is_too_short(block, piece, min_length_)) return;
    const bool is_stray = block.records->node_of(piece.number).kind == JsonKind::stray;
    const std::uint64_t start = block.records->values().window_of(piece.number).offset;
    for (; next_ && next_->document == document_; next_ = repeated_.next()) {
      if (next_->end > piece.text.size()) throw Failure("changed while it was being read");
      if (is_stray) continue;
      editor.replace(piece.number, {start + next_->start, start + next_->end}, "");
      totals_.add(*next_);
    }
    ++document_;
  });
  editor.finish();
}

}  // namespace cli
