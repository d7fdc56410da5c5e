// Escaping of arbitrary bytes for a terminal or for JSON.
#pragma once

#include <string>
#include <string_view>

namespace cli {

/// Makes bytes safe for a terminal. Line ends become \n and \r. Other control characters except
/// tab, and bytes that are not UTF-8, become \xNN.
void append_escaped(std::string& out, std::string_view bytes);
std::string escaped(std::string_view bytes);

/// As escaped(), but a long text is cut after 160 bytes, and ends with "…".
std::string abridged(std::string_view bytes);

void append_hex(std::string& out, std::string_view bytes);

/// A JSON string with its quotes. The text is UTF-8.
void append_json_string(std::string& out, std::string_view text);

/// "key":"text", or "key_hex":"digits" if the bytes are not UTF-8.
void append_json_member(std::string& out, std::string_view key, std::string_view bytes);

/// Returns the start of a JSON object: its brace, and the member "path".
std::string json_with_path(std::string_view path);

}  // namespace cli
