// Tells Hunks which bytes of an input a pass changes, and to what.
#pragma once

#include "commands/replace/diff/hunks.hpp"
#include "input/block.hpp"
#include "input/input.hpp"
#include "rewrite/exact.hpp"
#include "run/draft.hpp"

namespace cli {

class Changes {
 public:
  Changes(const Input& input, OnHunk on_hunk);

  /// Takes the drafts of a pass in their order, each with its alignments and its block.
  void add(const Block& block, const Draft& draft);
  void finish();

 private:
  void add_texts(std::string_view old_text, std::string_view new_text);
  void hand_over();

  Hunks hunks_;
  /// The offset up to which the input has been added. The first block sets it.
  std::optional<std::uint64_t> done_;
  // The old and the new text each have an encoder, since an encoding may have a state.
  Encoder old_encoder_;
  Encoder new_encoder_;
  std::string old_bytes_;
  std::string new_bytes_;
};

}  // namespace cli
