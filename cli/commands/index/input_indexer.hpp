// Hands the inputs to the library's builder, and notes where each document came from.
#pragma once

#include "commands/documents.hpp"
#include "commands/index/staleness.hpp"
#include "input/splitters/json/records.hpp"
#include "options/input_flags.hpp"
#include "run/runner.hpp"

namespace cli {

class InputIndexer {
 public:
  /// It borrows the builder.
  InputIndexer(occur::IndexBuilder& builder, const InputFlags& inputs, bool are_several)
      : builder_(builder), facts_{.are_several = are_several, .are_raw = inputs.decoding.raw} {
    if (const std::optional<RecordRule>& records = inputs.decoding.records) {
      facts_.fields = records->fields;
      facts_.are_as_stored = false;
      if (records->id) facts_.id = {*records->id};
    }
    facts_.file_flags.assign(inputs.selection.settings.begin(), inputs.selection.settings.end());
    timespec now{};
    ::clock_gettime(CLOCK_REALTIME_COARSE, &now);  // File times come from this clock.
    facts_.start_time = sortable(now);
  }

  void add_directory(const Path& path, const struct stat& status) {
    if (facts_.working_directory.empty())
      facts_.working_directory = std::filesystem::current_path();
    sources_.add(IndexedDirectory{
        normal_path(path.text), stamp_of(status),
        path.is_named ? std::optional<std::string_view>(path.text) : std::nullopt});
  }

  void add(Job& job) {
    const Input& input = job.input;
    const bool is_stream = job.path.may_block;
    sources_.add(IndexedInput{documents_, input.name,
                              is_stream ? "" : std::filesystem::absolute(job.path.text).string(),
                              is_stream ? "" : stamp_of(input.file->status())});
    facts_.are_several |= input.is_member;
    facts_.are_as_stored &= input.is_plain && input.first_offset == 0;
    each_piece(job,
               [&](const Block& block, const DocumentPiece& piece) { add(input, block, piece); });
  }

  /// Returns the size of the text.
  std::uint64_t finish() {
    sources_.finish(facts_);
    return text_size_;
  }

 private:
  void add(const Input& input, const Block& block, const DocumentPiece& piece) {
    if (block.records != nullptr) {
      sources_.add_value(StoredValue::entry_for(block, piece.number));
      if (block.records->is_escaped_stray(piece.number)) sources_.add_escaped_stray(documents_);
    }
    if (piece.begins) {
      builder_.begin_document(document_name(input, block, piece.number), piece.offset > 0);
      ++documents_;
    }
    builder_.append(piece.text);
    text_size_ += piece.text.size();
  }

  occur::IndexBuilder& builder_;
  BuildFacts facts_;
  SourcesWriter sources_{[this](std::string_view chunk, std::string_view topic) {
    builder_.append_note(chunk, topic);
  }};
  std::uint64_t documents_ = 0;
  std::uint64_t text_size_ = 0;
};

}  // namespace cli
