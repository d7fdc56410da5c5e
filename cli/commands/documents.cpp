#include "commands/documents.hpp"

#include <cassert>

#include "input/splitters/json/records.hpp"
#include "patterns/motifs.hpp"

namespace cli {

Flags reading_flags(InputFlags& inputs) {
  return join(section("JSON Lines", inputs.record_flags()), section("Files", inputs.file_flags()),
              section("Decoding", inputs.decoding_flags(), inputs.irreversible_flags(),
                      Flags{inputs.fasta_flag()}),
              section("Other options", inputs.running_flags()));
}

Risks risks_for_documents(std::string_view letters, const Decoding& decoding, occur::Fold fold) {
  Risks risks = Risks::without_patterns(letters, decoding, fold);
  if (!decoding.raw && !decoding.fasta) risks.json_escapes = {"\\"};
  return risks;
}

void each_piece(const Input& input, const Block& block,
                const std::function<void(const DocumentPiece&)>& on_piece) {
  assert(block.fresh == 0);
  if (const Records* const records = block.records) {
    for (std::size_t value = 0; value < records->size(); ++value) {
      on_piece({value, records->text_of(value), 0, block.offset + records->node_of(value).begin,
                true, true});
    }
  } else if (input.documents) {
    for (std::size_t number = 0; number < block.names.size(); ++number) {
      const occur::Window window = block.window_of(number);
      const std::uint64_t place = block.offset + static_cast<std::uint64_t>(block.bounds[number]);
      on_piece({number, in_capitals(window.bytes), window.offset - place, place,
                window.offset == place, window.ending == Ending::last});
    }
  } else {
    on_piece({0, block.text, block.offset, 0, block.offset == input.first_offset,
              block.ending == Ending::last});
  }
}

void each_piece(Job& job, const std::function<void(const Block&, const DocumentPiece&)>& on_piece) {
  job.each_block(blocks_for_pieces, [&](const Block& block, Turn& /*turn*/, Workspace& /*own*/) {
    each_piece(job.input, block, [&](const DocumentPiece& piece) { on_piece(block, piece); });
  });
}

std::string document_name(const Input& input, const Block& block, std::size_t number) {
  if (block.records == nullptr) return input.documents ? block.names[number] : input.name;
  if (std::optional<RecordId> id = block.records->id_of(number, longest_name))
    return std::move(id->text);
  return fmt::format("{}:{}", input.name, block.records->line_of(number));
}

}  // namespace cli
