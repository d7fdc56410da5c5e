#include "commands/passages/held_file.hpp"

#include <filesystem>
#include <occur/passages.hpp>

#include "input/stages/peekable.hpp"
#include "newlines.hpp"

namespace cli {
namespace {

std::string_view first_filled_line(std::string_view text) {
  while (!text.empty() && is_blank_line(text.substr(0, line_end(text, 0))))
    text.remove_prefix(line_end(text, 0));
  return text.substr(0, line_end(text, 0));
}

/// Whether the first line that is not blank is a JSON object or array.
bool starts_with_record(Input& input) {
  auto head = std::make_unique<PeekableSource>(std::move(input.source));
  const std::string_view line = first_filled_line(head->peek([](std::string_view seen) {
    return seen.size() < longest_record && !first_filled_line(seen).ends_with('\n');
  }));
  input.source = std::move(head);
  const std::size_t first = line.find_first_not_of(" \t\r");
  if (first == std::string_view::npos || (line[first] != '{' && line[first] != '[')) return false;
  const RecordRule all_values;
  Records records(all_values);
  records.split({.text = line, .ending = Ending::last});
  return !records.first_stray();
}

void warn_if_json(Job& job) {
  const JsonShape shape = json_shape_of(job.input.head);
  if (!shape.is_json || job.input.head.starts_with('"')) return;  // An essay may open with a quote.
  job.out.message(fmt::format(
      "{}: warning: looks like JSON, but is read as one text, since its first line is no record{}",
      job.input.name,
      shape.to_lines.empty() ? ""
                             : fmt::format("; '{}' puts each record on a line", shape.to_lines)));
}

}  // namespace

HeldFile::HeldFile(const std::string& path, InputFlags& inputs, const Labels& labels,
                   occur::Fold fold, bool corpus_is_read) {
  // Globs are meant for the corpus, so they do not leave out a file that is named here.
  const Selection all{.opens_archives = inputs.selection.opens_archives};
  std::error_code unknown;
  const Selection& selection =
      std::filesystem::is_directory(path, unknown) ? inputs.selection : all;
  Paths paths({path}, {}, selection, CurrentDirectory::never, inputs.decoding.watcher);
  Risks risks = risks_for_documents("é", inputs.decoding, fold);
  Runner runner({.activity = "Reading",
                 .decoding = inputs.decoding,
                 .risks = inputs.is_silent ? Risks() : risks,
                 .fills_one_result = true});
  runner.run(paths, [&](Job& job) {
    if (inputs.decoding.records) job.input.may_hold_records = starts_with_record(job.input);
    if (!job.input.may_hold_records && !inputs.is_silent) warn_if_json(job);
    if (!runner.failed()) add(job, labels);
  });
  if (inputs.decoding.records && !text().empty() && corpus_is_read)
    runner.fields().hand_over(*inputs.decoding.records);
  runner.give_hints();
  if (runner.failed()) throw Failure("the corpus was not searched, since FILE could not be read");
  if (text().empty()) throw Failure("{}: has no text to look for", display_name(path));
}

void HeldFile::add(Job& job, const Labels& labels) {
  files_.insert(identity_of(job.input.file->status()));
  each_piece(job, [&](const Block& block, const DocumentPiece& piece) {
    if (text().size() + piece.text.size() > occur::max_shared_text_bytes) {
      throw Failure("passes the limit of {} MiB of text for FILE; search for it in parts",
                    occur::max_shared_text_bytes >> 20);
    }
    if (piece.begins) {
      texts_.add("");
      labels_.add(labels.of(job.input, block, piece));
      first_offsets_.push_back(static_cast<std::uint8_t>(piece.offset));
    }
    texts_.append_to_last(piece.text);
  });
}

}  // namespace cli
