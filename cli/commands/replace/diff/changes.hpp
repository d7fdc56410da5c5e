// Tells Hunks which bytes of an input a pass changes, and to what.
#pragma once

#include "commands/replace/diff/hunks.hpp"
#include "commands/replace/pass.hpp"

namespace cli {

class Changes {
 public:
  /// It borrows the pass, which must not mask.
  Changes(const Pass& pass, const Input& input, Hunks::Sink sink);

  /// Takes the blocks of the pass in their order.
  void add(const Block& block, Workspace& workspace);
  void finish();

 private:
  void add_matches(const Block& block, Matcher& matcher);
  void add_records(const Block& block, Matcher& matcher, Workspace& workspace);
  void add_texts(std::string_view old_text, std::string_view new_text);
  void hand_over();

  const Pass& pass_;
  Hunks hunks_;
  std::optional<occur::Cursor> cursor_;
  // Each file has an encoder of its own, since an encoding may have a state.
  Encoder old_encoder_;
  Encoder new_encoder_;
  std::string old_bytes_;
  std::string new_bytes_;
};

}  // namespace cli
