#include "commands/replace/audit.hpp"

#include "common/utf8.hpp"
#include "input/splitters/json/spelling.hpp"
#include "input/stages/decoders.hpp"
#include "input/stages/iconv.hpp"

namespace cli {
namespace {

/// A crash leaves NULs in a log. A database or a program has other control bytes too.
bool is_text_but_for_nuls(const Input& input) {
  std::string head(input.head);
  std::erase(head, '\0');
  return input.encoding.empty() && looks_like_text(head) && !head.starts_with("SQLite format");
}

}  // namespace

/// If no encoding is given, it is guessed: a false alarm costs less than a secret that stays.
Audit::Audit(const PatternSet& secrets, const Query& query, occur::Options options,
             Decoding decoding)
    : secrets_(secrets),
      query_(query),
      options_(options),
      is_raw_(decoding.raw),
      are_ascii_(occur::utf8::is_ascii(secrets.bytes())),
      decoding_(std::move(decoding)) {
  decoding_.raw = decoding_.skips_binaries = false;
  decoding_.patterns = {};
  if (!decoding_.encoding.is_given()) decoding_.encoding = EncodingChoice::of("auto");
}

void Audit::check_skipped(const Path& path, const NotText& refusal) const {
  const Input input = open_encoded(path, decoding_);
  const bool suits_raw = refusal.suits_raw && !decoding_.records && is_text_but_for_nuls(input);
  std::string opaque_kind;
  const bool has_secret = naming("was not masked, and could not be searched whole", [&] {
    opaque_kind = opaque_kind_of(path, input);
    return holds_secret(*input.source) ||
           (!input.encoding.empty() && holds_encoded_secret(open_encoded(path, decoding_)));
  });
  if (has_secret) {
    throw Failure("holds a secret, and was not masked: it {}{}", refusal.cause,
                  suits_raw && opaque_kind.empty() ? "; if it is a text, name it with --raw" : "");
  }
  if (!opaque_kind.empty())
    throw Failure("was not masked, and may hold a secret: it {}", opaque_kind);
  check_envelope(input, /*is_rewritten=*/false);
}

void Audit::check_envelope(const Input& input, bool is_rewritten) const {
  if (!input.envelope) return;
  const Envelope& envelope = *input.envelope;
  SecretWatch watch;
  watch.add(query_);
  if (!are_ascii_) watch.add(respelled());
  watch.feed(envelope.first_labels());
  if (!is_rewritten) watch.feed(envelope.later_labels);
  if (watch.finish()) {
    throw Failure(
        "holds a secret in the name or comment that gzip has stored, which is not masked; 'gzip "
        "-dc | gzip -n' drops both");
  }
}

/// An archive is refused only if a walk found it. A user who names one with --raw asks for its
/// bytes, as for a disk image.
void Audit::check_raw(const Path& path) const {
  // Guessing the encoding could read the whole file, so none is asked for.
  const Input input = open_encoded(path, {});
  if (!input.compression.empty()) throw as_compressed(input, " without --raw or --hex");
  if (path.is_named) return;
  if (std::string kind = opaque_kind_of(path, input); !kind.empty()) throw NotText{std::move(kind)};
}

void SecretWatch::search(QueryState& state, Ending ending) {
  const occur::Cutting& cutting = state.query->cutting;
  const occur::Window window{state.held, state.offset, ending};
  const occur::Range starts = cutting.starts_in(window);
  CheckedSearcher searcher(*state.query, state.literals);
  searcher.start(window, {starts.begin});
  is_found_ |= !searcher.next().empty();
  if (ending == Ending::last) return;
  state.offset = cutting.bytes_for({starts.end, starts.end}).begin;
  state.held.erase(0, state.offset - window.offset);
}

void SecretWatch::feed(std::string_view bytes) {
  for (QueryState& state : searches_) {
    state.held += bytes;
    // Each search pays for the overlap again, so it waits for at least as many new bytes.
    if (state.held.size() > 2 * state.query->cutting.overlap()) search(state, Ending::more);
  }
}

bool SecretWatch::finish() {
  for (QueryState& state : searches_) search(state, Ending::last);
  return is_found_;
}

/// A file of single bytes without a NUL cannot hold an ASCII secret in another encoding, so most
/// files need no search. Under -w, wide files are not searched for other encodings either, since
/// the word test does not work on their bytes.
SecretWatch Audit::watch_result_of(const Input& input) const {
  const bool is_wide = unit_size(input.encoding) > 1;
  SecretWatch watch;
  // Decoded records may rightly keep a secret outside the fields that were asked for. Bytes in
  // another encoding make their line invalid JSON, and that gets a warning of its own.
  if (decoding_.records && !input.encoding.empty()) return watch;
  if (!input.encoding.empty()) watch.add(query_);
  if (is_wide ? !options_.whole_words : is_raw_ || !are_ascii_) watch.add(respelled());
  return watch;
}

const Query& Audit::respelled() const {
  std::call_once(is_respelled_, [&] {
    const std::string& given = decoding_.encoding.name;
    const bool names_code_page = !given.empty() && unit_size(given) == 1;
    for (const char* const encoding : {"UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE",
                                       names_code_page ? given.c_str() : "CP1252"}) {
      Iconv iconv(utf8_name, encoding);
      for (std::size_t number = 0; number < secrets_.size(); ++number) {
        const std::optional<std::string> bytes = iconv.whole(secrets_[number]);
        if (bytes && !bytes->empty() && bytes != secrets_[number] &&
            secrets_.mask_of(number).empty())
          encoded_secrets_.add(*bytes);
      }
    }
    // A fold would misread these bytes, which are not UTF-8.
    const bool ignores_case =
        options_.ignore_case || includes(options_.fold, occur::Fold::letter_case);
    respelled_.emplace(encoded_spellings_, occur::Options{.ignore_case = ignores_case,
                                                          .whole_words = options_.whole_words});
  });
  return respelled_.value();
}

std::string Audit::opaque_kind_of(const Path& path, const Input& input) const {
  const std::string_view format =
      input.unopened ? input.unopened.name : packed_format_of(input.head).name;
  if (!format.empty()) return fmt::format("is in the {} format", format);
  Decoding behind_prefix;
  behind_prefix.raw = behind_prefix.opens_archives = true;
  return open_input(path, behind_prefix).archive ? "holds an archive" : "";
}

bool Audit::holds_secret(ByteSource& source) const {
  SecretWatch watch;
  watch.add(query_);
  watch.add(respelled());
  // In JSON Lines, escapes may spell a secret. An escape that the end of a chunk cuts waits for the
  // next chunk.
  SecretWatch decoded_watch;
  decoded_watch.add(query_);
  std::string spelled;
  Unescaped decoded;
  const auto decode_up_to = [&](std::size_t stop) {
    spelled.erase(0, decoded.assign(spelled, stop));
    decoded_watch.feed(decoded.text);
  };
  const auto finish = [&] {
    decode_up_to(spelled.size());
    return watch.finish() || decoded_watch.finish();
  };
  try {
    each_chunk(source, [&](std::string_view chunk) {
      watch.feed(chunk);
      if (!decoding_.records) return;
      spelled += chunk;
      decode_up_to(spelled.size() - std::min(spelled.size(), longest_json_escape));
    });
  } catch (const Failure&) {
    if (!finish()) throw;
    return true;
  }
  return finish();
}

bool Audit::holds_encoded_secret(Input input) const {
  input.add_stage(decoder(input.encoding, input.mark.size()));
  try {
    return holds_secret(*input.source);
  } catch (const Failure&) {
    return false;  // The decoder has given all that it could, and the bytes are searched as well.
  }
}

}  // namespace cli
