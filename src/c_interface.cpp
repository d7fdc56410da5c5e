// The C interface, on the public C++ one. Exceptions become statuses here.
#include <occur/occur.h>

#include <array>
#include <occur/occur.hpp>
#include <stdexcept>

// NOLINTBEGIN(readability-identifier-naming): the names are C's
struct occur_finder {
  occur::Finder own;
};
struct occur_stream {
  occur::Stream own;
};
struct occur_replacer {
  occur::Replacer own;
};
struct occur_replace_stream {
  occur::ReplaceStream own;
};
// NOLINTEND(readability-identifier-naming)

namespace {

/// Thrown through the search when a callback asks to stop.
struct Stopped {};

occur_status status_of(auto work) noexcept {
  try {
    work();
    return OCCUR_OK;
  } catch (const Stopped&) {
    return OCCUR_STOPPED;
  } catch (const std::invalid_argument&) {
    return OCCUR_INVALID_ARGUMENT;
  } catch (const std::length_error&) {
    return OCCUR_TOO_LARGE;
  } catch (const std::bad_alloc&) {
    return OCCUR_NO_MEMORY;
  } catch (...) {
    return OCCUR_FAILED;
  }
}

template <class Pointer>
Pointer required(Pointer pointer) {
  if (pointer == nullptr) throw std::invalid_argument("a pointer is null");
  return pointer;
}

std::string_view view_of(const void* data, std::size_t size) {
  return {size == 0 ? "" : static_cast<const char*>(required(data)), size};
}

std::vector<std::string_view> texts_at(const occur_text* texts, std::size_t count) {
  std::vector<std::string_view> views;
  views.reserve(count);
  for (const occur_text& text : std::span(count == 0 ? texts : required(texts), count))
    views.push_back(view_of(text.data, text.size));
  return views;
}

occur::Options options_of(unsigned flags) {
  constexpr std::array modes{occur::Mode::all, occur::Mode::leftmost_longest,
                             occur::Mode::leftmost_first};
  const unsigned mode = flags & ~unsigned{OCCUR_IGNORE_CASE | OCCUR_WHOLE_WORDS | OCCUR_FOLD_ALL};
  if (mode >= modes.size()) throw std::invalid_argument("the options are unknown or conflict");
  return {modes[mode], (flags & OCCUR_IGNORE_CASE) != 0, (flags & OCCUR_WHOLE_WORDS) != 0,
          static_cast<occur::Fold>(flags / OCCUR_FOLD_CASE)};
}

template <class Handle>
occur_status make_handle(Handle** handle, auto make) {
  return status_of([&] {
    *required(handle) = nullptr;
    *handle = new Handle{make()};
  });
}

auto match_callback(occur_on_match on_match, void* context) {
  return [call = required(on_match), context](const occur::Match& match) {
    const occur_match own{match.start, match.end, match.pattern};
    if (call(context, &own) != 0) throw Stopped{};
  };
}

occur::OnPiece piece_callback(occur_on_piece on_piece, void* context) {
  return [call = required(on_piece), context](std::string_view piece) {
    if (call(context, piece.data(), piece.size()) != 0) throw Stopped{};
  };
}

}  // namespace

const char* occur_version() { return OCCUR_VERSION; }

const char* occur_status_message(occur_status status) {
  switch (status) {
    case OCCUR_OK:
      return "success";
    case OCCUR_NOT_FOUND:
      return "there is no match";
    case OCCUR_STOPPED:
      return "a callback asked to stop";
    case OCCUR_INVALID_ARGUMENT:
      return "a pattern is empty or folds to nothing, a pointer is null, or the options are wrong";
    case OCCUR_TOO_LARGE:
      return "the patterns pass the limit of 1 GiB in total";
    case OCCUR_NO_MEMORY:
      return "there is not enough memory";
    default:
      return "an unexpected failure";
  }
}

void* occur_memmem(const void* text, size_t text_size, const void* pattern, size_t pattern_size) {
  if (pattern_size == 0) return const_cast<void*>(text);
  const std::string_view haystack(static_cast<const char*>(text), text_size);
  const std::string_view needle(static_cast<const char*>(pattern), pattern_size);
  std::size_t start = 0;
  try {
    start = occur::find(haystack, needle).value_or(std::string_view::npos);
  } catch (...) {  // memmem cannot fail, so use a search that needs no tables
    start = haystack.find(needle);
  }
  return start == std::string_view::npos ? nullptr : const_cast<char*>(&haystack[start]);
}

