// Unicode's normal form NFC: decompose, order the marks, and compose again.
#pragma once

#include <occur/offset_map.hpp>
#include <string>

namespace occur::unicode {

/// Appends a text in NFC, and tells `map` of the changes. Bytes that are not UTF-8 stay as they
/// are.
void append_in_nfc(const Window& text, std::string& out, OffsetMap& map);

}  // namespace occur::unicode
