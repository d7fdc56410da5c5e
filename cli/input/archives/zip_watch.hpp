#pragma once

#include <memory>

#include "input/stages/source.hpp"

namespace cli {

/// Passes a stream on, and throws at its end if that is the end of a zip. By then it is too late to
/// open it.
std::unique_ptr<Source> watched_for_zip_end(std::unique_ptr<Source> stream);

}  // namespace cli
