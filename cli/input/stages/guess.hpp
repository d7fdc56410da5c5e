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

/// Passes the bytes on, and sets `is_mixed` if they prove to be. After a verdict for UTF-8 it stops
/// looking, since the threads that search find stray bytes faster.
std::unique_ptr<ByteSource> watched_for_mixing(std::unique_ptr<ByteSource> inner,
                                               std::shared_ptr<Guess> guess);

/// Takes the text as UTF-8 or as `otherwise`. So that a live log is not held up, each line goes out
/// at once while the evidence is unanimous. It sets `is_mixed` if the verdict then differs.
std::unique_ptr<Codec> guessing_decoder(const std::string& otherwise, std::shared_ptr<Guess> guess);

}  // namespace cli
