// The C99 interface. docs/c.md has an example, and match.hpp the rules for what a match is.
//
// A text is a pointer and a size, and may hold any bytes. A pointer may be null where its size is
// 0. No function keeps a pointer that it was given, and no exception escapes. Finders and replacers
// may be shared between threads; a stream belongs to one thread at a time, and may outlive what it
// was made from. After a fork, the child can use finders and replacers, whatever other threads were
// doing.
#ifndef OCCUR_OCCUR_H
#define OCCUR_OCCUR_H

// NOLINTBEGIN(modernize-*, performance-enum-size, readability-identifier-naming): this is C
#include <stddef.h>
#include <stdint.h>
#include <occur/export.hpp>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum occur_status {
  OCCUR_OK = 0,
  OCCUR_NOT_FOUND = 1,
  /// A callback returned something other than 0. A stream then starts over.
  OCCUR_STOPPED = 2,
  /// A pattern that is empty or folds to nothing, a null pointer, or unknown or conflicting
  /// options.
  OCCUR_INVALID_ARGUMENT = 3,
  /// The patterns pass 1 GiB in total.
  OCCUR_TOO_LARGE = 4,
  OCCUR_NO_MEMORY = 5,
  OCCUR_FAILED = 6
} occur_status;

/// Options, joined with `|`. With 0, every occurrence is a match, overlapping ones too.
enum {
  OCCUR_LEFTMOST_LONGEST = 1,
  OCCUR_LEFTMOST_FIRST = 2,
  OCCUR_IGNORE_CASE = 4,
  OCCUR_WHOLE_WORDS = 8,
  /// The folds of docs/folding.md.
  OCCUR_FOLD_CASE = 16,
  OCCUR_FOLD_ACCENTS = 32,
  OCCUR_FOLD_FORMS = 64,
  OCCUR_FOLD_SPACE = 128,
  OCCUR_FOLD_ALL = 240
};

typedef struct occur_text {
  const char* data;
  size_t size;
} occur_text;

/// The bytes [start, end) of the text are the pattern with the number `pattern`.
typedef struct occur_match {
  uint64_t start;
  uint64_t end;
  size_t pattern;
} occur_match;

/// A callback returns 0 to go on. What it is given is valid only during the call.
typedef int (*occur_on_match)(void* context, const occur_match* match);
typedef int (*occur_on_piece)(void* context, const char* data, size_t size);

typedef struct occur_finder occur_finder;
typedef struct occur_stream occur_stream;
typedef struct occur_replacer occur_replacer;
typedef struct occur_replace_stream occur_replace_stream;

/// Both strings are static.
OCCUR_EXPORT const char* occur_version(void);
OCCUR_EXPORT const char* occur_status_message(occur_status status);

/// Behaves as memmem, in linear time: it returns the first occurrence, or null. An empty pattern
/// occurs at the text's start. It cannot fail: with no memory for tables, or a pattern past 1 GiB,
/// it falls back on a plain search.
OCCUR_EXPORT void* occur_memmem(const void* text, size_t text_size, const void* pattern,
                                size_t pattern_size);

// A function that makes a handle sets it to null if it fails. Free each handle with its
// _free function; there is nothing else to free. Freeing null does nothing.

OCCUR_EXPORT occur_status occur_finder_new(const occur_text* patterns, size_t count,
                                           unsigned options, occur_finder** finder);
OCCUR_EXPORT void occur_finder_free(occur_finder* finder);
/// The first match that starts at or after `from`, or OCCUR_NOT_FOUND. `match` may be null.
OCCUR_EXPORT occur_status occur_finder_find(const occur_finder* finder, const void* text,
                                            size_t size, size_t from, occur_match* match);
OCCUR_EXPORT occur_status occur_finder_count(const occur_finder* finder, const void* text,
                                             size_t size, uint64_t* count);
/// Calls `on_match` with each match, in order.
OCCUR_EXPORT occur_status occur_finder_each(const occur_finder* finder, const void* text,
                                            size_t size, occur_on_match on_match, void* context);

/// A stream gives the matches of the whole text, however that is cut into chunks.
OCCUR_EXPORT occur_status occur_stream_new(const occur_finder* finder, occur_stream** stream);
OCCUR_EXPORT void occur_stream_free(occur_stream* stream);
OCCUR_EXPORT occur_status occur_stream_feed(occur_stream* stream, const void* chunk, size_t size,
                                            occur_on_match on_match, void* context);
/// Reports all that no further text can change.
OCCUR_EXPORT occur_status occur_stream_flush(occur_stream* stream, occur_on_match on_match,
                                             void* context);
/// Ends the text and reports the rest. The stream is then ready for a new text.
OCCUR_EXPORT occur_status occur_stream_finish(occur_stream* stream, occur_on_match on_match,
                                              void* context);

/// Replaces `olds[i]` by `news[i]`. Without a leftmost option, it is leftmost-longest.
OCCUR_EXPORT occur_status occur_replacer_new(const occur_text* olds, const occur_text* news,
                                             size_t count, unsigned options,
                                             occur_replacer** replacer);
/// Replaces each run of overlapping occurrences by one copy of the mask.
OCCUR_EXPORT occur_status occur_replacer_new_masking(const occur_text* secrets, size_t count,
                                                     const void* mask, size_t mask_size,
                                                     unsigned options, occur_replacer** replacer);
OCCUR_EXPORT void occur_replacer_free(occur_replacer* replacer);
/// Gives the result piece by piece.
OCCUR_EXPORT occur_status occur_replacer_replace(const occur_replacer* replacer, const void* text,
                                                 size_t size, occur_on_piece on_piece,
                                                 void* context);

/// A replace stream works as an occur_stream does, but reports pieces of the result.
OCCUR_EXPORT occur_status occur_replace_stream_new(const occur_replacer* replacer,
                                                   occur_replace_stream** stream);
OCCUR_EXPORT void occur_replace_stream_free(occur_replace_stream* stream);
OCCUR_EXPORT occur_status occur_replace_stream_feed(occur_replace_stream* stream, const void* chunk,
                                                    size_t size, occur_on_piece on_piece,
                                                    void* context);
OCCUR_EXPORT occur_status occur_replace_stream_flush(occur_replace_stream* stream,
                                                     occur_on_piece on_piece, void* context);
OCCUR_EXPORT occur_status occur_replace_stream_finish(occur_replace_stream* stream,
                                                      occur_on_piece on_piece, void* context);

#ifdef __cplusplus
}
#endif
// NOLINTEND(modernize-*, performance-enum-size, readability-identifier-naming)

#endif
