// How `index build`, `shared` and `dedup` read their inputs: as documents, piece by piece.
#pragma once

#include <functional>

#include "options/input_flags.hpp"
#include "run/runner.hpp"

namespace cli {

/// Returns the flags with which these commands read, sorted into the sections of the help.
Flags reading_flags(InputFlags& inputs);

/// Returns what could hide a match in the inputs. These commands have no patterns, so `letters`
/// stands in for them: "é" turns on the hints on encodings, and "" does not.
Risks risks_for_documents(std::string_view letters, const Decoding& decoding,
                          occur::Fold fold = occur::Fold::none);

/// The part of a document that lies in one block.
struct DocumentPiece {
  /// The document's number in the block.
  std::size_t number;
  /// The letters of a FASTA sequence are turned into capitals.
  std::string_view text;
  /// Where the piece starts in its document. A file's first piece starts after the byte-order mark,
  /// so this is then the size of that mark.
  std::uint64_t offset;
  /// Where the piece's document starts in the input.
  std::uint64_t place;
  bool begins;
  /// Whether this piece is known to be its document's last. A document that ends together with its
  /// block may lack such a piece, and then ends where the next document begins.
  bool ends;
};

/// The rule for the blocks that each_piece() takes. They must not overlap.
inline constexpr BlockRule blocks_for_pieces{.live = false};

void each_piece(const Input& input, const Block& block,
                const std::function<void(const DocumentPiece&)>& on_piece);

/// The same for all blocks of a job's input. The pieces come in order if the run has one thread.
void each_piece(Job& job, const std::function<void(const Block&, const DocumentPiece&)>& on_piece);

/// The longest id that can name a document. Every value of a record holds a copy of the record's
/// id, so longer ids would take too much room.
inline constexpr std::size_t longest_name = 4096;

/// Returns the name of a block's document. A JSON value is named by its record's id, or else as
/// PATH:LINE.
std::string document_name(const Input& input, const Block& block, std::size_t number);

}  // namespace cli
