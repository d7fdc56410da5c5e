#pragma once

#include <memory>

#include "input/archives/members.hpp"
#include "input/archives/zip_end.hpp"

namespace cli {

/// Reads a whole zip by its directory, so that a damaged member does not affect the others.
std::unique_ptr<Members> zip_members(Stored& stored, const ZipEnd& zip);

}  // namespace cli
