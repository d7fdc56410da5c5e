#include "commands/replace/diff/changes.hpp"

#include <cassert>

namespace cli {
namespace {

/// The lines of wide text are not shown, so it may stay UTF-8.
std::string encoding_of_lines(const Input& input) {
  return unit_size(input.encoding) > 1 ? "" : input.encoding;
}

}  // namespace

Changes::Changes(const Input& input, OnHunk on_hunk)
    : hunks_(std::move(on_hunk)),
      old_encoder_(encoding_of_lines(input), input.mark,
                   [this](std::string_view bytes) { old_bytes_ += bytes; }),
      new_encoder_(encoding_of_lines(input), input.mark,
                   [this](std::string_view bytes) { new_bytes_ += bytes; }) {}

void Changes::add(const Block& block, const Draft& draft) {
  if (!done_) done_ = block.offset;
  const std::string_view out = draft.out;
  std::size_t out_done = 0;
  for (const auto [input_end, out_size] : draft.alignments) {
    assert(block.offset <= *done_ && *done_ <= input_end && out_done <= out_size);
    add_texts(block.text.substr(*done_ - block.offset, input_end - *done_),
              out.substr(out_done, out_size - out_done));
    done_ = input_end;
    out_done = out_size;
  }
  // A full draft may end within a JSON value. The value's old bytes then come with a later draft.
  if (out_done < out.size()) add_texts("", out.substr(out_done));
}

void Changes::finish() {
  old_encoder_.finish();
  new_encoder_.finish();
  hand_over();
  hunks_.finish();
}

void Changes::add_texts(std::string_view old_text, std::string_view new_text) {
  old_encoder_.write(old_text);
  new_encoder_.write(new_text);
  hand_over();
}

void Changes::hand_over() {
  hunks_.add(old_bytes_, new_bytes_);
  old_bytes_.clear();
  new_bytes_.clear();
}

}  // namespace cli
