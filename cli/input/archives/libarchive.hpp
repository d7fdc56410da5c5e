// The functions of libarchive, which is loaded when the first archive is met.
#pragma once

#include <archive.h>
#include <archive_entry.h>

#include "input/loaded_library.hpp"

namespace cli {

/// Each member is the function with "archive_" in front of its name.
struct Libarchive {
  LoadedLibrary library{"libarchive.so.13", "--archives needs libarchive 3"};
#define OCCUR_LOAD(name) OCCUR_LOADED_FUNCTION(name, archive_##name)
  OCCUR_LOAD(entry_filetype);
  OCCUR_LOAD(entry_hardlink);
  OCCUR_LOAD(entry_is_encrypted);
  OCCUR_LOAD(entry_nlink);
  OCCUR_LOAD(entry_pathname);
  OCCUR_LOAD(entry_size);
  OCCUR_LOAD(error_string);
  OCCUR_LOAD(filter_bytes);
  OCCUR_LOAD(read_data_block);
  OCCUR_LOAD(read_free);
  OCCUR_LOAD(read_new);
  OCCUR_LOAD(read_next_header);
  OCCUR_LOAD(read_open1);
  OCCUR_LOAD(read_set_callback_data);
  OCCUR_LOAD(read_set_read_callback);
  OCCUR_LOAD(read_set_seek_callback);
  OCCUR_LOAD(read_set_skip_callback);
  OCCUR_LOAD(read_support_filter_compress);
  OCCUR_LOAD(read_support_format_7zip);
  OCCUR_LOAD(read_support_format_ar);
  OCCUR_LOAD(read_support_format_cpio);
  OCCUR_LOAD(read_support_format_raw);
  OCCUR_LOAD(read_support_format_tar);
  OCCUR_LOAD(read_support_format_zip_seekable);
  OCCUR_LOAD(read_support_format_zip_streamable);
#undef OCCUR_LOAD
};

/// Throws if the library is not installed.
inline const Libarchive& libarchive() {
  static const Libarchive functions;
  return functions;
}

}  // namespace cli
