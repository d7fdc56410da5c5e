// Presents a file of version 1 as one of the latest version. Such a file has no table of sections,
// and the form of its text is recorded only in the note that the tool wrote.
#pragma once

#include <string>
#include <string_view>

#include "index/format.hpp"

namespace occur::index::version_1 {

/// The caller has checked the file's header.
Contents contents_of(std::string_view file);

/// Builds the section `marks` from the tool's note, in time linear in the note's size.
std::string marks_of(std::string_view note);

}  // namespace occur::index::version_1
