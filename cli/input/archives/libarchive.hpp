// The functions of libarchive, which is loaded when the first archive is met.
#pragma once

#include <archive.h>
#include <archive_entry.h>

namespace cli {

// clang-format off
#define OCCUR_LIBARCHIVE_FUNCTIONS(EACH) \
  EACH(entry_filetype) EACH(entry_hardlink) EACH(entry_is_encrypted) EACH(entry_nlink) \
  EACH(entry_pathname) EACH(entry_size) EACH(error_string) EACH(filter_bytes) \
  EACH(read_data_block) EACH(read_free) EACH(read_new) \
  EACH(read_next_header) EACH(read_open1) EACH(read_set_callback_data) \
  EACH(read_set_read_callback) EACH(read_set_seek_callback) EACH(read_set_skip_callback) \
  EACH(read_support_filter_compress) EACH(read_support_format_7zip) EACH(read_support_format_ar) \
  EACH(read_support_format_cpio) EACH(read_support_format_raw) \
  EACH(read_support_format_tar) \
  EACH(read_support_format_zip_seekable) EACH(read_support_format_zip_streamable)
// clang-format on

/// Each member is the function with "archive_" in front of its name.
struct Libarchive {
#define OCCUR_DECLARE(name) decltype(&archive_##name) name;  // NOLINT(bugprone-macro-parentheses)
  OCCUR_LIBARCHIVE_FUNCTIONS(OCCUR_DECLARE)
#undef OCCUR_DECLARE
};

/// Throws if it is not installed.
const Libarchive& libarchive();

}  // namespace cli
