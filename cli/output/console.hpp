// Standard output and standard error. Safe to call from any thread.
#pragma once

#include <string_view>

namespace cli::console {

/// Buffered for a few milliseconds at most, as long as calls keep coming; empty ones count.
/// A failed write ends the process: quietly if the pipe is closed, else with a message and
/// status 2.
void print(std::string_view bytes);
void flush();

/// "occur: TEXT" on standard error, escaped, after all that was printed before.
void message(std::string_view text);

/// Shows a line on standard error until the next one, or until anything else is written. It is left
/// out wherever it could get mixed with results.
void show_status(std::string_view line);

/// Waits until the file can be read; false after `milliseconds`, unless that is negative.
/// Ends the process if the reader of the output goes away meanwhile.
bool await_input(int file, int milliseconds);

/// A terminal that understands escape sequences.
bool is_terminal(int file);

/// The width of the terminal; failing that, COLUMNS or 80.
std::size_t columns(int file);

/// False, with errno set, if not all of it could be written.
bool write_all(int file, std::string_view bytes);

}  // namespace cli::console
