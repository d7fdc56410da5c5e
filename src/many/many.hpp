#pragma once

#include <memory>

#include "dictionary.hpp"
#include "engine.hpp"

namespace occur::many {

/// The engine borrows the keys. With `fold_ascii`, they are in lower case and match capitals too.
std::unique_ptr<detail::Engine> make_engine(const detail::Dictionary& keys, bool fold_ascii);

}  // namespace occur::many
