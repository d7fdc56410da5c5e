// The stages of --encoding auto. See evidence.hpp.
#pragma once

#include <atomic>
#include <memory>
#include <string>

#include "input/stages/conversion.hpp"

namespace cli {

/// What these stages have found so far. Other threads read it.
struct Guess {
  std::atomic<bool> is_mixed = false;
  std::atomic<bool> is_code_page = false;
};

/// Passes the bytes on, and sets `is_mixed` if they prove to mix UTF-8 with a code page. After a
/// verdict for UTF-8 it stops looking, since the threads that search find stray bytes faster.
std::unique_ptr<ByteSource> watched_for_mixing(std::unique_ptr<ByteSource> inner,
                                               std::shared_ptr<Guess> guess);

/// Decodes the text as UTF-8 or as `otherwise`, whichever the evidence favours. So that a live log
/// is not held up, each line goes out at once as long as all evidence points one way. If the
/// verdict then goes the other way, the decoder sets `is_mixed`.
std::unique_ptr<Codec> guessing_decoder(const std::string& otherwise, std::shared_ptr<Guess> guess);

}  // namespace cli
