#pragma once

#include <memory>
#include <string_view>

#include "engine.hpp"

namespace occur::single {

/// With `fold_ascii`, the key is in lower case and matches capitals too.
std::unique_ptr<detail::Engine> make_engine(std::string_view key, bool fold_ascii);

}  // namespace occur::single