occur_status occur_finder_new(const occur_text* patterns, size_t count, unsigned options,
                              occur_finder** finder) {
  return make_handle(finder, [&] {
    return occur::Finder::any_of(texts_at(patterns, count), options_of(options));
  });
}

void occur_finder_free(occur_finder* finder) { delete finder; }

occur_status occur_finder_find(const occur_finder* finder, const void* text, size_t size,
                               size_t from, occur_match* match) {
  std::optional<occur::Match> found;
  const occur_status status =
      status_of([&] { found = required(finder)->own.find(view_of(text, size), from); });
  if (found && match != nullptr) *match = {found->start, found->end, found->pattern};
  return status == OCCUR_OK && !found ? OCCUR_NOT_FOUND : status;
}

occur_status occur_finder_count(const occur_finder* finder, const void* text, size_t size,
                                uint64_t* count) {
  return status_of([&] { *required(count) = required(finder)->own.count(view_of(text, size)); });
}

occur_status occur_finder_each(const occur_finder* finder, const void* text, size_t size,
                               occur_on_match on_match, void* context) {
  return status_of([&] {
    const auto report = match_callback(on_match, context);
    for (const occur::Match& match : required(finder)->own.matches(view_of(text, size)))
      report(match);
  });
}

occur_status occur_stream_new(const occur_finder* finder, occur_stream** stream) {
  return make_handle(stream, [&] { return required(finder)->own.stream(); });
}

void occur_stream_free(occur_stream* stream) { delete stream; }

occur_status occur_stream_feed(occur_stream* stream, const void* chunk, size_t size,
                               occur_on_match on_match, void* context) {
  return status_of(
      [&] { required(stream)->own.feed(view_of(chunk, size), match_callback(on_match, context)); });
}

occur_status occur_stream_flush(occur_stream* stream, occur_on_match on_match, void* context) {
  return status_of([&] { required(stream)->own.flush(match_callback(on_match, context)); });
}

occur_status occur_stream_finish(occur_stream* stream, occur_on_match on_match, void* context) {
  return status_of([&] { required(stream)->own.finish(match_callback(on_match, context)); });
}

occur_status occur_replacer_new(const occur_text* olds, const occur_text* news, size_t count,
                                unsigned options, occur_replacer** replacer) {
  return make_handle(replacer, [&] {
    std::vector<std::pair<std::string_view, std::string_view>> pairs;
    const std::vector<std::string_view> new_texts = texts_at(news, count);
    pairs.reserve(count);
    for (const std::string_view old_text : texts_at(olds, count))
      pairs.emplace_back(old_text, new_texts[pairs.size()]);
    return occur::Replacer(pairs, options_of(options));
  });
}

occur_status occur_replacer_new_masking(const occur_text* secrets, size_t count, const void* mask,
                                        size_t mask_size, unsigned options,
                                        occur_replacer** replacer) {
  return make_handle(replacer, [&] {
    return occur::Replacer::masking(texts_at(secrets, count), view_of(mask, mask_size),
                                    options_of(options));
  });
}

void occur_replacer_free(occur_replacer* replacer) { delete replacer; }

occur_status occur_replacer_replace(const occur_replacer* replacer, const void* text, size_t size,
                                    occur_on_piece on_piece, void* context) {
  return status_of([&] {
    occur::Searcher searcher(required(replacer)->own.finder());
    searcher.start(view_of(text, size));
    replacer->own.replace(searcher, piece_callback(on_piece, context));
  });
}

occur_status occur_replace_stream_new(const occur_replacer* replacer,
                                      occur_replace_stream** stream) {
  return make_handle(stream, [&] { return required(replacer)->own.stream(); });
}

void occur_replace_stream_free(occur_replace_stream* stream) { delete stream; }

occur_status occur_replace_stream_feed(occur_replace_stream* stream, const void* chunk, size_t size,
                                       occur_on_piece on_piece, void* context) {
  return status_of(
      [&] { required(stream)->own.feed(view_of(chunk, size), piece_callback(on_piece, context)); });
}

occur_status occur_replace_stream_flush(occur_replace_stream* stream, occur_on_piece on_piece,
                                        void* context) {
  return status_of([&] { required(stream)->own.flush(piece_callback(on_piece, context)); });
}

occur_status occur_replace_stream_finish(occur_replace_stream* stream, occur_on_piece on_piece,
                                         void* context) {
  return status_of([&] { required(stream)->own.finish(piece_callback(on_piece, context)); });
}
