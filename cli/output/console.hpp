// Standard output and standard error. Safe to call from any thread.
#pragma once

#include <string_view>

namespace cli::console {

/// Writes to standard output through a buffer. There is no timer: a call, even with no bytes,
/// flushes output that has waited over 20 ms. A failed write ends the process: quietly if the pipe
/// is closed, and otherwise with a message and status 2.
void print(std::string_view bytes);
void flush();

/// Flushes standard output, then writes "occur: TEXT", escaped, to standard error.
void message(std::string_view text);

/// As message(), but only if standard error is a terminal.
void tell_totals(std::string_view text);

/// Shows a line on standard error until the next one, or until anything else is written. It is left
/// out wherever it could get mixed with results.
void show_status(std::string_view line);

/// Waits until the file can be read; false after `milliseconds`, unless that is negative.
/// Ends the process if the reader of the output goes away meanwhile.
bool await_input(int file, int milliseconds);

}  // namespace cli::console
