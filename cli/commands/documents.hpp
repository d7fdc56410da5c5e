// How `index build`, `shared` and `dedup` read their inputs: as documents, piece by piece.
#pragma once

#include <functional>

#include "options/input_flags.hpp"
#include "run/runner.hpp"

namespace cli {

/// The flags with which these commands read, in their sections.
Flags reading_flags(InputFlags& inputs);

/// What could hide a match in the inputs. `letters` stands for what is sought.
Risks risks_for_documents(std::string_view letters, const Decoding& decoding,
                          occur::Fold fold = occur::Fold::none);

/// The part of a document that lies in one block.
struct DocumentPiece {
  /// The document's number in the block.
  std::size_t number;
  /// A sequence comes in capitals.
  std::string_view text;
  /// Where it lies in its document. A file's text starts behind its byte-order mark.
  std::uint64_t offset;
  /// Where its document starts in the input.
  std::uint64_t place;
  bool begins;
  /// A document may also end without it, where the next begins.
  bool ends;
};

/// Blocks must have no overlap.
inline constexpr BlockRule blocks_for_pieces{.live = false};

void each_piece(const Input& input, const Block& block,
                const std::function<void(const DocumentPiece&)>& on_piece);

/// The same for all blocks of a job's input. The pieces come in order if the run has one thread.
void each_piece(Job& job, const std::function<void(const Block&, const DocumentPiece&)>& on_piece);

/// Each value of a record gets a copy of its id, so a longer one is not used.
inline constexpr std::size_t longest_name = 4096;

/// A value's name is its record's id, or else PATH:LINE.
std::string document_name(const Input& input, const Block& block, std::size_t number);

}  // namespace cli
